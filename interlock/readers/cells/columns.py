"""Reads each column of a row. A cell that is not understood becomes a finding."""

from collections.abc import Iterator
from contextlib import contextmanager

from interlock.errors import Place, quoted
from interlock.readers.cells.meaning import Around, Meaning, Reading, milliseconds
from interlock.readers.cells.names import Names
from interlock.readers.cells.notation import (
    DOUBLE_TIME,
    MAX_CELL_LENGTH,
    Bracket,
    If,
    NotationError,
    Term,
    Terms,
    doubt,
    inside,
    parse,
    written,
)
from interlock.station.model import Group, TimeLock
from interlock.station.needs import Lies, Needs, Track, plain_tracks
from interlock.station.table import Cell, Finding


class Columns:
    def __init__(self, names: Names) -> None:
        self.findings: list[Finding] = []
        self._names, self._place = names, Place("")
        self._meaning = Meaning(names, self._report)

    def locks(self, cell: Cell) -> Needs:
        terms = self._terms(cell)
        needs = self._meaning.needs(terms, self._meaning.locks)
        for term in filter(self._is_braced_points, terms):
            cause = "in a mainland Chinese table means points that are called and not locked, which is not supported"
            self._report(NotationError(f"{quoted(written((term,)))} {cause}. Take the braces off to lock them."))
        for need in needs:
            if isinstance(need, Lies) and need.position == "reverse" and Lies(need.points, "normal") in needs:
                self._report(NotationError(f"points {need.points} are wanted both normal and reverse. Keep one."))
        return needs

    def signal_control(self, cell: Cell) -> Needs:
        return self._needs(cell, self._meaning.signal_control)

    def tracks(self, cell: Cell) -> Needs:
        return self._needs(cell, self._meaning.tracks)

    def route_locking(self, cell: Cell) -> tuple[Group, ...]:
        groups: list[Group] = []
        for term in self._terms(cell):
            with self._reporting():
                groups += self._groups(term)
        # Tracks that count on a condition make no group by themselves: the train need not pass them.
        merged = [group for group in groups if group.tracks]
        for index, group in enumerate(groups):
            if group.also and not group.tracks:
                if not merged:
                    self._report(NotationError("no track here counts always. Add one that the train runs over."))
                    break
                place = max(sum(bool(each.tracks) for each in groups[:index]) - 1, 0)
                merged[place] = merged[place]._replace(also=merged[place].also + group.also)
        return tuple(merged)

    def approach_locking(self, cell: Cell) -> tuple[Needs, int | None]:
        tracks: list[Term] = []
        times: list[int] = []
        # The time is no part of a condition that stands before it.
        # A cell past the limit is left whole, so that it is refused.
        rest = Cell(DOUBLE_TIME.sub(" ", cell.text).strip(), cell.place) if len(cell.text) <= MAX_CELL_LENGTH else cell
        given = Cell(" ".join(DOUBLE_TIME.findall(cell.text)), cell.place)
        for term in (*self._terms(rest), *self._terms(given)):
            double = inside(term, "((")
            bare = double or inside(term, "(") or (term,)
            with self._reporting():
                if len(bare) == 1 and (self._meaning.is_time(bare[0]) or (double and isinstance(bare[0], str))):
                    times.append(milliseconds(bare[0]))
                else:
                    tracks.append(term)
        if len(set(times)) > 1:
            self._report(NotationError("there are two release times. Keep one."))
        return self._meaning.needs(tuple(tracks), self._meaning.tracks), max(times, default=None)

    def time_locks(self, cell: Cell) -> tuple[TimeLock, ...]:
        """On a points row: `(ET if 120s (6A))`."""
        locks: list[TimeLock] = []
        for term in map(_unwrapped, self._terms(cell)):
            with self._reporting():
                ms, condition = self._timed(term)
                if not isinstance(term, If) or ms is None:
                    raise NotationError(f"{quoted(written((term,)))} is no time lock. Write it as (AT if 120s).")
                tracks = self._timed_tracks(term)
                when = self._meaning.needs(condition, self._meaning.condition)
                locks += [TimeLock(track, ms, when) for track in tracks]
        return tuple(locks)

    def _is_braced_points(self, term: Term) -> bool:
        """Braces round points alone limit no condition and no choice, so they must mean something else."""
        names = [name for each in inside(term, "{") or () for name in inside(each, "(") or (each,)]
        return bool(names) and all(name in self._names.points for name in names)

    def _groups(self, term: Term) -> Iterator[Group]:
        double = inside(term, "((")
        frees = bool(double) and all(isinstance(each, str) for each in double or ())
        plain: list[Term] = []
        timed: list[Group] = []
        for each in map(_unwrapped, (double if frees else inside(term, "(") or inside(term, "{")) or (term,)):
            ms, condition = self._timed(each)
            if ms is None or not isinstance(each, If):
                plain.append(each)
            elif condition or (len(each.terms) > 1 and any(inside(part, "(") for part in each.terms)):
                raise NotationError(f"{quoted(written((each,)))} is not clear. Write one group as (24T if 90s).")
            else:
                timed.append(Group(self._timed_tracks(each), ms))
        needs = self._meaning.needs(tuple(plain), self._meaning.tracks, Around())
        yield Group(plain_tracks(needs), None, frees, tuple(need for need in needs if not isinstance(need, Track)))
        yield from timed

    def _timed_tracks(self, term: If) -> tuple[str, ...]:
        needs = self._meaning.needs(term.terms, self._meaning.tracks)
        if not all(isinstance(need, Track) for need in needs):
            raise NotationError(f"{quoted(written((term,)))} has a condition under its time. Write the two apart.")
        return plain_tracks(needs)

    def _timed(self, term: Term) -> tuple[int | None, Terms]:
        """The time in a condition, and the rest of it. A bare number is a time unless points have that name."""
        if not isinstance(term, If):
            return None, ()
        times = [each for each in term.condition if self._meaning.is_time(each) and each not in self._names.points]
        if len(times) > 1:
            raise NotationError(f"{quoted(written((term,)))} has two times. Keep one.")
        return milliseconds(times[0]) if times else None, tuple(each for each in term.condition if each not in times)

    def _needs(self, cell: Cell, read: Reading) -> Needs:
        return self._meaning.needs(self._terms(cell), read)

    def _terms(self, cell: Cell) -> Terms:
        self._place = cell.place
        with self._reporting():
            terms = parse(cell.text)
            if message := doubt(terms):
                self.findings.append(Finding("warning", cell.place, message))
            return terms
        return ()

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except NotationError as error:
            self._report(error)

    def _report(self, error: NotationError) -> None:
        self.findings.append(Finding("error", self._place, str(error)))


def _unwrapped(term: Term) -> Term:
    """Without the brackets that only group it."""
    while isinstance(term, Bracket) and term.opening in "({" and len(term.terms) == 1:
        term = term.terms[0]
    return term
