"""Every kind of fault: its class, its keys, and all that the rest of the program needs to know of it.

What a kind does is carried out in the file of its class: `rig` for a channel, `links`, `input_paths`, `outputs`,
`equations` or `equipment`.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from channels.vital.architecture import Architecture

Trait = Literal[
    "kills",  # the channel's process, which is started again at the repair
    "silences",  # the channel sends and hears nothing
    "in the state",  # it can make a relay wrong, and that can outlast it
    "momentary",  # it acts once
    "on frames",  # it is played where frames arrive
    "withholds",  # the true frame is not there in time
    "rejected",  # a frame arrives that the receiver throws out
    "late",  # the true frame comes in a later cycle
    "alternates",  # it acts in every other cycle
    "creeps",  # a self-test comes upon it after cycles in which nothing shows, so those cannot be passed over
    "active when seen",  # it has done nothing until it is detected or the field sees a difference
    "alarms at once",  # its equipment's alarm needs nothing to move first
]


class FaultKind(NamedTuple):
    group: str
    required: tuple[str, ...]
    optional: tuple[str, ...]
    summary: str
    traits: tuple[Trait, ...] = ()
    found_by: tuple[str, ...] = ()  # the symptoms that point to no frame or reading, but to this kind
    relays: Literal["all", "inputs", "outputs", "equations"] = "all"  # those that its key `relay` can name


_CHANNEL, _LINK = ("channel",), ("from", "to", "rate", "frame")
_WRONG_STATE = ("refused", "check_words")

# fmt: off
CATALOGUE: Mapping[str, FaultKind] = {
    "crash": FaultKind(
        "channel", _CHANNEL, (), "The channel dies. In a live run its process gets SIGKILL.",
        ("kills", "silences")),
    "hang": FaultKind(
        "channel", _CHANNEL, (), "It stands still, and wakes with old state when the fault ends.",
        ("silences",)),
    "bit-flip": FaultKind(
        "channel", (*_CHANNEL, "relay"), (), "One relay is inverted once, after the logic has run.",
        ("in the state", "momentary"), _WRONG_STATE),
    "stuck-bit": FaultKind(
        "channel", (*_CHANNEL, "relay", "value"), (), "One relay always reads 0, or always 1.",
        ("in the state",), ("memory", *_WRONG_STATE)),
    "wrong-data": FaultKind(
        "channel", _CHANNEL, ("relay",), "Its station data is damaged: one contact of one equation is inverted.",
        ("in the state", "creeps"), ("data", *_WRONG_STATE), "equations"),
    "clock-drift": FaultKind(
        "channel", (*_CHANNEL, "factor"), (), "Its own clock runs fast or slow, by a factor.",
        ("creeps", "active when seen"), ("clock",)),
    "skip-step": FaultKind(
        "channel", _CHANNEL, (), "It leaves out the step of its cycle that takes in the peers' inputs.",
        ("active when seen",), ("order", "check_words")),
    "babble": FaultKind(
        "channel", _CHANNEL, (), "It floods the bus.",
        ("on frames", "withholds", "rejected")),
    "two-faced": FaultKind(
        "channel", _CHANNEL, (), "It sends each peer different, well-formed frames.",
        ("on frames",)),

    "drop": FaultKind(
        "link", (), _LINK, "Frames are lost, in one direction of a link.",
        ("on frames", "withholds")),
    "corrupt": FaultKind(
        "link", (), _LINK, "One byte of each frame is damaged.",
        ("on frames", "withholds", "rejected")),
    "delay": FaultKind(
        "link", (), (*_LINK, "by"), "Frames come late: by one cycle, or 'by' so many seconds.",
        ("on frames", "withholds", "rejected", "late")),
    "repeat": FaultKind(
        "link", (), _LINK, "Frames come twice.",
        ("on frames", "rejected")),
    "reorder": FaultKind(
        "link", (), _LINK, "A frame is overtaken by the next.",
        ("on frames", "withholds", "rejected", "late", "alternates")),
    "insert": FaultKind(
        "link", (), _LINK, "A well-formed frame from a node that does not exist comes as well.",
        ("on frames", "rejected")),
    "masquerade": FaultKind(
        "link", (), _LINK, "A stranger's frame, in the sender's name and with every bit on, comes first.",
        ("on frames", "rejected")),

    "input-stuck": FaultKind(
        "input", (*_CHANNEL, "relay", "value"), (), "One input of one channel always reads so.",
        relays="inputs"),
    "input-chatter": FaultKind(
        "input", (*_CHANNEL, "relay"), ("value",), "In every other cycle it reads so, or else the wrong way.",
        ("alternates",), relays="inputs"),

    "output-stuck": FaultKind(
        "output", ("relay", "value"), (), "One output's driver stays on, or off.",
        found_by=("unbidden", "dead_output"), relays="outputs"),
    "voter-frozen": FaultKind(
        "output", (), _CHANNEL, "The voter repeats its last result. In 2x2oo2 'channel' picks one system's.",
        found_by=("frozen",)),
    "changeover-stuck": FaultKind(
        "output", (), (), "The changeover relay of 2x2oo2 no longer moves.",
        ("active when seen",), ("changeover",)),

    "broker-crash": FaultKind(
        "network", (), ("network",), "No frame gets through, or none on network L or R. An embedded broker is killed."),
    "partition": FaultKind(
        "network", ("groups",), (), "The links between groups of channels are cut, both ways.",
        ("on frames", "withholds")),

    "logic-bug": FaultKind(
        "common", ("relay",), ("contact",), "Every copy of a relay's equation loses a condition.",
        ("in the state",), _WRONG_STATE, "equations"),

    "points-jam": FaultKind(
        "field", ("points",), (), "The points stall in mid-throw, and can only go back."),
    "lost-detection": FaultKind(
        "field", ("points",), (), "The points lie as they do, and are detected neither way.",
        ("alarms at once",)),
    "shunt-loss": FaultKind(
        "field", ("track",), (), "A train on the track goes unseen."),
    "false-occupancy": FaultKind(
        "field", ("track",), (), "The track reads occupied.",
        ("alarms at once",)),
    "lamp-out": FaultKind(
        "field", ("signal",), ("lamp",), "One lamp of a signal fails, or all of them."),
    "power-cut": FaultKind(
        "field", (), ("signal",), "The station loses power, and cold starts after. Or one signal does.",
        ("kills", "silences")),
}
# fmt: on
NETWORKS = ("L", "R")


def why_not(kind: str, architecture: Architecture) -> str:
    """Why an architecture cannot have a kind of fault, if it cannot."""
    if kind in ("two-faced", "partition") and architecture.size == 1:
        return f"{architecture.name} has only one channel"
    if kind == "changeover-stuck" and not architecture.dual:
        return f"{architecture.name} has no changeover relay"
    return ""
