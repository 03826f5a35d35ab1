"""Each channel's own view of the relays and the agreed one, as lines: changes, differences and running timers."""

from collections.abc import Mapping

from channels.vital.processor.channel import COMPUTING
from channels.vital.stage.output_stage import OutputStage
from channels.wire.nodes import NAMES
from channels.wire.payloads import Verdict
from interlock.logic.program import Program
from scenarios.journal.lines import AGREED, Line

LONG_TIMER_MS = 1000
"""Shorter ones only filter inputs, and are over before anyone could watch them."""


class RelayViews:
    def __init__(self, program: Program) -> None:
        where = self._where = program.map
        self._size, self._cycle_ms = where.relay_bytes, program.circuit.cycle_ms
        self._long = [
            (index, relay, delay)
            for index, (relay, delay) in enumerate(where.timers.items())
            if delay * self._cycle_ms >= LONG_TIMER_MS
        ]
        self._told: dict[str, bytes] = {}
        self._differences: dict[str, tuple[list[str], dict[str, str]]] = {}
        self._timers: dict[str, float] = {}
        self._agreed_cycle, self._timers_due = -1, 2

    def observe(self, t: float, beat: int, stage: OutputStage, agreed: tuple[int, bytes], lines: list[Line]) -> None:
        size, told, (agreed_cycle, image) = self._size, self._told, agreed
        verdicts = {node: each for node, each in stage.verdicts.items() if each.mode in COMPUTING or each.differs}
        changes: dict[tuple[bytes, bytes], list[str]] = {}
        alike = True
        for viewer, own in [(AGREED, image)] + [(NAMES[node], verdicts[node].image) for node in sorted(verdicts)]:
            alike &= own == image
            if (now := own[:size]) != (before := told.get(viewer, b"")):
                changes.setdefault((before, now), []).append(viewer)
                told[viewer] = now
        for (before, now), viewers in changes.items():
            old, new = int.from_bytes(before), int.from_bytes(now)
            up, down = self._where.relays_in(new & ~old), self._where.relays_in(old & ~new)
            lines.append({"type": "relays", "t": t, "of": viewers, "up": up, "down": down})
            # A timer starts or stops only with its contacts, some of which read the cycle before.
            self._timers_due = 2 if viewers[0] == AGREED else self._timers_due
        if self._timers_due and agreed_cycle != self._agreed_cycle:
            self._timers_due -= 1
            self._observe_timers(t, beat - agreed_cycle, image, lines)
        self._agreed_cycle = agreed_cycle
        if self._differences or not alike:
            self._observe_differences(t, verdicts, lines)

    def _observe_timers(self, t: float, age: int, image: bytes, lines: list[Line]) -> None:
        counts = self._where.counts.unpack_from(image, self._size)
        began = {
            relay: round(t - (age + counts[index] - 1) * self._cycle_ms / 1000, 3)
            for index, relay, delay in self._long
            if counts[index] and (counts[index] < delay or not self._where.read(image, relay))
        }
        if began != self._timers:
            self._timers = began
            lines.append({"type": "timers", "t": t, "began": began})

    def _observe_differences(self, t: float, verdicts: Mapping[int, Verdict], lines: list[Line]) -> None:
        found = {NAMES[node]: each for node in sorted(verdicts) if (each := self._difference(node, verdicts))}
        for channel in sorted(found.keys() | self._differences.keys()):
            if found.get(channel) != self._differences.get(channel):
                against, relays = found.get(channel, ([], {}))
                lines.append({"type": "differs", "t": t, "channel": channel, "against": against, "relays": relays})
        self._differences = found

    def _difference(self, node: int, verdicts: Mapping[int, Verdict]) -> tuple[list[str], dict[str, str]] | None:
        """Against the largest group of other channels, unless its own group is larger."""
        where, own = self._where, verdicts[node].image[: self._where.size]
        groups: dict[bytes, list[str]] = {}
        for other in sorted(verdicts):
            if verdicts[other].image_cycle == verdicts[node].image_cycle:
                groups.setdefault(verdicts[other].image[: where.size], []).append(NAMES[other])
        with_it = groups.pop(own)
        theirs = max(groups, key=lambda image: len(groups[image]), default=None)
        if theirs is None or len(groups[theirs]) < len(with_it):
            return None
        bits = int.from_bytes(own[: self._size]) ^ int.from_bytes(theirs[: self._size])
        relays = {name: "up" if where.read(own, name) else "down" for name in where.relays_in(bits)}
        if own[self._size :] != theirs[self._size :]:
            counts = (where.counts.unpack_from(image, self._size) for image in (own, theirs))
            relays = {name: "timer" for name, a, b in zip(where.timers, *counts, strict=True) if a != b} | relays
        return (groups[theirs], relays) if relays else None
