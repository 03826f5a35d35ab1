"""A scenario on a line, from its YAML. Every name in it is checked before anything starts."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from channels.vital.architecture import find_architecture
from interlock.errors import Place
from interlock.line.model import Line
from interlock.line.names import split
from interlock.logic.program import Program
from interlock.logic.unit_program import UnitProgram
from interlock.readers.yaml_tree import Node
from interlock.traffic.modes import MODES
from scenarios.files.bundled import find, load_line
from scenarios.files.scenario import LAST_CYCLE, Expectation, Scenario
from scenarios.files.settings import SETTINGS, Settings, read_settings
from scenarios.files.steps import milliseconds
from scenarios.line.files import trains
from scenarios.line.files.steps import LineStepReader
from scenarios.line.scenario import Delays, LineScenario

OVERTIME_S = 6 * 3600
"""With no `duration`, a run waits so long after its timetable's end for trains that are late."""
_KEYS = ("architecture", "duration", *trains.KEYS, "delays", "mode")


def read_line_scenario(
    root: Node, path: Path, architecture: str | None, seed: int | None, compare: str | None, leave_out: Sequence[str]
) -> LineScenario:
    keys = root.keys(["format", "line"], [*_KEYS, *SETTINGS])
    line = load_line(find("line", keys["line"].path(), path.parent, keys["line"].place))
    if "duration" not in keys and "timetable" not in keys:
        raise root.error("the key 'duration' is missing. Add it, or a 'timetable'.")
    usual = (keys["architecture"].text(), keys["architecture"].place) if "architecture" in keys else None
    for stop in line.stops.values() if not architecture and not usual else ():
        if not stop.architecture:
            raise root.error(f"the key 'architecture' is missing, and station {stop.name} has none of its own. Add it.")
    settings = read_settings(keys, seed, compare)
    timetable, clock_s = trains.read_trains(keys, path, line)
    standing = standing_on_line(line, settings, architecture, usual or ("", keys["line"].place))
    last = max((each.ends for each in (timetable.services if timetable else ())), default=0)
    duration_ms = milliseconds(keys["duration"]) if "duration" in keys else (max(last - clock_s, 0) + OVERTIME_S) * 1000
    scenario = replace(
        standing,
        name=path.stem,
        path=path,
        timetable=timetable,
        clock_s=clock_s,
        day=trains.day_of(keys),
        last_train=keys["last_train"].text() if "last_train" in keys else "",
        open_ended="duration" not in keys,
        delays=_delays(keys["delays"]) if "delays" in keys else Delays(),
        mode=keys["mode"].choice("mode", MODES) if "mode" in keys else "automatic" if timetable else "local",
        findings=(*line.findings, *(timetable.findings if timetable else ())),
    )
    nodes = (
        [each for each in keys["steps"].items() if each.entries().keys().isdisjoint(leave_out)]
        if "steps" in keys
        else []
    )
    steps = LineStepReader(scenario, duration_ms).read(nodes)
    last_cycle = max([duration_ms // settings.cycle_ms, *(step.cycle for step in steps[-1:])])
    named: dict[str, set[str]] = {}
    for subject in (each for step in steps if isinstance(step.action, Expectation) for each in step.action.states):
        kind, _, name = subject.partition(" ")
        named.setdefault(split(name)[0], set()).add(f"{kind} {split(name)[1]}")
    stations = {
        name: replace(each, last_cycle=last_cycle, named=frozenset(named.get(name, ())))
        for name, each in scenario.stations.items()
    }
    return replace(scenario, stations=stations, steps=steps, last_cycle=last_cycle)


def standing_on_line(
    line: Line, settings: Settings, architecture: str | None, usual: tuple[str, Place | str]
) -> LineScenario:
    """A line with no steps and no end. `architecture` is for every station, and `usual` for those that name none."""
    programs: dict[int, Program] = {}
    stations = {}
    for name, stop in line.stops.items():
        own = (
            (architecture, "--arch")
            if architecture
            else (stop.architecture, stop.place)
            if stop.architecture
            else usual
        )
        if id(stop.station) not in programs:
            programs[id(stop.station)] = Program(stop.station, settings.cycle_ms)
        stations[name] = Scenario(
            name=name,
            path=None,
            station_path=stop.path,
            program=programs[id(stop.station)],
            architecture=find_architecture(*own, settings.compare),
            last_cycle=LAST_CYCLE,
            seed=settings.seed,
            warm=settings.warm,
            steps=(),
            findings=(),
            networks=settings.networks,
            on_line=True,
        )
    units = {it.name: UnitProgram(it, settings.cycle_ms) for section in line.sections.values() for it in section.units}
    return LineScenario(
        line.name,
        None,
        line,
        stations,
        units,
        None,
        0,
        LAST_CYCLE,
        False,
        settings.seed,
        (),
        Delays(),
        "local",
        line.findings,
    )


def _delays(node: Node) -> Delays:
    keys = node.keys(["share", "most"])
    return Delays(float(keys["share"].number(0, 1)), keys["most"].whole(1, 86_400))
