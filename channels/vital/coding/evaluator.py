"""Runs the equations on code words along two paths, and folds the results into check words.

Nothing here knows the right check words. A wrong or stale word, a path that disagrees, or an equation that is skipped,
moved or altered changes the sum, and the relay driver finds it wrong.
"""

import zlib
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import compress
from typing import Any as Anything

from channels.vital.coding.words import MASK, PATHS, Code, codes, mark, to_bits
from interlock.logic.circuit import All, Any, Equation, Expr, Guard, Not, Relay
from interlock.logic.codegen import TO_DIGITS, Block
from interlock.logic.image import ImageMap
from interlock.logic.program import Logic, Program

_Run = Callable[[list[int], list[int], int, int, int], int]
"""The words, the timers' counts, this cycle's date and the last one's, and the signature so far."""


class Evaluator:
    def __init__(self, program: Program) -> None:
        self.words: list[list[int]] = [[], []]
        self._program, self._where, self._codes = program, program.map, codes(program.map)
        self.counts: list[list[int]] = [[], []]
        self._signatures, self._sums, self._drift = [0, 0], [0, 0], [0, 0]
        self._cycle = 0
        self._truth = [b"", b""]
        self._stuck: dict[int, int] = {}
        self._frozen: dict[int, int] = {}
        self.load(program.logic, {})

    def load(self, logic: Logic, stuck: Mapping[str, int]) -> None:
        self._runs = [[_compiled(block, self._program, path) for block in logic.blocks] for path in PATHS]
        self._stuck = {self._where.bits[relay]: value for relay, value in stuck.items()}
        self._frozen = {bit: word for bit, word in self._frozen.items() if bit in self._stuck}

    def begin(self, image: bytes, cycle: int) -> None:
        bits, self._cycle, self._drift = to_bits(image[: self._where.relay_bytes]), cycle, [0, 0]
        for path, code in enumerate(self._codes):
            self.words[path] = _encoded(code, bits, code.date(cycle))
            self.counts[path] = list(self._where.counts.unpack_from(image, self._where.relay_bytes))
            self._sums[path] = sum(self.words[path])
        self._decode()

    def step(self, inputs: bytes, cycle: int) -> bytes:
        bits = to_bits(inputs)
        for path, code in enumerate(self._codes):
            words, date, last, signature = self.words[path], code.date(cycle), code.date(self._cycle), 0
            # A word that changed while it lay in memory must show, though it is about to be overwritten.
            self._drift[path] += sum(words) - self._sums[path]
            words[: len(bits)] = _encoded(code, bits, date)
            for bit in code.spare:
                words[bit] = code.false[bit] + date
            for run in self._runs[path]:
                signature = run(words, self.counts[path], date, last, signature)
            self._signatures[path], self._sums[path] = signature, sum(words)
        self._cycle, code = cycle, self._codes[0]
        # A stuck cell keeps one word, which cannot have the right date for long.
        for bit, value in self._stuck.items():
            word = (code.true if value else code.false)[bit] + code.date(cycle)
            self.words[0][bit] = self._frozen.setdefault(bit, word)
        self._decode()
        return self.image()

    def upset(self, relay: str) -> None:
        self.words[0][self._where.bits[relay]] ^= 1
        self._decode()

    def image(self) -> bytes:
        relays = int(self._truth[0].translate(TO_DIGITS), 2).to_bytes(self._where.relay_bytes)
        return relays + self._where.counts.pack(*self.counts[0])

    def check_words(self) -> int:
        """Each path takes away the steps that the other found true. Those of the outputs stay, for the driver."""
        timers = [zlib.crc32(self._where.counts.pack(*counts)) for counts in self.counts]
        words = 0
        for path, code in enumerate(self._codes):
            found = sum(compress(code.inner_steps, self._truth[1 - path])) + timers[1 - path] - timers[path]
            words = words << 32 | sum(self.words[path]) - found + self._signatures[path] + self._drift[path] & MASK
        return words

    def _decode(self) -> None:
        for path, code in enumerate(self._codes):
            date = code.date(self._cycle)
            self._truth[path] = bytes(
                [word - date == true for word, true in zip(self.words[path], code.true, strict=True)]
            )


def _encoded(code: Code, bits: bytes, date: int) -> list[int]:
    return [(true if bit else false) + date for bit, true, false in zip(bits, code.true, code.false, strict=False)]


@lru_cache(maxsize=256)
def _compiled(block: Block, program: Program, path: int) -> _Run:
    names: dict[str, Anything] = {}
    text = _source(block.equations, program.map, program.order, codes(program.map)[path])
    exec(compile(text, "<coded equations>", "exec"), names)
    run: _Run = names["run"]
    return run


def _source(equations: Sequence[Equation], where: ImageMap, order: Mapping[str, int], code: Code) -> str:
    """Only numbers go into it. A contact is closed by just one word: true, with the date that it should have."""

    def python(expr: Expr, place: int) -> str:
        if isinstance(expr, Relay):
            bit = where.bits[expr.name]
            return f"w[{bit}]-{'d' if order.get(expr.name, -1) < place else 'e'}=={code.true[bit]}"
        if isinstance(expr, Guard | Not):
            return ("not " if isinstance(expr, Not) else "") + python(expr.term, place)
        assert isinstance(expr, All | Any)
        word, empty = (" and ", "1") if isinstance(expr, All) else (" or ", "0")
        return f"({word.join([python(term, place) for term in expr.terms])})" if expr.terms else empty

    lines = ["def run(w,t,d,e,s):"]
    for equation in equations:
        bit, condition = where.bits[equation.relay], python(equation.expr, order[equation.relay])
        if equation.delay:
            count = f"t[{where.timer_index[equation.relay]}]"
            lines += [f"if {condition}:v={count}>={equation.delay};{count}+=not v", f"else:v={count}=0"]
            condition = "v"
        lines.append(
            f"w[{bit}]=d+({code.true[bit]} if {condition} else {code.false[bit]});s=s*33+{mark(equation)}&{MASK}"
        )
    return "\n ".join([*lines, "return s"])
