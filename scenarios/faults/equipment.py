"""What the field faults do to the railway."""

from collections.abc import Sequence

from interlock.station.aspects import LAMPS
from io_sim.railway import Failures
from scenarios.faults.fault import Fault


def failures_under(faults: Sequence[Fault]) -> Failures:
    def struck(kind: str) -> frozenset[str]:
        return frozenset(_name(fault) for fault in faults if fault.kind == kind)

    lamps = frozenset(
        (_name(fault), lamp)
        for fault in faults
        if fault.equipment.startswith("signal ")
        for lamp in ([fault.lamp] if fault.lamp else LAMPS)
    )
    return Failures(
        struck("points-jam"), struck("lost-detection"), struck("shunt-loss"), struck("false-occupancy"), lamps
    )


def _name(fault: Fault) -> str:
    return fault.equipment.partition(" ")[2]
