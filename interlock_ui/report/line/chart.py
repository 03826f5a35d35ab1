"""A time-distance chart of plan against actual."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle, pairwise
from typing import NamedTuple

from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MultipleLocator

from interlock.line.names import split
from interlock.traffic.timetable import clock
from interlock_ui.report.charts import inline_svg, new_figure
from scenarios.result import Event, Failover, LineRecord, TrainRecord

TRAINS_A_PANEL = 24
MAX_PANELS = 12
MAX_LABELS = 60  # in a panel. More would hide the lines
LATE_S = 60
CAPTION = (
    "Dashed lines are the plan, and solid ones what happened, drawn straight from one station to the next, "
    "so a wait at a signal between them shows as slow running. "
    "A train that ends a minute or more late has its minutes beside it."
)

_COLOURS = ("#d55e00", "#0072b2", "#007a59", "#b0538a", "#000000", "#a87400")
_STOPPED, _FAULT = "#e69f00", "#7a1010"
_STEPS_S = (10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400, 43_200)
_PANELS_S = (900, 1800, 3600, 7200, 10_800, 14_400, 21_600, 43_200, 86_400)

Point = tuple[float, float]
"""A time on the timetable's clock, and metres along the line."""


class _Trouble(NamedTuple):
    faults: list[tuple[Point, str]]
    stops: list[tuple[float, float, float]]  # from when, until when, and where


def time_distance_chart(
    line: LineRecord,
    failovers: Sequence[Failover] = (),
    events: Sequence[Event] = (),
    *,
    period: tuple[float, float] | None = None,
) -> Markup:
    """One SVG, or several for successive hours if there are many trains. It is empty if there are none.

    `failovers` give the faults, and `events` the stations' safe stops. `period` is in seconds of the run.
    """
    metres = {each.name: each.metres for each in line.stations}
    trouble = _Trouble(_faults(line, failovers, metres), list(_stops(line, events, metres)))
    if not line.trains:
        return Markup()
    start, end = (line.clock_s + each for each in period) if period else span(line, failovers)
    colours = dict(zip(sorted({each.kind for each in line.trains}), cycle(_COLOURS)))
    panels = list(_panels(line.trains, metres, start, max(end, start + 60)))
    return Markup().join(
        _panel(trains, metres, colours, trouble, window, legend=not number)
        for number, (window, trains) in enumerate(panels)
    )


def span(line: LineRecord, failovers: Sequence[Failover] = ()) -> tuple[float, float]:
    """From the first time that there is to draw to the last, with room for the labels. On the timetable's clock."""
    calls = [call for train in line.trains for call in train.calls]
    times = [it for each in calls for it in (each.planned_arrive, each.planned_depart, each.arrive, each.depart)]
    known = [*(each for each in times if each is not None), *(line.clock_s + each.at for each in failovers)]
    first, last = min(known, default=line.clock_s), max(known, default=line.clock_s)
    margin = min(max((last - first) * 0.04, 30), 600)
    return max(first - margin, 0), last + margin


def _points(train: TrainRecord, metres: Mapping[str, float], *, planned: bool) -> list[Point]:
    return [
        (time, metres[call.station])
        for call in train.calls
        for time in ((call.planned_arrive, call.planned_depart) if planned else (call.arrive, call.held, call.depart))
        if time is not None
    ]


def _panels(
    trains: Sequence[TrainRecord], metres: Mapping[str, float], start: float, end: float
) -> Iterator[tuple[tuple[float, float], list[TrainRecord]]]:
    times = [[t for way in (True, False) for t, _ in _points(each, metres, planned=way)] for each in trains]
    spans = [(train, min(its), max(its)) for train, its in zip(trains, times, strict=True) if its]
    count = sum(first <= end and last >= start for _, first, last in spans)
    wanted = (end - start) / min(max(count / TRAINS_A_PANEL, 1), MAX_PANELS)
    fitting = [each for each in _PANELS_S if (end - start) / MAX_PANELS <= each <= wanted]
    length = end - start if count <= TRAINS_A_PANEL else max(fitting, default=wanted)
    while start < end - 1e-6:
        if its := [train for train, first, last in spans if first < start + length and last >= start]:
            yield (start, start + length), its
        start += length


def _faults(line: LineRecord, failovers: Sequence[Failover], metres: Mapping[str, float]) -> list[tuple[Point, str]]:
    """A fault's place begins with the name of its station or section."""
    places = {f"{one}-{other}": (metres[one] + metres[other]) / 2 for one, other in pairwise(metres)} | dict(metres)
    found = []
    for each in failovers:
        head = split(each.where)[0].partition(", ")[0].removesuffix(".up").removesuffix(".down")
        names = [name for name in places if head == name or head.endswith(f" {name}")]
        # One that has no place, such as the loss of the control centre, goes at the top.
        at = places[max(names, key=len)] if names else min(metres.values())
        found.append(((line.clock_s + each.at, at), each.fault))
    return found


def _stops(
    line: LineRecord, events: Sequence[Event], metres: Mapping[str, float]
) -> Iterator[tuple[float, float, float]]:
    since: dict[str, float] = {}
    for event in events:
        kind, _, station = event.subject.partition(" ")
        if kind == "system" and event.state == "safe-stop" and station in metres:
            since.setdefault(station, line.clock_s + event.t)
        elif kind == "system" and station in since:
            yield since.pop(station), line.clock_s + event.t, metres[station]
    yield from ((start, float("inf"), metres[station]) for station, start in since.items())


def _panel(
    trains: Sequence[TrainRecord],
    metres: Mapping[str, float],
    colours: Mapping[str, str],
    trouble: _Trouble,
    window: tuple[float, float],
    *,
    legend: bool,
) -> Markup:
    height = min(max(3.4, 1 + 0.22 * len(metres)), 12)
    figure = new_figure(9, height + 0.35 * legend)
    axes, (start, end) = figure.subplots(), window
    low, high = min(metres.values()), max(metres.values())
    margin = (high - low) * 0.36 / height
    axes.set(xlim=window, ylim=(high + margin, low - margin))
    axes.set_yticks(list(metres.values()), list(metres))
    distances = axes.secondary_yaxis("right")
    distances.set_yticks(list(metres.values()), [f"{(each - low) / 1000:.1f} km" for each in metres.values()], size=7)
    step = next((each for each in _STEPS_S if (end - start) / each <= 12), _STEPS_S[-1])
    axes.xaxis.set_major_locator(MultipleLocator(step))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda t, _: clock(t)[: None if step < 60 else -3]))
    axes.grid(axis="y", color="#b5b5b5")
    _draw_trouble(axes, trouble, window)
    for train in trains:
        _draw_train(axes, train, metres, colours[train.kind], crowded=len(trains) > MAX_LABELS)
    if len(trains) <= MAX_LABELS:
        _label(axes, trains, metres, colours, window)
    if legend:
        keys = _keys(colours, trouble, unfinished=not all(each.finished for each in trains))
        figure.legend(handles=keys, loc="outside upper center", ncols=min(len(keys), 9), fontsize=8, columnspacing=1.2)
    return inline_svg(figure)


def _draw_trouble(axes: Axes, trouble: _Trouble, window: tuple[float, float]) -> None:
    start, end = window
    for since, until, at in trouble.stops:
        if since < end and until > start:
            times = max(since, start), min(until, end)
            axes.plot(times, (at, at), color=_STOPPED, alpha=0.45, linewidth=11, solid_capstyle="butt", zorder=1.5)
    faults = [(point, kind) for point, kind in trouble.faults if start <= point[0] <= end]
    for point, kind in faults:
        axes.plot(*point, marker="X", color=_FAULT, markeredgecolor="white", markersize=10, zorder=5)
        if len(faults) <= 6:
            box = {"facecolor": "white", "edgecolor": "none", "pad": 0.6, "alpha": 0.85}
            axes.annotate(
                kind, point, (-5, 6), textcoords="offset points", ha="right", color=_FAULT, bbox=box, zorder=6
            )


def _draw_train(axes: Axes, train: TrainRecord, metres: Mapping[str, float], colour: str, *, crowded: bool) -> None:
    plan, actual = (_points(train, metres, planned=each) for each in (True, False))
    width = 0.6 if crowded else 1.4
    axes.plot(*zip(*plan, strict=True), color=colour, linewidth=0.6 * width, linestyle=(0, (4, 3)), alpha=0.7)
    if actual:
        axes.plot(*zip(*actual, strict=True), color=colour, linewidth=width)
    stops = [(each.arrive, metres[each.station]) for each in train.calls if each.arrive is not None]
    if stops and not crowded:
        axes.plot(*zip(*stops, strict=True), color=colour, linestyle="", marker="o", markersize=3)
    if actual and not train.finished:
        axes.plot(*actual[-1], color=colour, marker=">", markerfacecolor="white", markersize=7, zorder=4)


def _label(
    axes: Axes,
    trains: Sequence[TrainRecord],
    metres: Mapping[str, float],
    colours: Mapping[str, str],
    window: tuple[float, float],
) -> None:
    """A name where each line begins, and again where it ends late or in another panel. Close ones go in tiers."""
    labels: list[tuple[Point, bool, str, str]] = []
    for train in trains:
        actual, down = _points(train, metres, planned=False), train.heading == "right"
        name, colour, points = train.name[:16], colours[train.kind], actual or _points(train, metres, planned=True)
        begins, ends = (window[0] <= points[each][0] <= window[1] for each in (0, -1))
        late = f" +{round(train.delay_s / 60)}" if train.finished else f" ≥{train.delay_s // 60}"
        late *= train.delay_s >= LATE_S
        if begins:
            labels.append((points[0], down, name + late * (len(actual) < 2), colour))
        if ends and len(actual) > 1 and (late or not begins):
            labels.append((points[-1], not down, name + late, colour))
    letter_s = (window[1] - window[0]) / 115
    free: dict[tuple[float, bool], list[float]] = {}
    for (time, at), above, text, colour in sorted(labels):
        tiers, half = free.setdefault((at, above), [-1e9] * 3), (len(text) + 0.5) * letter_s / 2
        tier = next((each for each, until in enumerate(tiers) if until <= time - half), tiers.index(min(tiers)))
        tiers[tier] = time + half
        offset = (0, (7 + 8 * tier) * (1 if above else -1))
        label = axes.annotate(text, (time, at), offset, textcoords="offset points", ha="center", va="center_baseline")
        label.set(color=colour, fontsize=7.5, in_layout=False, fontweight="bold" if " " in text else "normal")


def _keys(colours: Mapping[str, str], trouble: _Trouble, *, unfinished: bool) -> list[Line2D]:
    keys = [Line2D([], [], color=colour, label=f" {kind}") for kind, colour in colours.items()]
    keys.append(Line2D([], [], color="#555555", linewidth=0.9, linestyle=(0, (4, 3)), label="plan"))
    keys.append(Line2D([], [], color="#555555", linestyle="", marker="o", markersize=3, label="stop"))
    if unfinished:
        keys.append(Line2D([], [], color="#555555", linestyle="", marker=">", fillstyle="none", label="not finished"))
    if trouble.faults:
        keys.append(Line2D([], [], color=_FAULT, linestyle="", marker="X", markersize=7, label="fault"))
    if trouble.stops:
        keys.append(Line2D([], [], color=_STOPPED, alpha=0.45, linewidth=7, label="station in safe stop"))
    return keys
