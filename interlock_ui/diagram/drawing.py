"""All of a diagram that never moves, and the places of what does."""

from dataclasses import dataclass, field

from interlock_ui.diagram.geometry import Box, Point
from interlock_ui.diagram.markup import tag, title
from interlock_ui.diagram.sheet import Sheet


@dataclass(frozen=True)
class Part:
    """A group of shapes that changes its look as one."""

    kind: str
    name: str
    body: str
    variety: str = ""  # such as a signal's kind
    clickable: bool = True

    @property
    def key(self) -> str:
        return f"{self.kind} {self.name}"

    def markup(self, state: str = "", label: str = "") -> str:
        fixed = f"{self.kind} kind-{self.variety}" if self.variety else self.kind
        classes = f"{fixed} {state}".strip()
        if not self.clickable:
            return tag("g", classes, self.body, data_key=self.key, data_class=fixed)
        return tag(
            "g",
            classes,
            title(f"{self.variety} {self.key}".strip()) + self.body,
            data_key=self.key,
            data_class=fixed,
            data_kind=self.kind,
            data_name=self.name,
            tabindex=0,
            role="button",
            aria_label=label or self.key,
        )


@dataclass
class Drawing:
    frame: Box  # the view box
    sheet: Sheet = field(default_factory=Sheet)
    has_bridge: bool = False
    backdrop: list[str] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    readouts: dict[str, Point] = field(default_factory=dict)  # where a subject's state is written
    rails: list[list[list[Point]]] = field(default_factory=list)  # each piece of the layout, whole or in two halves
