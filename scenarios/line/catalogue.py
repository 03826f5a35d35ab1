"""The faults that a line has beyond those of its stations."""

from scenarios.faults.catalogue import CATALOGUE, FaultKind
from scenarios.line.block.loop import LINK_FAULTS


def _block(summary: str, *keys: str, optional: tuple[str, ...] = ()) -> FaultKind:
    return FaultKind("block", ("section", *keys), optional, summary)


_ON_FRAMES = ("from", "to", "rate")
BLOCK_FAULTS = {
    **{kind: _block(CATALOGUE[kind].summary, optional=_ON_FRAMES) for kind in LINK_FAULTS},
    "delay": _block("Frames come late: by one turn, or 'by' so many seconds.", optional=(*_ON_FRAMES, "by")),
    "shunt-loss": _block("A train on the track goes unseen.", "track"),
    "false-occupancy": _block("The track reads occupied.", "track"),
    "lamp-out": _block("One lamp of a block signal fails, or all of them.", "signal", optional=("lamp",)),
    "miscount": _block("A unit's axle counter reads occupied.", "unit"),
    "power-cut": _block("A unit's signals go dark, its crossings warn, and it sends no frames.", "unit"),
    "logic-bug": _block(
        "An equation of a unit or its crossing loses a contact.", "unit", "relay", optional=("contact",)
    ),
}
CONTROL_FAULTS = {
    "ctc-link": FaultKind("control", ("station",), (), "Nothing passes between a station and the control centre."),
    "setter-crash": FaultKind("control", (), (), "The route setter dies, and starts afresh when it is repaired."),
    "setter-nonsense": FaultKind("control", (), ("rate",), "The route setter also sets and cancels routes at random."),
}
