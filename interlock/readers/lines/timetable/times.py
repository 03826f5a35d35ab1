"""A time, in any of the ways that people and spreadsheets write one."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from interlock.errors import InputError, Place, quoted
from interlock.readers.lines.timetable.words import mark_of
from interlock.traffic.timetable import DAY_S

LATEST_S = 2 * DAY_S

_CLOCK = re.compile(
    r"(?:(?P<date>\d{4}[-/]\d\d?[-/]\d\d?)[ t]|(?P<days>\d) days?,? )?(?P<before>午前|午後|上午|下午)? ?"
    r"(?P<h>\d\d?) ?[:h時时点點] ?(?P<m>[0-5]\d)(?:[:m分](?P<s>[0-5]\d(?:\.\d{1,9})?)[s秒]?|分|(?P<half> ?1⁄2))?"
    r" ?(?P<after>[ap]\.?m\.?)?",
    re.ASCII,
)
_COMPACT = re.compile(r"(\d\d?)([0-5]\d)([0-5]\d)?", re.ASCII)
_DOTTED = re.compile(r"(\d\d?)[.,]([0-5]\d?)(?:\.([0-5]\d))?", re.ASCII)
_FRACTION = re.compile(r"[01]?[.,]\d{3,20}", re.ASCII)
_SERIAL = re.compile(r"[3-6]\d{4}[.,]\d{1,20}", re.ASCII)
_SHORT = re.compile(r"[01][.,]\d\d?|\d\d?[.,]\d|\d\d?", re.ASCII)
_SERIAL_ZERO = date(1899, 12, 30).toordinal()
# A spreadsheet shows 25:10 as 1:10 on its first day, which is one of these. Some count their days from 1904.
_DAYS_FROM_1904 = {date(1904, 1, 1 + days).toordinal(): days for days in range(3)}
_FIRST_DAYS = {_SERIAL_ZERO: 0, _SERIAL_ZERO + 1: 1, _SERIAL_ZERO + 2: 1, _SERIAL_ZERO + 3: 2, **_DAYS_FROM_1904}


class Timing(NamedTuple):
    seconds: int | None
    mark: str  # pass, start, end or cancel, if any


class Times:
    """Reads the cells of one sheet. What is unclear alone, such as 0.25 or a date, is read as its fellows show."""

    def __init__(self, cells: Iterable[str]) -> None:
        texts = {_parts(cell)[0] for cell in set(cells) if cell}
        plain = [text for text in texts if not _SHORT.fullmatch(text)]
        self._styles = {style for style in (_COMPACT, _DOTTED, _FRACTION) if any(map(style.fullmatch, plain))}
        dates = {found[0] for text in plain if (found := _dated(text))}
        all_dated = None not in dates and dates.isdisjoint(_DAYS_FROM_1904)
        self._first_date = min((each for each in dates if each and (all_dated or each not in _FIRST_DAYS)), default=0)
        self._all_dated = all_dated
        self._read = {"": Timing(None, "")}

    def read(self, cell: str, place: Place, column: str) -> Timing:
        if cell not in self._read:
            text, mark = _parts(cell)
            seconds = self._seconds(text) if text else None
            if text and seconds is None:
                cause = "could mean more than one time" if _SHORT.fullmatch(text) else "is not a time"
                raise InputError(place.at(column), f"{quoted(cell)} {cause}. Write as 7:05, 07:05:30 or 25:10.")
            if seconds and seconds >= LATEST_S:
                cause = "is past the limit of 47:59:59, the end of the day after the timetable's own. Correct it."
                raise InputError(place.at(column), f"{quoted(cell)} {cause}")
            self._read[cell] = Timing(seconds, mark)
        return self._read[cell]

    def _seconds(self, text: str) -> int | None:
        if found := _dated(text):
            day, seconds = found
            if day in _FIRST_DAYS and not self._all_dated:
                return seconds + _FIRST_DAYS[day] * DAY_S
            return seconds + (day - self._first_date) * DAY_S if day else seconds
        styles = [_COMPACT, _DOTTED, _FRACTION]
        if _SHORT.fullmatch(text):
            # A spreadsheet drops noughts: 0005 becomes 5, 7.10 becomes 7.1, and 6:00 as a share of a day is 0.25.
            is_share = _FRACTION in self._styles and float(text.replace(",", ".")) < 2
            own = _COMPACT if text.isdecimal() else _DOTTED
            if is_share == (own in self._styles):
                return None
            if is_share:
                return _share(text)
            text, styles = text.zfill(4) if text.isdecimal() else text, [own]
        for style in styles:
            if (match := style.fullmatch(text)) and style is _FRACTION:
                return _share(text)
            if match:
                return int(match[1]) * 3600 + int(match[2].ljust(2, "0")) * 60 + int(match[3] or 0)
        return None


def _share(text: str) -> int:
    return round(float(text.replace(",", ".")) * DAY_S)


def _parts(cell: str) -> tuple[str, str]:
    """The time and the mark. A time in brackets is a pass."""
    text = " ".join(cell.casefold().split())
    if mark := mark_of(text):
        return "", mark
    if match := re.fullmatch(r"[(\[](.+)[)\]]", text):
        return match[1].strip(), "pass"
    match = re.fullmatch(r"(\D*)(\d.*\d)(\D*)", text[:80])
    if match and (mark := mark_of(match[1] + match[3])):
        return match[2], mark
    return text, ""


def _dated(text: str) -> tuple[int | None, int] | None:
    """The date's number, if there is a date, and the seconds."""
    if _SERIAL.fullmatch(text):
        day, seconds = divmod(_share(text), DAY_S)
        return _SERIAL_ZERO + day, seconds
    # At midnight exactly, a spreadsheet gives the date alone.
    match = _CLOCK.fullmatch(f"{text} 0:00" if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else text)
    if not match:
        return None
    hours, half_day = int(match["h"]), match["before"] or match["after"]
    if half_day:
        if hours > 12:
            return None
        hours = hours % 12 + 12 * (half_day[0] == "p" or half_day in ("午後", "下午"))
    seconds = (int(match["days"] or 0) * 24 + hours) * 3600 + int(match["m"]) * 60
    seconds += 30 if match["half"] else round(float(match["s"] or 0))
    if not match["date"]:
        return None, seconds
    with suppress(ValueError):
        return date(*map(int, re.split(r"[-/]", match["date"]))).toordinal(), seconds
    return None
