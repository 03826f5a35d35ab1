"""Flips in lanes, all at the same cycle of the run.

Each relay has a home lane, which takes its next flip if it is free. Otherwise the flip opens a lane above the rest.
From time to time the lanes are packed: the gaps close, and lanes in the same state become one, since from then on
nothing can tell them apart.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from interlock.logic.lanes import Lanes, differences, each_lane
from scenarios.sweep.fates import Fate, Flips, outputs_of
from scenarios.sweep.recording import Recording

_Member = tuple[int, int, int]
"""Flips that a lane stands for: a relay, by its home lane, and their first and last cycle."""

_SLACK = 2048  # the lanes that may open before a packing is worth its cost, at least


class Flight:
    """Makes flips from cycle to cycle until its lanes are full, and follows them all to their fates."""

    def __init__(self, recording: Recording, lanes: Lanes, relays: Sequence[str], max_lanes: int) -> None:
        bits = recording.program.map.bits
        self.next_flip = 0  # the first cycle whose flips have not been made
        self._recording, self._lanes, self._relays, self._max_lanes = recording, lanes, relays, max_lanes
        self._outputs = [
            (bits[name], name, fate, [(bits[relay], value) for relay, value in needs])
            for name, fate, needs in outputs_of(recording.program)
        ]
        self._flipped_rows = [bits[relay] for relay in relays]
        self._homes = (1 << len(relays)) - 1
        self._rows: list[int] = []
        self._members: dict[int, list[_Member]] = {}
        self._live = 0
        self._fresh = 0  # the home lanes flipped in the last cycle. Most die at once, so they have no members yet
        self._dying = 0  # those whose last flip did die at once
        self._dying_since = [0] * len(relays)
        self._top = len(relays)  # the next lane to open
        self._packed = 0  # the lanes that the last packing left

    def run(self, cycles: range, on_cycle: Callable[[int], None]) -> Iterator[Flips]:
        images, inputs = self._recording.images, self._recording.program.map.inputs
        self._rows, self.next_flip = self._lanes.spread(images[cycles.start]), cycles.start
        for cycle in range(cycles.start, len(images)):
            if cycle > cycles.start:
                self._lanes.step(self._rows, images[cycle][inputs])
                yield from self._retire(cycle)
            if self._top - len(self._relays) - self._packed > min(max(_SLACK, self._packed), self._max_lanes // 2):
                self._pack()
            if cycle == self.next_flip < cycles.stop and self._packed <= self._max_lanes // 2:
                self._flip(cycle)
            on_cycle(cycle)
            if not self._live:
                break
        assert [-(row < 0) for row in self._rows] == self._lanes.spread(images[cycle]), "the lanes have left the run"
        yield from self._note_deaths(cycle, 0)
        yield from self._close(self._live, Fate.LATENT, "", cycle)

    def _flip(self, cycle: int) -> None:
        rows, busy, opened = self._rows, set(each_lane(self._live & self._homes)), self._top
        for home, row in enumerate(self._flipped_rows):
            lane = home
            if home in busy:
                lane, self._top = self._top, self._top + 1
                self._members[lane] = [(home, cycle, cycle)]
            rows[row] ^= 1 << lane
        self._fresh = self._homes & ~self._live
        self._live |= self._homes | (1 << self._top) - (1 << opened)
        self.next_flip = cycle + 1

    def _retire(self, cycle: int) -> Iterator[Flips]:
        """Frees the lanes that have met their fate in this cycle."""
        differing, alive = differences(self._rows), 0
        for lanes in differing.values():
            alive |= lanes
        assert not alive & ~self._live
        at_once = self._fresh & ~alive
        yield from self._note_deaths(cycle - 1, at_once)
        yield from self._close(self._live & ~alive & ~at_once, Fate.DIED_OUT, "", cycle)
        seen = 0
        for fate, _, output, lanes in sorted(self._wrong_outputs(differing)) if cycle >= self._recording.dark else ():
            if lanes := lanes & ~seen:
                seen |= lanes
                yield from self._close(lanes, fate, output, cycle)
        if seen:
            for row, lanes in differing.items():
                self._rows[row] ^= lanes & seen
        self._live = alive & ~seen

    def _wrong_outputs(self, differing: dict[int, int]) -> Iterator[tuple[Fate, int, str, int]]:
        rows = self._rows
        for row, name, fate, needs in self._outputs:
            if row not in differing:
                continue
            wrong = acting = differing[row]
            if rows[row] < 0:
                yield Fate.RESTRICTIVE, row, name, wrong
                continue
            for other, value in needs:
                acting &= rows[other] if value else ~rows[other]
            yield fate, row, name, acting
            yield Fate.IDLE_DRIVE, row, name, wrong ^ acting

    def _note_deaths(self, cycle: int, at_once: int) -> Iterator[Flips]:
        """Of the fresh flips, made in `cycle`, these died in the next. Only a change in that set takes any work."""
        for home in each_lane(self._dying & ~at_once):
            yield Flips(self._relays[home], self._dying_since[home], cycle - 1, Fate.DIED_OUT, "", 1, 1)
        for home in each_lane(at_once & ~self._dying):
            self._dying_since[home] = cycle
        for home in each_lane(self._fresh & ~at_once):
            self._members[home] = [(home, cycle, cycle)]
        self._dying, self._fresh = at_once, 0

    def _close(self, lanes: int, fate: Fate, output: str, cycle: int) -> Iterator[Flips]:
        for lane in each_lane(lanes):
            for home, first, last in self._members.pop(lane):
                yield Flips(self._relays[home], first, last, fate, output, cycle - first, cycle - last)

    def _pack(self) -> None:
        """Lanes are compared by their whole state, timers' counts included, and never by a hash of it."""
        rows, states = self._rows, defaultdict(list)
        for row, lanes in differences(rows).items():
            rows[row] ^= lanes
            for lane in each_lane(lanes):
                states[lane].append(row)
        classes: dict[tuple[int, ...], list[_Member]] = defaultdict(list)
        for lane, state in states.items():
            classes[tuple(state)] += self._members.pop(lane)
        assert not self._members
        first, self._packed = len(self._relays), len(classes)
        self._top = first + self._packed
        self._live = (1 << self._top) - (1 << first)
        packed: dict[int, bytearray] = defaultdict(lambda: bytearray(self._top // 8 + 1))
        for lane, (differing, members) in enumerate(classes.items(), first):
            self._members[lane] = _joined(members)
            byte, bit = lane >> 3, 1 << (lane & 7)
            for row in differing:
                packed[row][byte] |= bit
        for row, data in packed.items():
            rows[row] ^= int.from_bytes(data, "little")


def _joined(members: list[_Member]) -> list[_Member]:
    """A relay's flips in successive cycles become one member, so that a class takes no more memory as it grows."""
    joined: list[_Member] = []
    for home, first, last in sorted(members):
        if joined and joined[-1][0] == home and joined[-1][2] == first - 1:
            first = joined.pop()[1]
        joined.append((home, first, last))
    return joined
