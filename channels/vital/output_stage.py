"""The last voter, beside the field. It trusts no single channel, and drops by itself when nobody renews it."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations
from typing import Final

from channels.vital.architecture import Architecture
from channels.vital.channel import identity
from channels.vital.input_vote import both, either
from channels.vital.membership import Membership
from channels.vital.modes import Mode
from channels.wire.frame import SCAN, VERDICT, Arrival, Endpoint
from channels.wire.nodes import EACH, FIELD
from channels.wire.payloads import CYCLE, SCAN_HEAD, TOLERATED, WINDOW, Sizes, Verdict
from interlock.logic.program import Program

DARK_CYCLES: Final = 5
"""A cold start gives no output for this long."""


class OutputStage:
    """A cycle is two calls: `scan` and `vote`."""

    def __init__(self, architecture: Architecture, program: Program, run: str, *, warm: bool) -> None:
        self.endpoint = Endpoint(FIELD, identity(run, program, architecture), boot=1)
        self.verdicts: dict[int, Verdict] = {}  # this cycle's
        self.quorum = 0  # the channels that renewed the outputs in this cycle
        self.survivors = 0  # the channels that still counted after this cycle's verdicts, even if it ended in a stop
        self._architecture = architecture
        self._program = program
        self._sizes = Sizes(program.map, architecture.size)
        self._entries = [bytes(WINDOW * self._sizes.entry)] * architecture.size
        self._safe = bytes(program.map.output_bytes)
        self.start(0, warm=warm)

    def start(self, cycle: int, *, warm: bool = False) -> None:
        """A new epoch, with every channel counted: the only way out of a stop."""
        self.membership = Membership(self._architecture.size, cycle)
        self.outputs = self._program.warm[self._program.map.outputs] if warm else self._safe
        self.stopped = False
        self.starved = False  # it stopped with enough channels counted, because they did not renew it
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

    def scan(self, cycle: int, readings: Sequence[bytes]) -> bytes:
        """The frame that opens a cycle, from what each channel's input path reads."""
        self._cycle = cycle
        members, stamp, size = bytes([self.membership.members]), CYCLE.pack(cycle), self._sizes.entry
        self._entries = [members + new + old[:-size] for new, old in zip(readings, self._entries, strict=True)]
        return self.endpoint.seal(SCAN, cycle, self._head + stamp + stamp.join(self._entries))

    def vote(self, arrivals: Iterable[Arrival]) -> None:
        cycle, membership = self._cycle, self.membership
        self.verdicts = verdicts = {}
        for link, data in arrivals:
            if payload := self.endpoint.open(link, data, VERDICT, cycle, self._sizes.verdict):
                verdict = self._sizes.unpack_verdict(payload)
                if verdict.epoch == self._epoch:
                    verdicts[link] = verdict
        membership.review(cycle, verdicts)
        self.survivors = membership.members
        if self.stopped:
            return
        voters = [node for node in EACH[membership.members] if node in verdicts and verdicts[node].mode == Mode.RUNNING]
        outputs = self._tally(voters)
        if self.quorum:
            self._renewed = cycle
        too_few = len(EACH[membership.members]) < self._architecture.quorum
        self.starved = not too_few and cycle - self._renewed > TOLERATED
        if too_few or self.starved:
            self.drop()
        else:
            self.outputs = outputs if cycle >= self._dark_until else self._safe
            membership.admit(cycle, verdicts)

    def drop(self) -> None:
        self.stopped, self.outputs, self.quorum = True, self._safe, 0
        self.membership.dismiss()

    def _tally(self, voters: list[int]) -> bytes:
        """An output is on if two channels that have compared their states both ask for it."""
        verdicts = self.verdicts
        if self._architecture.quorum == 1 and voters:
            self.quorum = 1 << voters[0]
            return verdicts[voters[0]].outputs
        self.quorum, outputs = 0, b""
        for a, b in combinations(voters, 2):
            one, other = verdicts[a], verdicts[b]
            if (one.agrees >> b | other.agrees >> a) & ~(one.differs >> b | other.differs >> a) & 1:
                asked = both(one.outputs, other.outputs)
                outputs = either(outputs, asked) if self.quorum else asked
                self.quorum |= 1 << a | 1 << b
        # With no quorum the outputs are held for a while, and any one channel can turn them off.
        return outputs if self.quorum else reduce(both, [verdicts[node].outputs for node in voters], self.outputs)
