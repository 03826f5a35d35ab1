"""A campaign as one HTML file."""

from collections.abc import Mapping
from itertools import accumulate
from typing import Any

from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from interlock_ui.report.campaign import delays, words
from interlock_ui.report.charts import COLOURS, MARKERS, inline_svg, new_figure
from interlock_ui.report.page import render
from scenarios.campaign.results.row import FIGURES, HARMFUL

_Architectures = Mapping[str, Mapping[str, Any]]
_FILLS = {
    "no-effect": "#f0f0f0",
    "latent": "#bdbdbd",
    "masked": "#009e73",
    "degraded": "#56b4e9",
    "restrictive": "#f0e442",
    "safe-stop": "#e69f00",
    "protection-lost": "#b5367a",
    "dangerous": "#7a1010",
}
_RATES = {"safe-stop": "Safe stops", "protection-lost": "Protection lost", "dangerous": "Dangerous runs"}


def campaign_page(summary: Mapping[str, Any]) -> str:
    architectures = summary["architectures"]
    with_rates = all(its["rates"] for its in architectures.values())
    charts = {
        "outcomes": _outcomes(architectures),
        "rates": _rates(architectures) if with_rates else None,
        "times": _times(architectures, summary["cycle_ms"]),
        "delays": _delays(costs) if (costs := delays.delays_of(summary)) else None,
    }
    values = {"charts": charts, "words": words, "delays": delays, "costs": costs}
    return render("campaign.html", summary=summary, architectures=architectures, **values)


def _outcomes(architectures: _Architectures) -> Markup:
    figure = new_figure(9, 1.1 + 0.45 * len(architectures))
    axes, starts = figure.subplots(), [0.0] * len(architectures)
    names = [f"{name}\n{its['runs']:,} runs" for name, its in architectures.items()]
    for outcome, fill in _FILLS.items():
        shares = [its["shares"][outcome]["share"] for its in architectures.values()]
        bars = axes.barh(
            names, shares, 0.65, left=starts, color=fill, edgecolor="#333333", linewidth=0.4, label=outcome
        )
        labels = [f"{outcome} {each:.0%}" if each > 0.16 else f"{each:.0%}" if each > 0.035 else "" for each in shares]
        axes.bar_label(bars, labels, label_type="center", fontsize=8, color="white" if outcome in HARMFUL else "black")
        starts = [start + each for start, each in zip(starts, shares, strict=True)]
    axes.set(xlim=(0, 1), xlabel="Share of runs")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.invert_yaxis()
    axes.grid(visible=False, axis="y")
    figure.legend(loc="outside upper center", ncols=len(_FILLS), columnspacing=1, handlelength=1.2, fontsize=8)
    return inline_svg(figure)


def _rates(architectures: _Architectures) -> Markup:
    figure = new_figure(9, 1.2 + 0.4 * len(architectures))
    panels = figure.subplots(1, len(_RATES), sharey=True, sharex=True)
    least = 1.0
    for axes, (outcome, title) in zip(panels, _RATES.items(), strict=True):
        for place, (name, its) in enumerate(architectures.items()):
            rate, low, high = its["rates"]["outcomes"][outcome].values()
            least = min(least, low or high / 4)
            if rate:
                bounds = [[rate - low], [high - rate]]
                axes.errorbar(rate, place, xerr=bounds, color=COLOURS[name], marker=MARKERS[name], capsize=3)
            else:
                axes.errorbar(high, place, xerr=0.5 * high, xuplims=True, color=COLOURS[name], marker="|", markersize=9)
                axes.annotate("none seen", (high, place), (0, 7), textcoords="offset points", fontsize=8, ha="right")
        axes.set(xscale="log", title=title)
    panels[1].set_xlabel("For each fault that one channel collects")
    panels[0].set_yticks(range(len(architectures)), list(architectures))
    panels[0].set(ylim=(len(architectures) - 0.5, -0.7), xlim=(least / 2, None))
    return inline_svg(figure)


def _delays(costs: _Architectures) -> Markup:
    figure = new_figure(9, max(2.8, 1.2 + 0.4 * len(costs)))
    means, spread = figure.subplots(1, 2)
    for place, (name, its) in enumerate((name, its["total"]) for name, its in costs.items()):
        mean = its["mean"] / 60
        bounds = None if its["mean_low"] is None else [[mean - its["mean_low"] / 60], [its["mean_high"] / 60 - mean]]
        means.errorbar(mean, place, xerr=bounds, color=COLOURS[name], marker=MARKERS[name], capsize=3, clip_on=False)
        means.annotate(delays.mean_words(its), (mean, place), (4, 7), textcoords="offset points", fontsize=8)
        values, counts = zip(*its["histogram"], strict=True)
        above = [1 - each / its["count"] for each in accumulate(counts)]
        width = 1.2 + 1.1 * (len(costs) - 1 - place)
        times = [min(values[0], 0) / 60, *(each / 60 for each in values), max(values[-1] / 60, 1)]
        spread.step(times, [1, *above, 0], where="post", label=name, color=COLOURS[name], linewidth=width)
    means.set_yticks(range(len(costs)), list(costs))
    means.set(ylim=(len(costs) - 0.5, -0.7), title="Mean of a run", xlabel="Minutes, all trains together")
    means.set_xlim(min(means.dataLim.x0, 0), max(1.25 * means.dataLim.x1, 1))
    spread.set(ylim=(-0.02, 1.02), title="Runs that cost more than this", xlabel="Minutes, all trains together")
    spread.yaxis.set_major_formatter(PercentFormatter(1))
    spread.legend(loc="best", fontsize=8)
    return inline_svg(figure)


def _times(architectures: _Architectures, cycle_ms: int) -> Markup:
    figure = new_figure(9, 5.2)
    for axes, key in zip(figure.subplots(2, 2).flat, FIGURES, strict=True):
        axes.set_title(words.TIMES[key].title)
        _cumulative(axes, {name: its[key] for name, its in architectures.items() if its[key]["count"]}, cycle_ms)
    return inline_svg(figure)


def _cumulative(axes: Axes, times: _Architectures, cycle_ms: int) -> None:
    if not times:
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "in no run", ha="center", transform=axes.transAxes)
        return
    end = 1.5 * max(10 * cycle_ms, *(its["max"] for its in times.values()))
    for index, (name, its) in enumerate(times.items()):
        values, counts = zip(*its["histogram"], strict=True)
        below = [each / its["count"] for each in accumulate(counts)]
        # Lines often coincide, so each is narrower than the one beneath it.
        width, label = (
            1.2 + 1.1 * (len(times) - 1 - index),
            f"{name}, {its['count']:,} of {its['count'] + its['never']:,} runs",
        )
        axes.step([0, *values, end], [0, *below, 1], where="post", label=label, color=COLOURS[name], linewidth=width)
    axes.set_xscale("symlog", linthresh=cycle_ms, linscale=0.5)
    axes.set(xlim=(-cycle_ms / 5, end), ylim=(0, 1.04), xlabel="ms", ylabel="Runs within this time")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="best", fontsize=8)
