"""The fault-free run. Until its first wrong output, a run with a flip gets the very same inputs from the field."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from channels.vital.architecture import ARCHITECTURES
from channels.vital.stage.output_stage import DARK_CYCLES
from interlock.logic.program import Program
from scenarios.faults.fault import Fault
from scenarios.files.scenario import Expectation, Repair, Reset, Scenario
from scenarios.virtual import World


@dataclass(frozen=True)
class Recording:
    program: Program
    images: list[bytes]  # at the end of each cycle. Each begins with the inputs that its cycle ran on
    dark: int  # the first cycles of a cold start, in which no output reaches the field
    hazards: int

    @property
    def last_cycle(self) -> int:
        return len(self.images) - 1


def fault_free(scenario: Scenario) -> Scenario:
    """Its traffic alone, on one unprotected channel."""
    steps = tuple(each for each in scenario.steps if not isinstance(each.action, Fault | Repair | Reset | Expectation))
    return replace(scenario, architecture=ARCHITECTURES["1oo1"], steps=steps, networks=1)


def record(scenario: Scenario, on_cycle: Callable[[int], None] = lambda cycle: None) -> Recording:
    world, where = World(fault_free(scenario)), scenario.program.map
    stage, dark = world.field.stage, 0 if scenario.warm else DARK_CYCLES
    images: list[bytes] = []
    for cycle in range(scenario.last_cycle + 1):
        world.step()
        image = stage.verdicts[0].image
        assert stage.outputs == (image[where.outputs] if cycle >= dark else bytes(where.output_bytes))
        # A station is mostly at rest, so most cycles can share their image.
        images.append(images[-1] if images and images[-1] == image else image)
        on_cycle(cycle)
    return Recording(scenario.program, images, dark, len(world.field.timeline.hazards))
