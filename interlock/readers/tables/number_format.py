"""What a cell shows under a spreadsheet's number format.

A format can put brackets round 21, and so make normal points reverse. Its words, brackets and leading noughts are
therefore read. Its rounding and its separators of thousands are not, so that no value is lost or cut in two.
"""

import operator
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(r'(?is)"[^"]*"|\[[^\]]*\]|[\\_*].|general|am/pm|a/p|e[+-]|.')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+(?:\.\d*)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DATE = re.compile(r"[ymdhs]|\[[hms]+\]|am/pm|a/p")
_NUMBER = re.compile(r"[0#?.,%/@]|general|e[+-]")
_DIGITS = ("0", "#", "?")
_FIRST_REAL_DATE = 10_000  # a day in 1927. A smaller count of days is a length of time
_COPIED_FROM_1904 = range(1462, 1465)  # that count's first days, in a workbook that counts from 1900
_DAY_S = 86_400


class UnclearFormatError(Exception):
    """What the cell shows cannot be told, or is not what it holds."""


class _Token(NamedTuple):
    text: str
    is_literal: bool


class _Section(NamedTuple):
    """One of the parts between semicolons."""

    tokens: tuple[_Token, ...]
    condition: tuple[str, float] | None

    @property
    def codes(self) -> list[str]:
        return [each.text for each in self.tokens if not each.is_literal]

    @property
    def ends(self) -> tuple[str, str]:
        """The literal text before the value, and after it."""
        shape = "".join(each.text if each.is_literal else "\0" for each in self.tokens)
        return shape.partition("\0")[0], shape.rpartition("\0")[2] if self.codes else ""


def shown_text(text: str, code: str) -> str:
    sections = _sections(code)
    if len(sections) < 4 and "@" not in sections[-1].codes:
        return text
    shown = "".join(text if each == _Token("@", False) else each.text for each in sections[:4][-1].tokens)
    if not shown.strip():
        raise UnclearFormatError
    return shown


@lru_cache(maxsize=10_000)
def shown_number(value: float, plain: str, code: str, is_mark: Callable[[str], bool]) -> str:
    """`plain` is the library's text for the cell, which is used for a date. `is_mark` knows words beside a time."""
    section, sign = _section_for(value, code)
    codes, (before, after) = section.codes, section.ends
    if any(map(_DATE.fullmatch, codes)):
        if "s" in codes and not any("h" in each for each in codes):
            raise UnclearFormatError  # seven minutes and five seconds would look like five past seven
        if 0 <= value < _FIRST_REAL_DATE and int(value) not in _COPIED_FROM_1904 and {"y", "d"}.isdisjoint(codes):
            # The count of days is the same from 1900 and from 1904, though the date that it makes is not.
            minutes, seconds = divmod(round(value * _DAY_S), 60)
            plain = f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
        bracketed = re.search(r"[(\[（［]", before) and re.search(r"[)\]）］]", after)
        return f"({plain})" if bracketed else before + plain + after if is_mark(before + after) else plain
    if not codes:
        if value and not before.strip():
            raise UnclearFormatError
        return before
    digits = f"{abs(value):.15g}"
    if codes == ["general"] or (codes == ["@"] and not (before + after).strip()):
        return sign + before + digits + after
    # What is left out is a percentage, a fraction, an exponent, or a count of thousands.
    if not set(codes) <= {*_DIGITS, ".", ","} or codes[-1] == "," or "e" in digits:
        raise UnclearFormatError
    return sign + _laid_out(digits, section.tokens)


@lru_cache(maxsize=1024)
def brackets_numbers(code: str) -> bool:
    """Whether a number above nought would stand in brackets."""
    return bool(re.search(r"[(（]", _section_for(1, code)[0].ends[0]))


def _laid_out(digits: str, tokens: tuple[_Token, ...]) -> str:
    whole, _, fraction = digits.partition(".")
    point = next((at for at, each in enumerate(tokens) if each == _Token(".", False)), len(tokens))
    places = [at for at, each in enumerate(tokens[:point]) if not each.is_literal and each.text in _DIGITS]
    if not places:
        raise UnclearFormatError
    texts = [each.text if each.is_literal else "" for each in tokens]
    for at in reversed(places[1:]):
        whole, texts[at] = whole[:-1], whole[-1:] or "0" * (tokens[at].text == "0")
    texts[places[0]] = whole or "0" * (tokens[places[0]].text == "0")
    if fraction:
        texts[places[-1]] += "." + fraction.ljust(tokens[point:].count(_Token("0", False)), "0")
    return "".join(texts)


def _section_for(value: float, code: str) -> tuple[_Section, str]:
    """And the sign that is shown. Sections with no condition are for numbers above nought, below it, and the rest."""
    sections = [each for each in _sections(code)[:3] if "@" not in each.codes] or [_sections(code)[0]]
    usual = ((">=" if len(sections) == 2 else ">", 0.0), ("<", 0.0))
    sign = "-" if value < 0 else ""
    for at, section in enumerate(sections):
        condition = section.condition or (usual[at] if at < len(sections) - 1 else None)
        if condition is None or _COMPARISONS[condition[0]](value, condition[1]):
            for_negatives = condition == ("<", 0) or (at == 1 and not section.condition and not sections[0].condition)
            return section, "" if for_negatives else sign
    return _sections("General")[0], sign


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[_Section]:
    sections = [_Section((), None)]
    for word in _TOKEN.findall(code[:255] or "General"):
        last = sections[-1]
        if word == ";":
            sections.append(_Section((), None))
        elif condition := _CONDITION.fullmatch(word):
            sections[-1] = last._replace(condition=(condition[1], float(condition[2])))
        else:
            sections[-1] = last._replace(tokens=(*last.tokens, _token(word)))
    return sections


def _token(word: str) -> _Token:
    if _DATE.fullmatch(word.lower()) or _NUMBER.fullmatch(word.lower()):
        return _Token(word.lower(), False)
    if len(word) == 1:
        return _Token(word, True)
    # In square brackets only a currency's sign shows, and no colour or locale. After _ or * comes mere padding.
    currency = word[2:-1].partition("-")[0] if word.startswith("[$") else ""
    return _Token({'"': word[1:-1], "\\": word[1:], "[": currency}.get(word[0], ""), True)
