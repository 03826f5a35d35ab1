"""A train as its file gives it, before it is checked against the line."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from interlock.errors import InputError, Place, quoted
from interlock.readers.lines.timetable.days import DAILY, Days, read_days
from interlock.readers.lines.timetable.times import Timing
from interlock.readers.lines.timetable.words import squeezed
from interlock.readers.text import damage, equipment_name
from interlock.station.table import Cell

FACTS = ("class", "speed", "length", "days", "next")
"""What is said of a whole train, on any of its rows."""


class Row(NamedTuple):
    station: str
    arrive: Timing
    depart: Timing
    track: str
    place: Place
    stops: bool = False  # though it has only a departure


@dataclass
class Draft:
    name: str
    place: Place
    usual_days: Days = DAILY  # those of its sheet
    facts: dict[str, Cell] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    cancelled: bool = False

    @property
    def days(self) -> Days:
        cell = self.facts.get("days")
        return read_days(cell.text, cell.place) if cell else self.usual_days

    def take(self, fact: str, text: str, place: Place) -> None:
        before = self.facts.get(fact)
        if before is None:
            self.facts[fact] = Cell(text, place if place.part else place.at(fact))
        elif text != before.text and squeezed(text) != squeezed(before.text):
            cause = f"train {self.name} has {quoted(text)} here, and {quoted(before.text)} in row {before.place.line}"
            raise InputError(place if place.part else place.at(fact), f"{cause}. A train has one: keep either.")

    def number(self, fact: str, least: float, most: float) -> float | None:
        if (cell := self.facts.get(fact)) is None:
            return None
        unit = "km/h" if fact == "speed" else "m"
        match = re.fullmatch(rf"(\d{{1,4}}|\d,\d{{3}})(?:[.,](\d\d?))? ?(?:{unit})?", cell.text.lower(), re.ASCII)
        if match and least <= (value := float(f"{match[1].replace(',', '')}.{match[2] or 0}")) <= most:
            return value
        raise InputError(cell.place, f"{quoted(cell.text)} is not a {fact}. Give from {least} to {most} {unit}.")


def train_name(text: str, place: Place) -> str:
    """`IC 123` is `IC123`, so that a scenario can name it."""
    if message := damage(text):
        raise InputError(place, message)
    return equipment_name(text.replace(" ", ""), place)


def twice(name: str, place: Place, first: Place) -> InputError:
    where = f"row {first.line}" if first.source == place.source and first.line != place.line else first
    return InputError(place, f"train {name} is given twice: see {where}. Rename one, or give each its own days.")
