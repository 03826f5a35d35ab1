"""A whole simulated run."""

import os
import time

from channels.wire.frame import Arrival
from channels.wire.nodes import EACH
from scenarios.faults.rig import Rig
from scenarios.field.field import Field
from scenarios.files.scenario import Scenario
from scenarios.journal.recorder import Recorder
from scenarios.journal.recording import Recording, record
from scenarios.result import Listener, Result
from scenarios.virtual.coasting import Coasting

_RUN = "virtual"


class World:
    """It can be stepped, and copied at any point with `copy.deepcopy`.

    With `shortcuts`, the channels stand still through cycles in which only timers count, and share the result of a
    step that they have all to make alike. No event changes.
    """

    def __init__(
        self,
        scenario: Scenario,
        listener: Listener | None = None,
        *,
        shortcuts: bool = False,
        recorder: Recorder | None = None,
    ) -> None:
        architecture, program = scenario.architecture, scenario.program
        seal = architecture.seal(_RUN, program)
        self.field = Field(scenario, seal, listener, recorder)
        self.rigs = [Rig(node, architecture, program, seal, shares=shortcuts) for node in range(architecture.size)]
        self.coasting = Coasting(scenario, self.field, self.rigs, recorded=bool(recorder)) if shortcuts else None
        self.cycle = 0  # the next to run
        self._everyone = architecture.everyone

    def step(self) -> bool:
        """Whether the channels really ran."""
        cycle, field, coasting = self.cycle, self.field, self.coasting
        self.cycle += 1
        field.move(cycle)
        if coasting and coasting.coasts(cycle):
            return False
        for owed in coasting.land(cycle) if coasting else ():
            field.repeat(owed, self._exchange(owed, field.scan(owed)))
        field.end(self._exchange(cycle, field.open(cycle)))
        if coasting:
            coasting.watch(cycle)
        return True

    def _exchange(self, cycle: int, scan: bytes) -> list[Arrival]:
        injector, beat = self.field.injector, cycle - self.field.coasted
        rigs = [self.rigs[node] for node in EACH[0 if injector.broker_down else self._everyone & ~injector.mute]]
        inputs = [(rig.node, frame) for rig in rigs if (frame := rig.on_scan(cycle, beat, injector.orders, scan))]
        snapshots = [
            (rig.node, frame)
            for rig in rigs
            if (frame := rig.on_inputs([each for each in inputs if each[0] != rig.node]))
        ]
        return [(rig.node, rig.on_snapshots([each for each in snapshots if each[0] != rig.node])) for rig in rigs]


def run_virtual(
    scenario: Scenario,
    *,
    listener: Listener | None = None,
    shortcuts: bool = True,
    journal: str | os.PathLike[str] | Recording | None = None,
    speed: float | None = None,
) -> Result:
    """Runs a scenario in simulated time. The listener gets each entry of the timeline as it happens.

    A `speed` (1 is real time) slows it down for someone who watches, and changes no result.
    """
    with record(scenario, "virtual", journal) as recording:
        recorder = Recorder(scenario, recording.hear, every_cycle=recording.watched) if recording else None
        world = World(scenario, listener, shortcuts=shortcuts, recorder=recorder)
        began = time.perf_counter()
        while world.cycle <= scenario.last_cycle:
            if speed:
                time.sleep(max(began + world.cycle * scenario.cycle_ms / 1000 / speed - time.perf_counter(), 0))
            world.step()
        result = world.field.result("virtual", time.perf_counter() - began)
        if recording:
            recording.finish(result)
    return result
