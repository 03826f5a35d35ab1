"""The loop on which a section's frames travel, and what faults do to them on the way."""

from collections.abc import Sequence

from channels.wire.block_frames import THREATS, Inbox, seal
from scenarios.faults.dice import throw
from scenarios.line.scenario import BlockFault

LINK_FAULTS = ("drop", "corrupt", "delay", "repeat", "reorder", "insert", "masquerade")
_NOBODY = 15


class Loop:
    """Its nodes are numbered from the left station, by way of the units, to the right station."""

    def __init__(self, name: str, nodes: int, seed: int) -> None:
        self.inboxes = [Inbox(name, node, nodes) for node in range(nodes)]
        self.faults: Sequence[BlockFault] = ()
        self.struck: set[int] = set()  # the faults that touched a frame in the last turn
        self.silent: list[int] = []  # the nodes that sent none in it
        self._name, self._seed = name, seed
        self._sent: list[tuple[int, bytes]] = []
        self._held: dict[tuple[int, int], list[bytes]] = {}  # by the turn in which they come, and their receiver

    @property
    def threats(self) -> dict[str, int]:
        return {threat: sum(each.met[threat] for each in self.inboxes) for threat in THREATS}

    def send(self, turn: int, news: Sequence[int | None]) -> None:
        """A node with no power has none."""
        self._sent = [(node, seal(self._name, turn, node, each)) for node, each in enumerate(news) if each is not None]
        self.silent = [node for node, each in enumerate(news) if each is None]

    def deliver(self, turn: int) -> None:
        self.struck = set()
        for receiver, inbox in enumerate(self.inboxes):
            frames = []
            for sender, frame in self._sent:
                arriving = [frame] if sender != receiver else []
                for fault in self.faults:
                    arriving = [it for each in arriving for it in self._spoil(fault, turn, (sender, receiver), each)]
                frames += arriving
            inbox.take(turn, frames + self._held.pop((turn, receiver), []))

    def _spoil(self, fault: BlockFault, turn: int, hop: tuple[int, int], frame: bytes) -> list[bytes]:
        if fault.source not in (None, hop[0]) or fault.target not in (None, hop[1]):
            return [frame]
        dice = throw(fault.rate, self._seed, fault.number, turn, hop)
        if dice is None or (fault.kind == "reorder" and turn % 2):
            return [frame]
        self.struck.add(fault.number)
        match fault.kind:
            case "corrupt":
                damaged = bytearray(frame)
                damaged[dice[0] % len(frame)] ^= dice[1] % 255 + 1
                return [bytes(damaged)]
            case "repeat":
                return [frame, frame]
            case "insert":
                return [seal(self._name, turn, _NOBODY, 0xFF), frame]
            case "masquerade":
                return [seal("a stranger", turn, hop[0], 0xFF), frame]
            case "delay" | "reorder":
                self._held.setdefault((turn + fault.late, hop[1]), []).append(frame)
            case _:
                assert fault.kind == "drop", f"nothing says what {fault.kind} does to a frame"
        return []
