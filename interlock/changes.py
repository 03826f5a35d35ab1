"""What differs between two versions of a station's or a line's data, and between their equations."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import NamedTuple

from interlock.line.model import DETECTIONS, Line
from interlock.logic.circuit import Circuit, contacts
from interlock.logic.equation_text import equation_text
from interlock.logic.relays import LR
from interlock.readers.tables.writer import table_records
from interlock.station.crossings import Crossing
from interlock.station.model import Station
from interlock.station.table import ROUTE_KINDS

_Facts = Mapping[str, Mapping[str, str]]
"""By subject and then by column. Two files that give the same facts are the same version, however they are laid out."""


class Change(NamedTuple):
    subject: str
    column: str  # nothing if the whole subject comes or goes
    old: str | None
    new: str | None


def data_checksum(station: Station | Line) -> str:
    facts = _facts(station)
    return hashlib.sha256(json.dumps([facts, _orders(station)], sort_keys=True).encode()).hexdigest()


def changed_data(old: Station | Line, new: Station | Line) -> list[Change]:
    before, after, changes = _facts(old), _facts(new), []
    for subject in dict.fromkeys([*after, *before]):
        was, now = before.get(subject), after.get(subject)
        if was is None or now is None:
            changes.append(Change(subject, "", _whole(was), _whole(now)))
        else:
            columns = (each for each in dict.fromkeys([*now, *was]) if was.get(each) != now.get(each))
            changes += [Change(subject, each, was.get(each, ""), now.get(each, "")) for each in columns]
    # The order of routes decides which of two requests in one cycle wins.
    later = _orders(new)
    for what, was_order in _orders(old).items():
        now_order = later.get(what, [])
        kept = set(was_order) & set(now_order)
        orders = [" ".join(each for each in order if each in kept) for order in (was_order, now_order)]
        changes += [Change(what, "order", *orders)] if orders[0] != orders[1] else []
    return changes


def changed_equations(old: Circuit, new: Circuit) -> list[Change]:
    before, after = ({each.relay: each for each in it.equations} for it in (old, new))
    changes = []
    for relay in dict.fromkeys([*after, *before]):
        if before.get(relay) != after.get(relay):
            was, now = (equation_text(it[relay], new.cycle_ms) if relay in it else None for it in (before, after))
            changes += [Change(relay, "", was, now)] if was != now else []
    return changes


def touched_equipment(station: Station, old: Circuit, new: Circuit) -> set[str] | None:
    """The owners of the relays that change, or that read a changed one of nobody's. None if the routes' order does."""
    names = {*station.routes, *station.points, *station.signals, *station.tracks, *station.levers, *station.inputs}
    names |= {*station.areas, *station.crossings}
    relays = [each.subject for each in changed_equations(old, new) if each.new is not None]
    readers, touched = defaultdict(list), set()
    for equation in new.equations if relays else ():
        for name in contacts(equation.expr):
            readers[name].append(equation.relay)
    for relay in relays:
        if owners := names.intersection(_prefixes(relay)):
            touched |= owners
        else:
            relays.extend(each for each in dict.fromkeys(readers[relay]) if each not in relays)
    common = {each.relay for each in old.equations} & {LR(name).name for name in station.routes}
    was, now = ([each.relay for each in it.equations if each.relay in common] for it in (old, new))
    return touched if was == now else None


def rails(station: Station) -> _Facts:
    """All that the referee goes by."""
    layout, facts = station.layout, {}
    if layout:
        for piece in layout.pieces:
            facts[f"piece {piece.left} to {piece.right}"] = {"track": piece.track, "metres": f"{piece.metres:g}"}
        facts |= {f"entry {name}": {} for name in layout.entries}
        facts |= {f"machine {name}": {"points": points} for name, points in layout.machines.items()}
        facts |= {f"post of {name}": {"at": it.joint, "facing": it.facing} for name, it in layout.posts.items()}
        for pair in layout.diamonds:
            facts["diamond of " + " and ".join(sorted(f"{each.left} to {each.right}" for each in pair))] = {}
    for name, crossing in station.crossings.items():
        facts[f"crossing {name}"] = {"at": " ".join(crossing.joints), **_crossing(crossing)}
    return facts


def _crossing(crossing: Crossing) -> dict[str, str]:
    """As a file gives it."""
    times = {"warning": f"{crossing.warning_ms / 1000:g}", "overstay": f"{crossing.overstay_ms / 60_000:g}"}
    return {**times, "barriers": str(crossing.barriers).lower(), "speed": f"{crossing.kmh:g}"}


def _line_facts(line: Line) -> _Facts:
    facts: dict[str, Mapping[str, str]] = {
        "the line": {"speed": f"{line.kmh:g}", "hand_signals_after": str(line.hand_signals_after_s)}
    }
    for name, each in line.classes.items():
        sizes = {"speed": f"{each.kmh:g}", "length": f"{each.metres:g}", "dwell": str(each.dwell_s)}
        facts[f"class {name}"] = {**sizes, "freight": str(each.freight).lower()}
    for name, stop in line.stops.items():
        facts[f"station {name}"] = {"architecture": stop.architecture, "overtaking": str(stop.overtaking).lower()}
        facts |= {f"{subject} at {name}": cells for subject, cells in _facts(stop.station).items()}
    for name, section in line.sections.items():
        metres = {piece.track: piece.metres for piece in section.pieces}
        facts[f"section {name}"] = {
            "joins": " ".join(section.entries.values()),
            "blocks": " ".join(f"{sum(metres[track] for track in unit.tracks):g}" for unit in section.units),
            "towards": section.stations[section.first],
            "detection": DETECTIONS[section.units[0].axle_counters],
        }
        ends = dict(zip((piece.right for piece in section.pieces), accumulate(metres.values()), strict=True))
        for crossing in (each for unit in section.units for each in unit.crossings):
            where = {"between": " and ".join(section.stations.values()), "at": f"{ends[crossing.joints[0]]:g}"}
            facts[f"crossing {crossing.name}"] = where | _crossing(crossing)
    return facts


def _prefixes(relay: str) -> Iterator[str]:
    while relay:
        yield relay
        relay = relay.rpartition(".")[0]


def _facts(station: Station | Line) -> _Facts:
    if isinstance(station, Line):
        return _line_facts(station)
    facts, seen = {}, Counter[str]()
    for record in (each for each in table_records(station) if each["kind"] != "track"):
        subject = f"{'route' if record['kind'] in ROUTE_KINDS else record['kind']} {record['name']}"
        seen[subject] += 1
        left_out = ("name", *(() if subject.startswith("route ") else ("kind",)))
        cells = {column: " ".join(text.split()) for column, text in record.items() if text and column not in left_out}
        facts[subject if seen[subject] == 1 else f"{subject}, row {seen[subject]}"] = cells
    facts |= {f"signal {name}": {"kind": signal.kind} for name, signal in station.signals.items()}
    facts |= {f"equation {_relay(text)}": {"text": " ".join(text.split())} for text, _ in station.equations}
    return {**facts, **rails(station)}


def _relay(equation: str) -> str:
    return equation.rpartition("=")[2].split()[0]


def _orders(station: Station | Line) -> dict[str, list[str]]:
    if isinstance(station, Line):
        stops = station.stops.items()
        own = {f"{what} of {name}": order for name, stop in stops for what, order in _orders(stop.station).items()}
        return {"the stations": list(station.stops), "the classes": list(station.classes), **own}
    return {"the routes": list(station.routes), "the equations": [_relay(each.text) for each in station.equations]}


def _whole(cells: Mapping[str, str] | None) -> str | None:
    return None if cells is None else "; ".join(f"{column}: {text}" for column, text in cells.items())
