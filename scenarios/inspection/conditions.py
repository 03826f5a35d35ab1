"""The table's conditions, taken one at a time."""

from collections.abc import Iterator
from typing import NamedTuple

from interlock.station.needs import Either, Input, LeverAt, Lies, Need, Needs, Routes, Track, While

Breakable = Track | Input | Lies


class NotApplicableError(Exception):
    """The check cannot be made on this station. It says why."""


class Break(NamedTuple):
    """One way to make a cell fail. Of alternatives, all must."""

    leaves: tuple[Breakable, ...]
    condition: Needs = ()

    def __str__(self) -> str:
        names = " and ".join(each.points if isinstance(each, Lies) else each.name for each in self.leaves)
        return f"{names} if {' '.join(map(_written, self.condition))}" if self.condition else names


def breaks(needs: Needs, *kinds: type[Breakable]) -> list[Break]:
    found = (each for each in _breaks(needs, ()) if any(isinstance(leaf, kinds) for leaf in each.leaves))
    return list(dict.fromkeys(found))


def _breaks(needs: Needs, condition: Needs) -> Iterator[Break]:
    for need in needs:
        if isinstance(need, Breakable):
            yield Break((need,), condition)
        elif isinstance(need, While):
            yield from _breaks(need.needs, condition + need.condition)
        elif isinstance(need, Either):
            firsts = [first for option in need.options if (first := next(_breaks(option, ()), None))]
            if len(firsts) == len(need.options):
                leaves = dict.fromkeys(leaf for each in firsts for leaf in each.leaves)
                yield Break(tuple(leaves), condition + tuple(part for each in firsts for part in each.condition))


def _written(need: Need) -> str:
    match need:
        case Lies(points, position):
            return points if position == "normal" else f"({points})"
        case Routes(name, _, is_set):
            return f"({name})" if is_set else name
        case LeverAt(lever, side, there):
            return f"({lever}{side})" if there else lever + side
        case Either(options):
            return " or ".join(" ".join(map(_written, each)) for each in options)
        case Track(name) | Input(name):
            return name
    return "..."
