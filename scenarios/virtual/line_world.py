"""A whole simulated run on a line."""

from scenarios.field.field import Field
from scenarios.files.scenario import Scenario
from scenarios.journal.line.recorder import LineRecorder
from scenarios.line.field import LineField
from scenarios.line.scenario import LineScenario
from scenarios.result import Listener
from scenarios.virtual.world import World


class LineWorld:
    """A `World` for each station. It can be stepped, and copied at any point with `copy.deepcopy`."""

    def __init__(
        self,
        scenario: LineScenario,
        listener: Listener | None = None,
        *,
        shortcuts: bool = False,
        recorder: LineRecorder | None = None,
    ) -> None:
        self.worlds: dict[str, World] = {}
        self.cycle = 0  # the next to run
        self._shortcuts, self._recorders = shortcuts, recorder.stations if recorder else {}
        self.field = LineField(scenario, self._new_field, [listener] if listener else [], recorder)

    def step(self) -> None:
        self.field.begin(self.cycle)
        for world in self.worlds.values():
            world.step()
        self.field.end()
        self.cycle += 1

    def _new_field(self, name: str, scenario: Scenario, listener: Listener) -> Field:
        self.worlds[name] = World(scenario, listener, shortcuts=self._shortcuts, recorder=self._recorders.get(name))
        return self.worlds[name].field
