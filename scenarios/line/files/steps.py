"""The steps of a scenario on a line, from their YAML."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

from interlock.errors import InputError, Place, unknown
from interlock.line.names import qualified, split, subject_at
from interlock.readers.yaml_tree import Node
from interlock.traffic.modes import OPERATORS
from interlock.traffic.timetable import clock
from io_sim.train import Working
from scenarios.faults.fault import Fault
from scenarios.files.commands import VERBS as COMMANDS
from scenarios.files.commands import Command
from scenarios.files.numbers import FaultNumbers
from scenarios.files.orders import ROAD_VERBS, TRAIN_VERBS, read_road_order, read_train_order, read_working
from scenarios.files.scenario import Expectation
from scenarios.files.steps import StepReader, milliseconds, read_expectation, step_time, untimed_node
from scenarios.files.subjects import ATS_STATES, CROSSING_STATES, TRAIN_STATES, subjects
from scenarios.files.writer import flow_text
from scenarios.line.control.steps import VERBS, control_subjects, read_control_step
from scenarios.line.files.sections import read_section_step, section_subjects
from scenarios.line.lagging_setter import SETTER_STATES, SetterChange
from scenarios.line.scenario import AtStation, BlockFault, Hold, InSection, LineAction, LineScenario, LineStep

_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_NAMING = (
    *COMMANDS,
    *ROAD_VERBS,
    "occupy",
    "clear",
    "input",
    "repair",
    "process",
    "channel",
    "track",
    "signal",
    "unit",
    "relay",
)
"""The keys whose value may say where the step acts, as `Birch/1RA`."""


def time_of_day(node: Node) -> int:
    if not (match := _CLOCK.fullmatch(node.text())):
        raise node.error("expected a time such as 7:05, 07:05:30 or 25:10.")
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def fault_number(action: LineAction) -> int | None:
    """None for any other step, and for a fault of the control centre, which has no number."""
    match action:
        case AtStation(action=Fault(number=number)) | InSection(what=BlockFault(number=number)):
            return number
    return None


class LineStepReader:
    def __init__(self, scenario: LineScenario, duration_ms: int) -> None:
        """The scenario's own trains and faults are known already, so it also reads steps given while that runs."""
        self._scenario, self._line, self._duration_ms = scenario, scenario.line, duration_ms
        services = scenario.timetable.services if scenario.timetable else ()
        self._timetabled = [each.name for each in services]
        self._trains = {each.name: Node(each.calls[0].place, each.name) for each in services}
        actions = [step.action for step in scenario.steps]
        self._trains |= {it.name: Node(Place(scenario.name), it.name) for it in actions if isinstance(it, Working)}
        self._readers: dict[str, StepReader] = {}
        self._numbers = FaultNumbers()
        self._count = max([len(actions), *filter(None, map(fault_number, actions))])

    def read_one(self, text: str) -> LineStep:
        """A step with no time, as YAML with or without its braces."""
        node, untimed = untimed_node(text)
        count = self._count
        try:
            action = self.read([node])[0].action
        finally:
            self._count = count
        # A fault's number decides its chances, so only those steps count that a saved scenario will have.
        self._count += not isinstance(action, Expectation)
        return LineStep(0, action, untimed)

    def read(self, nodes: Sequence[Node]) -> tuple[LineStep, ...]:
        new = [node.entries()["train"].name() for node in nodes if {"train", "enter"} <= node.entries().keys()]
        self._train_names = dict.fromkeys([*self._trains, *new])
        self._subjects = {**self._fixed_subjects, **control_subjects(self._line, self._train_names)}
        for name in self._train_names:
            self._subjects |= {f"train {name}": TRAIN_STATES, f"ats {name}": ATS_STATES}
        timed = []
        for node in nodes:
            own = Node(node.place, {key: self._in_seconds(key, each) for key, each in node.entries().items()})
            if "at" not in own.entries():
                raise node.error("the key 'at' is missing. Add it.")
            self._count += 1
            number, own = self._numbers.read(own, self._count) if "fault" in own.entries() else (self._count, own)
            timed.append(
                (step_time(own.entries()["at"], self._duration_ms), self._action(own, number), flow_text(node))
            )
            if "fault" in own.entries():
                self._numbers.take(number)
        timed.sort(key=lambda step: step[0])
        return tuple(LineStep(-(-ms // self._scenario.cycle_ms), action, text) for ms, action, text in timed)

    @cached_property
    def _fixed_subjects(self) -> dict[str, Collection[str]]:
        found: dict[str, Collection[str]] = {f"crossing {name}": CROSSING_STATES for name in self._roads}
        for section in self._line.sections.values():
            found |= section_subjects(section)
        for program in self._scenario.units.values():
            found |= {program.unit.output_subject(each): ("0", "1") for each in program.circuit.outputs}
        return found | {f"staff {name}": ("none", "called", "working") for name in self._line.stops}

    @cached_property
    def _roads(self) -> list[str]:
        units = (unit for section in self._line.sections.values() for unit in section.units)
        return list(dict.fromkeys(each.name for unit in units for each in unit.crossings))

    def _cycles(self, node: Node) -> int:
        return -(-milliseconds(node) // self._scenario.cycle_ms)

    def _in_seconds(self, key: str, node: Node) -> Node:
        if key not in ("at", "until") or ":" not in node.text():
            return node
        if (seconds := time_of_day(node) - self._scenario.clock_s) < 0:
            raise node.error(f"this is before the run begins, at {clock(self._scenario.clock_s)}. Set 'clock' earlier.")
        return Node(node.place, str(seconds), node.key_place)

    def _action(self, node: Node, number: int) -> LineAction:
        keys, line = node.entries(), self._line
        if step := read_control_step(node, line, self._train_names, self._cycles):
            return step
        if "expect" in keys:
            return self._expectation(node)
        if "process" in keys and keys["process"].value == "setter":
            return SetterChange(node.keys(["at", "process", "to"])["to"].choice("state", SETTER_STATES))
        if "train" in keys:
            entries = [qualified(at, it) for at, stop in line.stops.items() for it in stop.layout.entries]
            return read_working(node, [it for it in entries if split(it) not in line.joined], self._trains, ats=True)
        if "delay" in keys and "fault" not in keys:
            keys = node.keys(["at", "delay", "by"])
            return Hold(keys["delay"].choice("timetabled train", self._timetabled), keys["by"].whole(1, 86_400))
        for verb in TRAIN_VERBS.keys() & keys.keys():
            signals = [qualified(at, it) for at, stop in line.stops.items() for it in stop.station.signals]
            signals += [each.name for unit in self._scenario.units.values() for each in unit.unit.signals]
            return read_train_order(node, verb, self._train_names, signals)
        place, node = self._placed(node)
        if place in line.sections:
            return read_section_step(node, line.sections[place], self._scenario.units, number, self._cycles)
        if place:
            return self._at_station(place, node, number)
        for verb in keys.keys() & ROAD_VERBS:
            return read_road_order(node, verb, self._roads)
        known = (*_NAMING, *VERBS, "fault", "reset", "detection", "train", "delay", "expect", *TRAIN_VERBS)
        for key in (key for key in keys if key not in ("at", "by", "to") and keys.keys().isdisjoint(known)):
            raise InputError((keys[key].key_place or node.place).at(""), unknown("step", key, known))
        first = next(iter(line.stops))
        raise node.error(
            f"on a line, a step says where it acts. Add 'station: {first}' or 'section', or write {first}/NAME."
        )

    def _placed(self, node: Node) -> tuple[str, Node]:
        """Where it acts, and the step with plain names."""
        keys, line = dict(node.entries()), self._line
        known: Mapping[str, Collection[str]] = {"station": line.stops, "section": line.sections}
        places = [keys.pop(key).choice(key, known[key]) for key in known if key in keys]
        for key in (key for key in _NAMING if key in keys and isinstance(keys[key].value, str)):
            place, plain = split(keys[key].text())
            if plain and (place in line.stops or place in line.sections):
                places.append(place)
                keys[key] = Node(keys[key].place, plain, keys[key].key_place)
            elif plain and not places:
                raise keys[key].error(unknown("station or section", place, [*line.stops, *line.sections]))
        if len(set(places)) > 1:
            raise node.error(f"this step names both {places[0]} and {places[-1]}. Make it two steps.")
        return next(iter(places), ""), Node(node.place, keys)

    def _at_station(self, name: str, node: Node, number: int) -> AtStation:
        keys = node.entries()
        by = keys.pop("by").choice("operator", OPERATORS) if "by" in keys and "fault" not in keys else ""
        if name not in self._readers:
            its = self._scenario.stations[name]
            self._readers[name] = StepReader(its.program, its.architecture, self._duration_ms, its.seed, its.networks)
        self._readers[name].number_faults_from(number)
        action = self._readers[name].read([node])[0].action
        if by and not isinstance(action, Command):
            raise node.error("only a command is given 'by' somebody. Leave that out.")
        return AtStation(name, action, by)

    def _expectation(self, node: Node) -> LineAction:
        keys, stations = dict(node.entries()), self._scenario.stations
        key = next((each for each in ("station", "section") if each in keys), None)
        place = keys.pop(key).choice(key, stations if key == "station" else self._line.sections) if key else ""
        known, states = dict(self._subjects), {}
        for written, state in keys["expect"].entries().items():
            subject = " ".join(written.split())
            if (
                place
                and subject not in known
                and split(subject.partition(" ")[2])[0] not in (*stations, *self._line.sections)
            ):
                subject = subject_at(place, subject)
            states[subject if subject not in states else subject + " "] = state
            at = split(subject.partition(" ")[2])[0]
            for name in [at] if at in stations else stations if subject not in known else ():
                own = subjects(stations[name].program, stations[name].architecture, ())
                known |= {subject_at(name, each): its for each, its in own.items()}
        keys["expect"] = Node(keys["expect"].place, states)
        return read_expectation(Node(node.place, keys), known, self._duration_ms, self._scenario.cycle_ms)
