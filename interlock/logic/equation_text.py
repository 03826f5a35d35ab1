"""Relay equations as engineers type them: `(A/ + B) * C = D`, where `*` is and, `+` is or and `/` is not."""

import re
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput

from interlock.errors import InputError, Place, quoted
from interlock.logic.circuit import ALWAYS, NEVER, All, Any, Equation, Expr, Guard, Not, Relay, all_of, any_of

MAX_LENGTH = 100_000
MAX_NESTING = 40
MAX_DELAY_S = 86_400

_PLAIN = r'[^\s*+\/=()"]+'
_GRAMMAR = rf"""
    start: sum "=" sum [DELAY]
    ?sum: product ("+" product)*
    ?product: factor ("*" factor)*
    ?factor: NAME -> name | QUOTED -> quoted | "(" sum ")" | factor "/" -> back
    DELAY.2: /after\s+\d{{1,9}}(\.\d{{1,3}})?\s*s\s*$/
    NAME: /{_PLAIN}/
    QUOTED: /"([^"]|"")+"/
    %ignore /\s+/
"""


class Typed(NamedTuple):
    relay: str
    expr: Expr
    delay_ms: int | None


class _Build(Transformer[Token, tuple[Expr, Expr, Token | None]]):
    def start(self, parts: tuple[Expr, Expr, Token | None]) -> tuple[Expr, Expr, Token | None]:
        return parts

    def sum(self, parts: list[Expr]) -> Expr:
        return any_of(parts)

    def product(self, parts: list[Expr]) -> Expr:
        return all_of(parts)

    def back(self, parts: list[Expr]) -> Expr:
        return ~parts[0]

    def name(self, parts: list[Token]) -> Expr:
        return {"0": NEVER, "1": ALWAYS}.get(parts[0]) or Relay(str(parts[0]))

    def quoted(self, parts: list[Token]) -> Expr:
        return Relay(parts[0][1:-1].replace('""', '"'))


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", transformer=_Build())


def read_equation(text: str, place: Place) -> Typed:
    """The relay stands on the right, or on the left if the right is more than a name."""
    if len(text) > MAX_LENGTH:
        raise InputError(place, f"the equation is longer than the limit of {MAX_LENGTH:,} characters.")
    depth = 0
    for mark in re.findall(r'[()]|"[^"]*"', text):
        depth += {"(": 1, ")": -1}.get(mark, 0)
        if depth > MAX_NESTING:
            raise InputError(place, f"brackets are nested more than {MAX_NESTING} deep, which is the limit.")
    try:
        parsed: tuple[Expr, Expr, Token | None] = _parser().parse(text)  # type: ignore[assignment]
    except UnexpectedInput as error:
        cause = f"{quoted(text)} cannot be read at character {error.column}. Write it as (A/ + B) * C = D."
        raise InputError(place, cause) from None
    expr, relay, delay = parsed
    if not isinstance(relay, Relay):
        expr, relay = relay, expr
    if not isinstance(relay, Relay):
        raise InputError(place, f"neither side of {quoted(text)} is one relay. Write it as (A/ + B) * C = D.")
    seconds = Decimal(delay.removeprefix("after").strip().removesuffix("s")) if delay else 0
    if seconds > MAX_DELAY_S:
        raise InputError(place, f"the delay is longer than the limit of {MAX_DELAY_S:,} s.")
    return Typed(relay.name, expr, int(seconds * 1000) if delay else None)


def equation_text(equation: Equation, cycle_ms: int) -> str:
    delay = f" after {Decimal(equation.delay * cycle_ms) / 1000:f}s" if equation.delay else ""
    return f"{expr_text(equation.expr)} = {expr_text(Relay(equation.relay))}{delay}"


def expr_text(expr: Expr, within: type[Expr] = Any) -> str:
    if isinstance(expr, Guard):
        return expr_text(expr.term, within)
    if isinstance(expr, Relay):
        plain = re.fullmatch(_PLAIN, expr.name) and expr.name not in ("0", "1")
        return expr.name if plain else '"' + expr.name.replace('"', '""') + '"'
    if isinstance(expr, Not):
        return expr_text(expr.term, Not) + "/"
    assert isinstance(expr, All | Any)
    if not expr.terms:
        return "1" if isinstance(expr, All) else "0"
    words = [expr_text(term, type(expr)) for term in expr.terms]
    text = " * ".join([word for word in words if word != "1"] or "1") if isinstance(expr, All) else " + ".join(words)
    return f"({text})" if within is Not or (within is All and isinstance(expr, Any)) else text
