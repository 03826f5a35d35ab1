"""What a cell of the table asks for, once its names are known."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from interlock.station.layout import Position


@dataclass(frozen=True)
class Track:
    name: str


@dataclass(frozen=True)
class Lies:
    points: str
    position: Position


@dataclass(frozen=True)
class Routes:
    """`(1R)`: one of these routes is set. `1R`: none is."""

    name: str
    routes: tuple[str, ...]
    set: bool


@dataclass(frozen=True)
class LeverAt:
    lever: str
    side: str
    set: bool = True


@dataclass(frozen=True)
class Input:
    """A plain input, or a neighbour's agreement."""

    name: str
    holds: bool = False  # `「14R」`: it is needed to leave a lever's position, and not to take it


@dataclass(frozen=True)
class SetBy:
    """`((1RA))`. A neighbour's route has no routes here."""

    routes: tuple[str, ...]


@dataclass(frozen=True)
class While:
    needs: "Needs"
    condition: "Needs"


@dataclass(frozen=True)
class Either:
    options: "tuple[Needs, ...]"


Leaf = Track | Lies | Routes | LeverAt | Input | SetBy
Need = Leaf | While | Either
Needs = tuple[Need, ...]
_Leaf = TypeVar("_Leaf", bound=Leaf)


class Terms(NamedTuple):
    """When a leaf counts."""

    condition: Needs = ()
    choice: Either | None = None  # the alternatives that it is one of
    first: bool = True  # of those


ALWAYS_COUNTS = Terms()


def uses(needs: Needs, kind: type[_Leaf], terms: Terms = ALWAYS_COUNTS) -> Iterator[tuple[_Leaf, Terms]]:
    """Every leaf of one kind, in the order written."""
    for need in needs:
        if isinstance(need, kind):
            yield need, terms
        elif isinstance(need, While):
            yield from uses(need.needs, kind, terms._replace(condition=terms.condition + need.condition))
        elif isinstance(need, Either):
            for index, option in enumerate(need.options):
                yield from uses(option, kind, Terms(terms.condition, terms.choice or need, terms.first and not index))


def mentions(needs: Needs, kind: type[_Leaf]) -> Iterator[_Leaf]:
    """Every leaf of one kind, with those in conditions."""
    for need in needs:
        if isinstance(need, kind):
            yield need
        elif isinstance(need, While):
            yield from mentions(need.needs + need.condition, kind)
        elif isinstance(need, Either):
            yield from (leaf for option in need.options for leaf in mentions(option, kind))


def has(need: Need, kind: type[Leaf]) -> bool:
    return any(True for _ in uses((need,), kind))


def split(needs: Needs, wanted: Callable[[Need], bool]) -> tuple[Needs, Needs]:
    """The needs that are wanted, and the rest. Those that share a condition each keep it."""
    chosen: list[Need] = []
    rest: list[Need] = []
    for need in needs:
        if isinstance(need, While):
            for side, part in zip((chosen, rest), split(need.needs, wanted), strict=True):
                side += [While(part, need.condition)] if part else []
        else:
            (chosen if wanted(need) else rest).append(need)
    return tuple(chosen), tuple(rest)


def plain_tracks(needs: Needs) -> tuple[str, ...]:
    """The tracks that always count."""
    return tuple(dict.fromkeys(need.name for need in needs if isinstance(need, Track)))


def all_tracks(needs: Needs) -> tuple[str, ...]:
    return tuple(dict.fromkeys(track.name for track, _ in uses(needs, Track)))


def plain_points(needs: Needs) -> dict[str, Position]:
    return {need.points: need.position for need in needs if isinstance(need, Lies)}
