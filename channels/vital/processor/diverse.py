"""The channel of `diverse`: the relay equations, and the matrix program whose consent each permissive output needs."""

from channels.vital.architecture import Architecture
from channels.vital.processor.channel import Channel
from channels.vital.processor.modes import Mode
from channels.wire.frame import Seal
from channels.wire.payloads import Diagnosis
from interlock.logic.program import Program
from interlock.matrix.program import MatrixProgram


class DiverseChannel(Channel):
    def __init__(self, node: int, architecture: Architecture, program: Program, seal: Seal, cycle: int) -> None:
        super().__init__(node, architecture, program, seal, cycle)
        self._second = MatrixProgram(program.matrices, warm=False)
        self._inputs: dict[int, bytes] = {}  # of the cycles that it has not judged yet
        self._named: dict[int, tuple[bytes, frozenset[str]]] = {}

    def _begin(self, epoch: int, warm: bool) -> None:
        super()._begin(epoch, warm)
        self._second, self._inputs = MatrixProgram(self._program.matrices, warm=warm), {}

    def _next_image(self, image: bytes, cycle: int) -> bytes | None:
        # The second program gets its own copy of the inputs, and never reads the first one's.
        if inputs := self._vote.agreed(cycle):
            self._inputs[cycle] = inputs
        return inputs and self._step(image, inputs)

    def _diagnose(self) -> None:
        where, circuit = self._program.map, self._program.circuit
        for cycle, inputs in self._inputs.items():
            outputs = self._up(1, self.images[cycle][where.outputs], circuit.outputs)
            if self.mode is Mode.RUNNING and (
                refusal := self._second.step(self._up(0, inputs, circuit.inputs), outputs)
            ):
                self._fail(Diagnosis.REFUSED, where.bits[refusal.output])
        self._inputs = {}
        if self.mode is Mode.RUNNING:
            super()._diagnose()

    def _up(self, section: int, bits: bytes, names: list[str]) -> frozenset[str]:
        if self._named.get(section, (None,))[0] != bits:
            digits = format(int.from_bytes(bits), f"0{8 * len(bits)}b")
            self._named[section] = bits, frozenset(name for name, bit in zip(names, digits, strict=False) if bit == "1")
        return self._named[section][1]
