"""The symbols that the schematic, the bench view and the legend share."""

import math
from collections.abc import Mapping

from interlock.station.layout import Side
from interlock_ui.diagram.geometry import Box, Point, box_at
from interlock_ui.diagram.markup import TEXT_HEIGHT, circle, path, rect, text, text_width

AHEAD: Mapping[Side, int] = {"right": 1, "left": -1}
BLADE = 14
END_LENGTH = 16
NOSE = 6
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


def signal_room(name: str) -> float:
    """Along the line, for a signal and its name."""
    return SIGNAL_LENGTH + text_width(name) + 12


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


def turnout(left: Point) -> str:
    """Points by themselves, 35 long."""
    toe = left.moved(10, 5)
    normal, reverse = toe.moved(BLADE, 0), toe.moved(11, -8)
    stock = [left.moved(0, 5), toe], [normal, left.moved(35, 5)], [reverse, toe.moved(16, -11.5), left.moved(35, -6.5)]
    return path("rail", *stock) + path("rail leg-normal", [toe, normal]) + path("rail leg-reverse", [toe, reverse])


def buffer_stop(at: Point, outward: int) -> str:
    return path("stop-block", [at.moved(outward * x, y) for x, y in ((5, -6), (0, -6), (0, 6), (5, 6))])


def entry(at: Point, outward: int) -> str:
    return path("arrow", [at.moved(outward * x, y) for x, y in ((3, -5), (11, 0), (3, 5), (3, -5))])


def crossing(at: Point) -> str:
    """The road's two edges, and a barrier on each side of the rail."""
    edges = ([at.moved(x, -10), at.moved(x, 10)] for x in (-6, 6))
    return path("kerb", *edges) + path("barrier", *([at.moved(-7, y), at.moved(7, y)] for y in (-8, 8)))


def name_plate(centre: Point, name: str) -> str:
    """The plate is seen only in some states, such as round the number of points that are locked."""
    return rect("plate", box_at(centre, text_width(name) + 4, TEXT_HEIGHT - 1)) + text("name", centre, name)


def points_number(machine: str, points: str) -> str:
    """As 51A, for an end of points 51."""
    return machine if machine.startswith(points) else points


def bridge(at: Point, one: Point, other: Point) -> str:
    """Parapets on either side of the rail from `one` to `other`."""
    dx, dy = ((there - here) / math.dist(one, other) for here, there in zip(one, other, strict=True))
    shape = ((-14, 9), (-10, 6), (10, 6), (14, 9))
    return path(
        "parapet",
        *([at.moved(on * dx - side * off * dy, on * dy + side * off * dx) for on, off in shape] for side in (1, -1)),
    )


def train_plate(box: Box, name: str, ahead: int) -> str:
    """It points the way that the train is heading."""
    centre, half, high = box.centre, (box.right - box.left) / 2, (box.bottom - box.top) / 2
    corners = [(-half, -high), (half - NOSE, -high), (half, 0), (half - NOSE, high), (-half, high), (-half, -high)]
    outline = path("describer", [centre.moved(ahead * x, y) for x, y in corners])
    return outline + text("name", centre.moved(-ahead * (NOSE / 2 - 1), 0), name)
