"""A route's request: when it is accepted, when the route is checked, and how a train or a cancel ends it."""

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Guard, all_of, any_of
from interlock.logic.relays import (
    ASR,
    AUR,
    CANCEL,
    EPR,
    ER,
    FLEET,
    FLR,
    FR,
    ISR,
    KR,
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
from interlock.logic.rules.conditions import applies, clear, met
from interlock.logic.rules.entry import wire_entry
from interlock.logic.rules.levers import agreed
from interlock.station.model import Route, Station
from interlock.station.needs import Leaf, LeverAt, Routes, SetBy, Track, uses


def wire_request(circuit: Circuit, station: Station, route: Route) -> None:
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
        & (all_of(_can_follow(station.routes[part]) for part in _plain_parts(station, route)) | button & MAINTAIN)
        & ~cancel,
    )
    if _is_automatic(station, route):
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


def cancelled(station: Station, route: Route) -> Expr:
    """Taking a through route back takes back those that it set."""
    through = station.through_routes[route.name]
    return CANCEL(route.name) | any_of(CANCEL(each) & (KR(each) | LR(each)) for each in through)


def _is_automatic(station: Station, route: Route) -> bool:
    """A block signal sets itself, unless something else could want its line."""
    return route.kind == "block" and not route.points and not station.conflicts[route.name]


def _set_by_others(station: Station, route: Route) -> Expr:
    through = any_of(
        QR(each) & ~MVR(each) & applies(station, terms.condition)
        for setter, terms in uses(route.set_by, SetBy)
        for each in setter.routes
    )
    return through | ~AUR(route.name) if _is_automatic(station, route) else through


def _plain_parts(station: Station, route: Route) -> list[str]:
    """A through route is refused if a route that it always sets would be."""
    return [
        part
        for part in station.parts.get(route.name, ())
        if any(isinstance(need, SetBy) and route.name in need.routes for need in station.routes[part].set_by)
    ]


def _can_follow(part: Route) -> Expr:
    name = part.name
    sound = Guard(ALWAYS if part.usable else NEVER, f"the row of route {name}, which it sets, has an error")
    ready = Guard(ISR(name) & ~VR(name) & ~MVR(name), f"route {name}, which it sets, is not free yet")
    return sound & ready & (LR(name) | Guard(XR(name)) & Guard(LOR(name)))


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
