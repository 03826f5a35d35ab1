"""What the field faults do to the railway, in a station or in a block section."""

from collections.abc import Sequence
from typing import Protocol

from interlock.station.aspects import LAMPS
from io_sim.railway import Failures


class FieldFault(Protocol):
    @property
    def kind(self) -> str: ...
    @property
    def equipment(self) -> str: ...
    @property
    def lamp(self) -> str: ...


def struck(faults: Sequence[FieldFault], kind: str) -> frozenset[str]:
    """The names of the equipment that has this kind of fault."""
    return frozenset(_name(fault) for fault in faults if fault.kind == kind)


def failures_under(faults: Sequence[FieldFault]) -> Failures:
    return Failures(
        jammed=struck(faults, "points-jam"),
        undetected=struck(faults, "lost-detection"),
        blind=struck(faults, "shunt-loss"),
        down=struck(faults, "false-occupancy"),
        lamps=frozenset(
            (_name(fault), lamp)
            for fault in faults
            if fault.kind in ("lamp-out", "power-cut") and fault.equipment.startswith("signal ")
            for lamp in ([fault.lamp] if fault.lamp else LAMPS)
        ),
    )


def _name(fault: FieldFault) -> str:
    return fault.equipment.partition(" ")[2]
