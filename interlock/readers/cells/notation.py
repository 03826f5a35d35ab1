"""The grammar of a table cell. What a form means depends on its column, and is not decided here."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput

from interlock.errors import quoted

MAX_CELL_LENGTH = 4000
MAX_NESTING = 12
MAX_OPERATORS = 50
_CLOSING = {"(": ")", "[": "]", "{": "}", "「": "」"}
_UNIT = r"s|secs?|seconds?|秒間?|mins?|minutes?|分[間鐘]?"
TIME = re.compile(rf"([0-9]{{1,9}}(?:\.[0-9]{{1,3}})?)({_UNIT})?", re.IGNORECASE)
DOUBLE_TIME = re.compile(rf"\(\s*\(\s*[0-9][0-9.]*\s*(?:{_UNIT})?\s*\)\s*\)", re.IGNORECASE)
_SPACED_UNIT = re.compile(rf"(?<![^\s({{但])([0-9.]{{1,13}})\s+(?=(?:{_UNIT})(?:[\s)}}]|$))", re.IGNORECASE)
_AND = re.compile(
    r"(?<![^\s)\]}])(?:and|&|\+|->|>|;)(?![^\s(\[{])|及び|および|かつ|且つ?|[・·→]|;(?=\s)", re.IGNORECASE
)

_OPERATOR = re.compile(r"但|ただし|又[はハ]|または|或|\b(?:if|or)\b", re.IGNORECASE)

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

    _IF.2: /但[しシ]?|ただし|if(?![^\s,、()\[\]{}「」])/i
    _OR.2: /又[はハ]|または|或者?|or(?![^\s,、()\[\]{}「」])/i
    NAME: /(?:(?!又[はハ]|または|ただし)[^\s,、()\[\]{}「」但或])+/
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
    cell = _SPACED_UNIT.sub(r"\1", _AND.sub(" ", cell))
    try:
        terms: Terms = _parser().parse(cell)  # type: ignore[assignment]
    except UnexpectedInput as error:
        at = f"at character {(error.pos_in_stream or 0) + 1}"
        raise NotationError(f"{quoted(cell)} cannot be read {at}: a name is missing there.") from None
    return terms


def _check_brackets(cell: str) -> None:
    """Done before parsing, for a plainer message and to bound the depth of the tree."""
    expected: list[str] = []
    for mark in re.findall(r"[()\[\]{}「」]", cell):
        if mark in _CLOSING:
            expected.append(_CLOSING[mark])
        elif not expected or expected.pop() != mark:
            raise NotationError(f"the '{mark}' in {quoted(cell)} closes nothing. Check the brackets.")
        if len(expected) > MAX_NESTING:
            raise NotationError(f"brackets are nested more than {MAX_NESTING} deep, which is the limit.")
    if expected:
        raise NotationError(f"a '{expected[-1]}' is missing in {quoted(cell)}. Close the bracket.")
    if len(_OPERATOR.findall(cell)) > MAX_OPERATORS:
        raise NotationError(f"the cell has more than {MAX_OPERATORS} conditions and alternatives, which is the limit.")


def joined(parts: Iterable[str]) -> str:
    """Several cells as one, cut just past the limit. A condition or a choice reaches no further than its own cell."""
    texts = [part for part in parts if part]
    if len(texts) > 1 and sum(map(len, texts)) <= MAX_CELL_LENGTH:
        texts = [f"{{{text}}}" if _is_open(text) else text for text in texts]
    return " ".join(texts)[: MAX_CELL_LENGTH + 1]


def release_time(cell: str) -> str:
    """The release time in a cell of approach locking, as it is written, if there is one."""
    if double := DOUBLE_TIME.search(cell):
        return double[0]
    with suppress(NotationError):
        for term in parse(cell):
            if TIME.fullmatch(text := written(inside(term, "(") or (term,))):
                return f"(({text}))"
    return ""


def doubt(terms: Terms) -> str:
    """What a reader may well take otherwise than the grammar does, in a cell with no brackets to settle it."""
    match terms:
        case (If((If(),), _),):
            return "both conditions count for all that stands before the first. Put each part in { }."
        case (Or(one, other),) if min(len(one), len(other)) == 1 < max(len(one), len(other)):
            return "the choice is between all that stands before 'or' and all after it. Put the choice in { }."
    return ""


def _is_open(cell: str) -> bool:
    with suppress(NotationError):
        return bool(_OPERATOR.search(cell)) and any(isinstance(term, If | Or) for term in parse(cell))
    return False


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
    words = []
    for term in terms:
        match term:
            case Bracket(opening, inner):
                words.append(opening + written(inner) + _CLOSING[opening])
            case If(subject, condition):
                words.append(f"{written(subject)} if {written(condition)}")
            case Or(one, other):
                words.append(f"{written(one)} or {written(other)}")
            case _:
                words.append(term)
    return " ".join(words)
