"""A station from a YAML file, or from a table alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from interlock.errors import InputError, Place
from interlock.logic.rules.station_circuit import wire_station
from interlock.readers.assembly import assemble
from interlock.readers.crossing_keys import read_crossings
from interlock.readers.layout_keys import read_layout
from interlock.readers.size import check_rows, check_station
from interlock.readers.tables.table_file import read_table
from interlock.readers.text import normalise
from interlock.readers.yaml_tree import Node, read_yaml
from interlock.review.derive import derive_rows
from interlock.review.review import review
from interlock.station.layout import Layout
from interlock.station.model import HandEquation, Signal, Station
from interlock.station.table import AREA_KINDS, COLUMNS, LEVER_KINDS, ROUTE_KINDS, Cell, Finding, Row

_KEYS = ("name", "track", "entries", "diamonds", "points", "signals", "routes", "table")
_MORE_KEYS = ("levers", "areas", "inputs", "equations", "crossings")
_ROUTE_COLUMNS = (*COLUMNS, "approach_release", "exit", "aspect", "indicator")
_LEVERS = {"direction": "direction-lever", "overlap": "overlap-lever", "key": "lever"}


def read_station(path: Path, *, derive: bool = False) -> Station:
    """Raises InputError if the file cannot be used at all. Lesser faults are the station's findings."""
    if path.suffix.lower() not in (".yaml", ".yml", ".json"):
        if derive:
            raise InputError(Place(str(path)), "is a table alone, with no layout to derive one from. Give a station.")
        rows, findings = read_table(path)
        return _finished(path, _assembled(path, normalise(path.stem), rows, {}, None), findings)
    root = read_yaml(path)
    if "steps" in root.entries():
        raise InputError(Place(str(path)), "is a scenario, and a station is needed here. Give the file that it names.")
    if "stations" in root.entries():
        raise InputError(
            Place(str(path)), "is a line, and a station is needed here. Give one of the files that it names."
        )
    keys = root.keys(["format"], [*_KEYS, *_MORE_KEYS])
    if "routes" in keys and "table" in keys:
        raise root.error("a station has either 'routes' or a 'table' file. Give just one.")
    for key in (
        each
        for each in ("entries", "diamonds", "crossings")
        if each in keys and keys[each].value and "track" not in keys
    ):
        raise keys[key].error(f"'{key}' belongs to a layout, and there is no 'track'. Add that, or take this out.")
    signals = {name: Signal(name, _kind(node)) for name, node in _entries(keys, "signals") if _kind(node) != "repeater"}
    layout = read_layout(keys, signals) if "track" in keys else None
    rows, findings = _route_rows(path, keys, signals, layout, derive=derive)
    others = _other_rows(keys)
    rows += _without_locking(others) if derive else others
    given = [] if derive or "equations" not in keys else _equations(keys["equations"])
    name = keys["name"].text() if "name" in keys else normalise(path.stem)
    station = _assembled(path, name, rows, signals, layout, given)
    if layout and "crossings" in keys:
        crossings, short = read_crossings(keys["crossings"], station, layout)
        station, findings = replace(station, crossings=crossings), findings + short
    if given:
        wire_station(station, 100)
    return _finished(path, station, findings)


def _finished(path: Path, station: Station, findings: Sequence[Finding]) -> Station:
    every = dict.fromkeys([*findings, *station.findings, *review(station)])
    ordered = sorted(every, key=lambda each: (each.place.source != str(path), each.place.line or 0))
    # Not `replace`, which would lose what the review has worked out.
    object.__setattr__(station, "findings", tuple(ordered))
    return station


def _assembled(
    path: Path,
    name: str,
    rows: Sequence[Row],
    signals: Mapping[str, Signal],
    layout: Layout | None,
    equations: Sequence[HandEquation] = (),
) -> Station:
    check_rows(Place(str(path)), rows, equations)
    station = replace(assemble(name, rows, signals, layout), equations=tuple(equations))
    check_station(Place(str(path)), station)
    return station


def _route_rows(
    path: Path, keys: Mapping[str, Node], signals: Mapping[str, Signal], layout: Layout | None, *, derive: bool
) -> tuple[list[Row], list[Finding]]:
    if derive and layout is None:
        raise InputError(Place(str(path)), "has no 'track', so there is no layout to derive a table from.")
    if layout and (derive or not {"routes", "table"} & keys.keys()):
        return derive_rows(layout, signals, keys["track"].place), []
    if "table" in keys:
        return read_table(path.parent / keys["table"].path(), [name for name, _ in _entries(keys, "points")])
    return [row for name, node in _entries(keys, "routes") for row in _route(name, node)], []


def _entries(keys: Mapping[str, Node], key: str) -> list[tuple[str, Node]]:
    return list(keys[key].named_entries().items()) if key in keys else []


def _kind(signal: Node) -> str:
    keys = signal.keys([], ["kind", "at", "facing", "of"])
    kind = keys["kind"].choice("kind of signal", (*ROUTE_KINDS, "repeater")) if "kind" in keys else "home"
    if ("of" in keys) != (kind == "repeater"):
        raise signal.error("'of' names the signal that a repeater follows. Give both it and 'kind: repeater'.")
    return kind


def _cells(keys: Mapping[str, Node], columns: Mapping[str, str]) -> dict[str, Cell]:
    """`columns` gives the column that each key fills."""
    return {column: Cell(keys[key].text(), keys[key].place) for key, column in columns.items() if key in keys}


def _listed(node: Node) -> Cell:
    return Cell(" ".join(node.names()) if isinstance(node.value, list) else node.text(), node.place)


def _route(name: str, node: Node) -> Iterator[Row]:
    keys = node.keys([], ["signal", "kind", "restricted", *_ROUTE_COLUMNS])
    signal = keys["signal"].name() if "signal" in keys else name
    kind = keys["kind"].choice("kind of route", ROUTE_KINDS) if "kind" in keys else ""
    yield Row(kind, name, signal, node.place.at(name), _cells(keys, {each: each for each in _ROUTE_COLUMNS}))
    if "restricted" in keys:
        yield Row("restricted", name, signal, node.place, _cells(keys, {"restricted": "signal_control"}))


def _without_locking(rows: Iterator[Row]) -> Iterator[Row]:
    """The equipment alone. The file's locking names the file's routes, and those are not the derived ones."""
    for row in (each for each in rows if each.kind not in LEVER_KINDS):
        kept = ("turnout", "signal_control") if row.kind in AREA_KINDS else ("turnout",)
        yield replace(row, cells={column: cell for column, cell in row.cells.items() if column in kept})


def _other_rows(keys: Mapping[str, Node]) -> Iterator[Row]:
    for name, node in _entries(keys, "points"):
        its = node.keys([], ["detector", "ends", "turnout", "worked", "time_lock", "locks"])
        cells = _cells(its, {"turnout": "turnout", "time_lock": "route_locking", "locks": "locks"})
        cells |= {"signal_control": _listed(its["detector"])} if "detector" in its else {}
        by_hand = "worked" in its and its["worked"].choice("way to work points", ["motor", "hand"]) == "hand"
        yield Row("hand-points" if by_hand else "points", name, name, node.place, cells)
    for name, node in _entries(keys, "levers"):
        its = node.keys([], ["kind", "locks", "signal_control"])
        kind = _LEVERS[its["kind"].choice("kind of lever", _LEVERS) if "kind" in its else "direction"]
        lever = name[:-1] if name[1:] and name[-1] in "LRN" else name
        yield Row(kind, name, lever, node.place, _cells(its, {"locks": "locks", "signal_control": "signal_control"}))
    for name, node in _entries(keys, "areas"):
        its = node.keys(["tracks"], ["kind", "locks"])
        kind = its["kind"].choice("kind of area", ["shunting", "maintenance"]) if "kind" in its else "shunting"
        cells = {"signal_control": _listed(its["tracks"]), **_cells(its, {"locks": "locks"})}
        yield Row(f"{kind}-area", name, name, node.place, cells)
    for name in keys["inputs"].names() if "inputs" in keys else ():
        yield Row("input", name, name, keys["inputs"].place)
    for name, node in _entries(keys, "signals"):
        if "of" in node.entries():
            yield Row("repeater", name, node.entries()["of"].name(), node.place)


def _equations(node: Node) -> list[HandEquation]:
    """A list, or a block of text with one on each line."""
    if isinstance(node.value, str):
        return [HandEquation(line.strip(), node.place) for line in node.text().splitlines() if line.strip()]
    return [HandEquation(each.text(), each.place) for each in node.items()]
