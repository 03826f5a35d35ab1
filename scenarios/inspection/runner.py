"""Running checks on the real channels in virtual time. Checks that begin alike go on from copies of one world."""

import copy
import gc
import pickle
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path

from channels.vital.architecture import find_architecture
from interlock.errors import InputError
from interlock.logic.program import Program
from interlock.logic.relays import NKR
from scenarios.faults.fault import Fault
from scenarios.field.desk import buttons
from scenarios.files.commands import Command
from scenarios.files.moves import Move
from scenarios.files.orders import RoadOrder
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import standing_on
from scenarios.inspection.observation import Observed, Record
from scenarios.inspection.result import CheckResult, Row
from scenarios.inspection.script import Script
from scenarios.inspection.sheets import Check
from scenarios.inspection.versions import Standing
from scenarios.line.files.steps import LineStepReader
from scenarios.line.scenario import LineScenario, LineStep
from scenarios.pool import in_pool
from scenarios.result import Entry
from scenarios.virtual import World
from scenarios.virtual.line_world import LineWorld

_BATCH = 50
_WORTH_SHARING = 400  # checks. A worker takes a second to start


@dataclass
class _Heard:
    entries: list[Entry] = field(default_factory=list)

    def __call__(self, entry: Entry) -> None:
        self.entries.append(entry)

    def __deepcopy__(self, memo: object) -> "_Heard":
        return _Heard(list(self.entries))


class _StationSteps:
    def __init__(self, standing: Scenario) -> None:
        self._standing = standing

    def new_world(self, heard: _Heard, *, shortcuts: bool) -> World:
        return World(self._standing, heard, shortcuts=shortcuts)

    def fits(self, move: Move) -> bool:
        """The checks may come from another version of the station."""
        bits = self._standing.program.map.bits
        match action := move.action:
            case Command():
                return buttons(action)[0].name in bits
            case Fault(kind="input-stuck" | "lost-detection"):
                return (action.relay or NKR(action.equipment.removeprefix("points ")).name) in bits
            case RoadOrder():
                return action.crossing in self._standing.program.station.crossings
        return True

    def give(self, world: World | LineWorld, move: Move) -> None:
        assert isinstance(world, World)
        world.field.give(move.at_station)


class _LineSteps:
    """On a line a step is read from its keys, as a scenario's would be."""

    def __init__(self, standing: LineScenario) -> None:
        self._standing, self._reader = standing, LineStepReader(standing, 0)
        self._read: dict[str, LineStep] = {}

    def new_world(self, heard: _Heard, *, shortcuts: bool) -> LineWorld:
        return LineWorld(self._standing, heard, shortcuts=shortcuts)

    def fits(self, move: Move) -> bool:
        try:
            self._read[move.keys] = self._read.get(move.keys) or self._reader.read_one(move.keys)
        except InputError:
            return False
        return True

    def give(self, world: World | LineWorld, move: Move) -> None:
        assert isinstance(world, LineWorld)
        world.field.give(self._read[move.keys])


def run_checks(standing: Standing, checks: Sequence[Check], jobs: int = 1) -> Iterator[CheckResult]:
    """In an order of its own."""
    written = sorted(((each, each.script) for each in checks if each.script), key=lambda each: _beginning(each[1]))
    scripts = [script for _, script in written]
    if isinstance(standing, Scenario) and jobs > 1 and len(scripts) > _WORTH_SHARING:
        program = standing.program
        station = pickle.dumps((program.station, program.circuit.cycle_ms, standing.architecture.name))
        batches = (scripts[start : start + _BATCH] for start in range(0, len(scripts), _BATCH))
        done: Iterable[list[Row]] = chain.from_iterable(
            in_pool(partial(_run_batch, station), batches, jobs, "Try --jobs 1.")
        )
    else:
        done = run_scripts(standing, scripts)
    return (CheckResult(check, rows, standing) for (check, _), rows in zip(written, done, strict=True))


def run_scripts(standing: Standing, scripts: Sequence[Script], *, shortcuts: bool = True) -> Iterator[list[Row]]:
    """Without `shortcuts`, each runs from the start and through every cycle."""
    beginnings = [*map(_beginning, scripts), None]
    begun: tuple[World | LineWorld, _Heard] | None = None
    steps = _LineSteps(standing) if isinstance(standing, LineScenario) else _StationSteps(standing)
    for place, script in enumerate(scripts):
        again = shortcuts and beginnings[place + 1] == beginnings[place]
        if missing := next((it for line in script.lines for it in line.moves if not steps.fits(it)), None):
            lacking = Observed("the step can be made", "there is no such equipment", False)
            yield [Row(0, str(missing.action), [lacking])]
        else:
            if begun is None:
                heard = _Heard()
                begun = steps.new_world(heard, shortcuts=shortcuts), heard
                _run(begun[0], steps, script, script.shared)
            world, heard = copy.deepcopy(begun) if again else begun
            _run(world, steps, script, script.last_cycle + 1)
            yield _rows(script, Record(heard.entries, standing.cycle_ms), standing.cycle_ms)
        begun = begun if again else None


def _run_batch(station: bytes, scripts: Sequence[Script]) -> list[list[Row]]:
    return list(run_scripts(_unpacked(station), scripts))


@lru_cache(maxsize=1)
def _unpacked(station: bytes) -> Scenario:
    loaded, cycle_ms, architecture = pickle.loads(station)
    standing = standing_on(Program(loaded, cycle_ms), Path(), find_architecture(architecture, "--arch"))
    gc.freeze()  # or the collector would search the equations again and again
    return standing


def _beginning(script: Script) -> tuple[int, list[tuple[int, str]]]:
    made = [(line.cycle, move.keys) for line in script.lines if line.cycle < script.shared for move in line.moves]
    return script.shared, made


def _run(world: World | LineWorld, steps: _StationSteps | _LineSteps, script: Script, end: int) -> None:
    step = world.step
    for line in script.lines:
        if world.cycle <= line.cycle < end:
            for _ in range(line.cycle - world.cycle):
                step()
            for move in line.moves:
                steps.give(world, move)
    for _ in range(end - world.cycle):
        step()


def _rows(script: Script, record: Record, cycle_ms: int) -> list[Row]:
    rows = [Row(line.cycle * cycle_ms / 1000, line.words, [*map(record.judge, line.wants)]) for line in script.lines]
    for hazard in record.hazards[:3]:
        rows.append(Row(hazard.t, "the referee watches the rails", [Observed("no hazard", hazard.message, False)]))
    return rows
