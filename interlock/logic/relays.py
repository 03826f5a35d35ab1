"""The names of the relays. For each, 0 (dropped) is the safe value."""

from collections.abc import Callable, Mapping

from interlock.logic.circuit import Relay
from interlock.station.layout import Position

MEANINGS: dict[str, str] = {}
"""What it means when a relay with each suffix is up."""


def _named(suffix: str, meaning: str) -> Callable[[str], Relay]:
    MEANINGS[suffix] = meaning
    return lambda owner: Relay(f"{owner}.{suffix}")


def sample(relay: Relay) -> Relay:
    """The contact in the field as it was just read, before it is debounced."""
    return Relay(f"{relay.name}.IN")


def section(route: str, number: int) -> str:
    """The owner of the relays of a route's release group, counted from 1."""
    return f"{route}.{number}"


TR = _named("TR", "track: clear")
TPR = _named("TPR", "track: was clear in the last cycle")
TDR = _named("TDR", "track: dropped in this cycle")

NKR = _named("NKR", "points: detected normal")
RKR = _named("RKR", "points: detected reverse")
NKEY = _named("NKEY", "points: the operator asks for normal")
RKEY = _named("RKEY", "points: the operator asks for reverse")
NR = _named("NR", "points: called normal")
RR = _named("RR", "points: called reverse")
WLR = _named("WLR", "points: free to move")
NWR = _named("NWR", "points: driven normal")
RWR = _named("RWR", "points: driven reverse")

RGPR = _named("RGPR", "signal: proved to show stop")

SET = _named("SET", "route: the operator asks for it")
CANCEL = _named("CANCEL", "route: the operator takes it back")
ISR = _named("ISR", "route: has been free since the cold start")
XR = _named("XR", "route: no conflicting route is set")
QR = _named("QR", "route: a request was accepted in this cycle")
LR = _named("LR", "route: requested")
ZR = _named("ZR", "route: checked, with its points in position")
ER = _named("ER", "route: a train has entered")
EPR = _named("EPR", "route: the train is proved inside")
EJR = _named("EJR", "route: its only track has been occupied for long enough")
CR = _named("CR", "route: cancelled")
AR = _named("AR", "route: the approach has been clear since the cancel")
JR = _named("JR", "route: the release time has run")
ASR = _named("ASR", "route: free of approach locking")
UR = _named("UR", "route: holds no lock")
FR = _named("FR", "route: free")
HR = _named("HR", "route: its signal shows proceed")
DR = _named("DR", "route: its signal shows clear")

PR = _named("PR", "release group: the train has run on beyond it")
SR = _named("SR", "release group: released")

DETECTED: Mapping[Position, Callable[[str], Relay]] = {"normal": NKR, "reverse": RKR}
KEY: Mapping[Position, Callable[[str], Relay]] = {"normal": NKEY, "reverse": RKEY}
CALLED: Mapping[Position, Callable[[str], Relay]] = {"normal": NR, "reverse": RR}
DRIVEN: Mapping[Position, Callable[[str], Relay]] = {"normal": NWR, "reverse": RWR}
