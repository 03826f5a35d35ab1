"""Equipment in labelled rows: all of a table that has no layout, and whatever has no place on a schematic."""

import math
from collections.abc import Callable, Iterable
from statistics import median_high

from interlock_ui.diagram import symbols
from interlock_ui.diagram.drawing import Drawing, Part
from interlock_ui.diagram.geometry import Box, Point, around, box_at
from interlock_ui.diagram.markup import path, rect, text, text_width
from scenarios.journal.plan import Plan

MARGIN = 12
HEADING = 58
ROW = 28
GAP = 6
PADDING = 14
PILOT = 10
SYMBOL = 38


class Bench:
    """It writes under what the drawing holds, from left to right as words fill a page."""

    def __init__(self, plan: Plan, drawing: Drawing) -> None:
        self._plan, self._drawing = plan, drawing
        self._left, self._right = drawing.frame.left + MARGIN, drawing.frame.right - MARGIN
        self._x, self._y = self._left, drawing.frame.bottom + ROW / 2

    def signals_with_routes(self) -> None:
        routes: dict[str, list[str]] = {signal: [] for signal in (*self._plan.signals, *self._plan.repeaters)}
        for name, route in self._plan.routes.items():
            routes.setdefault(route.signal, []).append(name)
        if not routes:
            return
        self._heading("Signals")
        head = max(map(text_width, routes)) + symbols.SIGNAL_LENGTH + PADDING + GAP
        widths = [head + sum(text_width(name) + PILOT + PADDING + GAP for name in names) for names in routes.values()]
        for (signal, names), width in zip(routes.items(), widths, strict=True):
            self._tab(median_high(widths) + 3 * GAP)
            self._keep_together(width)
            start = self._x
            self._signal(signal)
            self._x = start + head
            for name in names:
                self._keep_together(text_width(name) + PILOT + PADDING, HEADING + head)
                self._route(name)

    def remainder(self) -> None:
        """All that has not been drawn."""
        plan, drawn = self._plan, {part.key for part in self._drawing.parts}
        groups: list[tuple[str, str, Iterable[str], Callable[[str], None]]] = [
            ("Signals", "signal", {**plan.signals, **plan.repeaters}, self._signal),
            ("Points", "points", plan.points, self._points),
            ("Tracks", "track", sorted(plan.tracks), self._track),
            ("Inputs", "input", plan.inputs, self._input),
            ("Levers", "lever", plan.levers, self._lever),
        ]
        for heading, kind, names, draw in groups:
            if missing := [name for name in names if f"{kind} {name}" not in drawn]:
                self._heading(heading)
                column = max(map(text_width, missing)) + SYMBOL + PADDING + GAP
                for name in missing:
                    if not plan.layout:
                        self._tab(column)
                    draw(name)

    def _heading(self, words: str) -> None:
        if self._x > self._left:
            self._x += 4 * GAP
        if not self._plan.layout or self._x + 3 * HEADING > self._right:
            # Under a schematic, height is scarce and the groups share a row.
            self._new_row()
        self._drawing.backdrop.append(text("heading", Point(self._x + text_width(words) / 2, self._y), words))
        self._x += HEADING

    def _new_row(self, indent: float = 0) -> None:
        if self._x > self._left + indent:
            self._x, self._y = self._left + indent, self._y + ROW

    def _tab(self, column: float) -> None:
        """To the next of equal columns, so that the eye can run down them."""
        first = self._left + HEADING
        self._x = first + math.ceil(round((self._x - first) / column, 3)) * column

    def _keep_together(self, width: float, indent: float = HEADING) -> None:
        if self._x + width > self._right:
            self._new_row(indent)

    def _cell(self, name: str, symbol_width: float) -> tuple[Point, str]:
        """Where its symbol begins, and its name and hit area."""
        width = symbol_width + text_width(name) + PADDING
        self._keep_together(width)
        box = Box(self._x, self._y - ROW / 2 + 2, self._x + width, self._y + ROW / 2 - 2)
        self._x += width + GAP
        self._drawing.frame = around([self._drawing.frame, box.grown(6)])
        self._drawing.sheet.take(box)
        centre = Point(box.right - 5 - text_width(name) / 2, self._y)
        return Point(box.left + 4, self._y), symbols.hit(box) + symbols.name_plate(centre, name)

    def _signal(self, name: str) -> None:
        kind = self._plan.signals.get(name, "repeater")
        foot, label = self._cell(name, symbols.SIGNAL_LENGTH)
        self._drawing.readouts[f"signal {name}"] = symbols.lamp_centre(foot, 1)
        self._drawing.parts.append(Part("signal", name, label + symbols.signal(kind, foot, 1), kind))

    def _route(self, name: str) -> None:
        at, label = self._cell(name, PILOT)
        arrow = path("pilot", [at.moved(x, y) for x, y in ((2, -5), (10, 0), (2, 5), (2, -5))])
        self._drawing.parts.append(Part("route", name, label + arrow))

    def _points(self, name: str) -> None:
        at, label = self._cell(name, SYMBOL)
        self._drawing.parts.append(Part("points", name, label + symbols.turnout(at)))

    def _track(self, name: str) -> None:
        at, label = self._cell(name, 30)
        self._drawing.parts.append(Part("track", name, label + path("rail", [at, at.moved(30, 0)])))

    def _input(self, name: str) -> None:
        self._window("input", name, ["on", "off"])

    def _lever(self, name: str) -> None:
        self._window("lever", name, self._plan.levers[name])

    def _window(self, kind: str, name: str, readings: list[str]) -> None:
        width = max(map(text_width, readings)) + 10
        at, label = self._cell(name, width)
        self._drawing.readouts[f"{kind} {name}"] = centre = at.moved(width / 2, 0)
        self._drawing.parts.append(Part(kind, name, label + rect("window", box_at(centre, width, 17), 8)))
