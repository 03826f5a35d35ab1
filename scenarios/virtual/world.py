"""A whole simulated run."""

from channels.wire.frame import Arrival
from channels.wire.nodes import EACH
from scenarios.faults.rig import Rig
from scenarios.field.field import Field
from scenarios.files.scenario import Scenario
from scenarios.journal.recorder import Recorder
from scenarios.result import Listener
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
