"""The chain of each architecture.

A state lists the faulty units, which are channels or pairs. Units are alike, so their order does not count.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from scenarios.reliability.chain import HAZARD, STOPPED, Chain, Term, symbols
from scenarios.reliability.parameters import Parameters

OK, PENDING, LATENT, MUTE, OUT = "ok", "pending", "latent", "mute", "out"
_CONDITIONS = {
    PENDING: "a dangerous fault about to be detected",
    LATENT: "an undetected dangerous fault",
    MUTE: "an undetected safe fault",
    OUT: "been cut out for repair",
}
_ENDS = {STOPPED: "The station is stopped on the safe side.", HAZARD: "A dangerous failure has reached the field."}

Units = tuple[str, ...]
Move = tuple[str, str, Term]


@dataclass(frozen=True)
class _Group:
    units: int
    needed: int
    paired: bool  # a unit is two channels that must agree, and not one channel with a vote
    noun: str


_GROUPS = {
    "2oo2": _Group(1, 1, True, "channel"),
    "diverse": _Group(1, 1, True, "program"),
    "2x2oo2": _Group(2, 1, True, "pair"),
    "2oo3": _Group(3, 2, False, "channel"),
}
_SINGLE: dict[str, tuple[dict[str, str], list[Move]]] = {
    "1oo1": (
        {OK: "No fault."},
        [(OK, STOPPED, ("safe",)), (OK, STOPPED, ("detected",)), (OK, HAZARD, ("undetected",))],
    ),
    "coded": (
        {OK: "No fault.", "unguarded": "The relay driver is stuck on, unnoticed, and cannot cut the outputs."},
        [
            (OK, STOPPED, ("safe",)),
            (OK, STOPPED, ("detected",)),
            (OK, STOPPED, ("caught", "undetected")),
            (OK, HAZARD, ("passes", "undetected")),
            (OK, "unguarded", ("sticks",)),
            ("unguarded", STOPPED, ("safe",)),
            ("unguarded", STOPPED, ("test",)),
            ("unguarded", HAZARD, ("detected",)),
            ("unguarded", HAZARD, ("undetected",)),
        ],
    ),
}


def build_chain(architecture: str, given: Parameters) -> Chain:
    return Chain(*_shape(architecture, given.detection_ms == 0), symbols(architecture, given))


@cache
def _shape(architecture: str, instant: bool) -> tuple[dict[str, str], dict[tuple[str, str], Counter[Term]]]:
    states, moves = _SINGLE.get(architecture) or _explore(_GROUPS[architecture], instant)
    merged: dict[tuple[str, str], Counter[Term]] = {}
    for source, target, term in [*moves, (STOPPED, OK, ("repair",)), (HAZARD, OK, ("repair",))]:
        merged.setdefault((source, target), Counter())[term] += 1
    return states | _ENDS, merged


def _explore(group: _Group, instant: bool) -> tuple[dict[str, str], list[Move]]:
    queue: list[Units] = [(OK,) * group.units]
    states = {OK: "No fault."}
    moves: list[Move] = []
    for units in queue:
        source = _name(group, units)
        moves += [(source, HAZARD, ("common_hazard",)), (source, STOPPED, ("common_stop",))]
        for after, term, failover in _events(group, units, instant):
            target = _name(group, after)
            if target not in _ENDS:
                if target not in states:
                    states[target] = _meaning(group, after)
                    queue.append(after)
                if failover:
                    moves.append((source, STOPPED, ("drops", *term)))
                    term = ("carries_on", *term)
            moves.append((source, target, term))
    return states, moves


def _events(group: _Group, units: Units, instant: bool) -> Iterator[tuple[Units, Term, bool]]:
    """What can happen next: the units after it, its rate, and whether it takes a failover."""
    for index, unit in enumerate(units):
        for becomes, symbol in _unit_events(group, units, unit, instant):
            yield (*units[:index], becomes, *units[index + 1 :]), (symbol,), becomes == OUT
    if LATENT in units or MUTE in units:
        yield tuple(OUT if unit in (LATENT, MUTE) else unit for unit in units), ("test",), False


def _unit_events(group: _Group, units: Units, unit: str, instant: bool) -> Iterator[tuple[str, str]]:
    if unit == OUT:
        yield OK, "repair"
    if unit == PENDING:
        yield OUT, "detect"
    # The channels whose dangerous fault would be joined by one in this unit.
    exposed = any(each in (PENDING, LATENT) for each in ((unit,) if group.paired else units))
    sound = {OK: 2, PENDING: 1, LATENT: 1}.get(unit, 0) if group.paired else int(unit == OK)
    for _ in range(sound):
        yield HAZARD if exposed else OUT if instant else PENDING, "dd"
        yield HAZARD if exposed else LATENT, "du"
        yield OUT, "sd"
        yield OUT if unit == PENDING else MUTE, "su"


def _name(group: _Group, units: Units) -> str:
    if HAZARD in units:
        return HAZARD
    if sum(unit not in (MUTE, OUT) for unit in units) < group.needed:
        return STOPPED
    return "+".join(_faulty(units)) or OK


def _meaning(group: _Group, units: Units) -> str:
    first, *others = (_CONDITIONS[unit] for unit in _faulty(units))
    return f"One {group.noun} has {first}{''.join(f', and another has {each}' for each in others)}."


def _faulty(units: Units) -> list[str]:
    return [condition for condition in _CONDITIONS for unit in units if unit == condition]
