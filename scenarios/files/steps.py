"""A scenario's steps, from their YAML."""

from collections.abc import Callable, Collection, Mapping, Sequence

from channels.vital.architecture import Architecture
from interlock.errors import InputError, Place, quoted, unknown
from interlock.logic.program import Program
from interlock.readers.yaml_tree import Node, parse_yaml
from io_sim.train import Working
from scenarios.faults.fault import Fault
from scenarios.faults.injector import REPAIRS
from scenarios.files.commands import VERBS, named, read_command
from scenarios.files.faults import FaultReader, channel_name, equipment
from scenarios.files.numbers import FaultNumbers
from scenarios.files.orders import ROAD_VERBS, TRAIN_VERBS, read_road_order, read_train_order, read_working
from scenarios.files.scenario import (
    PROCESS_STATES,
    Action,
    Expectation,
    ProcessChange,
    Repair,
    Reset,
    Scenario,
    Shunt,
    Step,
    Switch,
)
from scenarios.files.subjects import subjects
from scenarios.files.writer import flow_text

MAX_SECONDS = 1_000_000


def milliseconds(node: Node) -> int:
    ms = node.number(0, MAX_SECONDS) * 1000
    # A script that adds tenths of a second writes 0.30000000000000004.
    if abs(ms - round(ms)) * 1000 > 1:
        raise node.error(f"{node.text()} s is not a whole number of milliseconds. Round it.")
    return round(ms)


def step_time(node: Node, duration_ms: int) -> int:
    ms = milliseconds(node)
    if ms > duration_ms:
        raise node.error(f"{node.text()} s is after the run's end. Make 'duration' at least that long.")
    return ms


def untimed_node(text: str) -> tuple[Node, str]:
    """A step with no time, as YAML with or without its braces. Gives it at 0 s, and as one line."""
    text = text.strip().removeprefix("- ")
    node = parse_yaml(text if text.startswith("{") else f"{{{text}}}", "the step")
    for key in {"at", "until"} & node.entries().keys():
        raise node.error(f"it acts at once, so it takes no '{key}'. Leave that out.")
    for key in {"number", "process"} & node.entries().keys():
        raise node.error(f"'{key}' is only for a scenario file. Leave that out.")
    untimed, node.entries()["at"] = flow_text(node), Node(node.place, "0")
    return node, untimed


def read_expectation(node: Node, known: Mapping[str, Collection[str]], duration_ms: int, cycle_ms: int) -> Expectation:
    keys = node.keys(["at", "expect"], ["until"])
    at = step_time(keys["at"], duration_ms)
    until = step_time(keys["until"], duration_ms) if "until" in keys else at
    if until < at:
        raise keys["until"].error("'until' is before 'at'. It is a time of the run, not a length of time.")
    states = {}
    for written, state in keys["expect"].entries().items():
        subject = " ".join(written.split())
        if subject not in known:
            kind = subject.partition(" ")[0] + " "
            near = [each for each in known if each.startswith(kind)] or known
            raise InputError(state.key_place or state.place, unknown("subject", subject, near))
        if subject in states:
            raise state.error(f"{quoted(subject)} is given twice. Keep one.")
        states[subject] = state.choice("state", known[subject])
    if not states:
        raise keys["expect"].error("this expects nothing. Give a subject and a state, as {signal 1R: stop}.")
    return Expectation(states, max(-(-at // cycle_ms), until // cycle_ms), node.place.line)


class StepReader:
    def __init__(
        self, program: Program, architecture: Architecture, duration_ms: int, seed: int, networks: int
    ) -> None:
        self._program, self._station, self._architecture = program, program.station, architecture
        self._cycle_ms, self._duration_ms = program.circuit.cycle_ms, duration_ms
        self._trains: dict[str, Node] = {}
        self._faults = FaultReader(program, architecture, seed, networks, lambda node: self._cycle(milliseconds(node)))
        self._numbers, self._fault_count = FaultNumbers(), 0
        self._readers: Mapping[str, Callable[[Node, str], Action]] = {
            **dict.fromkeys(VERBS, self._command),
            "input": self._switch,
            **dict.fromkeys(TRAIN_VERBS, self._train_order),
            **dict.fromkeys(ROAD_VERBS, lambda node, verb: read_road_order(node, verb, self._station.crossings)),
            "occupy": self._shunt,
            "clear": self._shunt,
            "train": self._train,
            "repair": self._repair,
            "reset": self._reset,
            "process": self._process,
            "expect": lambda node, _: read_expectation(node, self._subjects, duration_ms, self._cycle_ms),
            "fault": self._fault,
        }

    @classmethod
    def beside(cls, scenario: Scenario) -> "StepReader":
        """For steps that are given while it runs. Its trains' names and its faults' numbers are taken."""
        reader = cls(scenario.program, scenario.architecture, 0, scenario.seed, scenario.networks)
        for action in (step.action for step in scenario.steps):
            if isinstance(action, Working):
                reader._trains[action.name] = Node(Place(scenario.name), action.name)
            if isinstance(action, Fault):
                reader._fault_count = max(reader._fault_count, action.number)
        return reader

    def number_faults_from(self, number: int) -> None:
        self._numbers, self._fault_count = FaultNumbers(), number - 1

    def read_one(self, text: str) -> Step:
        node, untimed = untimed_node(text)
        return Step(0, self.read([node])[0].action, untimed)

    def read(self, nodes: Sequence[Node]) -> tuple[Step, ...]:
        new_trains = [node.entries()["train"].name() for node in nodes if "train" in node.entries()]
        self._train_names = [*self._trains, *new_trains]
        if any("expect" in node.entries() for node in nodes):
            self._subjects = subjects(self._program, self._architecture, self._train_names)
        timed = sorted(((*self._step(node), node) for node in nodes), key=lambda step: step[0])
        return tuple(Step(self._cycle(ms), action, flow_text(node)) for ms, action, node in timed)

    def _cycle(self, ms: int) -> int:
        return -(-ms // self._cycle_ms)

    def _step(self, node: Node) -> tuple[int, Action]:
        keys = node.entries()
        verbs = ["fault"] if "fault" in keys else [key for key in keys if key in self._readers]
        if "train" in verbs and "ats" in verbs:
            verbs.remove("ats")
        if len(verbs) > 1:
            raise node.error(f"this step has both '{verbs[0]}' and '{verbs[1]}'. Make them two steps.")
        if not verbs:
            extras = ("at", "until", "to", "enter", "speed", "length", "obeys", "channel", "relay", "value", "for")
            for key in (key for key in keys if key not in extras):
                raise InputError((keys[key].key_place or node.place).at(""), unknown("step", key, self._readers))
            raise node.error(f"this step does nothing. Give it one of: {', '.join(self._readers)}.")
        action = self._readers[verbs[0]](node, verbs[0])
        return step_time(keys["at"], self._duration_ms), action

    def _fault(self, node: Node, verb: str) -> Action:
        """One that is refused uses up no number."""
        number, plain = self._numbers.read(node, self._fault_count + 1)
        fault = self._faults.read(plain, number)
        self._numbers.take(number)
        self._fault_count += 1
        return fault

    def _process(self, node: Node, verb: str) -> Action:
        keys = node.keys(["at", verb, "to"])
        return ProcessChange(channel_name(keys[verb], self._architecture), keys["to"].choice("state", PROCESS_STATES))

    def _command(self, node: Node, verb: str) -> Action:
        return read_command(node, verb, self._station)

    def _shunt(self, node: Node, verb: str) -> Action:
        return Shunt(named(node.keys(["at", verb])[verb], "track", self._station.tracks), on=verb == "occupy")

    def _switch(self, node: Node, verb: str) -> Action:
        keys = node.keys(["at", verb, "to"])
        return Switch(named(keys[verb], "input", self._station.inputs), keys["to"].truth())

    def _train_order(self, node: Node, verb: str) -> Action:
        return read_train_order(node, verb, self._train_names, self._station.signals)

    def _train(self, node: Node, verb: str) -> Action:
        if self._station.layout is None:
            raise node.error("a table alone has no rails for a train. Work its tracks with 'occupy' and 'clear'.")
        return read_working(node, self._station.layout.entries, self._trains, ats=False)

    def _repair(self, node: Node, verb: str) -> Action:
        what = node.keys(["at", verb])[verb]
        named = [f"{kind} {name}" for kind, names in equipment(self._station).items() for name in names]
        matches = [each for each in named if what.text() in (each, each.partition(" ")[2])]
        if len(matches) > 1 and what.text() not in self._architecture.channels:
            raise what.error(f"two things have that name. Write {' or '.join(map(quoted, matches))}.")
        if matches and what.text() not in self._architecture.channels:
            return Repair(matches[0])
        return Repair(channel_name(what, self._architecture, also=(*REPAIRS, *named)))

    def _reset(self, node: Node, verb: str) -> Action:
        keys = node.keys(["at", verb], ["if"])
        keys[verb].choice("thing to reset", ["system"])
        return Reset("if" in keys and bool(keys["if"].choice("condition", ["stopped"])))
