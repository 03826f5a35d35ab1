"""The referee's eye on the signals: none may show proceed into danger for more than a moment."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Final

from interlock.station.layout import OTHER_SIDE, Layout, Path, Piece
from io_sim.railway import Railway

PROCEED_GRACE_MS: Final = 1000

Unchecked = Mapping[tuple[str, str], Collection[str]]
"""The tracks that a signal's aspect leaves out on purpose, which the rails cannot show."""


class SignalWatch:
    def __init__(
        self, railway: Railway, layout: Layout, unchecked: Unchecked, judged: Sequence[str], near: Sequence[str] = ()
    ) -> None:
        """`near` gives the other signals whose paths can meet those of the judged ones."""
        self.wrong: dict[str, tuple[int, str]] = {}  # by signal: since when, and why
        self._railway, self._layout, self._unchecked = railway, layout, unchecked
        self._judged, self._near = judged, near
        self._told: set[str] = set()

    def review(self, ms: int) -> None:
        """Needed whenever anything near them has changed."""
        self.wrong = {signal: (self.wrong.get(signal, (ms, ""))[0], why) for signal, why in self._wrong_proceeds()}
        self._told &= self.wrong.keys()

    def overdue(self, ms: int) -> Iterator[str]:
        for signal, (since, why) in self.wrong.items():
            if ms - since > PROCEED_GRACE_MS and signal not in self._told:
                self._told.add(signal)
                yield f"signal {signal} shows proceed {why}"

    def _wrong_proceeds(self) -> Iterator[tuple[str, str]]:
        railway = self._railway
        judged = [signal for signal in self._judged if railway.aspects[signal] != "stop"]
        near = [signal for signal in self._near if judged and railway.aspects[signal] != "stop"]
        paths = {signal: railway.path_from(signal) for signal in judged + near}
        users: dict[object, list[str]] = {}
        for signal, path in paths.items():
            for piece in path.pieces:
                users.setdefault(piece, []).append(signal)
        for signal in judged:
            path = paths[signal]
            bad = [each.points for each in path.turnouts if each.leg is None or each.leg != railway.lie(each.points)]
            sharing = [
                other
                for piece in path.pieces
                for met in (piece, *self._layout.crossing.get(piece, ()))
                for other in users.get(met, ())
                if other != signal and (met is not piece or not self._in_line(signal, other))
            ]
            if track := self._occupied(signal, path):
                yield signal, f"into track {track}, which is occupied"
            elif bad:
                yield signal, f"over points {bad[0]}, which do not lie correctly"
            elif sharing:
                yield signal, f"into the same path as signal {sharing[0]}"
            elif road := railway.obstructed(path, self._layout.posts[signal].facing):
                yield signal, f"over crossing {road}, on which there is an obstacle"

    def _in_line(self, one: str, other: str) -> bool:
        """A main route and a shunt signal that stands along it: a through route and its part."""
        its, others = self._layout.posts[one], self._layout.posts[other]
        return its != others and its.facing == others.facing and not self._layout.shunting.isdisjoint((one, other))

    def _occupied(self, signal: str, path: Path) -> str | None:
        post = self._layout.posts[signal]
        behind = self._layout.leaving(post.joint, OTHER_SIDE[post.facing])
        aspect = self._railway.aspects[signal]
        pieces = [each for each in path.pieces if each.track not in self._unchecked.get((signal, aspect), ())]
        if aspect == "call-on":
            # It may lead up to another train, but only beyond the last points.
            over = {self._layout.track_over(each.machine) for each in path.turnouts}
            pieces = [each for each in pieces if each.track in over]
        for piece in pieces:
            for crossing in filter(self._is_under_train, self._layout.crossing.get(piece, ())):
                return crossing.track
            # Where a signal stands within a track circuit, the train that waits at it is not in its path.
            shared = behind is not None and behind.track == piece.track
            if self._is_under_train(piece) if shared else piece.track in self._railway.occupied:
                return piece.track
        return None

    def _is_under_train(self, piece: Piece) -> bool:
        return any(piece is each for train in self._railway.trains for each, _ in train.pieces)
