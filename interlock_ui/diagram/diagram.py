"""A station's diagram: drawn once, and then marked with any scene."""

import math
from typing import TypedDict

from interlock_ui.diagram.bench import Bench
from interlock_ui.diagram.drawing import Drawing, Part
from interlock_ui.diagram.geometry import Box
from interlock_ui.diagram.legend import legend
from interlock_ui.diagram.markup import rect, tag
from interlock_ui.diagram.overlay import readouts
from interlock_ui.diagram.states import States
from scenarios.journal.plan import Plan
from scenarios.journal.scene import Scene

BENCH_WIDTH = 1000


class Marks(TypedDict):
    """An element's `class` is its `data-class` and then its entry in `classes`."""

    classes: dict[str, str]  # by `data-key`
    labels: dict[str, str]  # by `data-key`, for all that can be clicked
    overlay: str  # the content of `g.overlay`


class Diagram:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._drawing = plan, Drawing(BENCH_WIDTH, 6)
        bench = Bench(plan, self._drawing)
        bench.table()
        bench.switches()
        for end in dict.fromkeys(route.end for route in plan.routes.values()):
            if end and end not in plan.signals:
                bench._heading("End")
                self._drawing.parts.append(Part("end", end, bench._cell(end, 0)[1]))
        self.width, self.height = math.ceil(self._drawing.width), math.ceil(self._drawing.height)

    def svg(self, scene: Scene | None = None) -> str:
        """With no scene, every state is unknown."""
        marks = self.marks(scene or Scene())
        parts = (
            part.markup(marks["classes"][part.key], marks["labels"].get(part.key, "")) for part in self._drawing.parts
        )
        ground = rect("ground", Box(0, 0, self.width, self.height), 4)
        return tag(
            "svg",
            "diagram",
            "".join((ground, *self._drawing.backdrop, *parts, tag("g", "overlay", marks["overlay"]))),
            viewBox=f"0 0 {self.width} {self.height}",
            role="group",
            aria_label=f"Track diagram of {self._plan.name}",
        )

    def marks(self, scene: Scene) -> Marks:
        trains = scene.train_places(self._plan.layout) if self._plan.layout else {}
        states = States(self._plan, scene, trains)
        marks = Marks(classes={}, labels={}, overlay=readouts(self._drawing, scene))
        for part in self._drawing.parts:
            words = states.of(part)
            marks["classes"][part.key] = " ".join(f"is-{word}" for word in words)
            if part.clickable:
                marks["labels"][part.key] = f"{part.key}: {', '.join(words)}" if words else part.key
        return marks

    def legend(self) -> str:
        return legend()
