"""From a cell's terms to what it asks for. What a name in brackets means depends on the column."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from interlock.errors import quoted
from interlock.readers.cells.names import Names, may_be_points
from interlock.readers.cells.notation import TIME, Bracket, If, NotationError, Or, Term, Terms, written
from interlock.station.needs import Either, Leaf, Lies, Need, Needs, SetBy, While

MAX_SECONDS = 3600


class Around(NamedTuple):
    """The brackets that a name stands in."""

    rounds: int = 0
    far: int = 0  # how many square or corner brackets
    corner: bool = False


Reading = Callable[[str, Around], Leaf | None]
_BARE = Around()


class Meaning:
    """`report` is told of each name that makes no sense, and the rest of the cell is still read."""

    def __init__(self, names: Names, report: Callable[[NotationError], None]) -> None:
        self._names, self._report = names, report

    def needs(self, terms: Terms, read: Reading, around: Around = _BARE) -> Needs:
        return tuple(dict.fromkeys(need for term in terms for need in self._term(term, read, around)))

    def _term(self, term: Term, read: Reading, around: Around) -> tuple[Need, ...]:
        match term:
            case If(subject, condition):
                needs = self.needs(subject, read, around)
                when = self.needs(condition, self.condition, Around(far=around.far))
                return (While(needs, when),) if when and needs else needs
            case Or(one, other):
                return (Either((self.needs(one, read, around), self.needs(other, read, around))),)
            case Bracket("{", inner) | Bracket("(", (If() | Or() | Bracket("{"),) as inner):
                return self.needs(inner, read, around)
            case Bracket("(", inner):
                return self.needs(inner, read, around._replace(rounds=around.rounds + 1))
            case Bracket(opening, inner):
                return self.needs(
                    inner, read, around._replace(far=around.far + 1, corner=around.corner or opening == "「")
                )
        try:
            leaf = read(term, around)
        except NotationError as error:
            self._report(error)
            return ()
        return (leaf,) if leaf else ()

    def condition(self, name: str, around: Around) -> Leaf | None:
        """A neighbour's is not known here, so it always holds."""
        if around.far:
            return None
        _at_most(1, name, around)
        if found := self._equipment(name, around, in_condition=True):
            return found
        if self._names.is_track(name) or (TIME.fullmatch(name) and not name.isdigit()):
            raise NotationError(f"{quoted(name)} cannot be a condition here. Name points, a route or a lever.")
        raise self._names.unknown("points or route", name)

    def locks(self, name: str, around: Around) -> Leaf | None:
        names = self._names
        _at_most(1, name, around)
        self._refuse_flank(name, around)
        if around.far:
            return names.far_track(name) if name.endswith("T") else names.far_input(name, holds=around.corner)
        found = self._equipment(name, around) or names.input(name) or names.track(name)
        if found is None:
            raise names.unknown("points or route", name)
        return found

    def signal_control(self, name: str, around: Around) -> Leaf | None:
        names = self._names
        _at_most(2, name, around)
        self._refuse_flank(name, around)
        if around.rounds == 2:
            if around.far:
                return SetBy(())
            if name in names.overlap_levers:
                return names.lever(name, bracketed=True, in_condition=False)
            if through := names.routes(name, is_set=True):
                return SetBy(through.routes)
            raise names.unknown("route or overlap lever", name)
        if around.far:
            is_lever = re.fullmatch(r"\d+[LRN]?[A-SU-Z]*", name) or (around.rounds and not name.endswith("T"))
            return names.far_input(name, holds=False) if is_lever else names.far_track(name)
        if names.is_track(name) or (
            not around.rounds and names.routes(name, is_set=False) and name not in names.points
        ):
            return self.tracks(name, around)
        return self._equipment(name, around) or names.input(name) or self.tracks(name, around)

    def tracks(self, name: str, around: Around) -> Leaf | None:
        track = self._names.far_track(name) if around.far else self._names.track(name)
        if track is None:
            raise self._names.unknown("track", name)
        return track

    def is_time(self, term: Term) -> bool:
        names = self._names
        return isinstance(term, str) and bool(TIME.fullmatch(term)) and not names.is_track(term)

    def _refuse_flank(self, name: str, around: Around) -> None:
        """Mainland Chinese tables put their own flank points in square brackets. As a neighbour's, none would lock."""
        if around.far == 1 and not around.corner and may_be_points(name, self._names.points):
            raise NotationError(
                f"square brackets mean a neighbour's, but {quoted(name)} looks like this station's points. "
                f"Write flank points as {name} or ({name}), and a neighbour's as [[{name}]]."
            )

    def _equipment(self, name: str, around: Around, *, in_condition: bool = False) -> Leaf | None:
        names, bracketed = self._names, around.rounds == 1
        if name in names.points:
            return Lies(name, "reverse" if bracketed else "normal")
        return names.routes(name, is_set=bracketed) or names.lever(name, bracketed=bracketed, in_condition=in_condition)


def milliseconds(term: Term) -> int:
    match = TIME.fullmatch(written((term,)))
    seconds = Decimal(match[1]) * (60 if (match[2] or "s")[0] in "mM分" else 1) if match else 0
    if not 0 < seconds <= MAX_SECONDS:
        raise NotationError(f"{quoted(written((term,)))} is not a time. Give up to {MAX_SECONDS} seconds, as 90s.")
    return int(seconds * 1000)


def _at_most(rounds: int, name: str, around: Around) -> None:
    if around.rounds > rounds:
        shown = "(" * around.rounds + name + ")" * around.rounds
        raise NotationError(f"{quoted(shown)} is not a form that is known here. Check the brackets and the column.")
