"""The steps that `interlock send` gives a running line. They come by a connection that no station's fault can cut."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass

from channels.mqtt.address import Address
from channels.mqtt.networks import Networks
from interlock.line.names import split
from interlock.logic.circuit import Relay
from interlock.traffic.modes import SETTER
from scenarios.faults.fault import Fault
from scenarios.files.scenario import Expectation
from scenarios.line.control.steps import ControlFault, ControlRepair
from scenarios.line.field import LineField
from scenarios.line.files.steps import LineStepReader
from scenarios.line.scenario import AtStation, BlockFault, InSection, LineAction, LineStep
from scenarios.live.envelope import NONCE_BYTES, Post
from scenarios.live.nodes.commands import Commands, check_room, judged
from scenarios.result import Notice


@dataclass
class _Given:
    nonce: bytes
    action: LineAction
    words: str  # with which a refusal of it begins
    reason: str = ""


class LineCommands(Commands):
    def __init__(self, field: LineField, post: Post, brokers: Sequence[Address]) -> None:
        post.session = secrets.token_bytes(NONCE_BYTES)
        self.bus = Networks(brokers, [post.commands], self._on_message)
        super().__init__(post, self.bus)
        self._field, self._reader = field, LineStepReader(field.scenario, 0)
        self._new: list[tuple[bytes, LineStep]] = []
        self._given: list[_Given] = []

    def before_cycle(self) -> None:
        for nonce, step in self._new:
            self._given.append(_Given(nonce, step.action, _words(step.action)))
            if not isinstance(step.action, Expectation):
                self._field.give(step)
        self._new = []

    def refused(self, notice: Notice) -> None:
        """Of two steps that are alike, it is the later that clashes."""
        for each in reversed(self._given) if notice.by != SETTER else ():
            if not each.reason and notice.message.startswith(f"{each.words}: "):
                each.reason = notice.message.removeprefix(f"{each.words}: ")
                return

    def after_cycle(self, cycle: int) -> None:
        self._cycle, given, self._given = cycle, self._given, []
        for each in given:
            action = each.action
            if isinstance(action, AtStation) and not self._field.fields[action.station].settled:
                self._given.append(each)
            elif isinstance(action, Expectation):
                self._answer(each.nonce, t=self._field.timeline.t, **judged(action, self._state_of))
            else:
                self._answer(each.nonce, t=self._field.timeline.t, step=each.words, reason=each.reason)

    def _on_message(self, network: int, topic: str, data: bytes) -> None:
        if envelope := self._post.unwrap(topic, data):
            self.receive(envelope)

    def _take(self, nonce: bytes, text: str) -> None:
        step, field = self._reader.read_one(text), self._field
        match step.action:
            case AtStation(station, Fault()):
                check_room(len(field.fields[station].injector.orders.faults), f"'repair: {station}/all'")
            case InSection(section, _, BlockFault()):
                check_room(len(field.sections[section].faults.at_work), f"'repair: {section}/all'")
            case ControlFault():
                check_room(len(field.control.faults.at_work), "a repair")
        self._new.append((nonce, step))

    def _state_of(self, subject: str) -> str:
        """The timeline has only those relays and outputs that a scenario names."""
        kind, _, name = subject.partition(" ")
        (place, plain), field = split(name), self._field
        if kind in ("relay", "output") and place in field.fields:
            return field.fields[place].state_of(f"{kind} {plain}")
        for unit in field.sections[place].units if kind == "output" else ():
            for relay in (each for each in unit.program.circuit.outputs if unit.unit.output_subject(each) == subject):
                return f"{unit.is_up(Relay(relay)):d}"
        return field.timeline.state_of(subject)


def _words(action: LineAction) -> str:
    match action:
        case AtStation(station, its_own):
            return f"{station}: {its_own}"
        case InSection(section, verb, what):
            return str(what) if isinstance(what, BlockFault) else f"{verb} {what} in section {section}"
        case ControlRepair(station):
            return f"repair {ControlFault('', station).where}"
    return str(action)
