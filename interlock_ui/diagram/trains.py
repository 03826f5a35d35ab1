"""Trains on their rails, each with its name where it hides no other label."""

from collections.abc import Iterator, Mapping
from itertools import chain

from interlock_ui.diagram import symbols
from interlock_ui.diagram.drawing import Drawing, Part
from interlock_ui.diagram.geometry import Box, Point, along, around, box_at, length, stretch
from interlock_ui.diagram.markup import TEXT_HEIGHT, path, text_width
from interlock_ui.diagram.sheet import further_and_further
from scenarios.journal.scene import TrainPlace

TRIES = 200


def train_parts(drawing: Drawing, places: Mapping[str, TrainPlace], words: Mapping[str, str]) -> Iterator[Part]:
    """`words` has what a plate says, where that is more than the name."""
    plates: list[Box] = []
    bodies = {name: body for name, place in places.items() if (body := _body(drawing, place))}
    # A train is drawn over the plates of those before it, so they keep off it.
    to_come = {name: around(box_at(at, 3, 3) for rail in body for at in rail) for name, body in bodies.items()}
    for name, body in bodies.items():
        del to_come[name]
        ahead, head, label = symbols.AHEAD[places[name].heading], body[-1][-1], words.get(name, name)
        plate = _plate(drawing, body, text_width(label) + symbols.NOSE + 6, ahead, [*plates, *to_come.values()])
        plates.append(plate)
        shapes = path("thread", [head, plate.centre]) + path("body", *body) + symbols.train_plate(plate, label, ahead)
        yield Part("train", name, symbols.hit(plate.grown(4)) + shapes)


def _body(drawing: Drawing, place: TrainPlace) -> list[list[Point]]:
    """From its tail to its head."""
    body = []
    for extent in place.extents:
        rails, covered = drawing.rails[extent.piece], []
        for index, rail in enumerate(rails):
            start, stop = (
                min(max(share * len(rails) - index, 0), 1) * length(rail) for share in (extent.left, extent.right)
            )
            if stop > start:
                covered.append(stretch(rail, start, stop))
        body += covered if place.heading == "right" else [rail[::-1] for rail in reversed(covered)]
    return body


def _plate(drawing: Drawing, body: list[list[Point]], width: float, ahead: int, others: list[Box]) -> Box:
    """Its nose is the train's head if that can be. Otherwise it is further back on the train, or near it."""
    head = body[-1][-1]
    on_train = (along(rail[::-1], back) for rail in reversed(body) for back in range(0, int(length(rail)) + 1, 8))
    nose_first = head.moved(-ahead * width / 2, 0)
    places = chain([nose_first], on_train, further_and_further(head))
    for _, at in zip(range(TRIES), places, strict=False):
        box = _within(drawing.frame, box_at(at, width, TEXT_HEIGHT + 1))
        if not drawing.sheet.is_taken(box) and not any(map(box.meets, others)):
            return box
    return box_at(nose_first, width, TEXT_HEIGHT + 1)


def _within(frame: Box, box: Box) -> Box:
    right = max(frame.left - box.left, 0) + min(frame.right - box.right, 0)
    down = max(frame.top - box.top, 0) + min(frame.bottom - box.bottom, 0)
    return Box(box.left + right, box.top + down, box.right + right, box.bottom + down)
