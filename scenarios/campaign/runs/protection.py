"""Whether a command that protects was lost, and a permissive output followed that the fault-free run withholds.

The fault-free logic of a `Trial` cannot tell. It takes every input that reads 0 as rightful, so it loses a line block
whose button is stuck at 0 just as the station does. Here the run is held against the whole fault-free run instead.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from interlock.logic.circuit import Relay
from interlock.logic.program import Program
from interlock.logic.relays import FLR, LR, OPR, XAR, XOR, sample
from interlock.logic.rules.inputs import at_rest
from scenarios.campaign.runs.stretches import Stretches
from scenarios.campaign.runs.trial import GRACE_CYCLES, Trial, output_name
from scenarios.field.desk import buttons
from scenarios.files.commands import BAR_VERBS, LIFTING, Command
from scenarios.files.orders import RoadOrder
from scenarios.files.scenario import Scenario
from scenarios.files.writer import scalar, seconds

_LOSS = re.compile(r"(?:at (?P<station>.+?), )?'.*' was lost, and at (?P<at>[\d.]+) s output (?P<output>.+) was on .*")


class _Withdrawal(NamedTuple):
    """A command that takes a permission away: a cancel, the end of fleeting, or a crossing closed by hand."""

    words: str
    inputs: int  # that are not at rest while it is given
    subject: str  # the output or relay that it drops


class _Commands(NamedTuple):
    """Those of a station that protect. Inputs are bits of the reading, taken as one number."""

    at_rest: int
    withdrawals: tuple[_Withdrawal, ...]
    bars: dict[int, str]  # by the contact of each bar's latching relay, the command that puts it on
    inputs: int  # all of these


class ProtectionWatch:
    """Follows one station through one run. A command that is no more than `GRACE_CYCLES` late is not lost."""

    def __init__(self, scenario: Scenario, trial: Trial) -> None:
        self._scenario, self._trial, self._commands = scenario, trial, _commands(scenario.program)
        self._waiting: dict[_Withdrawal, int] = {}  # those that have not acted yet, and the cycle of each
        self._missing = Stretches()  # bars that only the fault-free run has
        self._lost = ""  # the first such command
        self._excess = Stretches()  # permissive outputs that only this run has, while a command is overdue or lost
        self.loss = ""  # what happened, once the run has lost protection

    @property
    def longest_wrong(self) -> int:
        """In cycles, of the permissive outputs that followed."""
        return self._excess.longest if self.loss else 0

    def watch(self, cycle: int, fault_free_reading: bytes, fault_free_outputs: int) -> None:
        if (self._lost or self._is_overdue(cycle, fault_free_reading)) and (
            excess := self._trial.beyond(fault_free_outputs)
        ):
            self._excess.add(cycle, excess)
            # Outputs are held for a few cycles before any stop, so only one that outlasts the wait has followed.
            if self._lost and not self.loss:
                outputs, since = self._excess.oldest
                output, at = output_name(self._scenario.program, outputs), seconds(since * self._scenario.cycle_ms)
                followed = f"at {at} s output {output} was on where the fault-free run has it off"
                self.loss = f"'{self._lost}' was lost, and {followed}"

    def _is_overdue(self, cycle: int, fault_free_reading: bytes) -> bool:
        """Whether any command has yet to act. One that has taken too long is noted as lost."""
        commands, field = self._commands, self._trial.world.field
        reading = int.from_bytes(field.reading)
        if given := (reading ^ commands.at_rest) & commands.inputs:
            for each in commands.withdrawals:
                if given & each.inputs == each.inputs:
                    self._waiting.setdefault(each, cycle)
        for each, since in list(self._waiting.items()):
            if field.stage.stopped or field.state_of(each.subject) == "0":
                del self._waiting[each]
            elif cycle - since >= GRACE_CYCLES + self._scenario.architecture.lag:
                self._lost = self._lost or each.words
        differing = reading & ~int.from_bytes(fault_free_reading) & commands.inputs
        if missing := differing and sum(contact for contact in commands.bars if contact & differing):
            self._missing.add(cycle, missing)
            if lost := self._missing.longer_than(GRACE_CYCLES):
                self._lost = self._lost or commands.bars[1 << lost.bit_length() - 1]
        return bool(self._waiting or missing)


def loss_expectations(loss: str) -> list[str]:
    """From a row's words for a loss of protection, steps that make its replay fail. The referee may see nothing."""
    if not (found := _LOSS.fullmatch(loss)):
        return []
    subject = "output " + "/".join(filter(None, (found["station"], found["output"])))
    return [f"{{at: {found['at']}, expect: {{{scalar(subject)}: 0}}}}  # this fails"]


def has_protection(program: Program, readings: Iterable[bytes]) -> bool:
    """Whether a fault-free run with these readings has any command that a run could lose."""
    commands = _commands(program)
    given = [int.from_bytes(each) ^ commands.at_rest for each in readings]
    masks = [*commands.bars, *(each.inputs for each in commands.withdrawals)]
    return any(each & mask == mask for each in given for mask in masks)


@lru_cache(maxsize=64)
def _commands(program: Program) -> _Commands:
    def bits(relays: Iterable[Relay]) -> int:
        return int.from_bytes(program.map.reading(each.name for each in relays))

    station, inputs = program.station, 0
    verbs = {kind: verb for verb, (kinds, _) in BAR_VERBS.items() if verb not in LIFTING for kind in kinds}
    bars = {bits([OPR(bar.owner)]): str(Command(verbs[bar.kind], bar.name, bar.kind)) for bar in station.bars.values()}
    withdrawals = tuple(_Withdrawal(words, bits(relays), subject) for words, relays, subject in _withdrawals(program))
    for mask in (*bars, *(each.inputs for each in withdrawals)):
        inputs |= mask
    return _Commands(bits(at_rest(station)), withdrawals, bars, inputs)


def _withdrawals(program: Program) -> Iterator[tuple[str, list[Relay], str]]:
    for name, route in program.station.routes.items():
        cancel, unfleet = Command("cancel", name), Command("unfleet", name)
        yield str(cancel), buttons(cancel), f"output {LR(name).name}"
        if route.is_main:
            yield str(unfleet), buttons(unfleet), f"relay {FLR(name).name}"
    for name in program.station.crossings:
        yield str(RoadOrder(name, "closed")), [sample(XAR(name))], f"output {XOR(name).name}"
