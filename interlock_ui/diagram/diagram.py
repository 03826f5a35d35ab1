"""A station's diagram: drawn once, and then marked with any scene."""

import math
from collections.abc import Iterable
from typing import TypedDict

from interlock_ui.diagram.bench import Bench
from interlock_ui.diagram.drawing import Drawing, Part
from interlock_ui.diagram.geometry import Box
from interlock_ui.diagram.legend import legend
from interlock_ui.diagram.markup import rect, tag
from interlock_ui.diagram.readouts import readouts
from interlock_ui.diagram.schematic import Schematic
from interlock_ui.diagram.states import States
from interlock_ui.diagram.trains import train_parts
from scenarios.journal.plan import Plan
from scenarios.journal.scene import Scene

LEAST_WIDTH = 1000
MARGIN = 8


class Marks(TypedDict):
    """An element's `class` is its `data-class` and then its entry in `classes`."""

    classes: dict[str, str]  # by `data-key`
    labels: dict[str, str]  # by `data-key`, for all that can be clicked
    overlay: str  # the content of `g.overlay`


class Diagram:
    def __init__(self, plan: Plan, drawing: Drawing | None = None) -> None:
        self._plan, self._drawing = plan, drawing or _draw(plan)
        frame = self._drawing.frame
        self.width, self.height = round(frame.right - frame.left), round(frame.bottom - frame.top)

    def svg(self, scene: Scene | None = None) -> str:
        """With no scene, every state is unknown."""
        marks = self.marks(scene or Scene())
        parts = (_marked(part, marks) for part in self._drawing.parts)
        ground = rect("ground", self._drawing.frame, 4)
        return tag(
            "svg",
            "diagram",
            "".join((ground, *self._drawing.backdrop, *parts, tag("g", "overlay", marks["overlay"]))),
            viewBox=f"{self._drawing.frame.left} {self._drawing.frame.top} {self.width} {self.height}",
            role="group",
            aria_label=f"Track diagram of {self._plan.name}",
        )

    def marks(self, scene: Scene) -> Marks:
        trains = scene.train_places(self._plan.layout) if self._plan.layout else {}
        states = States(self._plan, scene, trains)
        parts = (*self._drawing.parts, *train_parts(self._drawing, trains, {}))
        return marks_of(((part, states.of(part)) for part in parts), readouts(self._drawing, scene))

    def legend(self) -> str:
        return legend(self._drawing)


def _draw(plan: Plan) -> Drawing:
    drawing = Drawing(Box(0, 0, LEAST_WIDTH, MARGIN))
    if plan.layout and plan.layout.pieces:
        Schematic(plan, plan.layout, drawing).draw()
        left, top, right, bottom = drawing.sheet.extent.grown(MARGIN)
        spare = max(LEAST_WIDTH - (right - left), 0) / 2
        drawing.frame = Box(left - spare, top, right + spare, bottom)
    bench = Bench(plan, drawing)
    if not drawing.parts:
        bench.signals_with_routes()
    bench.remainder()
    left, top, right, bottom = drawing.frame
    drawing.frame = Box(math.floor(left), math.floor(top), math.ceil(right), math.ceil(bottom))
    return drawing


def marks_of(parts: Iterable[tuple[Part, list[str]]], readings: str) -> Marks:
    """Each part comes with the words for its state. Trains move, so they go in the overlay, after the readings."""
    marks = Marks(classes={}, labels={}, overlay=readings)
    for part, words in parts:
        marks["classes"][part.key] = " ".join(f"is-{word}" for word in words)
        if part.clickable:
            marks["labels"][part.key] = f"{part.key}: {', '.join(words)}" if words else part.key
        if part.kind == "train":
            marks["overlay"] += _marked(part, marks)
    return marks


def _marked(part: Part, marks: Marks) -> str:
    return part.markup(marks["classes"][part.key], marks["labels"].get(part.key, ""))
