"""The terms on which a station sends a train into a block section, gives the direction away, or puts its key in."""

from collections.abc import Mapping
from copy import copy
from typing import NamedTuple

from interlock.matrix.bits import Index, union
from interlock.matrix.wires import TRACK_SAMPLES, Masks
from interlock.station.block_ends import SETTLE_MS, BlockEnd
from interlock.station.layout import Side
from interlock.station.model import Station

END_WIRES = ("DAKR", "DBKR", "FAKR", "FBKR", "FQR", "FOR", "FCR", "BCR", "BDR", "NHR", "DCR", "DAWR", "DBWR", "IHR")
_CONTACTS = {"DAWR": "DAKR", "DBWR": "DBKR"}


def agreed_way(one: tuple[int, int], other: tuple[int, int]) -> Side | None:
    """From the A and B contacts of the two latches. A latch that shows both, or neither, tells nothing."""
    if bool(one[0]) == bool(one[1]) or bool(other[0]) == bool(other[1]):
        return None
    return "right" if bool(one[0]) == bool(other[0]) else "left"


class EndRow(NamedTuple):
    end: BlockEnd
    routes: int
    tracks: int
    straight: int  # the routes from its home signal that a train may take at full speed
    key: int  # among the bars


def end_rows(station: Station, routes: Index, tracks: Index, bars: Index) -> tuple[EndRow, ...]:
    return tuple(
        EndRow(
            end,
            routes.mask(end.routes),
            tracks.mask(end.tracks),
            routes.mask(it.name for it in station.routes_from.get(end.home, ()) if it.is_main and it.best == "clear"),
            bars.bit(station.bars["key", name].owner),
        )
        for name, end in station.ends.items()
    )


class EndWatch:
    """Each function that begins with `against` gives the reason against an output, or nothing."""

    def __init__(self, rows: tuple[EndRow, ...], settle: int, *, warm: bool) -> None:
        """`settle` is the fewest cycles that are taken for the settling time."""
        self._rows, self._settle = rows, settle - (TRACK_SAMPLES - 1)  # it may count from the first sample
        self._now = self._routes_set = 0
        self._inputs: Masks = {}
        self._outputs: Masks = {}
        self._before: Masks = {}
        self._clear_from: Mapping[int, int] = dict.fromkeys(range(len(rows)) if warm else (), -settle)

    def copy(self) -> "EndWatch":
        return copy(self)

    def follow(self, now: int, inputs: Masks, outputs: Masks, before: Masks, routes_set: int) -> None:
        self._now, self._inputs, self._outputs, self._before = now, inputs, outputs, before
        self._routes_set = routes_set | outputs["LR"]
        clear = (place for place, row in enumerate(self._rows) if not row.tracks & ~inputs["TR"])
        self._clear_from = {place: self._clear_from.get(place, now) for place in clear}

    def against_sending(self, route: int) -> str:
        for place, row in enumerate(self._rows):
            if not row.routes & route:
                continue
            if not self._has_direction(place) or union(self._outputs[each] for each in _CONTACTS) >> place & 1:
                return f"end {row.end.name} does not have the direction"
            if not self._inputs["BDR"] >> place & 1:
                return f"the block units beyond {row.end.name} have not confirmed the direction"
            if not self._inputs["FOR"] >> place & 1:
                return f"the far station's key for {row.end.name} is not out"
        return ""

    def against_best(self, route: int) -> str:
        """For a route that ends at the first block signal."""
        for place, row in enumerate(self._rows):
            if row.routes & route and not self._inputs["NHR"] >> place & 1:
                return "the first block signal is at stop"
        return ""

    def against_free(self, place: int) -> str:
        return "it has a route into the section" if self._rows[place].routes & self._routes_set else self._train(place)

    def against_giving(self, place: int, drive: str) -> str:
        inputs, row = self._inputs, self._rows[place]
        if inputs[_CONTACTS[drive]] >> place & 1:
            return "its latch lies there already"
        if self._before[drive] >> place & 1:
            return ""  # it is being driven until it answers
        if not self._has_direction(place):
            return "it does not have the direction"
        if not row.end.home:
            return "no train can come in there"
        if not inputs["FQR"] >> place & 1:
            return "the far station has not asked for it"
        if not (inputs["OPR"] & row.key and inputs["FOR"] >> place & 1):
            return "a key is not out"
        return self.against_free(place) or self._in_use(place)

    def against_straight(self, place: int) -> str:
        shown = self._rows[place].straight & (self._outputs["HR"] | self._before["HR"])
        return "" if shown else "its home signal is not off for a straight route"

    def against_key(self, bar: int) -> str:
        """To put a key in lets staff on to the line, once the other one is in too."""
        for place, row in enumerate(self._rows):
            if row.key != bar:
                continue
            if not self._inputs["FCR"] >> place & 1:
                return "the far station has a route or a train into the section"
            return self._train(place) or self._in_use(place)
        return ""

    def _train(self, place: int) -> str:
        settled = place in self._clear_from and self._now - self._clear_from[place] >= self._settle
        return "" if settled else f"its own tracks have not been clear for {SETTLE_MS // 1000} s"

    def _in_use(self, place: int) -> str:
        return "" if self._inputs["BCR"] >> place & 1 else "a block unit does not report clear"

    def _has_direction(self, place: int) -> bool:
        own_a, own_b, far_a, far_b = (self._inputs[each] >> place & 1 for each in ("DAKR", "DBKR", "FAKR", "FBKR"))
        return agreed_way((own_a, own_b), (far_a, far_b)) == self._rows[place].end.outward
