"""A route's request: when it is accepted, when the route is checked, and how a train or a cancel ends it."""

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Guard, all_of, any_of
from interlock.logic.relays import (
    ASR,
    AUR,
    EPR,
    ER,
    FLEET,
    FLR,
    FR,
    ISR,
    LIFT,
    LOR,
    LR,
    MAINTAIN,
    MVR,
    QR,
    SET,
    VR,
    XR,
    ZR,
)
from interlock.logic.rules.approach_locking import cancelled
from interlock.logic.rules.conditions import applies, clear, met
from interlock.logic.rules.entry import wire_entry
from interlock.logic.rules.exclusion import Exclusion
from interlock.logic.rules.levers import agreed
from interlock.station.conflicts import is_automatic
from interlock.station.model import Route, Station
from interlock.station.needs import Leaf, LeverAt, Routes, SetBy, Track, uses


def wire_request(circuit: Circuit, station: Station, route: Route, exclusion: Exclusion) -> None:
    name, cancel = route.name, cancelled(station, route)
    button = circuit.input(SET(name)) & ~LIFT
    closed_tracks = met(station, route.locks, lambda leaf: None if isinstance(leaf, Track) else ALWAYS)
    circuit.wire(
        QR(name),
        (button | _set_by_others(station, route))
        & Guard(ALWAYS if route.usable else NEVER, "its row in the table has an error")
        & Guard(ISR(name), "it is still taken as locked after the cold start")
        & Guard(~ER(name) | EPR(name) | ASR(name), "a train has entered it and is not proved inside")
        & Guard(~VR(name) | FR(name), "its train has vanished, so it must be cancelled and run its release time")
        & Guard(~LR(name), "it is set already")
        & Guard(FR(name) | ~MVR(name) & ~(button & MAINTAIN), "it is not free yet")
        & Guard(XR(name))
        & (Guard(LOR(name)) | button & MAINTAIN)
        & closed_tracks
        & (all_of(_can_follow(part, exclusion) for part in _plain_parts(station, route)) | button & MAINTAIN)
        & ~cancel,
    )
    if is_automatic(station, route):
        circuit.wire(AUR(name), AUR(name) | QR(name))
    circuit.wire(MVR(name), QR(name) & button & MAINTAIN | MVR(name) & ~FR(name))
    _wire_fleeting(circuit, route, cancel)
    wire_entry(circuit, station, route)
    stays = ~EPR(name) | FLR(name) if route.is_main else ~EPR(name)
    circuit.output(LR(name), (LR(name) & stays | QR(name)) & ~cancel)
    circuit.wire(
        ZR(name),
        Guard(LR(name) & ~FR(name), "the route was cancelled")
        & met(station, route.locks, lambda leaf: _when_checked(station, route, leaf))
        & Guard(XR(name)),
    )


def _set_by_others(station: Station, route: Route) -> Expr:
    through = any_of(
        QR(each) & ~MVR(each) & applies(station, terms.condition)
        for setter, terms in uses(route.set_by, SetBy)
        for each in setter.routes
    )
    return through | ~AUR(route.name) if is_automatic(station, route) else through


def _plain_parts(station: Station, route: Route) -> list[Route]:
    """A through route is refused if a route that it always sets, directly or by way of others, would be."""
    reached = [route]
    for setter in reached:
        for part in (station.routes[each] for each in station.parts.get(setter.name, ())):
            if part not in reached and any(isinstance(by, SetBy) and setter.name in by.routes for by in part.set_by):
                reached.append(part)
    return reached[1:]


def _can_follow(part: Route, exclusion: Exclusion) -> Expr:
    """The part's own XR will not do: it may be wired further down, and so be out of date."""
    name = part.name
    sound = Guard(ALWAYS if part.usable else NEVER, f"the row of route {name}, which it sets, has an error")
    ready = Guard(ISR(name) & ~VR(name) & ~MVR(name), f"route {name}, which it sets, is not free yet")
    return sound & ready & (LR(name) | exclusion.allows(name) & Guard(LOR(name)))


def _wire_fleeting(circuit: Circuit, route: Route, cancel: Expr) -> None:
    name = route.name
    if route.is_main:
        asked = SET(name) & FLEET & ~LIFT | QR(name) if route.kind == "block" else SET(name) & FLEET & ~LIFT
        circuit.wire(
            FLR(name),
            (asked | FLR(name))
            & (LR(name) | Guard(QR(name)))
            & Guard(~MVR(name), "it is set for a maintenance vehicle")
            & ~(SET(name) & FLEET & LIFT)
            & ~cancel,
        )


def _when_checked(station: Station, route: Route, leaf: Leaf) -> Expr | None:
    if isinstance(leaf, Track):
        # Closed-track locking: once the route is locked, the track no longer counts.
        return ~ASR(route.name) | clear(station, leaf.name)
    if isinstance(leaf, LeverAt) and leaf.set:
        return met(station, (leaf,)) & agreed(station, leaf)
    if isinstance(leaf, Routes) and not leaf.set:
        # XR has those that are not alternatives.
        optional = any(each == leaf and terms.choice for each, terms in uses(route.locks, Routes))
        return None if optional else ALWAYS
    return None
