"""The rails of a layout, with all that stands beside them."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise, product
from typing import NamedTuple

from interlock.station.layout import LEGS, OTHER_SIDE, Layout, Piece, Post, Side
from interlock_ui.diagram import symbols
from interlock_ui.diagram.drawing import Drawing, Part
from interlock_ui.diagram.geometry import Box, Point, along, around, box_at, length, stretch
from interlock_ui.diagram.markup import path, text, text_width
from interlock_ui.diagram.plotting.plot import plot
from interlock_ui.diagram.plotting.stretches import Span
from interlock_ui.diagram.sheet import SPACE, label_box
from interlock_ui.diagram.symbols import AHEAD, BLADE, END_LENGTH, LAMP, SIGNAL_LENGTH
from scenarios.journal.plan import Plan

ASIDE, CLOSE = 15, 12
"""From a rail to the middle of a signal, and of a name."""
FURTHEST = 400
JOINT = 2.5
"""Half the gap at an insulated joint."""


class Standing(NamedTuple):
    """A symbol that has its place, and awaits its name."""

    name: str
    at: Point
    way: int  # that it points
    box: Box


def signals_by_post(plan: Plan, layout: Layout) -> dict[Post, list[str]]:
    """A repeater that has no post is drawn in rear of the signal that it follows."""
    posts: dict[Post, list[str]] = {}
    for signal, post in layout.posts.items():
        posts.setdefault(post, []).append(signal)
    for repeater, signal in plan.repeaters.items():
        if repeater not in layout.posts and signal in layout.posts:
            posts[layout.posts[signal]].append(repeater)
    return posts


class Schematic:
    def __init__(self, plan: Plan, layout: Layout, drawing: Drawing) -> None:
        self._plan, self._layout, self._drawing, self._sheet = plan, layout, drawing, drawing.sheet
        self._posts = signals_by_post(plan, layout)
        self._plot = plot(layout, self._posts)
        self._legs = {machine + suffix: machine for machine in layout.machines for suffix in LEGS.values()}

    def draw(self) -> None:
        """What has only one right place claims it first. The Tab key comes first to what sets a route."""
        for rail in self._plot.spans.values():
            self._sheet.lay(rail)
        self._drawing.rails = [*map(self._plot.rails_of, self._layout.pieces)]
        heads = [each for post, names in self._posts.items() for each in self._stand(post, names)]
        marks = [self._close(end) for end in self._plot.loose_ends]
        signals, ends = [self._signal(*each) for each in heads], [self._loose_end(*each) for each in marks]
        bridges = list(self._bridges())
        self._drawing.backdrop += [*map(self._cut, self._plot.cuts), *bridges]
        self._drawing.has_bridge = bool(bridges)
        points = [self._points(name, machines) for name, machines in self._layout.ends.items()]
        tracks = [self._track(name, pieces) for name, pieces in self._layout.tracks.items()]
        roads = [self._crossing(*each) for each in self._plan.crossings.items()]
        rails = [self._piece(index, piece) for index, piece in enumerate(self._layout.pieces)]
        self._drawing.parts += [*signals, *ends, *tracks, *points, *roads, *rails, *map(self._blade, self._legs)]

    def _piece(self, index: int, piece: Piece) -> Part:
        rails = []
        for span in self._plot.spans_of(piece):
            rail = self._plot.spans[span]
            start, short = (self._gap(span, side) for side in OTHER_SIDE)
            rails.append(stretch(rail, start, max(start, length(rail) - short)))
        return Part("piece", str(index), path("rail", *rails), clickable=False)

    def _gap(self, span: Span, side: Side) -> float:
        """How far short of this end its rail stops: for a blade, or for an insulated joint."""
        if not (end := span.end(side)):
            return 0
        beyond = {piece.track for piece, _ in self._layout.onward(end, side)}
        insulated = bool(beyond) and span.piece.track not in beyond
        return BLADE if end in self._legs else JOINT * insulated

    def _blade(self, leg: str) -> Part:
        rail = stretch(self._plot.away[leg], 0, BLADE + 0.5)
        toe = along(self._plot.away[self._legs[leg]], 1)
        return Part("blade", leg, path("rail", [toe, *rail]), clickable=False)

    def _label(self, name: str, wished: Iterable[Point], subject: Point) -> tuple[Box, str]:
        """A name that had to stray is tied to its subject by a thread."""
        at, as_wished = self._sheet.place(name, wished, subject)
        box = label_box(at, name)
        if not as_wished:
            edge = Point(min(max(subject.x, box.left), box.right), min(max(subject.y, box.top), box.bottom))
            self._drawing.backdrop.append(path("thread", [subject, edge]))
        return box, symbols.name_plate(at, name)

    def _stand(self, post: Post, names: list[str]) -> Iterator[Standing]:
        """Signals stand on the driver's left, one behind another."""
        ahead, joint = AHEAD[post.facing], self._plot.ends[post.joint]
        foot = joint.moved(0, -ahead * ASIDE)
        self._drawing.backdrop.append(path("mast", [joint.moved(0, -ahead * 4), foot]))
        for name in names:
            self._sheet.take(head := box_at(foot.moved(ahead * SIGNAL_LENGTH / 2, 0), SIGNAL_LENGTH, 2 * LAMP))
            yield Standing(name, foot, ahead, head)
            foot = foot.moved(-ahead * symbols.signal_room(name), 0)

    def _signal(self, name: str, foot: Point, ahead: int, head: Box) -> Part:
        kind = self._plan.signals.get(name, "repeater")
        box, label = self._label(name, [foot.moved(-ahead * (text_width(name) / 2 + SPACE + 0.5), 0)], foot)
        self._drawing.readouts[f"signal {name}"] = symbols.lamp_centre(foot, ahead)
        hits = [around([head, box])] if box.centre.y == foot.y else [head, box]
        body = "".join(symbols.hit(each.grown(3)) for each in hits) + label + symbols.signal(kind, foot, ahead)
        return Part("signal", name, body, kind)

    def _close(self, end: str) -> Standing:
        at, outward = self._plot.ends[end], -AHEAD[self._layout.inward(end)]
        self._sheet.take(mark := box_at(at.moved(outward * 5, 0), 12, 14))
        return Standing(end, at, outward, mark)

    def _loose_end(self, end: str, at: Point, outward: int, mark: Box) -> Part:
        kind, symbol = ("entry", symbols.entry) if end in self._layout.entries else ("buffer", symbols.buffer_stop)
        box, label = self._label(end, [at.moved(outward * (END_LENGTH + text_width(end) / 2), 0)], at)
        return Part("end", end, symbols.hit(around([mark, box]).grown(4)) + label + symbol(at, outward), kind)

    def _cut(self, span: Span) -> str:
        """Where a ring is opened, both ends say which track goes on."""
        rail, words = self._plot.spans[span], f"({span.piece.track})"
        at, outward = (rail[-1], 1) if span.half == "left" else (rail[0], -1)
        centre, _ = self._sheet.place(words, [at.moved(outward * (END_LENGTH + 4 + text_width(words) / 2), 0)], at)
        return path("onward", [at.moved(outward * 3, 0), at.moved(outward * END_LENGTH, 0)]) + text(
            "heading", centre, words
        )

    def _bridges(self) -> Iterator[str]:
        """Rails that cross on the sheet and not on the ground must not be taken for a diamond."""
        diamonds = {Point(round(at.x), round(at.y)) for at in self._plot.diamonds}
        for at, (one, other) in self._sheet.crossings():
            if diamonds.isdisjoint(at.moved(*by) for by in product((-1, 0, 1), repeat=2)):
                yield symbols.bridge(at, one, other)

    def _points(self, name: str, machines: list[str]) -> Part:
        body = ""
        for machine in machines:
            at, number = self._plot.ends[machine], symbols.points_number(machine, name)
            box, label = self._label(number, self._beside_machine(machine, text_width(number)), at)
            body += symbols.hit(box_at(at, 26, 20)) + symbols.hit(box.grown(1)) + label
        return Part("points", name, body)

    def _beside_machine(self, machine: str, width: float) -> Iterator[Point]:
        """Best on the side away from the turn-off, and else on the outside of the bend."""
        at = self._plot.ends[machine]
        turn = max(
            (along(self._plot.away[machine + leg], BLADE) for leg in LEGS.values()), key=lambda each: abs(each.y - at.y)
        )
        legs, down = math.copysign(1, turn.x - at.x), math.copysign(1, turn.y - at.y)
        for shift in (0, 6, -6):
            yield at.moved(legs * shift, -down * CLOSE)
        for shift in (0, 6, 12):
            yield at.moved(-legs * (width / 2 - 4 + shift), down * CLOSE)
        for shift in (0, 8, 16):
            yield at.moved(legs * (width / 2 + shift), -down * CLOSE)
        yield at.moved(-legs * (width / 2 + 4), -down * CLOSE)

    def _crossing(self, name: str, joints: list[str]) -> Part:
        """Its state is written after its name, where there is room for the longest."""
        places, words = sorted((self._plot.ends[each] for each in joints), key=lambda at: at.y), f"{name} warning"
        wished = [end.moved(0, way * reach) for reach in (32, 46) for end, way in ((places[0], -1), (places[-1], 1))]
        box, _ = self._label(words, wished, places[0])
        label = Point(box.left + SPACE + text_width(name) / 2, box.centre.y)
        self._drawing.readouts[f"crossing {name}"] = Point(box.right - SPACE - text_width("warning") / 2, label.y)
        road = [[Point(places[0].x, box.top if box.top > places[0].y else box.bottom), places[0]]]
        shapes = "".join(symbols.hit(box_at(at, 16, 22)) + symbols.crossing(at) for at in places)
        # The diagram is not to scale, so the lines that one road crosses may be drawn far apart.
        for before, at in pairwise(places):
            if abs(at.x - before.x) <= at.y - before.y:
                road[-1].append(at)
            else:
                road.append([at.moved(0, -10), at])
                own, words = self._label(name, [at.moved(0, down) for down in (32, -32, 46, -46)], at)
                shapes += symbols.hit(own.grown(1)) + words
        shapes = symbols.hit(box.grown(1)) + text("name", label, name) + shapes
        return Part("crossing", name, path("road", *road) + shapes)

    def _track(self, name: str, pieces: list[Piece]) -> Part:
        rails = [rail for piece in pieces for rail in self._plot.rails_of(piece)]
        own = self._plot.spans[self._plot.named[name]]
        box, label = self._label(name, _beside_rails([own, *rails], text_width(name)), along(own, length(own) / 2))
        return Part("track", name, path("band", *rails) + symbols.hit(box.grown(1)) + label)


def _beside_rails(rails: list[list[Point]], width: float) -> Iterator[Point]:
    """Over a level part, from its middle outwards; or else under one; or else beside a slant."""
    segments = [segment for rail in rails for segment in pairwise(rail)]
    for down, (one, other) in product((-CLOSE, CLOSE), segments):
        if one.y == other.y:
            reach = min(max(other.x - one.x - width / 2, 0) / 2, FURTHEST)
            for shift, way in product(range(0, int(reach) + 1, 3), (1, -1)):
                yield one.towards(other, 0.5).moved(way * shift, down)
    for out, (one, other), way in product(range(16, 36, 4), segments, (1, -1)):
        if one.y != other.y:
            yield one.towards(other, 0.5).moved(way * (width / 2 + out), 0)
