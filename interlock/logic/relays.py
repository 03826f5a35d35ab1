"""The names of the relays. Every input and output is safe at 0 (dropped), and so is every lock."""

from collections.abc import Callable, Mapping

from interlock.logic.circuit import Relay
from interlock.station.layout import Position

MEANINGS: dict[str, str] = {}
"""What it means when a relay with each suffix is up."""


def _named(suffix: str, meaning: str) -> Callable[[str], Relay]:
    MEANINGS[suffix] = meaning
    ending = "." + suffix
    return lambda owner: Relay(owner + ending)


def sample(relay: Relay) -> Relay:
    """The contact in the field as it was just read, before it is debounced."""
    return Relay(relay.name + ".IN")


def section(route: str, number: int) -> str:
    """The owner of the relays of a route's release group, or of some points' time lock, counted from 1."""
    return f"{route}.{number}"


def side(lever: str, position: str) -> str:
    """The owner of the relays of a lever's position."""
    return f"{lever}.{position}"


STARTED = _named("STR", "station: the inputs have settled since the cold start")("station")
FLEET = _named("FLEET", "station: the operator's request is for fleeting")("station")
MAINTAIN = _named("MAINTAIN", "station: the operator's request is for a maintenance vehicle")("station")
LIFT = _named("LIFT", "station: the operator takes a bar or fleeting away")("station")

TR = _named("TR", "track: reads clear")
TPR = _named("TPR", "track: read clear in the last cycle")
TDR = _named("TDR", "track: dropped in this cycle")
TUR = _named("TUR", "track: picked up in this cycle")
TFR = _named("TFR", "track and neighbour: the train came from that neighbour")
TIR = _named("TIR", "track: its drop was improper, or a cancel has given up the train that vanished on it")
TBR = _named("TBR", "track: the track behind the train has cleared")
TOR = _named("TOR", "track: picked up properly in this cycle")
TJR = _named("TJR", "track: the wait after an improper pick-up has run")
TER = _named("TER", "track: holds no train that is not accounted for")
TCR = _named("TCR", "track: counts as clear")
TLR = _named("TLR", "track: has been occupied for 20 minutes")

NKR = _named("NKR", "points: detected normal")
RKR = _named("RKR", "points: detected reverse")
NKEY = _named("NKEY", "points: the operator asks for normal")
RKEY = _named("RKEY", "points: the operator asks for reverse")
WLR = _named("WLR", "points: free to move")
NR = _named("NR", "points: called normal")
RR = _named("RR", "points: called reverse")
WGR = _named("WGR", "points: the same throw goes on")
NSR = _named("NSR", "points: a throw to normal is wanted")
RSR = _named("RSR", "points: a throw to reverse is wanted")
WOR = _named("WOR", "points: were detected when the throw began")
WER = _named("WER", "points: are back where the throw began")
WJR = _named("WJR", "points: the time for a throw ends in this cycle")
WFR = _named("WFR", "points: both tries have failed")
WBR = _named("WBR", "points: the throw is being taken back")
WAR = _named("WAR", "points: the first try has failed")
NWR = _named("NWR", "points: driven normal")
RWR = _named("RWR", "points: driven reverse")
WUR = _named("WUR", "points: a throw that was let go has had its time")
WMR = _named("WMR", "points: have been driven, and are not detected yet")
WTR = _named("WTR", "time lock: its time has run")

RGPR = _named("RGPR", "signal: proved to show stop")
LAMP: Mapping[str, Callable[[str], Relay]] = {
    "red": _named("RECR", "signal: its red lamp is whole"),
    "yellow": _named("YECR", "signal: its yellow lamp is whole"),
    "second-yellow": _named("Y2ECR", "signal: its second yellow lamp is whole"),
    "green": _named("GECR", "signal: its green lamp is whole"),
    "white": _named("WECR", "signal: its white lamps are whole"),
}

SET = _named("SET", "route: the operator asks for it")
KEEP = _named("KEEP", "route: its cancel button is not pressed")
CANCEL = _named("CANCEL", "route: the operator takes it back")
ISR = _named("ISR", "route: has been free since the cold start")
AUR = _named("AUR", "route: has been set since the cold start (an automatic one)")
XR = _named("XR", "route: nothing that conflicts with it is set")
LOR = _named("LOR", "route: none of its tracks is blocked")
QR = _named("QR", "route: a request was accepted in this cycle")
MVR = _named("MVR", "route: is for a maintenance vehicle")
FLR = _named("FLR", "route: fleeted")
KR = _named("KR", "route: keeps what it knows of its train")
LR = _named("LR", "route: requested")
ZR = _named("ZR", "route: checked, with its points in position")
ER = _named("ER", "route: a train has entered")
EPR = _named("EPR", "route: the train is proved inside")
EJR = _named("EJR", "route: its only track has been occupied for long enough")
IR = _named("IR", "route: was set again behind a train that is still inside")
VR = _named("VR", "route: its train has vanished")
CR = _named("CR", "route: cancelled")
AR = _named("AR", "route: the approach has been clear since the cancel")
JR = _named("JR", "route: the release time has run")
ASR = _named("ASR", "route: free of approach locking")
OKR = _named("OKR", "route: its optional overlap is clear and in position")
OJR = _named("OJR", "route: the train has had time to stop")
OSR = _named("OSR", "route: holds no optional overlap")
UR = _named("UR", "route: holds no lock")
FR = _named("FR", "route: free")
OFR = _named("OFR", "route: opposing routes are freed")
HSR = _named("HSR", "route: its signal has cleared for this train")
HR = _named("HR", "route: its signal shows proceed")
OHR = _named("OHR", "route: its signal is not held down to restricted")
GR = _named("GR", "route: the next signal and the lamps allow its best aspect")
DR = _named("DR", "route: its signal shows clear, or medium")

PR = _named("PR", "release group: the train has left it, or its time has run")
PJR = _named("PJR", "release group: its timer is up")
SR = _named("SR", "release group: released")
TSR = _named("TSR", "release group: holds none of the points under it by time")

LKEY = _named("LKEY", "lever's position: the operator asks for it")
LKR = _named("LKR", "lever's position: the lever is there")
LWR = _named("LWR", "lever's position: the lever is driven there")

BKEY = _named("BKEY", "bar: the operator asks for it, or with LIFT for its end")
OPR = _named("OPR", "bar: its latching relay is open")
BWR = _named("BWR", "bar: its latching relay is driven shut")
OWR = _named("OWR", "bar: its latching relay is driven open")

DAKR = _named("DAKR", "block end: its direction latch lies at A")
DBKR = _named("DBKR", "block end: its direction latch lies at B")
FAKR = _named("FAKR", "by the block loop: that station's latch lies at A")
FBKR = _named("FBKR", "by the block loop: that station's latch lies at B")
FQR = _named("FQR", "by the block loop: the far station asks for the direction")
FOR = _named("FOR", "by the block loop: that station's key is out")
FIR = _named("FIR", "by the block loop: that station's key is in")
FCR = _named("FCR", "by the block loop: the far station has no route or train into the section")
BCR = _named("BCR", "by the block loop: every block unit reports clear")
BDR = _named("BDR", "by the block loop: every block unit has the direction away from here")
NHR = _named("NHR", "by the block loop: the next signal shows proceed")
NAR = _named("NAR", "by the block loop: no train is within two sections of the signal")
DHR = _named("DHR", "block end: it has the direction")
DER = _named("DER", "block end: it has had the direction for 9 s")
DCR = _named("DCR", "block end: it has no route into the section, and has had no train in it for 9 s")
DAWR = _named("DAWR", "block end: its latch is driven to A, which gives the direction away")
DBWR = _named("DBWR", "block end: its latch is driven to B, which gives the direction away")
DQR = _named("DQR", "block end: it asks for the direction")
DOR = _named("DOR", "block end: a train may be sent")
IHR = _named("IHR", "block end: its home signal is off for a straight route")
SJR = _named("SJR", "block signal or end: its tracks have been clear for 9 s")
DIR = _named("DIR", "block unit and way: both stations agree on that direction")
AXLE = _named("AXLE", "block unit: its axle counter is selected")
AXR = _named("AXR", "block unit: its axle counter reads clear")
BOR = _named("BOR", "block unit: its block counts as clear")
BSR = _named("BSR", "block unit: all that it protects has been clear for 9 s")
UNR = _named("UNR", "block signal: its lamps are put out")

XCR = _named("XCR", "crossing: no obstacle is on it")
XAR = _named("XAR", "crossing: it is not closed by hand")
XSR = _named("XSR", "crossing: shunting mode is on")
XKR = _named("XKR", "crossing: its barriers are down")
XBR = _named("XBR", "crossing and joint: the line over it is blocked")
XIR = _named("XIR", "crossing and track: it dropped improperly, and still counts as occupied")
XJR = _named("XJR", "crossing and track: 60 s have passed since it picked up")
XLR = _named("XLR", "crossing, joint and side: the train there has passed the road")
XTR = _named("XTR", "crossing, joint and side: that train has stayed too long")
XMR = _named("XMR", "crossing and joint: its automatic warning is suspended")
XNR = _named("XNR", "crossing and route: the train behind the signal was seen to come")
XOR = _named("XOR", "crossing: open to the road")
XWR = _named("XWR", "crossing: it has warned for its least time")
XDR = _named("XDR", "crossing: proved closed")

DETECTED: Mapping[Position, Callable[[str], Relay]] = {"normal": NKR, "reverse": RKR}
KEY: Mapping[Position, Callable[[str], Relay]] = {"normal": NKEY, "reverse": RKEY}
CALLED: Mapping[Position, Callable[[str], Relay]] = {"normal": NR, "reverse": RR}
WANTED: Mapping[Position, Callable[[str], Relay]] = {"normal": NSR, "reverse": RSR}
DRIVEN: Mapping[Position, Callable[[str], Relay]] = {"normal": NWR, "reverse": RWR}
