"""The keys of a station file that describe the rails."""

from collections.abc import Mapping

from interlock.errors import unknown
from interlock.readers.diamonds import implied_diamonds
from interlock.readers.yaml_tree import Node
from interlock.station.layout import LEGS, OTHER_SIDE, Layout, Piece, Post, Side
from interlock.station.model import Signal
from interlock.station.table import MAIN_KINDS, ROUTE_KINDS, SHUNT_KINDS

MAX_PIECES = 20_000

_Ends = dict[str, dict[Side, Node]]
"""For each end, the pieces that have it as their left and as their right end."""


def read_layout(keys: Mapping[str, Node], signals: Mapping[str, Signal]) -> Layout:
    ends: _Ends = {}
    if not 0 < len(keys["track"].items()) <= MAX_PIECES:
        raise keys["track"].error(f"a layout has from 1 to the limit of {MAX_PIECES:,} pieces of rail.")
    pieces = tuple(_piece(node, ends) for node in keys["track"].items())
    machines: dict[str, str] = {}
    for points, node in keys["points"].named_entries().items() if "points" in keys else ():
        for machine in node.entries()["ends"].names() if "ends" in node.entries() else [points]:
            if machine in machines:
                raise node.error(f"machine {machine} is already worked by points {machines[machine]}.")
            _check_machine(machine, ends, node)
            machines[machine] = points
    for end, sides in ends.items():
        if end[-2:] in LEGS.values() and end[:-2] not in machines:
            cause = (
                f"{end} is a leg of {end[:-2]}, which is not under 'points'. Add it there, or to some points' 'ends'."
            )
            raise next(iter(sides.values())).error(cause)
    joints = [end for end in ends if end not in machines and end[-2:] not in LEGS.values()]
    entries = keys["entries"].names() if "entries" in keys else []
    loose = dict.fromkeys(joint for joint in joints if len(ends[joint]) == 1)
    for entry in entries:
        if entry not in loose:
            raise keys["entries"].error(unknown("loose end", entry, loose))
    posts = _posts(keys["signals"].named_entries() if "signals" in keys else {}, signals, dict.fromkeys(joints))
    shunting = frozenset(name for name, signal in signals.items() if signal.kind in SHUNT_KINDS)
    by_left_end = {piece.left: piece for piece in pieces}
    given = [_diamond(node, by_left_end) for node in keys["diamonds"].items()] if "diamonds" in keys else []
    layout = Layout(pieces, tuple(dict.fromkeys(entries)), machines, posts, shunting, tuple(dict.fromkeys(given)))
    return Layout(pieces, layout.entries, machines, posts, shunting, layout.diamonds + implied_diamonds(layout))


def _diamond(node: Node, by_left_end: Mapping[str, Piece]) -> tuple[Piece, Piece]:
    if not isinstance(node.value, list) or len({each.text() for each in node.value}) != 2 or len(node.value) != 2:
        raise node.error("a diamond is two pieces that cross, each named by its left end, as [51.R, 52.R].")
    one, other = (by_left_end[each.choice("left end", by_left_end)] for each in node.value)
    return one, other


def _piece(node: Node, ends: _Ends) -> Piece:
    if not isinstance(node.value, list) or len(node.value) != 4:
        raise node.error("a piece of rail is [left end, right end, track circuit, metres].")
    left, right, track, metres = node.value
    piece = Piece(left.name(), right.name(), track.name(), float(metres.number(1, 1_000_000)))
    if piece.left == piece.right:
        raise node.error(f"both ends of this piece are {piece.left}. Give it two different ends.")
    for side in OTHER_SIDE:
        other = ends.setdefault(piece.end(side), {}).setdefault(side, node)
        if other is not node:
            raise node.error(
                f"{piece.end(side)} is already the {side} end of the piece on line {other.place.line}. "
                "A joint is one piece's right end and the next one's left end, and track forks only at points."
            )
    return piece


def _check_machine(machine: str, ends: _Ends, node: Node) -> None:
    names = [machine, *(machine + suffix for suffix in LEGS.values())]
    for name in names:
        if len(ends.get(name, ())) != 1:
            raise node.error(f"just one piece under 'track' must end at each of {', '.join(names)}. Check {name}.")
    toe, normal, reverse = (next(iter(ends[name])) for name in names)
    if not toe != normal == reverse:
        raise node.error(f"both legs of {machine} must leave on the side away from its toe. Check their pieces.")


def _posts(nodes: Mapping[str, Node], signals: Mapping[str, Signal], joints: Mapping[str, None]) -> dict[str, Post]:
    """A main signal, a call-on and a shunt signal may share a post."""
    standing: dict[tuple[Post, str], str] = {}
    for signal in sorted(signals.values(), key=lambda each: max(ROUTE_KINDS.index(each.kind), len(MAIN_KINDS) - 1)):
        keys = nodes[signal.name].keys(["at", "facing"], ["kind"])
        facing: Side = "left" if keys["facing"].choice("direction", OTHER_SIDE) == "left" else "right"
        post = Post(keys["at"].choice("joint", joints), facing)
        other = standing.setdefault((post, "main" if signal.kind in MAIN_KINDS else signal.kind), signal.name)
        if other != signal.name:
            raise nodes[signal.name].error(f"signal {other} already stands at {post.joint} facing {facing}.")
    return {signal: post for (post, _), signal in standing.items()}
