"""Day types: the days on which a train runs, and the day for which a timetable is read."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache

from interlock.errors import InputError, Place, quoted

Days = frozenset[int]
"""Monday is 0. A holiday is a day type of its own, whichever day of the week it falls on."""

_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun", "holiday")
HOLIDAY = 7
DAILY: Days = frozenset(range(8))

_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_GROUPS = {
    "daily everyday all 毎日 每日 每天": DAILY,
    "weekday weekdays workday workdays 平日 工作日": frozenset(range(5)),
    "weekend weekends 週末 周末": frozenset((5, 6)),
    "holiday holidays hol hols 祝 祝日 假日 節假日 节假日 國定假日": frozenset((HOLIDAY,)),
    "休日": frozenset((6, HOLIDAY)),
    "例假日": frozenset((5, 6, HOLIDAY)),
}
_WORDS: dict[str, Days] = {
    **{word: days for words, days in _GROUPS.items() for word in words.split()},
    **{
        word: frozenset((day,))
        for day, (english, japanese, chinese) in enumerate(zip(_WEEK, "月火水木金土日", "一二三四五六日", strict=True))
        for word in (
            *(english[:letters] for letters in range(2, len(english) + 1)),
            f"{english}s",
            *(japanese + ending for ending in ("", "曜", "曜日")),
            *(start + chinese for start in ("", "週", "周", "星期")),
            str(day + 1),
        )
    },
}
_TOKEN = re.compile("|".join(rf"{word}(?![a-z])" if word.isascii() else word for word in sorted(_WORDS, key=len)[::-1]))
_RANGE = re.compile(r"[-‐-―~〜至]|to|から")
_LIST = re.compile(r"[,;/&+、・.]*|and|only")
_EXCEPT = re.compile(r"\b(?:except|not)\b")


@lru_cache(maxsize=1024)
def days_in(text: str) -> Days | None:
    """None if it is not understood."""
    first, *rest = _EXCEPT.split(text.casefold().replace("every day", "daily"), maxsplit=1)
    if not rest:
        return _listed(first)
    days, but = _listed(first) if first.strip() else DAILY, _listed(rest[0])
    return days - but if days and but else None


def _listed(text: str) -> Days | None:
    days: set[int] = set()
    last: Days = frozenset()
    at = 0
    for match in _TOKEN.finditer(text):
        between, these = text[at : match.start()].strip(" ."), _WORDS[match[0]]
        if _RANGE.fullmatch(between) and len(last) == len(these) == 1 and HOLIDAY not in last | these:
            days.update((min(last) + step) % 7 for step in range((min(these) - min(last)) % 7))
        elif not _LIST.fullmatch(between):
            return None
        days |= these
        last, at = these, match.end()
    return frozenset(days) if days and _LIST.fullmatch(text[at:].strip()) else None


def read_days(text: str, place: Place) -> Days:
    if days := days_in(text):
        return days
    raise InputError(place, f"{quoted(text)} is not a day type. Write as Mon-Fri, Sat, Sun, holiday or daily.")


def days_in_words(days: Days) -> str:
    runs: list[list[int]] = []
    for day in sorted(days):
        if not runs or day - 1 not in days or day == HOLIDAY:
            runs.append([])
        runs[-1].append(day)
    words = ("-".join(dict.fromkeys((_NAMES[run[0]], _NAMES[run[-1]]))) for run in runs)
    return "daily" if days == DAILY else ", ".join(words)


def days_of_run(day: str, count: int, place: Place) -> list[Days]:
    """What each day of a run may be. `day` names the first, or several in turn, as `holiday, Tue`."""
    days = [_day(each.strip(), place) for each in day.split(",")] if day.strip() else [DAILY]
    while len(days) < count:
        days.append(DAILY if HOLIDAY in days[-1] else frozenset((each + 1) % 7 for each in days[-1]))
    return days[:count]


def _day(text: str, place: Place) -> Days:
    with suppress(ValueError):
        return frozenset((date.fromisoformat(text).weekday(),))
    return read_days(text, place)
