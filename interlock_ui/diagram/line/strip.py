"""Lays a line out from left to right: each station in miniature, and each section block by block."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from interlock.line.names import qualified, split
from interlock.station.layout import Layout
from interlock_ui.diagram import symbols
from interlock_ui.diagram.drawing import Drawing, Part
from interlock_ui.diagram.geometry import Box, Point, around, box_at
from interlock_ui.diagram.markup import path, rect, text, text_width
from interlock_ui.diagram.plotting.plot import Plot, plot
from interlock_ui.diagram.schematic import ASIDE, JOINT, signals_by_post
from interlock_ui.diagram.sheet import label_box
from scenarios.journal.line.plan import LinePlan, UnitPlan

STATION_WIDTH, STATION_HEIGHT = 180, 110
"""The least width of its rails, and their greatest height."""
SQUEEZE = 0.65
BLOCK = 80
BESIDE_ROAD = 58
"""From a crossing to the next joint, where a signal and its name may stand."""
LEAD = 12
"""Between a station's entry and its section's first joint, for rails that must bend."""
PITCH = 112
"""Between the tracks of a double line."""
ROW = 16
HEADER = 3 * ROW + 10
MARGIN = 8
LONGEST_READING = "◀◀ 2 keys: line blocked"


class Miniature(NamedTuple):
    plot: Plot
    box: Box  # round the rails as they were plotted


class Strip:
    """The line runs along y = 0."""

    def __init__(self, line: LinePlan) -> None:
        assert line.whole.layout
        self._line, self._layout = line, line.whole.layout
        self.drawing = Drawing(Box(0, 0, 0, 0), rails=[[] for _ in self._layout.pieces])
        self._numbers = {piece: number for number, piece in enumerate(self._layout.pieces)}
        self._entries: dict[str, Point] = {}
        self._miniatures: dict[str, Miniature] = {}  # by checksum, since stations are often alike
        self._beyond = {
            name: [each for each, it in line.sections.items() if it.stations["left"] == name] for name in line.stations
        }
        tallest = max(each.box.bottom - each.box.top for each in map(self._miniature, line.stations))
        tracks = max(map(len, self._beyond.values()))
        self._reach = max(min(tallest * SQUEEZE, STATION_HEIGHT / 2), PITCH / 2 * (tracks - 1), ROW)  # up, and down
        self._draw()

    def _draw(self) -> None:
        x, starts = 0.0, {}
        for name, sections in self._beyond.items():
            x = self._station(name, x)
            width = max((self._width(each) for each in sections), default=0)
            starts[name], x = (x + LEAD, width), x + width + 2 * LEAD
        for name, sections in self._beyond.items():
            ordered = sorted(sections, key=lambda each: self._entries[self._line.sections[each].end("left")].y)
            for row, section in enumerate(ordered):
                left, width = starts[name]
                self._section(section, Point(left, (row - (len(ordered) - 1) / 2) * PITCH), width)
        left, top, right, bottom = self.drawing.sheet.extent.grown(MARGIN)
        self.drawing.frame = Box(round(left), round(top), round(right), round(bottom))

    def _miniature(self, name: str) -> Miniature:
        head, plan, _ = self._line.stations[name]
        if head.checksum not in self._miniatures:
            assert plan.layout
            made = plot(plan.layout, signals_by_post(plan, plan.layout))
            box = around(Box(*at, *at) for rail in made.spans.values() for at in rail)
            self._miniatures[head.checksum] = Miniature(made, box)
        return self._miniatures[head.checksum]

    def _station(self, name: str, left: float) -> float:
        """Returns where it ends."""
        drawing, layout, (made, own) = self.drawing, self._line.stations[name].plan.layout, self._miniature(name)
        assert layout
        names = [name, *(f"{road} warning" for road in self._line.stations[name].plan.crossings)]
        width = max(STATION_WIDTH, max(map(text_width, names)) + 2 * ROW, (own.right - own.left) / 6)
        squeeze = min(SQUEEZE, STATION_HEIGHT / (own.bottom - own.top or 1))
        middle, down = self._level(name, layout, made, own, squeeze), self._way_up(name, made)

        def placed(at: Point) -> Point:
            return Point(left + (at.x - own.left) * width / (own.right - own.left), (at.y - middle) * squeeze * down)

        box = Box(left, -self._reach - HEADER, left + width, self._reach + ROW)
        lines = [Point(box.centre.x, box.top + 5 + ROW * (row + 0.5)) for row in range(3)]
        drawing.readouts |= {f"system {name}": lines[1], f"mode {name}": lines[2]}
        drawing.sheet.take(box._replace(bottom=box.top + HEADER - 4))
        drawing.sheet.take(box._replace(top=box.bottom))
        drawing.parts.append(
            Part("station", name, rect("frame", box, 5) + symbols.hit(box) + text("name", lines[0], name))
        )
        self._entries |= {qualified(name, each): placed(made.ends[each]) for each in layout.entries}
        first = self._numbers[self._layout.tracks[qualified(name, layout.pieces[0].track)][0]]
        for number, piece in enumerate(layout.pieces, first):
            drawing.rails[number] = [[*map(placed, rail)] for rail in made.rails_of(piece)]
            drawing.parts.append(Part("piece", str(number), path("rail", *drawing.rails[number]), "small", False))
        for row, (road, joints) in enumerate(self._line.stations[name].plan.crossings.items()):
            places = [placed(made.ends[each]) for each in joints]
            self._station_crossing(qualified(name, road), places, Point(box.centre.x, box.bottom + ROW * (row + 0.7)))
        return box.right

    def _station_crossing(self, name: str, places: list[Point], middle: Point) -> None:
        """It is named under its station, with its state beside it."""
        plain = split(name)[1]
        box = label_box(middle, f"{plain} warning")
        self.drawing.sheet.take(box)
        self.drawing.readouts[f"crossing {name}"] = middle.moved(text_width(f"{plain} ") / 2, 0)
        shapes = "".join(symbols.hit(box_at(at, 16, 24)) + symbols.crossing(at) for at in places)
        label = text("name", middle.moved(-text_width(" warning") / 2, 0), plain)
        self.drawing.parts.append(Part("crossing", name, symbols.hit(box) + label + shapes))

    def _level(self, name: str, layout: Layout, made: Plot, own: Box, squeeze: float) -> float:
        """The height that lies on the line: that of its entries, if the rest of it then fits."""
        heights = [made.ends[each].y for each in layout.entries if qualified(name, each) in self._line.joined]
        heights = heights or [own.centre.y]
        room = self._reach / squeeze
        return min(max(sum(heights) / len(heights), own.bottom - room), own.top + room)

    def _way_up(self, name: str, made: Plot) -> int:
        """It is turned over if the tracks of a double line would otherwise cross on their way to it."""
        behind = [each for each in self._line.sections.values() if each.stations["right"] == name]
        behind.sort(key=lambda each: self._entries[each.end("left")].y)
        heights = [made.ends[each.entries["right"]].y for each in behind]
        return -1 if heights and heights[0] > heights[-1] else 1

    def _width(self, name: str) -> float:
        blocks = sum(map(_block_width, self._line.sections[name].units))
        return max(blocks, text_width(name) + ROW, text_width(LONGEST_READING))

    def _section(self, name: str, start: Point, width: float) -> None:
        drawing, section = self.drawing, self._line.sections[name]
        title, reading = (start.moved(width / 2, -ASIDE - ROW * row) for row in (2.2, 1.2))
        drawing.readouts[f"direction {name}"] = reading
        drawing.sheet.take(box := around([label_box(title, name), box_at(reading, text_width(LONGEST_READING), ROW)]))
        drawing.parts.append(Part("section", name, symbols.hit(box) + text("name", title, name)))
        first, last, end = (
            self._entries[section.end("left")],
            self._entries[section.end("right")],
            start.moved(width, 0),
        )
        leads = [first, Point(start.x - LEAD, first.y), start], [end, Point(end.x + LEAD, last.y), last]
        drawing.backdrop.append(path("rail lead", *leads))
        scale = width / sum(map(_block_width, section.units))
        for unit in section.units:
            end = start.moved(_block_width(unit) * scale, 0)
            drawing.parts += self._block(unit, start, end)
            start = end

    def _block(self, unit: UnitPlan, start: Point, end: Point) -> Iterator[Part]:
        drawing, count = self.drawing, len(unit.tracks)
        joints = [start.towards(end, each / count) for each in range(count + 1)]
        for road, track in unit.crossings.items():
            yield self._crossing(road, unit, joints[unit.tracks.index(track) + 1])
        for track, (left, right) in zip(unit.tracks, pairwise(joints), strict=True):
            drawing.rails[self._numbers[self._layout.tracks[track][0]]] = [[left, right]]
            rail = [left.moved(JOINT / 2, 0), right.moved(-JOINT / 2, 0)]
            yield Part("track", track, symbols.hit(Box(left.x, left.y - 6, right.x, right.y + 6)) + path("rail", rail))
        for name, facing in unit.signals.items():
            ahead, joint, plain = symbols.AHEAD[facing], start if facing == "right" else end, split(name)[1]
            foot = joint.moved(ahead * JOINT, -ahead * ASIDE)
            label = foot.moved(ahead * (symbols.SIGNAL_LENGTH + 4 + text_width(plain) / 2), 0)
            drawing.readouts[f"signal {name}"] = symbols.lamp_centre(foot, ahead)
            drawing.sheet.take(box := around([box_at(foot, 2, 2 * symbols.LAMP), label_box(label, plain)]))
            shapes = path("mast", [foot.moved(0, ahead * (ASIDE - 4)), foot]) + symbols.signal("block", foot, ahead)
            yield Part("signal", name, symbols.hit(box.grown(2)) + text("name", label, plain) + shapes, "block")

    def _crossing(self, road: str, unit: UnitPlan, at: Point) -> Part:
        label, reading = at.moved(0, ASIDE + ROW), at.moved(0, ASIDE + 2 * ROW - 2)
        self.drawing.sheet.take(box := around([label_box(label, road), label_box(reading, "warning")]))
        # On a double line the one road crosses both tracks, and is named under the first.
        if self._line.roads[road] != split(unit.name)[0]:
            return Part("crossing", road, symbols.hit(box_at(at, 16, 24)) + symbols.crossing(at))
        self.drawing.readouts[f"crossing {road}"] = reading
        hits = symbols.hit(box) + symbols.hit(box_at(at, 16, 24))
        return Part("crossing", road, hits + text("name", label, road) + symbols.crossing(at))


def _block_width(unit: UnitPlan) -> float:
    """A crossing stands at a joint, and its name must not reach the next one's."""
    widest = max((text_width(each) + ROW for each in unit.crossings), default=0)
    if len(unit.crossings) > 1:
        return max(widest, BESIDE_ROAD) * len(unit.tracks)
    return max(BLOCK, widest * 1.2, BESIDE_ROAD * len(unit.tracks) * len(unit.crossings))
