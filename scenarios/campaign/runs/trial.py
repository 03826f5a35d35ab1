"""A world with a judge beside it, who watches every cycle's outputs."""

from typing import NamedTuple

from channels.vital.processor.channel import COMPUTING
from channels.wire.nodes import EACH
from interlock.logic.program import Program
from scenarios.campaign.runs.shadow import Shadow, history
from scenarios.campaign.runs.stretches import Stretches
from scenarios.faults.input_paths import input_paths
from scenarios.files.scenario import Scenario
from scenarios.files.writer import scalar, seconds
from scenarios.virtual import World

PERMISSIVE = ("HR", "DR", "OHR", "WLR", "NWR", "RWR", "LWR", "OWR", "XOR", "DAWR", "DBWR", "DCR", "IHR")
"""The outputs that let something happen. The others are indications, or put a bar in the way."""
GRACE_CYCLES = 3
AFTER_DANGER_MS = 2000
"""A shrunk run ends so long after its danger."""


class Danger(NamedTuple):
    cycle: int
    words: str
    output: str = ""  # none if it was the referee who saw it

    def expectations(self, cycle_ms: int) -> list[str]:
        """Steps that make a replay fail where the referee sees nothing."""
        at, until = (seconds(cycle * cycle_ms) for cycle in (self.cycle - GRACE_CYCLES, self.cycle))
        step = f"{{at: {at}, until: {until}, expect: {{{scalar(f'output {self.output}')}: 0}}}}  # this fails"
        return [step] if self.output else []


class Trial:
    def __init__(self, scenario: Scenario, *, shortcuts: bool, world: World | None = None) -> None:
        """A `world` that is given is stepped by its line, which calls `watch` after each cycle."""
        self.world = world or World(scenario, shortcuts=shortcuts)
        self.shadow = Shadow(scenario.program, scenario.architecture, warm=scenario.warm, shortcuts=shortcuts)
        self.outputs = 0  # the permissive ones that the field has
        self.differed = 0  # the channels whose relays have ever differed from the fault-free logic's
        self.misread = False  # an input path has given a wrong bit
        self.misled = False  # and the station has taken it
        self._scenario, self._mask = scenario, _permissive(scenario.program)
        self._wrong = Stretches()  # the permissive outputs that are on where the fault-free logic has them off
        self._withheld: Danger | None = None

    @property
    def danger(self) -> Danger | None:
        """A hazard comes before a wrong output, even if it came later."""
        for hazard in self.world.field.timeline.hazards[:1]:
            return Danger(round(hazard.t * 1000) // self._scenario.cycle_ms, hazard.message)
        return self._withheld

    @property
    def longest_wrong(self) -> int:
        """The most cycles in a row for which one permissive output was on where the fault-free logic had it off."""
        return self._wrong.longest

    @property
    def state_is_wrong(self) -> bool:
        size, image, field = self._scenario.program.map.size, self.shadow.image, self.world.field
        channels = [self.world.rigs[node].channel for node in EACH[field.stage.membership.members]]
        beat = self.world.cycle - 1 - field.coasted
        return any(each.image_cycle == beat and each.images[beat][:size] != image for each in channels if each.images)

    @property
    def is_current(self) -> bool:
        """The channels really ran in the last cycle, so that `state_is_wrong` can tell."""
        field = self.world.field
        beat = self.world.cycle - 1 - field.coasted
        return any(self.world.rigs[node].channel.image_cycle == beat for node in EACH[field.stage.membership.members])

    def beyond(self, outputs: int) -> int:
        """The permissive outputs that the field has, and that are not among these."""
        return int.from_bytes(self.world.field.stage.outputs) & self._mask & ~outputs

    def lacks(self, outputs: bytes) -> bool:
        """Whether any permissive one of these is off."""
        return bool(int.from_bytes(outputs) & self._mask & ~int.from_bytes(self.world.field.stage.outputs))

    def step(self) -> None:
        cycle, members = self.world.cycle, self.world.field.stage.membership.members
        self.watch(cycle, members, ran=self.world.step())

    def watch(self, cycle: int, members: int, *, ran: bool) -> None:
        """`members` are the channels that counted when the cycle began."""
        scenario, field, stage = self._scenario, self.world.field, self.world.field.stage
        self.outputs = int.from_bytes(stage.outputs) & self._mask
        # Only a power cut's end can start it again.
        if stage.stopped and not members and not self.outputs and not field.injector.power_cut:
            return
        reading, faults = field.reading, field.injector.input_faults
        if faults and members:
            where, size = scenario.program.map, scenario.architecture.size
            if ran and not self.misread:
                true = int.from_bytes(reading)
                self.misread = any(each.front != true for each in input_paths(reading, size, faults, cycle, where))
            reading = history(reading, tuple(faults), cycle % 2, members, scenario.architecture, where)
            self.misled |= reading != field.reading
        self.shadow.follow(reading)
        if ran:
            self._compare_states(cycle - field.coasted)
        if wrong := self.outputs & ~self.shadow.outputs:
            self._judge(cycle, wrong)

    def _compare_states(self, beat: int) -> None:
        for node, verdict in self.world.field.stage.verdicts.items():
            current = verdict.image_cycle == beat and verdict.mode in COMPUTING
            self.differed |= (current and not verdict.image.startswith(self.shadow.relays)) << node

    def _judge(self, cycle: int, wrong: int) -> None:
        self._wrong.add(cycle, wrong)
        if not self._withheld and (lasting := self._wrong.longer_than(GRACE_CYCLES)):
            output = output_name(self._scenario.program, lasting)
            words = f"output {output} was on for more than {GRACE_CYCLES} cycles where fault-free logic had it off"
            self._withheld = Danger(cycle, words, output)


def output_name(program: Program, outputs: int) -> str:
    """Of the first of some outputs, which are given as one number."""
    return program.circuit.outputs[8 * program.map.output_bytes - outputs.bit_length()]


def _permissive(program: Program) -> int:
    last = 8 * program.map.output_bytes - 1
    names = enumerate(program.circuit.outputs)
    return sum(1 << last - index for index, name in names if name.rpartition(".")[2] in PERMISSIVE)
