"""A block unit compiled for one cycle time."""

from functools import cached_property

from interlock.line.model import Unit
from interlock.logic import codegen
from interlock.logic.explain import Explainer
from interlock.logic.image import ImageMap
from interlock.logic.program import Logic
from interlock.logic.rules.block_units import wire_unit
from interlock.matrix.line.unit import UnitMatrices


class UnitProgram:
    """Holds no state."""

    def __init__(self, unit: Unit, cycle_ms: int) -> None:
        self.unit = unit
        self.circuit = wire_unit(unit, cycle_ms)
        self.map = ImageMap(self.circuit)
        self.logic = Logic(self.map, codegen.blocks(self.circuit, self.map))
        self.order = {equation.relay: place for place, equation in enumerate(self.circuit.equations)}
        self.explainer = Explainer(self.circuit, self.map, self.order)

    def __deepcopy__(self, memo: object) -> "UnitProgram":
        return self

    @cached_property
    def matrices(self) -> UnitMatrices:
        """The unit as the second program of `diverse` holds it."""
        return UnitMatrices(self.unit, self.circuit.cycle_ms)
