"""Why a train is not given its route."""

from typing import NamedTuple

HOLDS = ("none", "meet", "overtaking", "order", "room", "deadlock", "off-track")
ALARMING = ("deadlock", "off-track")
GIVEN_UP = ("room", *ALARMING)
"""No train is kept waiting for one that is held so."""


class Hold(NamedTuple):
    kind: str
    reason: str = ""
    train: str = ""  # for which it waits


NO_HOLD = Hold("none")
