"""The rails: pieces of track, the joints and point machines between them, and the way ahead from any piece."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

Side = Literal["left", "right"]
Position = Literal["normal", "reverse"]

OTHER_SIDE: Mapping[Side, Side] = {"left": "right", "right": "left"}
OTHER_POSITION: Mapping[Position, Position] = {"normal": "reverse", "reverse": "normal"}
LEGS: Mapping[Position, str] = {"normal": ".N", "reverse": ".R"}


@dataclass(frozen=True)
class Piece:
    left: str
    right: str
    track: str
    metres: float

    def end(self, side: Side) -> str:
        return self.left if side == "left" else self.right


@dataclass(frozen=True)
class Post:
    """Where a signal stands, and the way that its trains travel."""

    joint: str
    facing: Side


@dataclass(frozen=True)
class Turnout:
    """One point machine as a path crosses it."""

    machine: str
    points: str
    leg: Position | None  # None where the points face the train and lie neither way
    metres: float  # from the start of the path


@dataclass(frozen=True)
class Path:
    """The way ahead as far as the next signal, the edge of the station, a buffer stop or points that lie no way."""

    pieces: tuple[Piece, ...]
    turnouts: tuple[Turnout, ...]
    ends_at: Literal["signal", "entry", "buffer", "points", "circle"]
    end: str  # of several signals on one post, the main one
    metres: float

    @cached_property
    def tracks(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(piece.track for piece in self.pieces))


Lie = Callable[[str], Position | None]
"""How the points of a given name lie."""


@dataclass(frozen=True)
class Layout:
    pieces: tuple[Piece, ...]
    entries: tuple[str, ...]
    machines: Mapping[str, str]  # machine -> the points that work it
    posts: Mapping[str, Post]  # by signal, the main signals first
    shunting: frozenset[str] = frozenset()  # the signals that bind shunting moves only
    diamonds: tuple[tuple[Piece, Piece], ...] = ()  # pieces that cross at their middles
    _leaving: dict[tuple[str, Side], Piece] = field(default_factory=dict, compare=False, repr=False)
    _legs: dict[str, tuple[str, Position]] = field(default_factory=dict, compare=False, repr=False)
    _signals: dict[tuple[str, Side], tuple[str, ...]] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        for piece in self.pieces:
            self._leaving[piece.left, "right"] = self._leaving[piece.right, "left"] = piece
        for machine in self.machines:
            self._legs.update({machine + suffix: (machine, leg) for leg, suffix in LEGS.items()})
        for signal, post in self.posts.items():
            self._signals[post.joint, post.facing] = (*self._signals.get((post.joint, post.facing), ()), signal)

    def __deepcopy__(self, memo: object) -> "Layout":
        return self

    def leaving(self, end: str, heading: Side) -> Piece | None:
        """The piece that runs from this end in this direction."""
        return self._leaving.get((end, heading))

    def signal_at(self, end: str, heading: Side, *, shunting: bool) -> str | None:
        """The signal that binds a move here. A train that runs on a main aspect passes shunt signals by."""
        signals = self._signals.get((end, heading))
        return signals[0] if signals and (shunting or signals[0] not in self.shunting) else None

    def on_post_with(self, signal: str) -> tuple[str, ...]:
        """All the signals on its post."""
        post = self.posts[signal]
        return self._signals[post.joint, post.facing]

    @cached_property
    def crossing(self) -> Mapping[Piece, list[Piece]]:
        """For each piece in a diamond, those that cross it."""
        crossing: dict[Piece, list[Piece]] = {}
        for one, other in self.diamonds:
            crossing.setdefault(one, []).append(other)
            crossing.setdefault(other, []).append(one)
        return crossing

    @cached_property
    def tracks(self) -> Mapping[str, list[Piece]]:
        """The pieces of each track circuit."""
        tracks: dict[str, list[Piece]] = {}
        for piece in self.pieces:
            tracks.setdefault(piece.track, []).append(piece)
        return tracks

    @cached_property
    def ends(self) -> Mapping[str, list[str]]:
        """The machines of each set of points."""
        ends: dict[str, list[str]] = {}
        for machine, points in self.machines.items():
            ends.setdefault(points, []).append(machine)
        return ends

    @cached_property
    def roads(self) -> Mapping[str, list[list[Piece]]]:
        """Each track circuit's pieces, in groups that join. With more than one group, it covers a crossing."""
        roads: dict[str, list[list[Piece]]] = {track: [] for track in self.tracks}
        seen: set[Piece] = set()
        for first in self.pieces:
            if first not in seen:
                seen.add(first)
                road = [first]
                for piece in road:
                    road += (
                        more := [each for each in self.beside(piece) if each.track == first.track and each not in seen]
                    )
                    seen.update(more)
                roads[first.track].append(road)
        return roads

    def beside(self, piece: Piece) -> list[Piece]:
        """The pieces that share a joint or a machine with it."""
        found: list[Piece] = []
        for side in OTHER_SIDE:
            end = piece.end(side)
            machine = self._legs[end][0] if end in self._legs else end
            if machine in self.machines:
                found += self.pieces_at(machine)
            elif onward := self.leaving(end, side):
                found.append(onward)
        return [each for each in dict.fromkeys(found) if each != piece]

    def plain_line(self, piece: Piece, heading: Side) -> Iterator[tuple[Piece, tuple[str, Position] | None]]:
        """From a piece as far as the next machine. The last comes with the leg by which it joins that, if any."""
        for _ in self.pieces:
            ways = self.onward(piece.end(heading), heading)
            yield piece, ways[0][1] if len(ways) == 1 else None
            if len(ways) != 1 or ways[0][1]:
                return
            piece = ways[0][0]

    def inward(self, entry: str) -> Side:
        return "right" if self.leaving(entry, "right") else "left"

    def cross(self, end: str, heading: Side, lie: Lie) -> tuple[Piece | None, str | None, Position | None]:
        """What a train finds beyond an end: the next piece, and the machine and leg that it crosses, if any."""
        if end in self._legs:
            machine, leg = self._legs[end]
            return self.leaving(machine, heading), machine, leg
        if end in self.machines:
            position = lie(self.machines[end])
            return (self.leaving(end + LEGS[position], heading) if position else None), end, position
        return self.leaving(end, heading), None, None

    def onward(self, end: str, heading: Side) -> list[tuple[Piece, tuple[str, Position] | None]]:
        """Every piece that can come after an end, with the machine and the leg that lead to it."""
        ways: list[tuple[Piece, tuple[str, Position] | None]] = []
        lies: tuple[Lie, Lie] = (lambda _: "normal", lambda _: "reverse")
        for lie in lies if end in self.machines else lies[:1]:
            piece, machine, leg = self.cross(end, heading, lie)
            if piece:
                ways.append((piece, (machine, leg) if machine and leg else None))
        return ways

    def path(self, end: str, heading: Side, lie: Lie, *, shunting: bool) -> Path:
        """The way on from an end. A signal that stands at that very end is already behind."""
        pieces: list[Piece] = []
        turnouts: list[Turnout] = []
        metres = 0.0
        ends_at: Literal["signal", "entry", "buffer", "points", "circle"] = "circle"
        for _ in range(len(self.pieces) + 1):
            piece, machine, leg = self.cross(end, heading, lie)
            if machine:
                turnouts.append(Turnout(machine, self.machines[machine], leg, metres))
            if piece is None:
                ends_at = "points" if machine else "entry" if end in self.entries else "buffer"
                break
            pieces.append(piece)
            metres += piece.metres
            end = piece.end(heading)
            if signal := self.signal_at(end, heading, shunting=shunting):
                ends_at, end = "signal", signal
                break
        return Path(tuple(pieces), tuple(turnouts), ends_at, end, metres)

    def path_from(self, signal: str, lie: Lie, *, shunting: bool = False) -> Path:
        post = self.posts[signal]
        return self.path(post.joint, post.facing, lie, shunting=shunting or signal in self.shunting)

    def room(self, end: str, heading: Side) -> float:
        """The length of plain line from an end to the first track circuit that holds points, to the first main
        signal for this heading, or to the line's end."""
        metres = 0.0
        for _ in self.pieces:
            piece, machine, _leg = self.cross(end, heading, lambda _: None)
            if machine or piece is None or piece.track in self._points_tracks:
                break
            metres, end = metres + piece.metres, piece.end(heading)
            if self.signal_at(end, heading, shunting=False):
                break
        return metres

    @cached_property
    def _points_tracks(self) -> set[str]:
        return set(map(self.track_over, self.machines))

    def pieces_at(self, machine: str) -> Iterator[Piece]:
        """The toe's piece, then the normal and the reverse leg's."""
        for end in (machine, *(machine + suffix for suffix in LEGS.values())):
            yield self._leaving.get((end, "left")) or self._leaving[end, "right"]

    def track_over(self, machine: str) -> str:
        """The track circuit over the blades: the one that both legs share, or else the toe's."""
        return Counter(piece.track for piece in self.pieces_at(machine)).most_common(1)[0][0]
