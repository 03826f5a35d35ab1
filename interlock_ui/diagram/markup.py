"""SVG elements as text. Names and attributes are escaped, so they stay text."""

import unicodedata
from collections.abc import Sequence
from html import escape

from interlock_ui.diagram.geometry import Box, Point

COLUMN = 6.6
"""The width of a letter in the 11 px monospaced type of the style sheet."""
TEXT_HEIGHT = 14
BASELINE = 4


def number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def tag(element: str, classes: str, body: str = "", **attributes: str | float) -> str:
    """`body` is markup."""
    pairs = {"class": classes, **attributes} if classes else attributes
    written = "".join(
        f' {name.replace("_", "-")}="{escape(value) if isinstance(value, str) else number(value)}"'
        for name, value in pairs.items()
    )
    return f"<{element}{written}>{body}</{element}>"


def path(classes: str, *lines: Sequence[Point]) -> str:
    moves = ("M" + "L".join(f"{number(x)} {number(y)}" for x, y in line) for line in lines)
    return tag("path", classes, d="".join(moves))


def rect(classes: str, box: Box, radius: float = 2) -> str:
    return tag(
        "rect", classes, x=box.left, y=box.top, width=box.right - box.left, height=box.bottom - box.top, rx=radius
    )


def circle(classes: str, centre: Point, radius: float) -> str:
    return tag("circle", classes, cx=centre.x, cy=centre.y, r=radius)


def title(words: str) -> str:
    return tag("title", "", escape(words))


def text(classes: str, centre: Point, words: str) -> str:
    """It is held to the width that was reckoned for it, whichever font the browser has."""
    width = text_width(words)
    return tag(
        "text",
        classes,
        escape(words),
        x=centre.x - width / 2,
        y=centre.y + BASELINE,
        textLength=width,
        lengthAdjust="spacingAndGlyphs",
    )


def text_width(words: str) -> float:
    if words.isascii():
        return COLUMN * len(words)
    spacing = [each for each in words if not unicodedata.combining(each)]
    return COLUMN * max(1, sum(1.7 if unicodedata.east_asian_width(each) in "WF" else 1 for each in spacing))
