"""The output stage of `coded`: it keeps the outputs powered only while the right check words arrive on time."""

from collections.abc import Mapping
from functools import lru_cache

from channels.vital.architecture import Architecture
from channels.vital.coding.words import codes, signature_of
from channels.vital.stage.output_stage import OutputStage, Trip
from channels.wire.frame import Seal
from interlock.logic.program import Logic, Program


class RelayDriver(OutputStage):
    def __init__(self, architecture: Architecture, program: Program, seal: Seal, *, warm: bool) -> None:
        super().__init__(architecture, program, seal, warm=warm)
        self._codes, self._signature = codes(program.map), _signature(program.logic)

    def fit(self, logic: Logic, *, frozen: int, stuck: Mapping[str, int], changeover_stuck: bool) -> None:
        """Its constants come from the same design as the program, so they share a bug in that."""
        super().fit(logic, frozen=frozen, stuck=stuck, changeover_stuck=changeover_stuck)
        self._signature = _signature(logic)

    def _tally(self, voters: list[int]) -> bytes:
        verdict = self.verdicts.get(0)
        # Words of an earlier cycle renew nothing.
        if verdict is None or verdict.image_cycle != self._cycle or not voters:
            return self._of_pairs([], voters)
        first, second = (code.expected(self._cycle, verdict.outputs, self._signature) for code in self._codes)
        if verdict.check_words != first << 32 | second:
            self.trips.append(Trip("check_words", 1))
            self.survivors = 0
        return super()._tally(voters)


@lru_cache(maxsize=8)
def _signature(logic: Logic) -> int:
    return signature_of(equation for block in logic.blocks for equation in block.equations)
