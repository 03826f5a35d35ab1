"""The whole line as one railway: the rails on which its trains run, and by which its referee judges."""

from dataclasses import replace
from functools import partial

from interlock.line.model import Line
from interlock.line.names import qualified
from interlock.station.crossings import Crossing
from interlock.station.layout import Layout, Piece, Post
from interlock.station.model import Points, Signal, Station


def whole_line(line: Line) -> Station:
    """It has equipment under the line's names, and no table."""
    pieces: list[Piece] = []
    diamonds: list[tuple[Piece, Piece]] = []
    entries, shunting, machines = list[str](), set[str](), dict[str, str]()
    posts, points, signals = dict[str, Post](), dict[str, Points](), dict[str, Signal]()
    crossings: dict[str, Crossing] = {}
    for name, stop in line.stops.items():
        own, layout, station = partial(qualified, name), stop.layout, stop.station
        laid = {each: Piece(own(each.left), own(each.right), own(each.track), each.metres) for each in layout.pieces}
        pieces += laid.values()
        diamonds += [(laid[one], laid[other]) for one, other in layout.diamonds]
        entries += [own(each) for each in layout.entries if (name, each) not in line.joined]
        machines |= {own(machine): own(its) for machine, its in layout.machines.items()}
        posts |= {own(signal): Post(own(post.joint), post.facing) for signal, post in layout.posts.items()}
        shunting.update(map(own, layout.shunting))
        points |= {own(each): replace(it, name=own(each)) for each, it in station.points.items()}
        signals |= {own(each): Signal(own(each), it.kind) for each, it in station.signals.items()}
        for each in station.crossings.values():
            crossings[own(each.name)] = _bare(each, own(each.name), tuple(map(own, each.joints)))
        for section in line.beyond(name, "right"):
            pieces += section.pieces
            for unit in section.units:
                posts |= {each.name: Post(each.joint, each.facing) for each in unit.signals}
                signals |= {each.name: Signal(each.name, "block") for each in unit.signals}
                for each in unit.crossings:
                    other_line = crossings[each.name].joints if each.name in crossings else ()
                    crossings[each.name] = _bare(each, each.name, other_line + each.joints)
    layout = Layout(tuple(pieces), tuple(entries), machines, posts, frozenset(shunting), tuple(diamonds))
    return Station(line.name, {}, points, signals, tuple(layout.tracks), layout, (), (), crossings=crossings)


def _bare(crossing: Crossing, name: str, joints: tuple[str, ...]) -> Crossing:
    return replace(crossing, name=name, joints=joints, flanks={}, close={}, beside={})
