"""A row of a matrix is a whole number, with one bit for each thing of a kind."""

from collections.abc import Iterable, Iterator


def ones(mask: int) -> Iterator[int]:
    """The places of the bits that are 1, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def union(masks: Iterable[int]) -> int:
    total = 0
    for mask in masks:
        total |= mask
    return total


class Index:
    """The things of one kind, in the order of their bits."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(names)
        self.place = {name: place for place, name in enumerate(self.names)}
        self.every = (1 << len(self.names)) - 1

    def bit(self, name: str) -> int:
        return 1 << self.place[name]

    def mask(self, names: Iterable[str]) -> int:
        return union(map(self.bit, names))

    def first(self, mask: int) -> str:
        return self.names[next(ones(mask))]

    def columns(self, rows: Iterable[int]) -> tuple[int, ...]:
        """Turns a matrix over: for each of these things, the rows that have it."""
        columns = [0] * len(self.names)
        for number, row in enumerate(rows):
            for place in ones(row):
                columns[place] |= 1 << number
        return tuple(columns)
