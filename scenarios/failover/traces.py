"""When a wrong state has died out, so that the fault that made it cannot be the cause of anything later."""

from collections.abc import Iterable

from channels.vital.processor.modes import Mode
from channels.vital.stage.output_stage import OutputStage
from channels.wire.nodes import EACH
from channels.wire.payloads import Verdict
from scenarios.failover.blame import Suspect
from scenarios.files.scenario import Scenario


class Traces:
    def __init__(self, scenario: Scenario, stage: OutputStage) -> None:
        self._scenario, self._stage = scenario, stage
        self.follows = scenario.architecture.second_program  # it must see every cycle, even with no suspect
        self._last: Verdict | None = None
        self._without: dict[Suspect, bytes] = {}  # the image as it would be without each fault

    def gone(self, cycle: int, suspects: Iterable[Suspect]) -> list[Suspect]:
        """The faults that are over and have left nothing behind. To be asked at the end of a cycle."""
        in_state = [each for each in suspects if each.fault.has("in the state")]
        clean = self._as_without(cycle, in_state) if self.follows else self._as_the_others(in_state)
        return [each for each in clean if each.last < cycle]

    def _as_the_others(self, suspects: list[Suspect]) -> list[Suspect]:
        members, verdicts = self._stage.membership.members, self._stage.verdicts
        if not suspects or len(EACH[members]) < 2 or any(node not in verdicts for node in EACH[members]):
            return []
        states = {(verdicts[node].image_cycle, verdicts[node].image) for node in EACH[members]}
        if len(states) > 1 or any(verdicts[node].differs for node in EACH[members]):
            return []
        return [each for each in suspects if not each.fault.channels & ~members]

    def _as_without(self, cycle: int, suspects: list[Suspect]) -> list[Suspect]:
        """One channel has no peer to be held against, so the logic is run again beside it."""
        program, last, now = self._scenario.program, self._last, self._stage.verdicts.get(0)
        self._last = now = now if now and now.mode == Mode.RUNNING else None
        before, self._without = self._without, {}
        if last is None or now is None:
            return []
        if now.epoch != last.epoch:
            return suspects
        if now.image_cycle == last.image_cycle + 1:
            for each in suspects:
                if image := last.image if each.first == cycle else before.get(each):
                    self._without[each] = program.step(image, now.image[program.map.inputs])
        return [each for each, image in self._without.items() if image == now.image]
