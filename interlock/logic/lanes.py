"""The equations for many copies of the logic at once. Only indices go into the source, never a user's name.

A row is one integer for one relay, or for one bit of a timer's count. Its bit n belongs to copy n, which is a lane.
Integers are signed and endless, so all the lanes above the highest in use run the fault-free logic. Hence a row's
sign is its fault-free value, and a row in which no lane differs is 0 or -1, which costs next to nothing.
"""

from collections.abc import Callable, Iterator
from typing import Any as Anything

from interlock.logic.circuit import All, Any, Equation, Expr, Guard, Not, Relay, contacts
from interlock.logic.codegen import BLOCK
from interlock.logic.program import Program

_CHAIN = 16  # Python's compiler recurses once for each operator in a chain


class Lanes:
    """Holds no state. A relay's row has the index of its bit in the image, and the timers' counts follow."""

    def __init__(self, program: Program) -> None:
        self._map = program.map
        self._size = 8 * program.map.relay_bytes
        self._counts: dict[str, range] = {}  # the lowest bit first
        for relay, delay in program.map.timers.items():
            self._counts[relay] = range(self._size, self._size + delay.bit_length())
            self._size += delay.bit_length()
        equations = program.circuit.equations
        self._runs = [self._compile(equations[start : start + BLOCK]) for start in range(0, len(equations), BLOCK)]

    def spread(self, image: bytes) -> list[int]:
        """The rows with this image in every lane."""
        rows = _rows_of(image[: self._map.relay_bytes])
        counts = self._map.counts.unpack_from(image, self._map.relay_bytes)
        for count, places in zip(counts, self._counts.values(), strict=True):
            rows += [-(count >> bit & 1) for bit in range(len(places))]
        return rows

    def step(self, rows: list[int], inputs: bytes) -> None:
        """One cycle, in place, with the same inputs in every lane."""
        rows[: 8 * len(inputs)] = _rows_of(inputs)
        for run in self._runs:
            run(rows)

    def _compile(self, equations: list[Equation]) -> Callable[[list[int]], None]:
        source = "\n ".join(["def run(r):", *(line for each in equations for line in self._lines(each))])
        names: dict[str, Anything] = {}
        exec(compile(source, "<relay equations in lanes>", "exec"), names)
        run: Callable[[list[int]], None] = names["run"]
        return run

    def _lines(self, equation: Equation) -> Iterator[str]:
        relay, condition = f"r[{self._map.bits[equation.relay]}]", self._python(equation.expr, Any)
        if not equation.delay:
            yield f"{relay}={condition}"
            return
        count = [f"r[{place}]" for place in self._counts[equation.relay]]
        # A count stops at its delay, so it is there as soon as it has all of the delay's ones.
        full = "&".join(row for bit, row in enumerate(count) if equation.delay >> bit & 1)
        yield f"if c:={condition}:"
        yield f" {relay}=up=c&{full};carry=c^up"
        yield from (f" t={row};{row}=(t^carry)&c;carry&=t" for row in count)
        yield f"else:{relay}={'='.join(count)}=0"

    def _python(self, expr: Expr, within: type[Expr]) -> str:
        while type(expr) is Guard:
            expr = expr.term
        if type(expr) is Relay:
            return f"r[{self._map.bits[expr.name]}]"
        if type(expr) is Not:
            return "~" + self._python(expr.term, Not)
        assert type(expr) is All or type(expr) is Any
        kind, sign = type(expr), "&" if type(expr) is All else "|"
        terms = [self._python(term, kind) for term in expr.terms] or ["-1" if kind is All else "0"]
        while len(terms) > _CHAIN:
            terms = [f"({sign.join(terms[start : start + _CHAIN])})" for start in range(0, len(terms), _CHAIN)]
        return sign.join(terms) if within in (Any, kind) else f"({sign.join(terms)})"


def remembered(program: Program) -> set[str]:
    """The relays whose last value some equation reads. The next cycle overwrites any other before it is read."""
    order = program.order
    return {
        name
        for place, equation in enumerate(program.circuit.equations)
        for name in contacts(equation.expr)
        if order.get(name, -1) >= place
    }


def differences(rows: list[int]) -> dict[int, int]:
    """For each row that has any, the lanes that differ from the fault-free logic."""
    return {index: row if row > 0 else ~row for index, row in enumerate(rows) if row and row != -1}


def each_lane(lanes: int) -> Iterator[int]:
    """In rising order. Searching text takes one pass, where clearing bit after bit would copy the integer each time."""
    digits = bin(lanes)[:1:-1]
    lane = digits.find("1")
    while lane >= 0:
        yield lane
        lane = digits.find("1", lane + 1)


_BYTE_ROWS = [[-(byte >> 7 - bit & 1) for bit in range(8)] for byte in range(256)]


def _rows_of(data: bytes) -> list[int]:
    rows: list[int] = []
    for byte in data:
        rows += _BYTE_ROWS[byte]
    return rows
