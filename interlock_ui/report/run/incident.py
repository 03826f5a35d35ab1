"""A fault or a hazard close up: the state at that moment, and the cycles round it."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from interlock_ui.diagram import Diagram
from interlock_ui.report.run.chart import Chart, timing_chart
from interlock_ui.report.run.log import MAX_NAMES
from interlock_ui.report.run.period import Period, millis
from interlock_ui.report.run.traces import Flag, trace
from scenarios.journal.lines import Line
from scenarios.journal.scene import Scene
from scenarios.result import Failover

CYCLES_BEFORE, CYCLES_AFTER = 3, 8
_OPINIONS = {"agrees": "agrees with {}", "differs": "differs from {}", "silent": "{} silent", "behind": "{} behind"}


class ChannelView(NamedTuple):
    name: str
    state: str
    in_quorum: bool
    verdict: str
    difference: str


class Moment(NamedTuple):
    ms: int
    what: str
    scene: Scene
    channels: list[ChannelView]


class CloseUp(NamedTuple):
    period: Period
    chart: Chart


class Incident(NamedTuple):
    diagram: Markup
    moments: list[Moment]
    close_ups: list[CloseUp]


def stages(failover: Failover) -> dict[int, str]:
    """What happened when, in order of time."""
    delays = {
        "injected": 0,
        "detected": failover.detected_ms,
        "cut out": failover.cut_out_ms,
        "safe stop": failover.safe_ms,
    }
    return {
        millis(failover.at) + delay: ", ".join(what for what, its in delays.items() if its == delay)
        for delay in sorted({each for each in delays.values() if each is not None})
    }


def incident(whole: Period, diagram: Diagram, happened: dict[int, str], marks: Sequence[Flag]) -> Incident:
    happened = {ms: what for ms, what in happened.items() if whole.first <= ms <= whole.last}
    journal, first = whole.journal, min(happened)
    scenes = {ms: journal.scene_at(ms / 1000) for ms in happened}
    moments = [
        Moment(ms, what, scenes[ms], [_view(scenes[ms], name) for name in journal.head.channels])
        for ms, what in happened.items()
    ]
    flags = sorted([*marks, *(Flag(ms, "stage", what) for ms, what in happened.items() if what)], key=lambda x: x.ms)
    traces = [trace(period, with_vote=True) for period in _windows(whole, list(happened))]
    close_ups = [CloseUp(each.period, timing_chart(each, flags, brief=True)) for each in traces]
    return Incident(Markup(diagram.svg(scenes[first])), moments, close_ups)


def _windows(whole: Period, moments: list[int]) -> list[Period]:
    """A fault that lies latent gets one round its beginning and another round its end."""
    cycle_ms = whole.journal.head.cycle_ms
    windows: list[Period] = []
    for ms in moments:
        if not windows or min(ms + cycle_ms, whole.last) > windows[-1].last:
            windows.append(whole.cut_to(ms - CYCLES_BEFORE * cycle_ms, ms + CYCLES_AFTER * cycle_ms))
    return windows


def _view(scene: Scene, name: str) -> ChannelView:
    state = scene.states.get(f"channel {name}", "unknown")
    verdict, difference = _verdict(scene.vote["channels"].get(name)), _difference(scene.differences.get(name))
    return ChannelView(name, state, name in scene.vote["quorum"], verdict, difference)


def _verdict(verdict: Line | None) -> str:
    if verdict is None:
        return "none came"
    opinions = [words.format(", ".join(verdict[key])) for key, words in _OPINIONS.items() if verdict[key]]
    return "; ".join([verdict["mode"], *opinions])


def _difference(line: Line | None) -> str:
    if line is None or "ended" in line or not line["relays"]:
        return ""
    relays = [f"{relay} {state}" for relay, state in line["relays"].items()]
    more = f" and {len(relays) - MAX_NAMES:,} more (see --csv)" if len(relays) > MAX_NAMES else ""
    return f"{', '.join(relays[:MAX_NAMES])}{more}, against {', '.join(line['against'])}"
