"""A row's locks from several columns, such as one for normal points and one for reverse, as one cell."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from interlock.errors import quoted
from interlock.readers.cells.notation import Bracket, If, NotationError, Or, Term, Terms, joined, parse, written
from interlock.readers.tables.header import Column
from interlock.station.table import Cell, Finding, column_letter


class LockCell(NamedTuple):
    cell: Cell
    column: int
    header: tuple[Column, ...]


class LockColumns:
    """It is given every cell of locks first, since what one column means depends on what the others hold."""

    def __init__(self, cells: Iterable[LockCell], points: Collection[str]) -> None:
        self._points = points
        self._with_points: dict[tuple[Column, ...], set[int]] = {}
        for each in (each for each in cells if _is_divided(each) and self._bare_points(each)):
            self._with_points.setdefault(each.header, set()).add(each.column)

    def text(self, cells: Iterable[LockCell]) -> tuple[str, list[Finding]]:
        """In the notation of a single column, and the errors of the cells that cannot be put so."""
        texts, errors = [], []
        for each in cells:
            try:
                texts.append(self._text(each))
            except NotationError as error:
                texts.append(each.cell.text)
                errors.append(Finding("error", each.cell.place, str(error)))
        return joined(texts), errors

    def _text(self, lock: LockCell) -> str:
        position = lock.header[lock.column].position
        if position == "reverse" and (terms := _terms(lock)):
            return written(tuple(map(self._reversed, terms)))
        if position == "normal":
            for name in (name for name, bracketed in _names(_terms(lock)) if bracketed and name in self._points):
                raise NotationError(f"the brackets say that points {name} are reverse, and the header says normal.")
        elif _is_divided(lock) and (points := self._bare_points(lock)) and (doubt := self._doubt(lock)):
            cure = "Head the columns 'locks normal' and 'locks reverse', or put all points in one, as 21 (22)."
            raise NotationError(f"are points {points[0]} normal or reverse? {doubt}. {cure}")
        return lock.cell.text

    def _doubt(self, lock: LockCell) -> str:
        """Why a column that does not say which way its points lie cannot be taken to mean normal."""
        own, others = lock.header[lock.column], sorted(self._with_points[lock.header] - {lock.column})
        if own.unread:
            return f"The header's {quoted(own.unread)} is not understood"
        if not own.title and any(each.position or each.unread for each in lock.header if each.role == "locks"):
            return "Another column of locks has a header of its own, and this one has none"
        for other in (each for each in others if lock.header[each].position != "reverse"):
            return f"Column {column_letter(other)} holds points too, and this column's header does not say which way"
        return ""

    def _reversed(self, term: Term) -> Term:
        """A condition is written as in any column."""
        match term:
            case If(subject, condition):
                return If(tuple(map(self._reversed, subject)), condition)
            case Or(one, other):
                return Or(tuple(map(self._reversed, one)), tuple(map(self._reversed, other)))
            case Bracket("{", inner) | Bracket("(", (If() | Or() | Bracket("{"),) as inner):
                return Bracket("{", tuple(map(self._reversed, inner)))
            case str() if term not in self._points:
                cure = f"Give it a row, or move it to another column, or write ({term}) if it must be set."
                raise NotationError(f"{quoted(term)} stands under reverse, but is not known as points. {cure}")
            case str():
                return Bracket("(", (term,))
        return term

    def _bare_points(self, lock: LockCell) -> list[str]:
        return [name for name, bracketed in _names(_terms(lock)) if not bracketed and name in self._points]


def _is_divided(lock: LockCell) -> bool:
    return sum(each.role == "locks" for each in lock.header) > 1


def _terms(lock: LockCell) -> Terms:
    """A cell that cannot be parsed gets its error when the row is read."""
    with suppress(NotationError):
        return parse(lock.cell.text)
    return ()


def _names(terms: Terms, *, bracketed: bool = False) -> Iterator[tuple[str, bool]]:
    """The names that are ours and stand in no condition, each with whether it is in round brackets."""
    for term in terms:
        match term:
            case If(inner, _) | Bracket("{", inner) | Bracket("(", (If() | Or() | Bracket("{"),) as inner):
                yield from _names(inner, bracketed=bracketed)
            case Or(one, other):
                yield from _names(one + other, bracketed=bracketed)
            case Bracket("(", inner):
                yield from _names(inner, bracketed=True)
            case str():
                yield term, bracketed
