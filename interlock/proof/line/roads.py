"""What is to be proved of a level crossing. Its tracks and routes are traced here, and not taken from its equations."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from interlock.line.model import Unit
from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Relay, all_of, any_of
from interlock.logic.relays import DETECTED, HR, TR, XAR, XBR, XCR, XKR, XOR, XSR, sample, side
from interlock.proof.properties import Case, Property
from interlock.proof.watchers import falls, rises, watcher
from interlock.review.against_layout import meant_paths
from interlock.station.crossings import Crossing, Near, metres_to
from interlock.station.layout import OTHER_SIDE, Layout, Side
from interlock.station.model import Station
from interlock.station.needs import Lies

_IMPROPER_MS = 60_000


class Guarding(NamedTuple):
    """A route or a block signal that leads over a road."""

    subject: str
    signal: str
    joint: str
    comes_from: Side
    near: list[Near] | None  # where a train behind it is within the warning distance. None if that may be outside

    @property
    def owner(self) -> str:
        return self.subject.partition(" ")[2]


def within(layout: Layout, end: str, towards: Side, metres: float, *, to_signals: bool) -> Iterator[Near | None]:
    """The tracks within a distance of an end, each with how the points lie for it. None for each edge that is."""
    if metres <= 0 or (to_signals and layout.signal_at(end, OTHER_SIDE[towards], shunting=False)):
        return
    if end in layout.entries:
        yield None
    for piece, turnout in layout.onward(end, towards):
        lies = (Lies(layout.machines[turnout[0]], turnout[1]),) if turnout else ()
        yield Near(piece.track, lies)
        for near in within(layout, piece.end(towards), towards, metres - piece.metres, to_signals=to_signals):
            yield near and Near(near.track, lies + near.lies)


def station_roads(station: Station, cycle_ms: int) -> Iterator[Property]:
    layout = station.layout
    if not (layout and station.crossings):
        return
    paths = {name: path for name, path in meant_paths(station, layout).items() if path}
    for crossing in station.crossings.values():
        guards = []
        for name, path in paths.items():
            signal = station.routes[name].signal
            post = layout.posts[signal]
            for joint in crossing.joints:
                if (metres := metres_to(path, joint, post.facing)) is not None:
                    behind = OTHER_SIDE[post.facing]
                    found = list(within(layout, post.joint, behind, crossing.metres - metres, to_signals=False))
                    near = None if None in found else [each for each in found if each]
                    guards.append(Guarding(f"route {name}", signal, joint, behind, near))
        coming = {
            (joint, each): any_of(HR(it.owner) for it in guards if (it.joint, it.comes_from) == (joint, each))
            for joint in crossing.joints
            for each in OTHER_SIDE
        }
        yield from Road(layout, crossing, cycle_ms).properties(guards, coming)


class Road:
    def __init__(self, layout: Layout, crossing: Crossing, cycle_ms: int, unit: Unit | None = None) -> None:
        """A train may pass a block signal at stop, so only in a station does a signal end the warning's zone."""
        self._layout, self._crossing, self._cycle_ms, self._in_station = layout, crossing, cycle_ms, unit is None
        self._name, self._open = crossing.name, XOR(crossing.name)
        self._output = unit.output_subject(self._open.name) if unit else f"output {self._open.name}"
        self._subject = f"crossing {crossing.name}"

    def properties(self, guards: list[Guarding], coming: Mapping[tuple[str, Side], Expr]) -> Iterator[Property]:
        """`coming` tells, by joint and side, that the next train is sure to come from there."""
        watch, name = Circuit(self._cycle_ms), self._name
        cases = [self._warns(f"crossing {name} is open while it is closed by hand", ~sample(XAR(name)))]
        for joint in self._crossing.joints:
            cases += self._trains(watch, joint, coming, guards)
        yield Property("warning", self._subject, "warns of every train", cases, watch.equations)
        watch = Circuit(self._cycle_ms)
        if cases := list(self._improper_drops(watch)):
            yield Property("improper", self._subject, "warns for 60 s after an improper drop", cases, watch.equations)
        for guard in guards:
            yield self._guard(guard)
        case = Case(f"crossing {name} can never open", self._open, [(self._subject, "open")], owners=(name,))
        yield Property("opens", self._subject, "can open", [case])

    def _warns(self, words: str, bad: Expr, *near: Near, routes: tuple[str, ...] = ()) -> Case:
        points = tuple(dict.fromkeys(lies.points for each in near for lies in each.lies))
        tracks, expect = tuple(each.track for each in near), [(self._output, "0")]
        return Case(words, self._open & bad, expect, routes * self._in_station, points, tracks, (self._name,))

    def _zone(self, joint: str, this: Side) -> list[Near]:
        found = within(self._layout, joint, this, self._crossing.metres, to_signals=self._in_station)
        return list(dict.fromkeys(each for each in found if each))

    def _automatic(self, joint: str) -> Expr:
        return ~sample(XSR(self._name)) & ~sample(XBR(side(self._name, joint)))

    def _trains(
        self, watch: Circuit, joint: str, coming: Mapping[tuple[str, Side], Expr], guards: list[Guarding]
    ) -> Iterator[Case]:
        name, automatic = self._name, self._automatic(joint)
        beside = {each: Near(piece.track) for each in OTHER_SIDE if (piece := self._layout.leaving(joint, each))}
        on_road = all_of(map(_occupied, beside.values()))
        yield self._warns(f"crossing {name} is open with a train on it", automatic & on_road, *beside.values())
        for this, other in OTHER_SIDE.items():
            zone, passed = self._zone(joint, this), watcher(name, joint, this, "passed")
            came_over = falls(watch, TR(beside[this].track)) & ~TR(beside[other].track)
            stays = passed & any_of(~TR(near.track) for near in zone)
            watch.wire(passed, (came_over | stays) & ~coming[joint, this])
            routes = tuple(it.owner for it in guards if (it.joint, it.comes_from) == (joint, this))
            for near in zone:
                words = f"crossing {name} is open with a train on track {near.track} that has not passed it"
                bad = automatic & _occupied(near) & ~passed
                yield self._warns(words, bad, *zone, *beside.values(), routes=routes)

    def _improper_drops(self, watch: Circuit) -> Iterator[Case]:
        layout, name, doubts = self._layout, self._name, dict[str, Relay]()
        zones = [(joint, self._zone(joint, each)) for joint in self._crossing.joints for each in OTHER_SIDE]
        for joint, near in ((joint, near) for joint, zone in zones for near in zone):
            track, pieces = near.track, layout.tracks[near.track]
            if any(piece.end(each) in layout.entries for piece in pieces for each in OTHER_SIDE):
                continue  # a train from outside drops it with no other
            others = [*dict.fromkeys(it.track for piece in pieces for it in layout.beside(piece) if it.track != track)]
            if track not in doubts:
                doubt, waited = doubts.setdefault(track, watcher(name, track, "doubt")), watcher(name, track, "waited")
                watch.wire(waited, doubt & TR(track), after_ms=_IMPROPER_MS)
                watch.wire(doubt, falls(watch, TR(track)) & all_of(map(TR, others)) | doubt & ~waited)
            words = f"crossing {name} is open within 60 s of track {track} picking up from an improper drop"
            yield self._warns(words, self._automatic(joint) & doubts[track] & _leads(near), near)

    def _guard(self, guard: Guarding) -> Property:
        watch, name, proceed, zone = Circuit(self._cycle_ms), self._name, HR(guard.owner), guard.near or []
        warned = watcher(name, "warned")
        watch.wire(warned, ~self._open, after_ms=self._crossing.warning_ms)
        closed = warned | (~self._open & sample(XKR(name)) if self._crossing.barriers else NEVER)
        near = ALWAYS if guard.near is None else any_of(map(_occupied, zone))
        words = f"{guard.subject} shows proceed to a train that is near, and crossing {name} is open"
        cases = [self._warns(words, proceed & near, *zone, routes=(guard.owner,))]
        for words, bad in (
            (f"shows proceed with an obstacle on crossing {name}", proceed & ~sample(XCR(name))),
            (
                f"clears for a train that is near before crossing {name} is closed",
                rises(watch, proceed) & near & ~closed,
            ),
        ):
            at_stop = [(f"signal {guard.signal}", "stop")]
            cases.append(cases[0]._replace(words=f"{guard.subject} {words}", bad=bad, expect=at_stop))
        claim, possible = (
            f"leads over crossing {name} only when that is safe",
            [it for it in cases if it.bad is not NEVER],
        )
        return Property("guard", guard.subject, claim, possible, watch.equations)


def _leads(near: Near) -> Expr:
    return all_of(DETECTED[lies.position](lies.points) for lies in near.lies)


def _occupied(near: Near) -> Expr:
    return ~sample(TR(near.track)) & _leads(near)
