"""The charts of an assessment."""

from collections.abc import Sequence
from typing import Any

from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from interlock_ui.report.charts import COLOURS, DASHES, MARKERS, inline_svg, new_figure
from interlock_ui.report.reliability.tables import scientific
from scenarios.reliability.iec import BANDS
from scenarios.reliability.result import Assessment

# Some architectures have almost the same curve, and one solid line would hide another.
_VARIED = (
    (("dc",), "Undetected share, 1 − DC"),
    (("beta", "beta_shared"), "Beta, or beta-shared"),
    (("mttr",), "Repair time, hours"),
)


def hazard_chart(assessment: Assessment) -> Markup:
    count = len(assessment.architectures)
    figure = new_figure(9, 1.3 + 0.45 * count)
    axes = figure.subplots()
    marks = []
    for row, (name, figures) in enumerate(assessment.architectures.items()):
        iec, markov = figures.iec61508, figures.markov
        apart = 0.0 if iec.pfh is None else 0.18
        marks.append((name, row - apart, markov.hazard_rate, markov.intervals.get("hazard_rate"), COLOURS[name]))
        if iec.pfh is not None:
            marks.append((name, row + apart, iec.pfh, iec.intervals.get("pfh"), "white"))
    rates = [rate for _, _, value, interval, _ in marks for rate in (value, *(interval or ())) if rate > 0]
    left, right = min([1e-9, *rates]) / 5, max([1e-5, *rates]) * 10
    axes.set(xscale="log", xlim=(left, right), ylim=(count - 0.4, -0.6), xlabel="Hazards per hour")
    for index, (band, (low, high)) in enumerate(BANDS.items()):
        axes.axvspan(low, high, color=("#dde5ec", "#eef2f6")[index % 2], linewidth=0, zorder=0)
        label = band if right / left < 1e16 else band[-1]
        axes.text((low * high) ** 0.5, 1.01, label, transform=axes.get_xaxis_transform(), ha="center", va="bottom")
    for name, y, value, interval, fill in marks:
        if interval:
            axes.plot([max(interval[0], left), max(interval[1], left)], [y, y], color=COLOURS[name])
        if value:
            axes.plot([value], [y], "o", color=COLOURS[name], markerfacecolor=fill, markersize=6.5)
        end = max(left, value, *(interval or ()))
        axes.annotate(scientific(value), (end, y), xytext=(7, 0), textcoords="offset points", va="center", size=8)
    axes.set_yticks(range(count), ["2oo2 (IEC 1oo2)" if name == "2oo2" else name for name in assessment.architectures])
    axes.grid(False)
    kinds = {"Markov model": "#555555", "IEC 61508 PFH": "white"}
    keys = [Line2D([], [], ls="", marker="o", color="#555555", mfc=fill, label=label) for label, fill in kinds.items()]
    figure.legend(handles=keys, loc="outside lower center", ncols=2)
    return inline_svg(figure)


def reliability_chart(assessment: Assessment) -> Markup:
    figure = new_figure(9, 3.3)
    working, failed, hazard = figure.subplots(1, 3)
    for name, figures in assessment.architectures.items():
        curve = figures.curve
        working.plot([each.t_h for each in curve], [each.reliability for each in curve], markevery=10, **_style(name))
        _on_log(failed, name, [(each.t_h, each.unreliability) for each in curve], every=8)
        _on_log(hazard, name, [(each.t_h, each.hazard_before_stop) for each in curve], every=8)
    working.set(title="R(t): no stop and no hazard", ylim=(-0.02, 1.02), ylabel="Probability")
    failed.set(title="1 − R(t)")
    hazard.set(title="A hazard, before any stop")
    for axes in (working, failed, hazard):
        axes.set(xlabel="Hours", xlim=(0, assessment.mission_h))
        axes.locator_params(axis="x", nbins=4)
    _logarithmic(failed)
    _logarithmic(hazard)
    for axes in (failed, hazard):
        axes.set_ylim(top=min(axes.get_ylim()[1], 1.2))
    return _with_legend(figure, assessment)


def sensitivity_chart(assessment: Assessment) -> Markup:
    figure = new_figure(9, 6)
    grid = figure.subplots(2, 3, sharex="col", sharey="row")
    for row, result in zip(grid, ("hazard_rate", "unavailability"), strict=True):
        for axes, (keys, _) in zip(row, _VARIED, strict=True):
            axes.set_xscale("log")
            for name, figures in assessment.architectures.items():
                for key in (key for key in keys if key in figures.sensitivity):
                    points = {
                        each.value: (1 - each.value if key == "dc" else each.value, getattr(each, result))
                        for each in figures.sensitivity[key]
                    }
                    _on_log(axes, name, [point for point in points.values() if point[0] > 0], every=[])
                    used = figures.inputs[key].value
                    if used is not None and points[used][0] > 0:
                        _on_log(axes, name, [points[used]], every=1)
            if not axes.lines:
                axes.set_xlim(1e-3, 1)
                axes.text(0.5, 0.5, "Nothing to draw", transform=axes.transAxes, ha="center")
        _logarithmic(*row)
    for axes, (_, label) in zip(grid[1], _VARIED, strict=True):
        axes.set_xlabel(label)
    grid[0][0].set_ylabel("Hazards per hour")
    grid[1][0].set_ylabel("Unavailability")
    return _with_legend(figure, assessment)


def _style(name: str) -> dict[str, Any]:
    return {"color": COLOURS[name], "marker": MARKERS[name], "linestyle": DASHES[name]}


def _on_log(axes: Axes, name: str, points: Sequence[tuple[float, float]], every: int | list[int]) -> None:
    if shown := [point for point in points if point[1] > 0]:
        axes.plot([x for x, _ in shown], [y for _, y in shown], markevery=every, **_style(name))


def _logarithmic(*row: Axes) -> None:
    """At least a decade high, so that rounding noise on a flat line is not drawn as a trend."""
    ends = [float(each) for axes in row if axes.lines for each in axes.dataLim.intervaly]
    row[0].set_ylim(min(ends, default=1e-9) / 3.2, max(ends, default=1e-5) * 3.2)
    row[0].set_yscale("log")


def _with_legend(figure: Figure, assessment: Assessment) -> Markup:
    keys = [Line2D([], [], label=name, **_style(name)) for name in assessment.architectures]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), handlelength=3.5)
    return inline_svg(figure)
