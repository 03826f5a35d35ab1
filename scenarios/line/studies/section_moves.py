"""The steps by which a tester works a section and its two stations."""

from interlock.line.model import Line, Section
from interlock.line.names import qualified, split
from interlock.proof.line.ends import entry_tracks
from interlock.station.layout import Side
from scenarios.files.moves import Move
from scenarios.line.studies.bench import on_line

Toggle = tuple[Move, Move]
"""A step, and the one that undoes it."""


class SectionMoves:
    """Names are the line's own, as `Birch/4R` or `Alder-Birch/1T`."""

    def __init__(self, line: Line, section: Section) -> None:
        self.line, self.section = line, section

    def routes_out(self, end: Side) -> list[str]:
        """The main routes by which a train leaves that station for the section, the straight ones first."""
        stop, entry = self.line.stops[self.section.stations[end]], self.section.entries[end]
        out = (
            stop.station.routes[name]
            for name, it in stop.ways.paths.items()
            if (it.ends_at, it.end) == ("entry", entry)
        )
        main = sorted((each for each in out if each.is_main and each.usable), key=lambda it: it.best != "clear")
        return [qualified(stop.name, each.name) for each in main]

    def routes_in(self, end: Side) -> list[str]:
        """The same from its home signal."""
        stop, entry = self.line.stops[self.section.stations[end]], self.section.entries[end]
        firsts = dict.fromkeys(
            stop.station.routes[way.routes[0]].name for way in stop.ways.arrivals if way.entry == entry
        )
        return [
            qualified(stop.name, each)
            for each in sorted(firsts, key=lambda it: stop.station.routes[it].best != "clear")
        ]

    def route(self, name: str) -> Toggle:
        return on_line(f"set route {name}", set=name), on_line(f"cancel route {name}", cancel=name)

    def track(self, name: str) -> Toggle:
        return on_line(f"shunt track {name}", occupy=name), on_line(f"lift the shunt from track {name}", clear=name)

    def key(self, end: Side) -> Toggle:
        name = qualified(self.section.stations[end], self.section.entries[end])
        return on_line(f"put key {name} in", insert_key=name), on_line(f"take key {name} out", remove_key=name)

    def frames(self, fault: str = "drop", source: str = "", target: str = "") -> Toggle:
        """A node is a station's name, or a unit's number."""
        nodes = {key: each for key, each in (("from", source), ("to", target)) if each}
        named = "".join(f" {key} {'unit ' * each.isdecimal()}{each}" for key, each in nodes.items())
        struck = on_line(f"{fault} every frame{named}", section=self.section.name, fault=fault, **nodes)
        return struck, on_line("repair the link", section=self.section.name, repair="link")

    def fault(self, kind: str, thing: str, name: str) -> Toggle:
        section, plain = split(name)
        struck = on_line(f"{kind} of {thing} {name}", section=section, fault=kind, **{thing: plain})
        return struck, on_line(f"repair {thing} {name}", section=section, repair=plain)

    def detection(self) -> Toggle:
        """By axle counter, and by track circuit."""
        one, other = (
            on_line(f"select the {each.replace('-', ' ')}s", section=self.section.name, detection=each)
            for each in ("axle-counter", "track-circuit")
        )
        return one, other

    def obstacle(self, road: str) -> Toggle:
        put = on_line(f"put an obstacle on crossing {road}", obstacle=road, to="on")
        return put, on_line(f"take the obstacle off crossing {road}", obstacle=road, to="off")

    def mode(self, road: str, mode: str) -> Toggle:
        one, other = (
            on_line(f"turn crossing {road} to {each}", crossing=road, to=each) for each in (mode, "automatic")
        )
        return one, other

    def own_tracks(self, end: Side) -> list[str]:
        """Those of a station on which a train is in the section, from the entry inwards."""
        stop, entry = self.line.stops[self.section.stations[end]], self.section.entries[end]
        return [qualified(stop.name, each) for each in entry_tracks(stop, entry)]

    def row(self, heading: Side) -> list[str]:
        """Every track from one station's home signal to the other's."""
        between = [piece.track for piece in self.section.pieces]
        rightward = [*reversed(self.own_tracks("left")), *between, *self.own_tracks("right")]
        return rightward if heading == "right" else rightward[::-1]
