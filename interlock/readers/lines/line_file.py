"""A line from its YAML file."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate, pairwise
from pathlib import Path

from interlock.errors import InputError, Place, quoted
from interlock.line.model import DETECTIONS, MAX_UNITS, Line, Section, Stop, TrainClass
from interlock.line.sections import LEAST_TRACK_M, block_end, lay_out
from interlock.readers import crossing_keys
from interlock.readers.station_file import read_station
from interlock.readers.text import normalise
from interlock.readers.yaml_tree import Node, read_yaml
from interlock.station.block_ends import BlockEnd
from interlock.station.crossings import Crossing
from interlock.station.layout import OTHER_SIDE, Side
from interlock.station.model import Station
from interlock.station.table import Finding

MAX_STATIONS = 100
MAX_LINE_ROUTES = 10_000
MAX_CROSSINGS = 20  # in a section
LEAST_BLOCK_M = 600.0
"""The sighting distance. Closer signals could be seen before they are lit."""
_BLOCK_M = 2000
_CLASSES = (
    TrainClass("express", 1, 110, 200, 30, freight=False),
    TrainClass("local", 2, 90, 120, 20, freight=False),
    TrainClass("freight", 3, 70, 300, 0, freight=True),
)
_DOUBLE: Mapping[str, Side] = {"down": "right", "up": "left"}


def is_line(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml", ".json") and "stations" in read_yaml(path).entries()


def read_line(path: Path, find_station: Callable[[Node], Path]) -> Line:
    root = read_yaml(path)
    if "stations" not in root.entries():
        raise InputError(Place(str(path)), "has no 'stations', so it is not a line. Check the path, or add them.")
    keys = root.keys(["format", "stations", "sections"], ["name", "speed", "classes", "hand_signals_after"])
    nodes = keys["stations"].named_entries()
    if not 2 <= len(nodes) <= MAX_STATIONS:
        raise keys["stations"].error(f"a line has from 2 to the limit of {MAX_STATIONS} stations.")
    read = cache(read_station)
    stops = _stops(nodes, find_station, read)
    kmh = float(keys["speed"].number(5, 350)) if "speed" in keys else crossing_keys.DEFAULT_KMH
    ends: dict[str, list[BlockEnd]] = {name: [] for name in stops}
    sections: dict[str, Section] = {}
    roads: dict[str, Node] = {}
    for pair, node in _in_order(keys["sections"], list(stops)).items():
        for name, road in node.entries().get("crossings", Node(node.place, "")).named_entries().items():
            if roads.setdefault(name, road) is not road or "/" in name:
                raise road.error(f"a crossing needs a name of its own on the line, with no '/'. Rename {name}.")
        for section, its_ends in _sections(node, {"left": stops[pair[0]], "right": stops[pair[1]]}, kmh):
            if section.name in sections or section.name in stops:
                raise node.error(f"this section is named {section.name}, and so is something else. Rename a station.")
            sections[section.name] = section
            for side, end in its_ends.items():
                ends[section.stations[side]].append(end)

    @cache
    def joined(file: Path, its_ends: tuple[BlockEnd, ...]) -> Station:
        return replace(read(file), ends={end.name: end for end in its_ends})

    return Line(
        keys["name"].text() if "name" in keys else normalise(path.stem),
        path,
        {name: replace(stop, station=joined(stop.path, tuple(ends[name]))) for name, stop in stops.items()},
        sections,
        {each.name: each for each in (_classes(keys["classes"]) if "classes" in keys else _CLASSES)},
        kmh,
        keys["hand_signals_after"].whole(0, 86_400) if "hand_signals_after" in keys else 600,
        tuple(dict.fromkeys(each for stop in stops.values() for each in _findings(stop, kmh))),
    )


def _stops(
    nodes: Mapping[str, Node], find_station: Callable[[Node], Path], read: Callable[[Path], Station]
) -> dict[str, Stop]:
    stops = {}
    for name, node in nodes.items():
        stops[name] = _stop(name, node, find_station, read)
        if sum(len(each.station.routes) for each in stops.values()) > MAX_LINE_ROUTES:
            raise node.error(f"with this station the line passes the limit of {MAX_LINE_ROUTES:,} routes. Shorten it.")
    return stops


def _stop(name: str, node: Node, find_station: Callable[[Node], Path], read: Callable[[Path], Station]) -> Stop:
    if "/" in name or ":" in name or name.isdecimal():
        raise node.error(f"a station's name has no '/' or ':', and is not a bare number. Rename {quoted(name)}.")
    keys = {"file": node} if isinstance(node.value, str) else node.keys(["file"], ["architecture", "overtaking"])
    path = find_station(keys["file"])
    if read(path).layout is None:
        raise keys["file"].error("this is a table alone, with no rails to join. Give a station that has 'track'.")
    architecture = keys["architecture"].text() if "architecture" in keys else ""
    return Stop(
        name, read(path), path, architecture, "overtaking" not in keys or keys["overtaking"].truth(), node.place
    )


def _findings(stop: Stop, kmh: float) -> Iterator[Finding]:
    yield from stop.station.findings
    for each in stop.station.crossings.values():
        if each.kmh < kmh:
            message = f"crossing {each.name} warns in time for {each.kmh:g} km/h, and the line's speed is {kmh:g}."
            yield Finding("warning", stop.place, message)


def _in_order(node: Node, names: Sequence[str]) -> dict[tuple[str, str], Node]:
    found: dict[tuple[str, str], Node] = {}
    pairs = list(pairwise(names))
    for each in node.items():
        keys = each.keys(["from", "to", "metres"], ["blocks", "joins", *_DOUBLE, "detection", "crossings", "towards"])
        pair = keys["from"].choice("station", names), keys["to"].choice("station", names)
        if pair not in pairs:
            raise each.error(f"{pair[1]} is not the next station after {pair[0]}. List both from left to right.")
        if found.setdefault(pair, each) is not each:
            raise each.error(f"{pair[0]} and {pair[1]} are joined twice. For a double line, give 'down' and 'up'.")
    for one, other in pairs:
        if (one, other) not in found:
            raise node.error(f"nothing joins {one} and {other}. Add {{from: {one}, to: {other}, metres: ...}}.")
    return {pair: found[pair] for pair in pairs}


def _sections(node: Node, stops: Mapping[Side, Stop], kmh: float) -> Iterator[tuple[Section, dict[Side, BlockEnd]]]:
    keys, names = node.entries(), {side: stop.name for side, stop in stops.items()}
    double = not keys.keys().isdisjoint(_DOUBLE)
    if double and (not keys.keys() >= _DOUBLE.keys() or {"joins", "towards"} & keys.keys()):
        raise node.error("a double line has both 'down' and 'up', and no 'joins' or 'towards'.")
    blocks = _blocks(keys)
    roads = [_road(*each, blocks, kmh) for each in keys.get("crossings", Node(node.place, "")).named_entries().items()]
    if len(roads) > MAX_CROSSINGS or any(b - a < LEAST_TRACK_M for a, b in pairwise(sorted(at for _, at in roads))):
        raise keys["crossings"].error(f"a section has up to {MAX_CROSSINGS} crossings, {LEAST_TRACK_M:g} m apart.")
    counters = "detection" in keys and keys["detection"].choice("detection", DETECTIONS) == "axle-counter"
    taken: set[tuple[Side, str]] = set()
    for key in _DOUBLE if double else ["joins"]:
        entries, place = _entries(keys.get(key), node, stops), keys.get(key, node)
        if not taken.isdisjoint(entries.items()):
            raise place.error("the down line has this entry already. Give each line its own.")
        taken.update(entries.items())
        ends = {side: block_end(stops[side], entries[side], first=False) for side in stops}
        headings = tuple(way for way in _DOUBLE.values() if ends[OTHER_SIDE[way]].routes and ends[way].home)
        wanted = _DOUBLE.get(key)
        if "towards" in keys:
            wanted = "left" if keys["towards"].choice("station", list(names.values())) == names["left"] else "right"
        if not headings or (wanted and wanted not in headings):
            cause = "no train could use it that way: one end needs a route out, and the other a home signal"
            raise place.error(f"{cause} before its first points. Check the entries.")
        first = wanted or headings[0]
        name = f"{names['left']}-{names['right']}{f'.{key}' * double}"
        plain = Section(name, names, entries, _DOUBLE.get(key), headings, (), ())
        ends = {
            side: replace(end, first=side != first, home=end.home * (side in headings)) for side, end in ends.items()
        }
        yield lay_out(plain, stops, blocks, roads, first=first, axle_counters=counters), ends


def _entries(given: Node | None, section: Node, stops: Mapping[Side, Stop]) -> dict[Side, str]:
    known = {side: stop.entries(OTHER_SIDE[side]) for side, stop in stops.items()}
    if given and len(given.names()) != 2:
        raise given.error("give two entries: the left station's, then the right station's, as [east, west].")
    entries = {}
    for place, (side, stop) in enumerate(stops.items()):
        where = f"on the {OTHER_SIDE[side]} of {stop.name}"
        if not given and len(known[side]) != 1:
            fix = "Name two with 'joins', or with 'down' and 'up'." if known[side] else "Add one to its 'entries'."
            raise section.error(f"there are {len(known[side])} entries {where}. {fix}")
        entry = Node(given.place, given.names()[place]).choice(f"entry {where}:", known[side]) if given else None
        entries[side] = entry or known[side][0]
        if signal := stop.layout.signal_at(entries[side], OTHER_SIDE[side], shunting=True):
            raise section.error(f"signal {signal} of {stop.name} stands where the first block signal must. Move it.")
    return entries


def _blocks(keys: Mapping[str, Node]) -> list[float]:
    metres, node = float(keys["metres"].number(LEAST_BLOCK_M, 200_000)), keys.get("blocks")
    if node and isinstance(node.value, list):
        blocks = [float(each.number(LEAST_BLOCK_M, 200_000)) for each in node.value]
        if abs(sum(blocks) - metres) > 0.5:
            raise node.error(f"these add up to {sum(blocks):g} m, and 'metres' is {metres:g}. Change one.")
    else:
        count = node.whole(1, 1000) if node else min(max(round(metres / _BLOCK_M), 1), MAX_UNITS)
        blocks = [b - a for a, b in pairwise(round(metres * each / count) for each in range(count + 1))]
    if node and (len(blocks) > MAX_UNITS or min(blocks) < LEAST_BLOCK_M):
        raise node.error(f"a section has up to {MAX_UNITS} blocks, each of {LEAST_BLOCK_M:g} m or more. Give fewer.")
    return blocks


def _road(name: str, node: Node, blocks: Sequence[float], kmh: float) -> tuple[Crossing, float]:
    keys = node.keys(["at"], crossing_keys.KEYS)
    crossing, at = crossing_keys.plain_crossing(name, keys, kmh), float(keys["at"].number(0, sum(blocks)))
    if min(at, sum(blocks) - at) < crossing.metres:
        cause = f"its warning needs {crossing.metres:.0f} m of the section on each side at {kmh:g} km/h"
        raise keys["at"].error(f"{cause}. Move it, or put it in the station's own file.")
    for bound in (each for each in accumulate(blocks) if abs(each - at) < LEAST_TRACK_M):
        raise keys["at"].error(f"the block signals at {bound:g} m are within {LEAST_TRACK_M:g} m of it. Move either.")
    return crossing, at


def _classes(node: Node) -> Iterator[TrainClass]:
    """From the highest to the lowest."""
    for rank, (name, each) in enumerate(node.named_entries().items(), 1):
        keys = each.keys(["speed", "length"], ["dwell", "freight"])
        kmh, metres = float(keys["speed"].number(1, 350)), float(keys["length"].number(10, 5000))
        dwell = keys["dwell"].whole(0, 3600) if "dwell" in keys else 20
        yield TrainClass(name, rank, kmh, metres, dwell, keys["freight"].truth() if "freight" in keys else False)
