"""Faults on links. They act where a frame arrives, so that one direction of one link can be hit."""

from collections.abc import Iterator, Sequence

from channels.wire.endpoint import BUDGET
from channels.wire.frame import HEADER, INPUTS, KINDS, SCAN, SNAPSHOT, VERDICT, Arrival, Header, Seal
from channels.wire.nodes import FIELD
from channels.wire.payloads import CYCLE, ROLL_BYTES, SNAPSHOT_HEAD, Sizes
from interlock.logic.image import ImageMap
from scenarios.faults.dice import throw
from scenarios.faults.fault import Fault

Hop = tuple[int, int, int]
"""A kind of frame, its sender and its receiver."""

_STRANGER = Seal(b"a stranger")
_NOBODY = 99


def links_under(fault: Fault, channels: int) -> Iterator[Hop]:
    for node in range(channels):
        hops = [(SCAN, FIELD, node), (VERDICT, node, FIELD)]
        hops += [(kind, node, peer) for kind in (INPUTS, SNAPSHOT) for peer in range(channels) if peer != node]
        yield from (hop for hop in hops if _covers(fault, hop))


def strike(fault: Fault, seed: int, cycle: int, hop: Hop) -> bytes | None:
    """Random bytes if the fault hits this frame."""
    if not _covers(fault, hop) or (fault.has("alternates") and (cycle - fault.since) % 2):
        return None
    if fault.rate == 1 and fault.kind != "corrupt":
        return bytes(8)  # nothing depends on the draw
    return throw(fault.rate, seed, fault.number, cycle, hop)


class Links:
    """The links that end at one node."""

    def __init__(self, receiver: int, channels: int, seal: Seal, sizes: Sizes, where: ImageMap) -> None:
        self.faults: Sequence[Fault] = ()
        self.seed = 0
        self.late_until = 0  # when the last frame that is held for more than a cycle is due
        self._receiver, self._channels, self._seal, self._sizes, self._where = receiver, channels, seal, sizes, where
        self._held: list[tuple[int, int, bool, Arrival]] = []  # kind, when it is due, and whether it is overtaken

    def deliver(self, cycle: int, kind: int, sent: Sequence[Arrival]) -> Sequence[Arrival]:
        """What arrives of the frames that were sent."""
        for fault in self.faults:
            arrived = []
            for sender, frame in sent:
                dice = strike(fault, self.seed, cycle, (kind, sender, self._receiver))
                frames = [frame] if dice is None else self._spoil(fault, dice, cycle, kind, (sender, frame))
                arrived += [(sender, each) for each in frames]
            sent = arrived
        if self._held:
            due = [each for each in self._held if each[0] == kind and each[1] <= cycle]
            self._held = [each for each in self._held if each[0] != kind or each[1] > cycle]
            sent = [*(each[3] for each in due if not each[2]), *sent, *(each[3] for each in due if each[2])]
        return sent

    def postpone(self, cycles: int) -> None:
        self._held = [(kind, due + cycles, overtaken, frame) for kind, due, overtaken, frame in self._held]

    def _spoil(self, fault: Fault, dice: bytes, cycle: int, kind: int, arrival: Arrival) -> list[bytes]:
        frame = arrival[1]
        if fault.has("late"):
            self._held.append((kind, cycle + fault.late, fault.kind == "reorder", arrival))
            self.late_until = max(self.late_until, (cycle + fault.late) * (fault.late > 1))
        match fault.kind:
            case "drop" | "partition" | "delay" | "reorder":
                return []
            case "corrupt":
                damaged = bytearray(frame)
                damaged[int.from_bytes(dice[:4]) % len(frame)] ^= dice[4] % 255 + 1
                return [bytes(damaged)]
            case "repeat":
                return [frame, frame]
        return self._forge(fault, kind, arrival)

    def _forge(self, fault: Fault, kind: int, arrival: Arrival) -> list[bytes]:
        """The faults that make well-formed frames out of a true one."""
        sender, frame = arrival
        if (body := self._seal.body(frame)) is None:
            return [frame]
        header, payload = Header._make(HEADER.unpack_from(body)), body[HEADER.size :]
        match fault.kind:
            case "insert":
                return [self._seal.close(HEADER.pack(*header._replace(sender=_NOBODY)) + payload), frame]
            case "masquerade":
                head = HEADER.pack(*header._replace(origin=_STRANGER.origin))
                return [_STRANGER.close(head + b"\xff" * len(payload)), frame]
            case "babble":
                return [self._seal.close(HEADER.pack(*header._replace(kind=len(KINDS))))] * (2 * BUDGET) + [frame]
            case "two-faced":
                return [self._seal.close(body[: HEADER.size] + self._lie(kind, sender, payload))]
        raise AssertionError(f"nothing says what {fault.kind} does to a frame")

    def _lie(self, kind: int, sender: int, payload: bytes) -> bytes:
        """Of several peers the first is told the truth, which is the hardest case: they cannot agree on the liar."""
        # What a babbling channel floods the bus with has nothing in it to lie about.
        if not payload or (self._channels > 2 and self._receiver == int(sender == 0)):
            return payload
        told = bytearray(payload)
        readings = range(CYCLE.size + ROLL_BYTES, len(told), self._sizes.entry)
        for place in readings if kind == INPUTS else [SNAPSHOT_HEAD.size + self._where.outputs.start]:
            told[place] ^= 0x10 >> self._receiver
        return bytes(told)


def _covers(fault: Fault, hop: Hop) -> bool:
    kind, source, target = hop
    if fault.kind == "partition":
        ends = 1 << source | 1 << target
        return sum(bool(group & ends) for group in fault.groups) == 2
    if fault.group == "channel":
        return bool(fault.channels >> source & 1) and (fault.kind == "babble" or target != FIELD)
    return fault.frame in (None, kind) and fault.source in (None, source) and fault.target in (None, target)
