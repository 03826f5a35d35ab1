"""B3: a train releases its route, section by section."""

from collections.abc import Iterator

from interlock.station.conflicts import freed_early
from interlock.station.model import Group, Route, Station
from interlock.station.needs import Lies, all_tracks, uses
from scenarios.files import moves
from scenarios.inspection.bench import Bench
from scenarios.inspection.checks.conflicts import refuse
from scenarios.inspection.checks.recipe import Recipe, free, locked, recipe
from scenarios.inspection.conditions import NotApplicableError
from scenarios.inspection.script import ACCEPTED, ENTRY_PROOF_MS, PROPER_MS
from scenarios.inspection.train import HandTrain


def recipes(station: Station) -> Iterator[Recipe[Bench]]:
    for name, route in station.routes.items():
        yield recipe("B3", f"route {name}", "released behind a train", _released, route)
        for other in sorted(freed_early(station, route) & station.conflicts[name].keys()):
            yield recipe("B3", f"route {name}", f"frees {other} while its train stands", _frees_early, route, other)


def opposing(bench: Bench, route: Route) -> str | None:
    """One that conflicts, and that nothing else refuses. The likeliest is one that the same points suit."""
    station, early = bench.station, freed_early(bench.station, route)
    others = [station.routes[name] for name in station.conflicts[route.name] if name not in early]
    plain = [each for each in others if each.usable and not (all_tracks(each.locks) or each.name in station.parts)]
    plain = [each for each in plain if not any(bench.levers_against(each))]
    suited = (each for each in plain if all(bench.lie[points] == lie for points, lie in each.points.items()))
    return next((each.name for each in (*suited, *plain)), None)


def accept(bench: Bench, name: str | None) -> None:
    if name and not bench.against(name):
        bench.do(moves.command("set", name))
        bench.becomes({f"route {name}": ACCEPTED})


def _enter(bench: Bench, route: Route) -> HandTrain:
    bench.set_route(route.name)
    if route.kind == "block":
        bench.do(moves.command("unfleet", route.name))
        bench.wait()
    return HandTrain(bench, route)


def _released(bench: Bench, route: Route) -> None:
    passage = _Passage(bench, route, _enter(bench, route))
    groups = route.groups or (Group(route.tracks[:1]),)
    for number, group in enumerate(groups, 1):
        if passage.other and passage.still_holds(group):
            refuse(bench, passage.other)
        if not passage.run(group, number):
            return
        passage.release(number, last=number == len(groups) and not passage.overlap)
    if passage.overlap:
        passage.add_time(route.release_ms)
        passage.release(len(groups) + 1, last=True)
    accept(bench, passage.other)


class _Passage:
    def __init__(self, bench: Bench, route: Route, train: HandTrain) -> None:
        self._bench, self._route, self._train = bench, route, train
        self.other, self.overlap = opposing(bench, route), route.name in bench.with_overlap
        self._began = self._since = train.entered  # of the passage, and of the time that is being measured
        self._earliest = self._latest = train.entered  # the next release
        self._held = {points: self._last_group(points) for points in bench.points_of(route)}
        for number, group in enumerate(route.groups, 1):
            under = (points for track in group.tracks for points in bench.station.points_in[track] if group.ms)
            self._held |= {
                points: number for points in under if self._held.get(points, 0) < number and self._is_timed(points)
            }
        self._owed: list[str] = []  # released, but still held in some other way
        bench.routes.remove(route.name)

    def still_holds(self, group: Group) -> bool:
        """A short time may run out before a request can be made and seen."""
        bench = self._bench
        return not group.ms or bench.now + bench.architecture.lag + 1 < self._earliest + bench.cycles(group.ms)

    def run(self, group: Group, number: int) -> bool:
        """Takes the train past a group, or lets it stand there. False if that can release nothing."""
        bench, route, train = self._bench, self._route, self._train
        if group.ms:
            if number == 1 and route.path[1:]:
                train.draw_up()
            self.add_time(group.ms)
            self._latest = max(self._latest, bench.now)
        elif (cleared := train.pass_by(max(map(route.tracks.index, group.tracks)))) is not None:
            self._since = self._earliest = self._latest = cleared
            self.add_time(PROPER_MS)
            if not route.groups and not route.tracks[1:]:
                # A train that stays on the only track frees the route in the end, too.
                self._earliest = min(self._earliest, train.entered + bench.cycles(ENTRY_PROOF_MS + route.release_ms))
        elif not route.groups:
            self.add_time(ENTRY_PROOF_MS + route.release_ms)
        else:
            bench.stays({f"route {route.name}": "locked"}, bench.cycles(route.release_ms), what="it stays locked")
            return False
        return True

    def add_time(self, ms: int) -> None:
        self._earliest += self._bench.cycles(ms)
        self._latest += self._bench.cycles(ms) + 1

    def release(self, number: int, *, last: bool) -> None:
        bench, route = self._bench, f"route {self._route.name}"
        due = [points for points, group in self._held.items() if group == number]
        self._owed += due
        freed = [each for each in self._owed if bench.is_free(each) and not self._is_held_on(each)]
        self._owed = [each for each in self._owed if each not in freed]
        first = self._began + bench.react
        bench.stays(locked(due) | {route: "locked"}, max(self._earliest - first, 1), since=first)
        within = self._latest + bench.react - self._since
        bench.becomes(free(freed) | ({route: "free"} if last else {}), within, since=self._since)

    def _last_group(self, points: str) -> int:
        """Points are freed with the last group over them, or else with the very last."""
        route, detector = self._route, set(self._bench.station.points[points].detector)
        end = max(len(route.groups), 1)
        if self.overlap and points in self._bench.overlap_points(route):
            return end + 1
        return max((number for number, it in enumerate(route.groups, 1) if detector & set(it.tracks)), default=end)

    def _is_timed(self, points: str) -> bool:
        return all(lies.points != points for lies, _ in uses(self._route.locks, Lies))

    def _is_held_on(self, points: str) -> bool:
        """By a time lock of their own, or under another route that the train has entered."""
        station = self._bench.station
        timed = (group for name in self._bench.routes for group in station.routes[name].groups if group.ms)
        under = any(points in station.points_in[track] for group in timed for track in group.tracks)
        return under or bool(station.points[points].time_locks)


def _frees_early(bench: Bench, route: Route, other: str) -> None:
    train = _enter(bench, route)
    number, group = next(each for each in enumerate(route.groups) if each[1].frees_opposing)
    if any(each.ms for each in route.groups[:number]) or not bench.station.routes[other].usable:
        raise NotApplicableError("a timed group comes before it, or the other route's row has an error")
    if train.pass_by(min(map(route.tracks.index, group.tracks)) - 1) is None or (not number and route.path[1:]):
        train.draw_up()
    bench.wait(train.settle)
    bench.routes.remove(route.name)
    bench.make_way(other)
    accept(bench, other)
    bench.stays({f"route {route.name}": "locked"})
