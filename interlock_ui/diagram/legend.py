"""The key to a diagram, made of its own symbols."""

from collections.abc import Iterator
from html import escape

from interlock_ui.diagram import symbols
from interlock_ui.diagram.drawing import Drawing
from interlock_ui.diagram.geometry import Box, Point, box_at
from interlock_ui.diagram.markup import path, rect, tag, text

FRAME = Box(0, 0, 40, 22)
LEFT, MIDDLE, RIGHT = Point(3, 11), Point(20, 11), Point(37, 11)
FOOT = Point(10, 11)

Item = tuple[str, str, str]
"""The words, the classes and the shapes."""


def legend(drawing: Drawing) -> str:
    """It leaves out the kinds of equipment that the station does not have."""
    kinds = dict.fromkeys(part.variety for part in drawing.parts if part.kind == "signal")
    items = [*_rails(), *_aspects(), *((kind, f"signal kind-{kind}", symbols.signal(kind, FOOT, 1)) for kind in kinds)]
    if drawing.rails:
        items += _lineside({part.variety for part in drawing.parts}, drawing.has_bridge)
    return _list([*items, *_crossings(drawing)])


def line_legend(drawing: Drawing) -> str:
    rails = [each for each in _rails() if each[0].startswith("track")]
    aspects = [each for each in _aspects() if each[0] in ("stop", "caution", "clear")]
    unlit = "lamps unlit: no train is near", "signal is-stop is-dark", symbols.signal("block", FOOT, 1)
    way = "the agreed direction", "", text("reading", MIDDLE, "▶▶")
    late = "train, and its minutes late", "train is-late", symbols.train_plate(box_at(MIDDLE, 38, 15), "T +2", 1)
    return _list([*rails, *aspects, unlit, way, late, *_crossings(drawing)])


def _list(items: list[Item]) -> str:
    return tag("ul", "diagram-legend", "".join(_entry(*item) for item in items), aria_label="Key to the diagram")


def _crossings(drawing: Drawing) -> Iterator[Item]:
    for state in ("open", "warning", "closed") if any(part.kind == "crossing" for part in drawing.parts) else ():
        yield f"crossing {state}", f"crossing is-{state}", path("rail", [LEFT, RIGHT]) + symbols.crossing(MIDDLE)


def _entry(words: str, classes: str, shapes: str) -> str:
    body = rect("ground", FRAME, 3) + tag("g", classes, shapes)
    return tag("li", "", tag("svg", "diagram", body, viewBox="0 0 40 22", aria_hidden="true") + escape(words))


def _rails() -> Iterator[Item]:
    for state in ("clear", "locked", "occupied"):
        yield f"track {state}", f"track is-{state}", path("rail", [LEFT, RIGHT])
    for state in ("normal", "reverse", "moving"):
        yield f"points {state}", f"points is-{state}", symbols.turnout(LEFT)
    yield "points locked", "points is-locked", symbols.name_plate(MIDDLE, "21")
    yield "blocked or out of use", "track is-blocked", symbols.name_plate(MIDDLE, "AT")


def _aspects() -> Iterator[Item]:
    main = symbols.signal("starting", FOOT, 1)
    yield "stop", "signal is-stop", main
    for aspect, letter in symbols.LETTERS.items():
        yield aspect, f"signal is-{aspect}", main + text("letter", symbols.lamp_centre(FOOT, 1), letter)
    yield "proceed on sight", "signal is-shunt", symbols.signal("shunt", FOOT, 1)


def _lineside(varieties: set[str], has_bridge: bool) -> Iterator[Item]:
    yield "insulated joint", "piece", path("rail", [LEFT, MIDDLE.moved(-2.5, 0)], [MIDDLE.moved(2.5, 0), RIGHT])
    if "entry" in varieties:
        yield "entry", "end", path("rail", [LEFT, MIDDLE]) + symbols.entry(MIDDLE, 1)
    if "buffer" in varieties:
        yield "buffer stop", "end", path("rail", [LEFT, MIDDLE]) + symbols.buffer_stop(MIDDLE, 1)
    if has_bridge:
        yield "the rails do not meet", "piece", path("rail", [LEFT, RIGHT]) + symbols.bridge(MIDDLE, LEFT, RIGHT)
    yield "train", "train", symbols.train_plate(box_at(MIDDLE, 28, 15), "T1", 1)
