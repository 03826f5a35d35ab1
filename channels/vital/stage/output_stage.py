"""The last voter, beside the field. It trusts no single channel, and drops by itself when nobody renews it."""

from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import combinations
from typing import Final, NamedTuple

from channels.vital.architecture import Architecture
from channels.vital.bits import both, either, first_bit
from channels.vital.inputs.circuit import Contacts, checked
from channels.vital.processor.modes import Mode
from channels.vital.stage.drivers import Drivers, DynamicLink
from channels.vital.stage.membership import Membership
from channels.wire.endpoint import Endpoint
from channels.wire.frame import SCAN, VERDICT, Arrival, Seal
from channels.wire.nodes import EACH, FIELD
from channels.wire.payloads import CYCLE, ROLL_BYTES, SCAN_HEAD, TOLERATED, WINDOW, Verdict
from interlock.logic.program import Logic, Program

DARK_CYCLES: Final = 5
"""A cold start gives no output for this long."""


class Trip(NamedTuple):
    """Something that the stage's own circuits found."""

    kind: str  # no_quorum, unfed, frozen, unbidden, dead_output or check_words
    channels: int = 0
    bit: int | None = None  # of the image


class OutputStage:
    """A cycle is two calls: `scan` and `vote`."""

    def __init__(self, architecture: Architecture, program: Program, seal: Seal, *, warm: bool) -> None:
        self.endpoint = Endpoint(FIELD, seal, boot=1)
        self.verdicts: dict[int, Verdict] = {}  # this cycle's
        self.trips: list[Trip] = []  # this cycle's
        self.quorum = 0  # the channels that renewed the outputs in this cycle
        self.survivors = 0  # the channels that still counted after this cycle's verdicts, even if it ended in a stop
        self.powered = True
        self._architecture, self._program = architecture, program
        self._sizes = architecture.sizes(program)
        self._entries = [bytes(WINDOW * self._sizes.entry)] * architecture.size
        self._safe = bytes(program.map.output_bytes)
        self._drivers = Drivers(len(self._safe), read_back=architecture.protected)
        self._link = DynamicLink(
            program.warm[program.map.outputs] if warm else self._safe, dynamic=architecture.protected
        )
        self.start(0, warm=warm)

    def fit(self, logic: Logic, *, frozen: int, stuck: Mapping[str, int], changeover_stuck: bool) -> None:
        """What its hardware is really like from now on. `frozen` holds the channels whose voter is."""
        first = 8 * self._program.map.outputs.start
        self._drivers.stick({self._program.map.bits[relay] - first: value for relay, value in stuck.items()})
        self._link.frozen = frozen == self._architecture.everyone

    def start(self, cycle: int, *, warm: bool = False) -> None:
        """A new epoch: the only way out of a stop."""
        self.membership = self._new_membership(cycle, warm=warm)
        self.outputs = self._voted = self._program.warm[self._program.map.outputs] if warm else self._safe
        self.stopped = False
        self._cycle = self._epoch = cycle
        self._head = SCAN_HEAD.pack(cycle, warm)
        self._dark_until = cycle if warm else cycle + DARK_CYCLES
        self._renewed = cycle - 1

    @property
    def state(self) -> str:
        if self.stopped:
            return "safe-stop"
        if self._cycle < self._dark_until:
            return "starting"
        return "normal" if self.membership.members == self._architecture.everyone else "degraded"

    @property
    def master(self) -> int:
        """The channels of the system that is sync master, where there is one."""
        return 0

    def scan(self, cycle: int, paths: Sequence[Contacts]) -> bytes:
        """The frame that opens a cycle, from what each channel's input path reads."""
        self._cycle = cycle
        roll, stamp, sizes = self._roll(), CYCLE.pack(cycle), self._sizes
        self._entries = [
            roll + checked(path, self._architecture, sizes.reading) + old[: -sizes.entry]
            for path, old in zip(paths, self._entries, strict=True)
        ]
        return self.endpoint.seal(SCAN, cycle, self._head + stamp + stamp.join(self._entries))

    def scanned(self, node: int, age: int, bit: int) -> tuple[int, int]:
        """What a channel's input path read of one input so many cycles ago, and whether it found it bad."""
        start = age * self._sizes.entry + ROLL_BYTES + bit // 8
        value, bad = (self._entries[node][place] >> 7 - bit % 8 & 1 for place in (start, start + self._sizes.reading))
        return value, bad

    def vote(self, arrivals: Sequence[Arrival]) -> None:
        cycle, membership, layout = self._cycle, self.membership, self._sizes.verdict
        self.verdicts, self.trips = {}, []
        for link, payload in self.endpoint.receive(arrivals, VERDICT, cycle, layout.size, membership.members).items():
            verdict = Verdict._make(layout.unpack(payload))
            if verdict.epoch == self._epoch:
                self.verdicts[link] = verdict
        self._review()
        self.survivors = membership.members
        if not self.stopped:
            self._decide()
        # The baseline has no supply of its own to cut.
        supplied = self.powered and (not self._architecture.protected or not self.stopped)
        self.outputs = self._drivers.drive(self._voted, supplied=supplied)
        if self._drivers.unbidden or self._drivers.dead:
            self._read_back()

    def drop(self) -> None:
        self.stopped, self.outputs, self._voted, self.quorum = True, self._safe, self._safe, 0
        self.membership.dismiss()

    def _new_membership(self, cycle: int, *, warm: bool) -> Membership:
        return Membership(self._architecture.size, cycle)

    def _roll(self) -> bytes:
        return bytes([self.membership.members, 0])

    def _review(self) -> None:
        self.membership.review(self._cycle, self.verdicts)

    def _decide(self) -> None:
        cycle, members, verdicts = self._cycle, EACH[self.membership.members], self.verdicts
        outputs = self._tally([node for node in members if node in verdicts and verdicts[node].mode == Mode.RUNNING])
        if self.quorum:
            self._renewed = cycle
        passed = self._link.carry(outputs if cycle >= self._dark_until else self._safe)
        if len(members) < self._architecture.quorum or any(trip.kind == "check_words" for trip in self.trips):
            self._stop()
        elif passed is None or cycle - self._renewed > TOLERATED:
            self.trips.append(Trip("frozen" if passed is None else "no_quorum"))
            self._stop()
        else:
            self._voted = passed
            self.membership.admit(cycle, verdicts)

    def _stop(self) -> None:
        self.drop()

    def _read_back(self) -> None:
        """An output that is on unbidden cuts the supply before any lamp or motor has answered."""
        first, wrong = 8 * self._program.map.outputs.start, self._drivers.unbidden or self._drivers.dead
        kind = "unbidden" if self._drivers.unbidden else "dead_output"
        self.trips.append(Trip(kind, bit=first + first_bit(wrong, len(self._safe))))
        if self._drivers.unbidden:
            self.drop()

    def _tally(self, voters: list[int]) -> bytes:
        """An output is on if two channels that have compared their states both ask for it."""
        if self._architecture.quorum == 1 and voters:
            self.quorum = 1 << voters[0]
            return self.verdicts[voters[0]].outputs
        return self._of_pairs([pair for pair in combinations(voters, 2) if self._compared(*pair)], voters)

    def _compared(self, a: int, b: int) -> bool:
        one, other = self.verdicts[a], self.verdicts[b]
        return bool((one.agrees >> b | other.agrees >> a) & ~(one.differs >> b | other.differs >> a) & 1)

    def _of_pairs(self, pairs: Sequence[tuple[int, int]], voters: list[int]) -> bytes:
        verdicts, self.quorum, outputs = self.verdicts, 0, b""
        for a, b in pairs:
            asked = both(verdicts[a].outputs, verdicts[b].outputs)
            outputs = either(outputs, asked) if self.quorum else asked
            self.quorum |= 1 << a | 1 << b
        # With no quorum the outputs are held for a while, and any one channel can turn them off.
        return outputs if self.quorum else reduce(both, [verdicts[node].outputs for node in voters], self._voted)
