"""Equipment in labelled rows: all of a table that has no layout, and whatever has no place on a schematic."""

from collections.abc import Callable, Iterable

from interlock_ui.diagram import symbols
from interlock_ui.diagram.drawing import Drawing, Part
from interlock_ui.diagram.geometry import Box, Point, box_at
from interlock_ui.diagram.markup import circle, path, rect, text, text_width
from scenarios.journal.plan import Plan

MARGIN = 12
HEADING = 58
ROW = 28
GAP = 12
BLADE = 13


class Bench:
    """It writes under what the drawing holds, from left to right as words fill a page."""

    def __init__(self, plan: Plan, drawing: Drawing) -> None:
        self._plan, self._drawing, self._measure = plan, drawing, drawing.width
        self._x, self._y = MARGIN, drawing.height + ROW / 2
        self._indent = 0.0

    def table(self) -> None:
        routes: dict[str, list[str]] = {}
        for name, route in self._plan.routes.items():
            routes.setdefault(route.signal, []).append(name)
        if self._plan.signals:
            self._heading("Signals")
        for signal in self._plan.signals:
            self._keep_together(50 + sum(text_width(each) + 32 for each in (signal, *routes.get(signal, ()))))
            self._signal(signal)
            for name in routes.get(signal, ()):
                self._route(name)
            self._x += 2 * GAP
        for heading, names, draw in (
            ("Points", self._plan.points, self._points),
            ("Tracks", self._plan.tracks, self._track),
        ):
            self._new_row()
            self._group(heading, names, draw)
        self._new_row()

    def switches(self) -> None:
        self._group("Inputs", self._plan.inputs, self._input)
        self._group("Levers", self._plan.levers, self._lever)

    def strays(self, signals: Iterable[str], points: Iterable[str], tracks: Iterable[str]) -> None:
        """Those that the layout does not place."""
        self._group("Signals", signals, self._signal)
        self._group("Points", points, self._points)
        self._group("Tracks", tracks, self._track)

    def _group(self, heading: str, names: Iterable[str], draw: Callable[[str], None]) -> None:
        for index, name in enumerate(names):
            if not index:
                self._heading(heading)
            draw(name)

    def _heading(self, words: str) -> None:
        if self._x > MARGIN:
            self._x += 2 * GAP
        if self._x + 3 * HEADING > self._measure:
            self._new_row()
        self._drawing.backdrop.append(text("heading", Point(self._x + text_width(words) / 2, self._y), words))
        self._x += HEADING
        self._indent = MARGIN + HEADING

    def _new_row(self, indent: float = MARGIN) -> None:
        if self._x > indent:
            self._x, self._y = indent, self._y + ROW

    def _keep_together(self, width: float) -> None:
        if self._x + width > self._measure - MARGIN:
            self._new_row(self._indent)

    def _cell(self, name: str, symbol_width: float) -> tuple[Point, str]:
        """Where its symbol begins, and its name and hit area."""
        width = symbol_width + text_width(name) + 14
        self._keep_together(width)
        box = Box(self._x, self._y - ROW / 2 + 2, self._x + width, self._y + ROW / 2 - 2)
        self._x += width + GAP / 2
        self._drawing.width = max(self._drawing.width, box.right + MARGIN)
        self._drawing.height = self._y + ROW / 2 + 4
        centre = Point(box.right - 5 - text_width(name) / 2, self._y)
        return Point(box.left + 4, self._y), symbols.hit(box) + symbols.name_plate(centre, name)

    def _signal(self, name: str) -> None:
        kind = self._plan.signals.get(name, "repeater")
        foot, label = self._cell(name, symbols.SIGNAL_LENGTH)
        self._drawing.readouts[f"signal {name}"] = symbols.lamp_centre(foot, 1)
        self._drawing.parts.append(Part("signal", name, label + symbols.signal(kind, foot, 1), kind))

    def _route(self, name: str) -> None:
        at, label = self._cell(name, 10)
        arrow = path("pilot", [at.moved(x, y) for x, y in ((2, -5), (10, 0), (2, 5), (2, -5))])
        self._drawing.parts.append(Part("route", name, label + arrow))

    def _points(self, name: str) -> None:
        at, label = self._cell(name, 38)
        toe = at.moved(10, 5)
        normal, reverse = toe.moved(BLADE, 0), toe.moved(BLADE * 0.8, -BLADE * 0.6)
        stock = (
            [at.moved(0, 5), toe],
            [normal, normal.moved(12, 0)],
            [reverse, reverse.moved(5, -3.7), at.moved(35, -6.5)],
        )
        blades = path("blade leg-normal", [toe, normal]) + path("blade leg-reverse", [toe, reverse])
        self._drawing.parts.append(Part("points", name, label + path("rail", *stock) + blades))

    def _track(self, name: str) -> None:
        at, label = self._cell(name, 30)
        self._drawing.parts.append(Part("track", name, label + path("rail", [at, at.moved(30, 0)])))

    def _input(self, name: str) -> None:
        at, label = self._cell(name, 28)
        self._drawing.readouts[f"input {name}"] = centre = at.moved(14, 0)
        self._drawing.parts.append(Part("input", name, label + rect("window", box_at(centre, 28, 16), 8)))

    def _lever(self, name: str) -> None:
        at, label = self._cell(name, 18)
        self._drawing.readouts[f"lever {name}"] = centre = at.moved(9, 0)
        self._drawing.parts.append(Part("lever", name, label + circle("window", centre, 9)))
