"""The second program of a block unit."""

from collections import Counter
from collections.abc import Callable, Iterator
from copy import copy

from interlock.line.model import Unit
from interlock.matrix.bits import Index, ones
from interlock.matrix.line.ends import agreed_way
from interlock.matrix.line.roads import Roads, RoadWatch
from interlock.matrix.program import Refusal
from interlock.matrix.wires import TRACK_SAMPLES, Masks, changed, debounced, fewest_cycles, sampled, wires_of
from interlock.station.block_ends import SETTLE_MS
from interlock.station.layout import OTHER_SIDE

_SIDES = tuple(OTHER_SIDE)


class UnitMatrices:
    """Immutable. A row for each signal, and a column for each track."""

    def __init__(self, unit: Unit, cycle_ms: int) -> None:
        self.unit, self.itself = unit, Index([unit.name])
        self.tracks, self.signals = Index(unit.read_tracks), Index(each.name for each in unit.signals)
        self.sides = Index(f"{unit.name}.{each}" for each in _SIDES)
        self.own = self.tracks.mask(unit.tracks)
        self.beyond = tuple(self.tracks.mask(each.beyond) for each in unit.signals)
        self.roads = Roads(unit.crossings, self.tracks, Index(()), cycle_ms)
        self.every_road = Index([*self.roads.index.names, *unit.roads_beyond])
        self.roads_beyond = tuple(self.every_road.mask(each.roads) for each in unit.signals)
        self.settle = fewest_cycles(SETTLE_MS, cycle_ms) - (TRACK_SAMPLES - 1)
        self.wires = wires_of(
            (self.tracks, ".IN", ("TR",)),
            (self.itself, ".IN", ("AXLE", "AXR")),
            (self.itself, "", ("BOR", "BSR")),
            (self.sides, "", ("FAKR", "FBKR", "FOR", "DIR")),
            (self.signals, ".IN", ("YECR", "GECR")),
            (self.signals, "", ("NHR", "NAR", "HR", "DR", "UNR")),
            *self.roads.kinds,
            (self.every_road, ".IN", ("XCR", "XSR")),
        )

    def __deepcopy__(self, memo: object) -> "UnitMatrices":
        return self


class UnitCheck:
    """All the mutable state. A refusal stands until a new one is started."""

    def __init__(self, matrices: UnitMatrices, *, warm: bool) -> None:
        self._matrices, self._roads = matrices, RoadWatch(matrices.roads, warm=warm)
        self._names: tuple[frozenset[str], frozenset[str]] = frozenset(), frozenset()
        self._read: Masks = Counter()
        self._inputs: Masks = Counter()
        self._outputs: Masks = Counter()
        self._samples: tuple[Masks, ...] = () if warm else (Counter(),)
        self._clear_from: int | None = -matrices.settle if warm else None
        self._now, self._busy_until = -1, TRACK_SAMPLES
        self._shown = matrices.signals.every if warm else 0  # the signals that showed proceed in the last cycle
        self._due: list[int] = []
        self._refusal: Refusal | None = None

    def __deepcopy__(self, memo: object) -> "UnitCheck":
        twin = copy(self)
        twin._roads = self._roads.copy()
        return twin

    def step(self, inputs: frozenset[str], outputs: frozenset[str]) -> Refusal | None:
        """Takes one cycle's raw inputs and the outputs asked for, each as the names of those that are 1."""
        self._now += 1
        if (inputs, outputs) != self._names:
            wires = self._matrices.wires
            self._read = changed(wires, self._read, inputs ^ self._names[0])
            self._outputs = changed(wires, self._outputs, outputs ^ self._names[1])
            self._names, self._busy_until = (inputs, outputs), self._now + TRACK_SAMPLES
        if self._refusal is None and (self._now <= self._busy_until or self._now in self._due):
            self._work(self._now)
        return self._refusal

    def _work(self, now: int) -> None:
        self._samples = sampled(self._samples, self._read)
        self._inputs = debounced(self._samples)
        self._roads.follow(now, self._inputs, self._outputs)
        self._due = self._roads.due
        if self._block_in_use() or any(map(self._occupied, self._matrices.beyond)):
            self._clear_from = None
        elif self._clear_from is None:
            self._clear_from = now
        self._refusal = next(self._refusals(), None)
        self._shown = self._outputs["HR"]

    def _refusals(self) -> Iterator[Refusal]:
        matrices = self._matrices
        checks: tuple[tuple[str, Index, Callable[[int], str]], ...] = (
            ("DIR", matrices.sides, lambda place: self._against_way(_SIDES[place])),
            ("BOR", matrices.itself, lambda _: self._block_in_use()),
            ("BSR", matrices.itself, lambda _: self._against_settled()),
            ("HR", matrices.signals, self._against_proceed),
            ("DR", matrices.signals, self._against_clear),
            ("UNR", matrices.signals, lambda place: "" if self._is_up("NAR", place) else "a train may be near"),
            ("XOR", matrices.roads.index, lambda place: self._roads.against_open(place, lambda _: True)),
        )
        for kind, owners, against in checks:
            for place in ones(self._outputs[kind]):
                if reason := against(place):
                    yield Refusal(f"{owners.names[place]}.{kind}", reason)

    def _is_up(self, kind: str, place: int = 0) -> bool:
        return bool(self._inputs[kind] >> place & 1)

    def _occupied(self, tracks: int) -> str:
        found = tracks & ~self._inputs["TR"]
        return f"track {self._matrices.tracks.first(found)} is occupied" if found else ""

    def _block_in_use(self) -> str:
        if self._is_up("AXLE"):
            return "" if self._is_up("AXR") else "its axle counter does not read clear"
        return self._occupied(self._matrices.own)

    def _against_way(self, way: str) -> str:
        left, right = ((self._is_up("FAKR", place), self._is_up("FBKR", place)) for place in range(2))
        return "" if agreed_way(left, right) == way else f"the stations do not agree on the direction to the {way}"

    def _against_settled(self) -> str:
        if self._clear_from is None or self._now - self._clear_from < self._matrices.settle:
            return f"what it protects has not been clear for {SETTLE_MS // 1000} s"
        return ""

    def _against_proceed(self, place: int) -> str:
        matrices, facing = self._matrices, self._matrices.unit.signals[place].facing
        lamp, contact = ("green", "GECR") if self._outputs["DR"] >> place & 1 else ("yellow", "YECR")
        return (
            self._against_way(facing)
            or self._block_in_use()
            or self._occupied(matrices.beyond[place])
            or ("" if self._inputs["FOR"] == matrices.sides.every else "a station's key is not out")
            or self._roads.against_block_signal(OTHER_SIDE[facing], clears=not self._shown >> place & 1)
            or self._unfit(matrices.roads_beyond[place])
            or ("" if self._is_up(contact, place) else f"its {lamp} lamp has failed")
        )

    def _unfit(self, roads: int) -> str:
        """The next station's crossings, of which it knows only these two contacts."""
        found = roads & (~self._inputs["XCR"] | self._inputs["XSR"])
        return f"crossing {self._matrices.every_road.first(found)} has an obstacle, or does not warn" if found else ""

    def _against_clear(self, place: int) -> str:
        if not self._outputs["HR"] >> place & 1:
            return "its signal is at stop"
        return "" if self._is_up("NHR", place) else "the next signal does not allow clear"
