"""The symbols that the schematic, the bench view and the legend share."""

from interlock_ui.diagram.geometry import Box, Point, box_at
from interlock_ui.diagram.markup import TEXT_HEIGHT, circle, path, rect, text, text_width

LAMP = 6.5
MAST = 6
SIGNAL_LENGTH = MAST + 2 * LAMP
LETTERS = {"clear": "G", "medium": "M", "caution": "Y", "slow": "S", "low": "L", "restricted": "R"}
"""What is written in the lamp. Stop and the white aspects have a bar in its place."""


def hit(box: Box) -> str:
    """It takes the clicks, and shows the focus."""
    return rect("hit", box, 3)


def lamp_centre(foot: Point, ahead: int) -> Point:
    return foot.moved(ahead * (MAST + LAMP), 0)


def signal(kind: str, foot: Point, ahead: int) -> str:
    """It lies along the line with its head the way that its trains go: `ahead` is 1 for right and -1 for left."""
    centre = lamp_centre(foot, ahead)
    mast = [[foot.moved(0, -4), foot.moved(0, 4)], [foot, centre]]
    if kind == "home":
        mast.append([foot.moved(3 * ahead, -4), foot.moved(3 * ahead, 4)])
    return (
        path("mast", *mast)
        + _head(kind, centre, ahead)
        + path("bar level", [centre.moved(-3.5, 0), centre.moved(3.5, 0)])
        + path("bar raised", [centre.moved(-2.5, 2.5), centre.moved(2.5, -2.5)])
    )


def _head(kind: str, centre: Point, ahead: int) -> str:
    if kind == "repeater":
        return rect("lamp", box_at(centre, 2 * LAMP - 1, 2 * LAMP - 1), 1)
    if kind == "call-on":
        corners = [(-LAMP, 0), (0, -LAMP), (LAMP, 0), (0, LAMP)]
    elif kind.startswith("shunt"):
        corners = [(-5, -5.5), (1, -5.5), (LAMP, 0), (1, 5.5), (-5, 5.5)]
    else:
        return circle("lamp", centre, LAMP)
    return path("lamp", [centre.moved(ahead * x, y) for x, y in (*corners, *corners[:2])])


def buffer_stop(at: Point, outward: int) -> str:
    return path("stop-block", [at.moved(outward * x, y) for x, y in ((5, -6), (0, -6), (0, 6), (5, 6))])


def entry(at: Point, outward: int) -> str:
    return path("arrow", [at.moved(outward * x, y) for x, y in ((3, -5), (11, 0), (3, 5), (3, -5))])


def name_plate(centre: Point, name: str) -> str:
    """The plate is seen only in some states, such as round the number of points that are locked."""
    return rect("plate", box_at(centre, text_width(name) + 4, TEXT_HEIGHT - 1)) + text("name", centre, name)
