"""Trains as lines. One is placed again only when its last place, speed and acceleration would put it wrong."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from interlock.station.layout import Layout, Piece
from io_sim.train import Train
from scenarios.journal.lines import Line
from scenarios.journal.scene import reckon

_ASTRAY_M, _ASTRAY_M_S = 1.0, 0.25


@dataclass(slots=True)
class _Placed:
    line: Line
    pieces: deque[tuple[Piece, float]]
    speed: float  # in the last cycle
    steady: bool  # it has kept its speed since the line, and the line says so


class TrainPlaces:
    def __init__(self, layout: Layout | None, cycle_ms: int) -> None:
        self._numbers = {piece: number for number, piece in enumerate(layout.pieces if layout else ())}
        self._cycle_s = cycle_ms / 1000
        self._placed: dict[Train, _Placed] = {}

    def observe(self, t: float, trains: Sequence[Train], lines: list[Line]) -> None:
        for train in trains:
            last = self._placed.get(train)
            if last is None:
                self._placed = {each: self._placed[each] for each in trains if each in self._placed}
            elif train.pieces == last.pieces and train.heading == last.line["heading"]:
                if last.steady and train.speed == last.speed:
                    continue
                head, speed = reckon(last.line, t)
                if abs(head - train.head) <= _ASTRAY_M and abs(speed - train.speed) <= _ASTRAY_M_S * bool(train.speed):
                    last.speed, last.steady = train.speed, False
                    continue
            lines.append(self._place(t, train, (train.speed - last.speed) / self._cycle_s if last else 0.0))

    def _place(self, t: float, train: Train, acceleration: float) -> Line:
        line = {
            "type": "train",
            "t": t,
            "name": train.working.name,
            "heading": train.heading,
            "length": train.working.length,
            "pieces": [[self._numbers[piece], round(begins, 2)] for piece, begins in train.pieces],
            "head": round(train.head, 2),
            "speed": round(train.speed, 5),
            "acceleration": round(acceleration, 3) if train.speed else 0.0,
        }
        self._placed[train] = _Placed(line, train.pieces.copy(), train.speed, steady=not line["acceleration"])
        return line
