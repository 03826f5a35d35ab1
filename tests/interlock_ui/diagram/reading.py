"""A diagram read back from its SVG, as a page would get it."""

import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

from interlock_ui.diagram import Diagram


class Picture:
    def __init__(self, plan, scene=None):
        self.plan, self.diagram = plan, Diagram(plan)
        self.root = ElementTree.fromstring(self.diagram.svg(scene))
        self.parts = {each.get("data-key"): each for each in self.root.iterfind(".//*[@data-key]")}

    def find(self, key, shape):
        within = self.parts[key] if key else self.root
        return [each for each in within.iter() if shape in each.get("class", "").split()]

    def lines(self, key, shape="rail"):
        moves = (move for each in self.find(key, shape) for move in each.get("d").split("M")[1:])
        return [[tuple(map(float, pair.split())) for pair in move.split("L")] for move in moves]

    def rail(self, left_end):
        """The corners of the piece that begins there."""
        index = [piece.left for piece in self.plan.layout.pieces].index(left_end)
        return [corner for line in self.lines(f"piece {index}") for corner in line]

    def lamp(self, signal):
        """Its middle is that of the bar which it shows at stop."""
        [[(left, y), (right, _)]] = self.lines(f"signal {signal}", "level")
        return (left + right) / 2, y

    def having(self, state):
        """The left ends of the pieces that are in that state."""
        pieces = enumerate(self.plan.layout.pieces)
        return {piece.left for index, piece in pieces if self.find(f"piece {index}", f"is-{state}")}

    def labels(self):
        """Type of 11 px reaches 10.5 over its baseline and 3 under it."""
        for each in self.root.iter("text"):
            x, y, width = (float(each.get(name)) for name in ("x", "y", "textLength"))
            yield each.text, (x, y - 10.5, x + width, y + 3)

    def lamps(self):
        for signal in self.plan.signals:
            x, y = self.lamp(signal)
            yield f"lamp of {signal}", (x - 6, y - 6, x + 6, y + 6)

    def segments(self):
        rails = (line for key in self.parts if re.match("piece|blade", key) for line in self.lines(key))
        return [segment for rail in rails for segment in pairwise(rail)]


def overlaps(named_boxes):
    return [
        (one, other)
        for (one, a), (other, b) in combinations(named_boxes, 2)
        if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
    ]


def on_rails(named_boxes, segments):
    """Each rail is walked in steps of two units or less."""
    for (x, y), (far_x, far_y) in segments:
        for name, (left, top, right, bottom) in named_boxes:
            if min(x, far_x) < right and left < max(x, far_x) and min(y, far_y) < bottom and top < max(y, far_y):
                steps = int(abs(far_x - x) + abs(far_y - y)) // 2 + 1
                walk = ((x + (far_x - x) * step / steps, y + (far_y - y) * step / steps) for step in range(steps + 1))
                if any(left < across < right and top < down < bottom for across, down in walk):
                    yield name
