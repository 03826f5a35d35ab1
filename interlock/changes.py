"""What differs between two versions of a station's data, and between their equations."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from interlock.logic.circuit import Circuit, contacts
from interlock.logic.equation_text import equation_text
from interlock.logic.relays import LR
from interlock.readers.tables.writer import table_records
from interlock.station.model import Station
from interlock.station.table import ROUTE_KINDS

_Facts = Mapping[str, Mapping[str, str]]
"""By subject and then by column. Two files that give the same facts are the same version, however they are laid out."""


class Change(NamedTuple):
    subject: str
    column: str  # nothing if the whole subject comes or goes
    old: str | None
    new: str | None


def data_checksum(station: Station) -> str:
    facts = _facts(station)
    return hashlib.sha256(json.dumps([facts, _orders(station)], sort_keys=True).encode()).hexdigest()


def changed_data(old: Station, new: Station) -> list[Change]:
    before, after, changes = _facts(old), _facts(new), []
    for subject in dict.fromkeys([*after, *before]):
        was, now = before.get(subject), after.get(subject)
        if was is None or now is None:
            changes.append(Change(subject, "", _whole(was), _whole(now)))
        else:
            columns = (each for each in dict.fromkeys([*now, *was]) if was.get(each) != now.get(each))
            changes += [Change(subject, each, was.get(each, ""), now.get(each, "")) for each in columns]
    # The order of routes decides which of two requests in one cycle wins.
    for (what, was_order), now_order in zip(_orders(old).items(), _orders(new).values(), strict=True):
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
    names |= set(station.areas)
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
    return facts


def _prefixes(relay: str) -> Iterator[str]:
    while relay:
        yield relay
        relay = relay.rpartition(".")[0]


def _facts(station: Station) -> _Facts:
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


def _orders(station: Station) -> dict[str, list[str]]:
    return {"the routes": list(station.routes), "the equations": [_relay(each.text) for each in station.equations]}


def _whole(cells: Mapping[str, str] | None) -> str | None:
    return None if cells is None else "; ".join(f"{column}: {text}" for column, text in cells.items())
