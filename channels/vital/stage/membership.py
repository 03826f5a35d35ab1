"""Which channels count. The output stage keeps the list, so that there is only ever one."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Final

from channels.vital.processor.modes import Mode
from channels.wire.nodes import EACH
from channels.wire.payloads import TOLERATED, Verdict

AGREEING_CYCLES: Final = 5


class Standing(Enum):
    COUNTED = "running"
    OUT = "cut-out"
    WAITING = "starting"  # switched on, with nobody to copy from
    JOINING = "joining"
    STANDBY = "standby"


JOINING: Final = (Standing.WAITING, Standing.JOINING)
"""The states of a channel that is on its way in."""


class Sign(Enum):
    SAYS_STARTING = auto()
    SAYS_JOINING = auto()
    SAYS_OUT = auto()
    SAYS_STANDBY = auto()
    ACCUSED = auto()  # by every channel that is a witness to it
    PROVEN = auto()  # has agreed with them all for long enough
    UNHEARD = auto()


# A pair that is not listed changes nothing.
NEXT_STANDING: dict[tuple[Standing, Sign], Standing] = {
    (Standing.COUNTED, Sign.SAYS_STARTING): Standing.OUT,
    (Standing.COUNTED, Sign.SAYS_OUT): Standing.OUT,
    (Standing.COUNTED, Sign.ACCUSED): Standing.OUT,
    (Standing.OUT, Sign.SAYS_STARTING): Standing.WAITING,
    (Standing.OUT, Sign.SAYS_JOINING): Standing.JOINING,
    (Standing.WAITING, Sign.SAYS_JOINING): Standing.JOINING,
    (Standing.WAITING, Sign.UNHEARD): Standing.OUT,
    (Standing.JOINING, Sign.SAYS_STARTING): Standing.WAITING,
    (Standing.JOINING, Sign.SAYS_OUT): Standing.OUT,
    (Standing.JOINING, Sign.UNHEARD): Standing.OUT,
    (Standing.JOINING, Sign.PROVEN): Standing.COUNTED,
    (Standing.COUNTED, Sign.SAYS_STANDBY): Standing.STANDBY,
    (Standing.JOINING, Sign.SAYS_STANDBY): Standing.STANDBY,
    (Standing.WAITING, Sign.SAYS_STANDBY): Standing.STANDBY,
    (Standing.WAITING, Sign.SAYS_OUT): Standing.OUT,
    (Standing.STANDBY, Sign.SAYS_STARTING): Standing.WAITING,
    (Standing.STANDBY, Sign.SAYS_JOINING): Standing.JOINING,
    (Standing.STANDBY, Sign.SAYS_OUT): Standing.OUT,
    (Standing.STANDBY, Sign.UNHEARD): Standing.OUT,
}
_SAYS: Mapping[int, Sign] = {
    Mode.STARTING: Sign.SAYS_STARTING,
    Mode.JOINING: Sign.SAYS_JOINING,
    Mode.CUT_OUT: Sign.SAYS_OUT,
    Mode.STANDBY: Sign.SAYS_STANDBY,
}


class Membership:
    def __init__(self, channels: int, cycle: int) -> None:
        self.standing = [Standing.COUNTED] * channels
        self.members = (1 << channels) - 1
        self.heard = [cycle - 1] * channels
        self.given_up = 0  # those that waited, joined or stood by, and fell silent for good in this cycle
        self._agreeing = [0] * channels

    @property
    def cut_out(self) -> int:
        """Bit mask of the channels that are cut out."""
        return sum(1 << node for node, standing in enumerate(self.standing) if standing is Standing.OUT)

    def review(self, cycle: int, verdicts: Mapping[int, Verdict]) -> None:
        self.given_up = 0
        complaints = any(verdict.complaints for verdict in verdicts.values())
        # A channel that gives up because its partner has died still bears witness against it.
        if complaints:
            self._cut_accused(verdicts)
        for node in range(len(self.standing)):
            if verdict := verdicts.get(node):
                self.heard[node] = cycle
                # One that missed the scan with the stop in it has nobody left to join.
                if verdict.mode == Mode.JOINING and not self.members:
                    self.on(node, Sign.SAYS_STARTING)
                elif verdict.mode in _SAYS:
                    self.on(node, _SAYS[verdict.mode])
            elif cycle - self.heard[node] > TOLERATED:
                self.given_up |= ((self.standing[node], Sign.UNHEARD) in NEXT_STANDING) << node
                self.on(node, Sign.UNHEARD)
        # Once one of three is gone, a complaint between the other two is final.
        if complaints:
            self._cut_accused(verdicts)

    def admit(self, cycle: int, verdicts: Mapping[int, Verdict]) -> None:
        for node, standing in enumerate(self.standing):
            agrees = standing is Standing.JOINING and self._agrees(node, cycle, verdicts)
            self._agreeing[node] = self._agreeing[node] + 1 if agrees else 0
            if self._agreeing[node] >= AGREEING_CYCLES:
                self.on(node, Sign.PROVEN)

    def dismiss(self) -> None:
        self.standing = [Standing.OUT] * len(self.standing)
        self.members = 0

    def on(self, node: int, sign: Sign) -> None:
        self.standing[node] = standing = NEXT_STANDING.get((self.standing[node], sign), self.standing[node])
        self.members = self.members & ~(1 << node) | (standing is Standing.COUNTED) << node

    def _cut_accused(self, verdicts: Mapping[int, Verdict]) -> None:
        for node in [node for node in EACH[self.members] if self._accused(node, verdicts)]:
            self.on(node, Sign.ACCUSED)

    def _accused(self, node: int, verdicts: Mapping[int, Verdict]) -> bool:
        others = self._witnesses(node)
        return bool(others) and all(other in verdicts and verdicts[other].complaints >> node & 1 for other in others)

    def _witnesses(self, node: int) -> tuple[int, ...]:
        return EACH[self.members & ~(1 << node)]

    def _agrees(self, node: int, cycle: int, verdicts: Mapping[int, Verdict]) -> bool:
        own = verdicts.get(node)
        if own is None or own.image_cycle != cycle or own.agrees & self.members != self.members:
            return False
        return all(member in verdicts and verdicts[member].agrees >> node & 1 for member in EACH[self.members])
