"""Running checks on the real channels in virtual time. Checks that begin alike go on from copies of one world."""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from interlock.logic.relays import NKR
from scenarios.faults.fault import Fault
from scenarios.field.desk import buttons
from scenarios.files.commands import Command
from scenarios.files.moves import Move
from scenarios.files.scenario import Scenario
from scenarios.inspection.observation import Observed, Record
from scenarios.inspection.result import CheckResult, Row
from scenarios.inspection.script import Script
from scenarios.inspection.sheets import Check
from scenarios.result import Entry
from scenarios.virtual import World


@dataclass
class _Heard:
    entries: list[Entry] = field(default_factory=list)

    def __call__(self, entry: Entry) -> None:
        self.entries.append(entry)

    def __deepcopy__(self, memo: object) -> "_Heard":
        return _Heard(list(self.entries))


def run_checks(standing: Scenario, checks: Sequence[Check], *, shortcuts: bool = True) -> Iterator[CheckResult]:
    """In an order of its own. Without `shortcuts`, each runs from the start and through every cycle."""
    scripts = [(_beginning(each.script), each, each.script) for each in checks if each.script]
    scripts.sort(key=lambda each: each[0])
    begun: tuple[object, tuple[World, _Heard]] | None = None
    for place, (beginning, check, script) in enumerate(scripts):
        if missing := next((it for line in script.lines for it in line.moves if not _fits(standing, it)), None):
            lacking = Observed("the step can be made", "the station has no such equipment", False)
            yield CheckResult(check, [Row(0, str(missing.action), [lacking])], standing)
            continue
        if begun is None or begun[0] != beginning or not shortcuts:
            heard = _Heard()
            begun = beginning, (World(standing, heard, shortcuts=shortcuts), heard)
            _run(begun[1][0], script, script.shared)
        again = shortcuts and any(each[0] == beginning for each in scripts[place + 1 : place + 2])
        world, heard = copy.deepcopy(begun[1]) if again else begun[1]
        _run(world, script, script.last_cycle + 1)
        yield CheckResult(check, _rows(script, Record(heard.entries, standing.cycle_ms)), standing)


def _beginning(script: Script) -> tuple[int, list[tuple[int, str]]]:
    made = [(line.cycle, move.keys) for line in script.lines if line.cycle < script.shared for move in line.moves]
    return script.shared, made


def _fits(standing: Scenario, move: Move) -> bool:
    """The checks may come from another version of the station."""
    match action := move.action:
        case Command():
            return buttons(action)[0].name in standing.program.map.bits
        case Fault(kind="input-stuck" | "lost-detection"):
            return (action.relay or NKR(action.equipment.removeprefix("points ")).name) in standing.program.map.bits
    return True


def _run(world: World, script: Script, end: int) -> None:
    step = world.step
    for line in script.lines:
        if world.cycle <= line.cycle < end:
            for _ in range(line.cycle - world.cycle):
                step()
            for move in line.moves:
                world.field.give(move.action)
    for _ in range(end - world.cycle):
        step()


def _rows(script: Script, record: Record) -> list[Row]:
    rows = [
        Row(line.cycle * script.cycle_ms / 1000, line.words, [*map(record.judge, line.wants)]) for line in script.lines
    ]
    for hazard in record.hazards[:3]:
        rows.append(Row(hazard.t, "the referee watches the rails", [Observed("no hazard", hazard.message, False)]))
    return rows
