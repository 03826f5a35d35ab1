"""Steps that a program makes up: each as the action itself, and as a scenario file says it."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from channels.vital.architecture import Architecture
from interlock.logic.circuit import Relay
from interlock.station.bars import BAR_KINDS, Bar
from interlock.version import __version__
from scenarios.faults.fault import Fault
from scenarios.files.bundled import portable_name
from scenarios.files.commands import BAR_VERBS, LIFTING, Command
from scenarios.files.orders import RoadOrder
from scenarios.files.scenario import Action, Repair, Scenario, Shunt, Switch
from scenarios.files.writer import scalar, scenario_text, seconds


class Move(NamedTuple):
    action: Action | str  # on a line, only the words for it. There it is read from its keys
    keys: str

    @property
    def at_station(self) -> Action:
        assert not isinstance(self.action, str)
        return self.action

    def line(self, ms: int) -> str:
        return f"{{at: {seconds(ms)}, {self.keys}}}"


REPAIR_ALL = Move(Repair("all"), "repair: all")


def command(verb: str, name: str, to: str = "") -> Move:
    return Move(Command(verb, name, to), f"{verb}: {scalar(name)}" + (to and f", to: {scalar(to)}"))


def bar_move(bar: Bar, *, on: bool) -> Move:
    verb = next(verb for verb, (kinds, _) in BAR_VERBS.items() if bar.kind in kinds and (verb in LIFTING) != on)
    name = bar.name if bar.kind == "line" else f"{BAR_KINDS[bar.kind].thing.split()[-1]} {bar.name}"
    return Move(Command(verb, bar.name, bar.kind), f"{verb}: {scalar(name)}")


def shunt(track: str, *, on: bool = True) -> Move:
    return Move(Shunt(track, on), f"{'occupy' if on else 'clear'}: {scalar(track)}")


def switch(name: str, *, on: bool) -> Move:
    return Move(Switch(name, on), f"input: {scalar(name)}, to: {'on' if on else 'off'}")


def obstacle(crossing: str, *, on: bool) -> Move:
    return Move(RoadOrder(crossing, obstacle=on), f"obstacle: {scalar(crossing)}, to: {'on' if on else 'off'}")


def work_crossing(crossing: str, mode: str) -> Move:
    return Move(RoadOrder(crossing, mode), f"crossing: {scalar(crossing)}, to: {mode}")


def lose_detection(points: str) -> Move:
    fault = Fault(0, "lost-detection", equipment=f"points {points}")
    return Move(fault, f"fault: lost-detection, points: {scalar(points)}")


def break_wire(contact: Relay, architecture: Architecture) -> Move:
    """Every channel reads that input as 0."""
    fault = Fault(0, "input-stuck", channels=architecture.everyone, relay=contact.name, value=0)
    channels = ", ".join(architecture.channels)
    return Move(fault, f"fault: input-stuck, channel: [{channels}], relay: {scalar(contact.name)}, value: 0")


def cut_power(architecture: Architecture) -> Move:
    return Move(Fault(0, "power-cut", channels=architecture.everyone), "fault: power-cut")


def expect_line(states: Mapping[str, str], at_ms: int, until_ms: int) -> str:
    until = f"until: {seconds(until_ms)}, " if until_ms > at_ms else ""
    pairs = ", ".join(f"{scalar(subject)}: {scalar(state)}" for subject, state in states.items())
    return f"{{at: {seconds(at_ms)}, {until}expect: {{{pairs}}}}}"


def scenario_on(standing: Scenario, comments: Iterable[str], duration_ms: int, steps: Iterable[str]) -> str:
    """The text of a scenario that works a standing station from a warm start."""
    keys: dict[str, object] = {"station": portable_name(standing.station_path)}
    keys |= {
        "architecture": standing.architecture.name,
        "duration": seconds(duration_ms),
        "cycle_ms": standing.cycle_ms,
    }
    made = f"interlock {__version__}, station checksum {standing.program.checksum.hex()[:16]}"
    return scenario_text([*comments, made], keys, steps)
