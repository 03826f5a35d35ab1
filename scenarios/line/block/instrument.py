"""The block instrument at a station: its direction latch, and its place on the loop.

It has a supply of its own, so the direction stays known while the interlocking is stopped.
"""

from collections.abc import Sequence

from channels.wire import block_frames as bits
from interlock.logic.relays import (
    BCR,
    BDR,
    DAKR,
    DAWR,
    DBKR,
    DBWR,
    DCR,
    DQR,
    FAKR,
    FBKR,
    FCR,
    FIR,
    FOR,
    FQR,
    IHR,
    NHR,
)
from interlock.logic.rules.inputs import at_rest
from interlock.station.block_ends import BlockEnd
from interlock.station.model import Station
from scenarios.field.wiring import Wiring

FAR_NEWS = ((FAKR, bits.AT_A), (FBKR, bits.AT_B), (FOR, bits.KEY_OUT), (FIR, bits.KEY_IN))
_OUTPUTS = ((DQR, bits.ASKS), (DCR, bits.QUIET), (IHR, bits.HOME))


class Instrument:
    def __init__(self, station: Station, end: BlockEnd, wiring: Wiring) -> None:
        self.end, self._wiring = end, wiring
        own = {each(end.name).name for each in (DAKR, DBKR, FAKR, FBKR, FOR, FCR, BCR, BDR, NHR)}
        self._at_rest = frozenset(own.intersection(each.name for each in at_rest(station)))
        self.at_b = DBKR(end.name).name in self._at_rest
        self.asked_by_hand = False
        self._heard = set(self._at_rest) - {DAKR(end.name).name, DBKR(end.name).name}
        self._outputs = b""

    @property
    def has_key(self) -> bool:
        return ("key", self.end.name) in self._wiring.barred

    @property
    def news(self) -> int:
        if self._outputs:
            said = sum(bit for relay, bit in _OUTPUTS if self._wiring.is_on(relay(self.end.name)))
        else:
            said = bits.QUIET  # before the first cycle
        latches = (bits.AT_B if self.at_b else bits.AT_A) | (bits.KEY_IN if self.has_key else bits.KEY_OUT)
        return said | latches | bits.ASKS * self.asked_by_hand

    @property
    def changed_inputs(self) -> frozenset[str]:
        """The station's inputs that are not as they are at rest."""
        return self._at_rest ^ {*self._heard, (DBKR if self.at_b else DAKR)(self.end.name).name}

    @property
    def is_asked(self) -> bool:
        return FQR(self.end.name).name in self._heard

    @property
    def may_send(self) -> bool:
        """As its lamps tell a person."""
        far = FBKR if self.at_b == (self.end.outward == "right") else FAKR
        return not self.has_key and all(each(self.end.name).name in self._heard for each in (far, BDR, FOR))

    def hear(self, news: Sequence[int]) -> None:
        rightward = self.end.outward == "right"
        far, units = (news[-1], news[1:-1]) if rightward else (news[0], news[-2:0:-1])
        way, off = (bits.TO_RIGHT, bits.RIGHT_OFF) if rightward else (bits.TO_LEFT, bits.LEFT_OFF)
        contacts = [(relay, far & bit) for relay, bit in (*FAR_NEWS, (FQR, bits.ASKS), (FCR, bits.QUIET))]
        contacts += [(BCR, all(each & bits.SETTLED for each in units)), (BDR, all(each & way for each in units))]
        self._heard = {relay(self.end.name).name for relay, up in (*contacts, (NHR, units[0] & off)) if up}

    def follow_outputs(self) -> bool:
        """Whether the latch has turned."""
        if self._outputs == self._wiring.outputs:
            return False
        self._outputs = self._wiring.outputs
        to_a, to_b = (self._wiring.is_on(relay(self.end.name)) for relay in (DAWR, DBWR))
        turns = to_a != to_b and to_b != self.at_b
        self.at_b ^= turns
        return turns
