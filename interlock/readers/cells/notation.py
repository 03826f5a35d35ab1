"""The grammar of a table cell. What a form means depends on its column, and is not decided here."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput

from interlock.errors import quoted

MAX_CELL_LENGTH = 4000
MAX_NESTING = 12

_GRAMMAR = r"""
    ?start: clause
    ?clause: either | clause _IF either -> condition
    ?either: terms | either _OR terms -> alternative
    terms: _term+
    _term: name | round | square | curly | corner
    round: "(" clause ")"
    square: "[" clause "]"
    curly: "{" clause "}"
    corner: "「" clause "」"
    name: NAME

    _IF.2: /但し?|if(?![^\s,()\[\]{}「」])/i
    _OR.2: /又は|または|或|or(?![^\s,()\[\]{}「」])/i
    NAME: /(?:(?!又は|または)[^\s,、()\[\]{}「」但或])+/
    %ignore /[\s,、]+/
"""


_BRACKETS = str.maketrans({"〔": "[", "〕": "]", "【": "[", "】": "]", "『": "「", "』": "」", "⦅": "((", "⦆": "))"})


class NotationError(Exception):
    """A cell that cannot be understood. The reader adds the place."""


@dataclass(frozen=True)
class Bracket:
    opening: str
    terms: "Terms"


@dataclass(frozen=True)
class If:
    terms: "Terms"
    condition: "Terms"


@dataclass(frozen=True)
class Or:
    one: "Terms"
    other: "Terms"


Term = str | Bracket | If | Or
Terms = tuple[Term, ...]


class _Build(Transformer[Token, Terms]):
    def name(self, parts: list[Token]) -> str:
        return str(parts[0])

    def terms(self, parts: list[Term]) -> Terms:
        return tuple(parts)

    def condition(self, parts: list[Terms]) -> Terms:
        return (If(*parts),)

    def alternative(self, parts: list[Terms]) -> Terms:
        return (Or(*parts),)

    def __default__(self, data: Any, children: list[Any], meta: Any) -> Any:
        opening = {"round": "(", "square": "[", "curly": "{", "corner": "「"}.get(data)
        return Bracket(opening, children[0]) if opening else super().__default__(data, children, meta)  # type: ignore[no-untyped-call]


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_Build())


@lru_cache(maxsize=10_000)
def parse(cell: str) -> Terms:
    """The terms of a cell whose text is already normalised."""
    if cell in ("", "-", "—", "―", "–"):
        return ()
    if len(cell) > MAX_CELL_LENGTH:
        raise NotationError(f"the cell is longer than the limit of {MAX_CELL_LENGTH:,} characters.")
    cell = cell.translate(_BRACKETS)
    _check_brackets(cell)
    cell = re.sub(r"(?<=\d)\s+(?=秒|s(?:ec)?\s*(?:[)}]|$))", "", cell)
    try:
        terms: Terms = _parser().parse(cell)  # type: ignore[assignment]
    except UnexpectedInput as error:
        raise NotationError(
            f"{quoted(cell)} cannot be read at character {error.column}: a name is missing there."
        ) from None
    return terms


def _check_brackets(cell: str) -> None:
    """Done before parsing, for a plainer message and to bound the depth of the tree."""
    closing = {"(": ")", "[": "]", "{": "}", "「": "」"}
    expected: list[str] = []
    for mark in re.findall(r"[()\[\]{}「」]", cell):
        if mark in closing:
            expected.append(closing[mark])
        elif not expected or expected.pop() != mark:
            raise NotationError(f"the '{mark}' in {quoted(cell)} closes nothing. Check the brackets.")
        if len(expected) > MAX_NESTING:
            raise NotationError(f"brackets are nested more than {MAX_NESTING} deep, which is the limit.")
    if expected:
        raise NotationError(f"a '{expected[-1]}' is missing in {quoted(cell)}. Close the bracket.")
    if len(re.findall(r"但|又は|または|或|\b(?:if|or)\b", cell, re.IGNORECASE)) > 50:
        raise NotationError("the cell has more than 50 conditions and alternatives, which is the limit.")


def inside(term: Term, brackets: str) -> Terms | None:
    """What a term holds if it is wrapped in just these brackets, such as `((`."""
    terms: Terms = (term,)
    for opening in brackets:
        if len(terms) != 1 or not isinstance(terms[0], Bracket) or terms[0].opening != opening:
            return None
        terms = terms[0].terms
    return terms


def written(terms: Terms) -> str:
    """Terms as a table would show them."""
    closing = {"(": ")", "[": "]", "{": "}", "「": "」"}
    words = []
    for term in terms:
        match term:
            case Bracket(opening, inner):
                words.append(opening + written(inner) + closing[opening])
            case If(subject, condition):
                words.append(f"{written(subject)} if {written(condition)}")
            case Or(one, other):
                words.append(f"{written(one)} or {written(other)}")
            case _:
                words.append(term)
    return " ".join(words)
