"""What a workbook says of its cells' looks, which the library does not read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

Attributes = Mapping[str, str]
Position = tuple[int, int]
"""A row and a column, counted from 0."""

GENERAL = "General"
# The built-in formats that do not show a plain number, each as one of its sort. Those with brackets for numbers below
# nought are left out: whether the brackets show depends on the country, so such a cell is read as -21, and refused.
_BUILT_IN = {
    **dict.fromkeys(("2", "4"), "0.00"),
    **dict.fromkeys(("9", "10"), "0%"),
    **dict.fromkeys(("11", "48"), "0.00E+00"),
    **dict.fromkeys(("12", "13"), "# ?/?"),
    **dict.fromkeys(("18", "19", "20", "21", "32", "33", "46"), "h:mm:ss"),
    **dict.fromkeys(("45", "47"), "mm:ss"),
}


class Style(NamedTuple):
    number_format: str = GENERAL
    struck: bool = False

    def changed_by(self, tag: str, attributes: Attributes) -> "Style":
        """With one more element of a conditional format."""
        if tag == "numFmt":
            return self._replace(number_format=attributes.get("formatCode", GENERAL))
        return self._replace(struck=True) if is_strike(tag, attributes) else self


PLAIN = Style()


class Area(NamedTuple):
    rows: range
    columns: range


@dataclass
class Looks:
    """Of one sheet."""

    styles: dict[Position, Style] = field(default_factory=dict)
    # What only some programs show, or only at times: the style of a cell's row or column, and conditional formats.
    possible: list[tuple[Area, Style]] = field(default_factory=list)
    numbers: dict[Position, float] = field(default_factory=dict)  # of cells with a number format; a date is in days
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


class Styles:
    """A workbook's styles, by the numbers that its sheets give them."""

    def __init__(self, part: bytes | None) -> None:
        self.of_cells: dict[str, Style] = {}
        self.conditional: list[Style] = []
        self._formats = dict(_BUILT_IN)
        self._struck_fonts: set[str] = set()
        self._fonts = 0
        self._open: list[str] = []
        if part:
            parse_xml(part, self._start, lambda _: self._open.pop())

    def _start(self, tag: str, attributes: Attributes) -> None:
        self._open.append(tag)
        match self._open[1:2], tag:
            case ["numFmts"], "numFmt":
                self._formats[attributes.get("numFmtId", "")] = attributes.get("formatCode", GENERAL)
            case ["fonts"], "font":
                self._fonts += 1
            case ["fonts"], _ if is_strike(tag, attributes):
                self._struck_fonts.add(str(self._fonts - 1))
            case ["cellXfs"], "xf":
                number_format = self._formats.get(attributes.get("numFmtId", "0"), GENERAL)
                struck = attributes.get("fontId", "0") in self._struck_fonts
                self.of_cells[str(len(self.of_cells))] = Style(number_format, struck)
            case ["dxfs"], "dxf":
                self.conditional.append(PLAIN)
            case ["dxfs"], _ if self.conditional:
                self.conditional[-1] = self.conditional[-1].changed_by(tag, attributes)


def is_strike(tag: str, attributes: Attributes) -> bool:
    return tag == "strike" and is_true(attributes.get("val", "1"))


def is_true(value: str | None) -> bool:
    return value in ("1", "true")


def parse_xml(
    part: bytes,
    start: Callable[[str, Attributes], object],
    end: Callable[[str], object] | None = None,
    text: Callable[[str], object] | None = None,
) -> None:
    """Tags are given without their prefixes. XML that is not sound raises ValueError."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    if end:
        parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = text
    try:
        parser.Parse(part, True)
    except (expat.ExpatError, LookupError) as error:
        raise ValueError(error) from None
