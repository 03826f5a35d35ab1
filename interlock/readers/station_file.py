"""A station from a YAML file, or from a table alone."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from interlock.errors import InputError, Place, unknown
from interlock.readers.columns import Columns
from interlock.readers.layout_keys import read_layout
from interlock.readers.rows import COLUMNS, MAX_ROUTES, ROUTE_KINDS, Cell, Row
from interlock.readers.table_file import read_table
from interlock.readers.yaml_tree import Node, read_yaml
from interlock.station.layout import Layout
from interlock.station.model import Finding, Points, Signal, Station


def read_station(path: Path) -> Station:
    """Raises InputError if the file cannot be used at all. Lesser faults are the station's findings."""
    if path.suffix.lower() not in (".yaml", ".yml"):
        return _assemble(path, path.stem, read_table(path), {}, None)
    root = read_yaml(path)
    if "steps" in root.entries():
        raise InputError(Place(str(path)), "is a scenario, and a station is needed here. Give the file that it names.")
    keys = root.keys(["format"], ["name", "track", "entries", "points", "signals", "routes", "table"])
    if ("routes" in keys) == ("table" in keys):
        raise root.error("a station needs either 'routes' or a 'table' file. Give just one.")
    layout = read_layout(keys) if "track" in keys else None
    signals = {
        name: Signal(name, _kind(node))
        for name, node in (keys["signals"].named_entries() if "signals" in keys else {}).items()
    }
    rows = [_points_row(*item) for item in (keys["points"].named_entries() if "points" in keys else {}).items()]
    if "table" in keys:
        rows += read_table(path.parent / keys["table"].path())
    else:
        rows += [_route_row(*item) for item in keys["routes"].named_entries().items()]
    return _assemble(path, keys["name"].text() if "name" in keys else path.stem, rows, signals, layout)


def _kind(signal: Node) -> str:
    keys = signal.keys([], ["kind", "at", "facing"])
    return keys["kind"].choice("kind of signal", ROUTE_KINDS) if "kind" in keys else "home"


def _cells(keys: Mapping[str, Node], place: Place) -> dict[str, Cell]:
    return {
        column: Cell(keys[column].text(), keys[column].place) if column in keys else Cell("", place.at(column))
        for column in COLUMNS
    }


def _points_row(name: str, node: Node) -> Row:
    detector = node.keys([], ["detector", "ends"]).get("detector", Node(node.place, ""))
    cells = _cells({}, node.place) | {"signal_control": Cell(" ".join(detector.names()), detector.place)}
    return Row("points", name, name, cells, node.place)


def _route_row(name: str, node: Node) -> Row:
    keys = node.keys([], ["signal", *COLUMNS])
    signal = keys["signal"].name() if "signal" in keys else name
    return Row("home", name, signal, _cells(keys, node.place), node.place)


def _assemble(path: Path, name: str, rows: Sequence[Row], signals: dict[str, Signal], layout: Layout | None) -> Station:
    route_rows = _route_rows(path, rows)
    points_rows = [row for row in rows if row.kind == "points"]
    for row in points_rows:
        if layout and row.name not in layout.machines.values():
            raise InputError(row.place, unknown("points", row.name, dict.fromkeys(layout.machines.values())))
    tracks = [piece.track for piece in layout.pieces] if layout else None
    columns = Columns(route_rows, dict.fromkeys(row.name for row in points_rows), tracks)
    routes = {}
    for row in route_rows:
        routes[row.name] = columns.route(row)
        if layout and row.signal not in signals:
            columns.findings.append(Finding("error", row.place, unknown("signal", row.signal, signals)))
            routes[row.name] = replace(routes[row.name], usable=False)
        signals.setdefault(row.signal, Signal(row.signal, row.kind))
    detectors: dict[str, tuple[str, ...]] = {}
    for row in points_rows:
        detectors[row.name] = detectors.get(row.name, ()) + columns.track_list(row.cells["signal_control"])
    points = {each: Points(each, tuple(dict.fromkeys(tracks))) for each, tracks in detectors.items()}
    return Station(name, routes, points, signals, tuple(columns.tracks), layout, tuple(columns.findings))


def _route_rows(path: Path, rows: Sequence[Row]) -> list[Row]:
    by_name: dict[str, Row] = {}
    for row in rows:
        if row.kind != "points" and by_name.setdefault(row.name, row) is not row:
            raise InputError(row.place, f"route {row.name} is already given at {by_name[row.name].place}. Rename one.")
    if not 0 < len(by_name) <= MAX_ROUTES:
        raise InputError(Place(str(path)), f"has {len(by_name):,} routes. A station needs from 1 to {MAX_ROUTES:,}.")
    return list(by_name.values())
