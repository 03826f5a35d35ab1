"""Passing over the cycles in which only timers count.

The channels have settled when all that they hold and say has repeated itself, in every cycle or in every other one.
From then on the railway and the record go on cycle by cycle, and the channels stand still: frames are numbered by
beats, which leave those cycles out. As soon as anything could change, their timers are moved on and they run again.
"""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from channels.vital.processor.channel import COMPUTING, Channel
from channels.vital.processor.coded import CodedChannel
from channels.vital.processor.modes import Mode
from channels.wire.endpoint import Endpoint
from channels.wire.nodes import EACH
from channels.wire.payloads import WINDOW
from interlock.logic.image import ImageMap
from scenarios.failover.symptoms import Symptom
from scenarios.faults.rig import Rig
from scenarios.field.field import Field
from scenarios.files.scenario import Scenario


class _Seen(NamedTuple):
    """One cycle that really ran."""

    state: tuple[object, ...]  # all but the timers
    images: list[bytes]  # of the channels that compute
    counts: list[dict[str, int]]  # of threats, at each node
    symptoms: list[Symptom]


class Timers:
    """Those that run in an image, found by holding it against the one of two cycles before."""

    def __init__(self, where: ImageMap, before: bytes, now: bytes) -> None:
        self._where = where
        counts, earlier = (where.counts.unpack_from(image, where.relay_bytes) for image in (now, before))
        self._running = (
            [index for index, count in enumerate(counts) if count != earlier[index]] if before != now else []
        )
        delays = where.delays
        self.cycles_left = min(
            (delays[each] - counts[each] if counts[each] - earlier[each] == 2 else 0 for each in self._running),
            default=2**31,
        )

    def move_on(self, counts: list[int], cycles: int) -> list[int]:
        for index in self._running:
            counts[index] = min(counts[index] + cycles, self._where.delays[index])
        return counts

    def moved_on(self, image: bytes, cycles: int) -> bytes:
        if not self._running:
            return image
        where = self._where
        counts = self.move_on(list(where.counts.unpack_from(image, where.relay_bytes)), cycles)
        return image[: where.relay_bytes] + where.counts.pack(*counts) + image[where.size :]


class Coasting:
    def __init__(self, scenario: Scenario, field: Field, rigs: Sequence[Rig], *, recorded: bool) -> None:
        """A journal holds every change of a relay or a counter, so a `recorded` run passes over none."""
        self._recorded = recorded
        self.settled: tuple[object, ...] | None = None  # what repeats, in even and in odd cycles
        self.until = -1  # the last cycle that can be passed over
        self._scenario, self._field, self._rigs = scenario, field, rigs
        self._seen: deque[_Seen] = deque(maxlen=WINDOW)
        self._frame: tuple[object, ...] = ()
        self._timers: list[Timers] = []
        self._owed = 0

    def coasts(self, cycle: int) -> bool:
        if cycle > self.until or not self._field.is_quiet(cycle):
            return False
        self._field.coast(self._seen[self._owed % 2 - 2].symptoms)
        self._owed += 1
        return True

    def land(self, cycle: int) -> range:
        """Moves the channels on. Returns the last cycles, which they must still run to come out in step."""
        if not self._owed:
            return range(0)
        before, other, last = self._seen[-3], self._seen[-2], self._seen[-1]
        counting = before.counts != last.counts
        real = min(self._owed, self._owed % 2 + 2 * counting) if counting or other.state != last.state else 0
        cycles, self._owed = self._owed - real, 0
        self._field.coasted += cycles
        self._field.links.postpone(cycles)
        for rig in self._awake():
            rig.links.postpone(cycles)
        for channel, timers in zip(self._computing(), self._timers, strict=True):
            self._move_on(channel, timers, cycles, cycle - real)
        for endpoint, earlier, now in zip(self._endpoints(), before.counts, last.counts, strict=True):
            for threat in now if counting else ():
                endpoint.count(threat, (now[threat] - earlier[threat]) * cycles // 2)
        self._seen.clear()
        return range(cycle - real, cycle)

    def watch(self, cycle: int) -> None:
        field, seen, where = self._field, self._seen, self._scenario.program.map
        stage, beat = field.stage, cycle - field.coasted
        self.until, self.settled = -1, None
        frame = field.reading, stage.outputs, field.injector.orders, stage.state, tuple(stage.membership.standing)
        if frame != self._frame or not field.settled:
            seen.clear()
            self._frame = frame
        channels = self._computing()
        images = [each.images.get(each.image_cycle, b"") for each in channels]
        state = (
            *((beat - each.image_cycle, each.mode) for each in channels),
            *(image[: where.relay_bytes] + image[where.size :] for image in images),
            *((node, verdict[2:14]) for node, verdict in stage.verdicts.items()),
            *field.symptoms,
            field.timeline.entries,
        )
        seen.append(_Seen(state, images, [dict(each.met) for each in self._endpoints()], field.symptoms))
        if (
            len(seen) == WINDOW
            and self._repeats(seen)
            and stage.state != "starting"
            and not self._is_restless(channels, cycle)
        ):
            even, odd = seen[cycle % 2 - 2], seen[-1 - cycle % 2]
            self.settled = tuple(each.state[len(channels) * 2 : -1] for each in (even, odd))
            self._timers = [Timers(where, *pair) for pair in zip(seen[-3].images, images, strict=True)]
            self.until = min([self._scenario.last_cycle - 1, *(cycle + each.cycles_left - 1 for each in self._timers)])
            for channel in channels:
                self.until = min(self.until, self._next_test(channel))

    def _repeats(self, seen: "deque[_Seen]") -> bool:
        if self._recorded and (seen[-1].state != seen[-2].state or seen[-1].counts != seen[-3].counts):
            return False
        # The newest may have been told in the timeline already; the oldest need not have been.
        return seen[-1].state == seen[-3].state and seen[-2].state[:-1] == seen[-4].state[:-1]

    def _is_restless(self, channels: Sequence[Channel], cycle: int) -> bool:
        """Something is under way that shows nowhere yet."""
        injector = self._field.injector
        tested = channels if self._scenario.architecture.protected else ()
        watched = sum(1 << each.node for each in tested)
        return (
            any(each.mode is Mode.JOINING for each in channels)
            or any(each.self_test.has_drifted for each in tested)
            or any(
                0 < each.late_until >= cycle - WINDOW
                for each in (self._field.links, *(rig.links for rig in self._awake()))
            )
            or any(
                fault.rate < 1
                or (fault.has("creeps") and fault.channels & watched)
                or (fault.has("momentary") and fault.channels & ~injector.mute)
                for fault in injector.orders.faults
            )
        )

    def _next_test(self, channel: Channel) -> int:
        """The last cycle before a check that could find something. The second program of `diverse` is one in each."""
        if self._scenario.architecture.second_program:
            return -1
        return (
            channel.self_test.memory_due - 1
            if self._scenario.architecture.protected and channel.self_test.suspects_memory
            else 2**31
        )

    def _move_on(self, channel: Channel, timers: Timers, cycles: int, cycle: int) -> None:
        channel.images = {beat: timers.moved_on(image, cycles) for beat, image in channel.images.items()}
        if isinstance(channel, CodedChannel):
            for counts in channel.evaluator.counts:
                timers.move_on(counts, cycles)
        # The passes that fell due meanwhile would have found nothing.
        test, cycle_ms = channel.self_test, self._scenario.cycle_ms
        test.memory_due += max(-(-(cycle - test.memory_due) // test.memory_pass), 0) * test.memory_pass
        if test.clock:
            passes = (cycle - 1 - test.clock[0]) // test.clock_pass * test.clock_pass
            test.clock = test.clock[0] + passes, test.clock[1] + passes * cycle_ms

    def _awake(self) -> list[Rig]:
        injector = self._field.injector
        return [
            self._rigs[node]
            for node in EACH[0 if injector.broker_down else ~injector.mute & (1 << len(self._rigs)) - 1]
        ]

    def _computing(self) -> list[Channel]:
        return [rig.channel for rig in self._awake() if rig.channel.mode in COMPUTING]

    def _endpoints(self) -> list[Endpoint]:
        return [self._field.stage.endpoint, *(rig.channel.endpoint for rig in self._awake())]
