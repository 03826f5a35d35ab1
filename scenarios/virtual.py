"""The virtual driver: the same objects and the same encoded frames as a live run, in one process."""

import time

from channels.wire.nodes import EACH
from scenarios.faults.rig import Rig
from scenarios.field.field import Field
from scenarios.files.scenario import Scenario
from scenarios.result import Listener, Result

_RUN = "virtual"


class World:
    """A whole simulated run, which can be stepped, and copied at any point with `copy.deepcopy`."""

    def __init__(self, scenario: Scenario, listener: Listener | None = None) -> None:
        architecture = scenario.architecture
        seal = architecture.seal(_RUN, scenario.program)
        self.field = Field(scenario, seal, listener)
        self.rigs = [Rig(node, architecture, scenario.program, seal) for node in range(architecture.size)]
        self.cycle = 0  # the next to run
        self._everyone = architecture.everyone

    def step(self) -> None:
        cycle, injector = self.cycle, self.field.injector
        scan = self.field.begin(cycle)
        rigs = [self.rigs[node] for node in EACH[0 if injector.broker_down else self._everyone & ~injector.mute]]
        inputs = [(rig.node, frame) for rig in rigs if (frame := rig.on_scan(cycle, injector.orders, scan))]
        snapshots = [
            (rig.node, frame)
            for rig in rigs
            if (frame := rig.on_inputs([each for each in inputs if each[0] != rig.node]))
        ]
        self.field.end(
            [(rig.node, rig.on_snapshots([each for each in snapshots if each[0] != rig.node])) for rig in rigs]
        )
        self.cycle += 1


def run_virtual(scenario: Scenario, *, listener: Listener | None = None) -> Result:
    """Runs a scenario in simulated time. The listener gets each entry of the timeline as it happens."""
    world = World(scenario, listener)
    began = time.perf_counter()
    while world.cycle <= scenario.last_cycle:
        world.step()
    return world.field.result("virtual", time.perf_counter() - began)
