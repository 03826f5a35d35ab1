"""Who holds a station, and how that changes."""

from collections.abc import Mapping
from typing import NamedTuple

MODES = ("local", "manual", "automatic")
OPERATORS = ("station", "dispatcher")
SETTER = "setter"


class Holding(NamedTuple):
    mode: str
    offered: bool = False  # a local station has asked to give control back


class Change(NamedTuple):
    to: Holding
    reason: str


_TAKEN = Change(Holding("local"), "the station took local control")
_CHANGES: Mapping[tuple[Holding, str, str], Change] = {
    # How it is held, who asks, and for which mode.
    (Holding("automatic"), "station", "local"): _TAKEN,
    (Holding("manual"), "station", "local"): _TAKEN,
    (Holding("local", offered=True), "station", "local"): Change(Holding("local"), "the station withdrew its request"),
    (Holding("local"), "station", "manual"): Change(Holding("local", offered=True), "the station asks to give it back"),
    (Holding("local", offered=True), "dispatcher", "manual"): Change(Holding("manual"), "the dispatcher consented"),
    (Holding("manual"), "dispatcher", "automatic"): Change(Holding("automatic"), "the dispatcher switched it"),
    (Holding("automatic"), "dispatcher", "manual"): Change(Holding("manual"), "the dispatcher switched it"),
}
_OBEYS: Mapping[str, tuple[str, ...]] = {
    "local": ("station",),
    "manual": ("dispatcher",),
    "automatic": ("dispatcher", SETTER),
}


def change(held: Holding, by: str, to: str) -> Change | str:
    """Or why it is refused."""
    if found := _CHANGES.get((held, by, to)):
        return found
    if to == held.mode:
        return f"it is {to} already"
    if to == "local":
        return "only the station can take local control"
    if by == "station":
        return "it has asked already" if held.offered and to == "manual" else f"only the dispatcher switches to {to}"
    if to == "manual":
        return "the station has not asked to give control back"
    return "it is under local control, which ends in manual"


def without_link(held: Holding) -> Holding:
    """A station under local control keeps it, but its request is lost."""
    return Holding("local" if held.mode == "local" else "manual")


def refusal(mode: str, by: str) -> str:
    """Why a station does not take a command from someone. Empty if it does."""
    return "" if by in _OBEYS[mode] else f"the station is in {mode} mode, and takes no command from the {by}"
