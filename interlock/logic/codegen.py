"""Equations as straight-line Python. Only indices go into its source, never a user's name.

They are compiled in blocks, because Python's compiler is slow and takes gigabytes on one very long function.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from operator import itemgetter
from types import CodeType
from typing import Any as Anything

from interlock.logic.circuit import All, Any, Circuit, Equation, Expr, Guard, Not, Relay
from interlock.logic.image import ImageMap

Step = Callable[[bytes, bytes], bytes]
"""One cycle of the logic: the last image and this cycle's inputs give the next image."""

BLOCK = 200
TO_BITS, TO_DIGITS = bytes.maketrans(b"01", b"\0\1"), bytes.maketrans(b"\0\1", b"01")
_Run = Callable[[bytearray, list[int]], None]


class Block:
    """A run of equations. Its function takes a byte for each relay and the timers' counts, and updates both."""

    def __init__(self, equations: Sequence[Equation], where: ImageMap, stuck: Mapping[str, int]) -> None:
        self.equations = equations
        self._local: dict[str, str] = {}
        self.reads: list[str] = []  # the relays that are read before they are set
        body = []
        for relay, expr, delay in equations:
            condition = self._python(expr, Any)
            name = self._local.setdefault(relay, f"r{len(self._local)}")
            if delay:
                body.append(f"if {condition}:{name}=t{name}>={delay};t{name}+=not {name}\n else:{name}=t{name}=0")
            else:
                body.append(f"{name}={condition}")
            if relay in stuck:
                body.append(f"{name}={stuck[relay]:d}")
        self.source = "\n ".join(["def run(r,t):", *self._around(body, where)])
        self.data = "\n".join([self.source, *self.reads]).encode()
        # Two more, so that the getter gives a tuple however few there are.
        names: dict[str, Anything] = {"read": itemgetter(0, 0, *(where.bits[relay] for relay in self.reads))}
        exec(_compiled(self.source), names)
        self.run: _Run = names["run"]

    def __deepcopy__(self, memo: object) -> "Block":
        return self

    def _around(self, body: list[str], where: ImageMap) -> list[str]:
        local, relays = self._local, [equation.relay for equation in self.equations]
        before, after = [f"_,_,{','.join(map(local.__getitem__, self.reads))}=read(r)"], []
        # The image keeps the outputs apart from the rest, and both in the order of their equations.
        for is_output in (True, False):
            if part := [relay for relay in relays if (where.bits[relay] < 8 * where.outputs.stop) == is_output]:
                first = where.bits[part[0]]
                after.append(f"r[{first}:{first + len(part)}]={','.join(map(local.__getitem__, part))},")
        if timed := [relay for relay in relays if relay in where.timers]:
            first, counts = where.timer_index[timed[0]], "".join(f"t{local[relay]}," for relay in timed)
            before.append(f"{counts}=t[{first}:{first + len(timed)}]")
            after.append(f"t[{first}:{first + len(timed)}]={counts}")
        return before + body + after

    def _python(self, expr: Expr, within: type[Expr]) -> str:
        """With no more brackets than it needs, which halves the time to compile."""
        while type(expr) is Guard:
            expr = expr.term
        if type(expr) is Relay:
            return self._local.get(expr.name) or self._first_read(expr.name)
        if type(expr) is Not:
            return "not " + self._python(expr.term, Not)
        assert type(expr) is All or type(expr) is Any
        kind = type(expr)
        text = (" and " if kind is All else " or ").join([self._python(term, kind) for term in expr.terms])
        if not text:
            return "1" if kind is All else "0"
        return text if within in (Any, kind) else f"({text})"

    def _first_read(self, relay: str) -> str:
        self.reads.append(relay)
        return self._local.setdefault(relay, f"r{len(self._local)}")


def blocks(circuit: Circuit, where: ImageMap) -> list[Block]:
    equations = circuit.equations
    return [Block(equations[start : start + BLOCK], where, {}) for start in range(0, len(equations), BLOCK)]


def build(healthy: Sequence[Block], where: ImageMap, stuck: Mapping[str, int]) -> Step:
    """`stuck` gives relays that always read 0, or 1."""
    runs = [
        (Block(each.equations, where, stuck) if stuck and any(eq.relay in stuck for eq in each.equations) else each).run
        for each in healthy
    ]
    forced = [(where.bits[relay], value) for relay, value in stuck.items()]
    start, end, digits = where.input_bytes, where.relay_bytes, f"0{8 * where.relay_bytes}b"
    unpack, pack = where.counts.unpack_from, where.counts.pack

    def step(image: bytes, inputs: bytes) -> bytes:
        relays = bytearray(format(int.from_bytes(inputs + image[start:end]), digits), "ascii").translate(TO_BITS)
        counts = list(unpack(image, end))
        for bit, value in forced:
            relays[bit] = value
        for run in runs:
            run(relays, counts)
        return int(relays.translate(TO_DIGITS), 2).to_bytes(end) + pack(*counts)

    return step


@lru_cache(maxsize=128)
def _compiled(source: str) -> CodeType:
    return compile(source, "<relay equations>", "exec")
