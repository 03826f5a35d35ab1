"""The channel of `coded`. Its state is code words: the image is only what they decode to."""

from collections.abc import Mapping

from channels.vital.architecture import Architecture
from channels.vital.coding.evaluator import Evaluator
from channels.vital.processor.channel import Channel
from channels.wire.frame import Seal
from interlock.logic.program import Logic, Program


class CodedChannel(Channel):
    def __init__(self, node: int, architecture: Architecture, program: Program, seal: Seal, cycle: int) -> None:
        super().__init__(node, architecture, program, seal, cycle)
        self.evaluator = Evaluator(program)

    def load(self, logic: Logic, stuck: Mapping[str, int]) -> None:
        super().load(logic, stuck)
        self.evaluator.load(logic, stuck)

    def upset(self, relay: str) -> None:
        self.evaluator.upset(relay)
        self.images[self.image_cycle] = self.evaluator.image()

    def _begin(self, epoch: int, warm: bool) -> None:
        super()._begin(epoch, warm)
        self.evaluator.begin(self.images[self.image_cycle], self.image_cycle)

    def _next_image(self, image: bytes, cycle: int) -> bytes | None:
        inputs = self._vote.agreed(cycle)
        return inputs and self.evaluator.step(inputs, cycle)

    def _check_words(self) -> int:
        return self.evaluator.check_words() if self.images else 0
