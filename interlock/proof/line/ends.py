"""What is to be proved of a station's end of a block section, whatever the loop tells it."""

from collections.abc import Iterator

from interlock.line.model import Stop
from interlock.logic.circuit import Circuit, Expr, Relay, all_of, any_of
from interlock.logic.relays import (
    BCR,
    BDR,
    BWR,
    DAKR,
    DAWR,
    DBKR,
    DBWR,
    DCR,
    DR,
    FAKR,
    FBKR,
    FCR,
    FOR,
    FQR,
    FR,
    HR,
    IHR,
    NHR,
    OPR,
    TR,
    sample,
)
from interlock.proof.properties import Case, Property
from interlock.proof.watchers import rises, watcher
from interlock.station.layout import OTHER_SIDE, Side

Latch = tuple[Relay, Relay]
"""Its contacts for A and for B."""


def direction_is(way: Side, one: Latch, other: Latch) -> Expr:
    """To the right while the two latches lie alike. Each must show one position, and only one."""
    (one_a, one_b), (other_a, other_b) = ((at_a & ~at_b, at_b & ~at_a) for at_a, at_b in (one, other))
    return one_a & other_a | one_b & other_b if way == "right" else one_a & other_b | one_b & other_a


def entry_tracks(stop: Stop, entry: str) -> tuple[str, ...]:
    """The plain line from an entry to its first signal or points. Every train that leaves there runs over it."""
    layout, inward = stop.layout, stop.layout.inward(entry)
    if layout.signal_at(entry, inward, shunting=False):
        return (piece.track,) if (piece := layout.leaving(entry, inward)) else ()
    path = layout.path(entry, inward, lambda _: None, shunting=False)
    return path.tracks[:1] if path.turnouts else path.tracks


def routes_out(stop: Stop, entry: str) -> list[str]:
    """Those whose path reaches an entry, or the plain line between it and its home signal."""
    layout, inward = stop.layout, stop.layout.inward(entry)
    path = layout.path(entry, inward, lambda _: None, shunting=False)
    plain = () if path.turnouts or layout.signal_at(entry, inward, shunting=False) else path.pieces
    return [
        name
        for name, its in stop.ways.paths.items()
        if layout.posts[stop.station.routes[name].signal].facing != inward
        and ((its.ends_at, its.end) == ("entry", entry) or not set(plain).isdisjoint(its.pieces))
    ]


def end_properties(stop: Stop, entry: str, circuit: Circuit, news_ms: int) -> Iterator[Property]:
    """`news_ms` is the oldest that a report from the loop can be."""
    name, routes, subject = entry, routes_out(stop, entry), f"end {entry}"
    outward, key = OTHER_SIDE[stop.layout.inward(entry)], stop.station.bars["key", entry].owner
    has_it = direction_is(outward, (DAKR(name), DBKR(name)), (FAKR(name), FBKR(name)))
    keyed = {"with its own key in": ~OPR(key), "without word that the far key is out": ~FOR(name)}
    for route in routes:
        signal = f"signal {stop.station.routes[route].signal}"
        wrong = {"without the direction": ~has_it, "before the block units have the direction": ~BDR(name), **keyed}
        cases = _cases(f"route {route} shows proceed", HR(route), (signal, "stop"), wrong)
        if DR(route).name in circuit.outputs and stop.ways.paths[route].ends_at == "entry":
            wrong = {"with the first block signal at stop": ~NHR(name)}
            cases += _cases(f"route {route} shows its best aspect", DR(route), _down(DR(route)), wrong)
        cases = [each._replace(routes=(route,), owners=(name,)) for each in cases]
        yield Property("sending", f"route {route}", f"sends a train beyond {name} only by agreement", cases)

    watch, tracks = Circuit(circuit.cycle_ms), entry_tracks(stop, entry)
    quiet = watcher(name, "quiet")
    watch.wire(quiet, all_of(sample(TR(track)) for track in tracks), after_ms=news_ms)
    own = {f"with route {route} not free": ~FR(route) for route in routes}
    own[f"within {news_ms / 1000:g} s of a train on {' or '.join(tracks)}"] = ~quiet
    in_use = {**own, "without word that every block is clear": ~BCR(name)}
    wrong = {"without having it": ~has_it, "unasked": ~FQR(name), **keyed, **in_use}
    cases = []
    for drive in (DAWR(name), DBWR(name)):
        cases += _cases(f"{subject} gives the direction away", rises(watch, drive), _down(drive), wrong)
    wrong = {**in_use, "without word that the far station has nothing into the section": ~FCR(name)}
    keys = _cases(f"the key of {subject} goes in", rises(watch, BWR(key)), _down(BWR(key)), wrong)
    reports = _cases(f"{subject} reports nothing into the section", DCR(name), _down(DCR(name)), own)
    for kind, claim, its in (
        ("giving", "gives the direction away only with the section empty", cases),
        ("key", "takes its key only with the section empty", keys),
        ("report", "reports only what is so", reports + _home(stop, entry)),
    ):
        about = [each._replace(tracks=tracks, owners=(name,)) for each in its]
        yield Property(kind, subject, claim, about, watch.equations)


def _home(stop: Stop, entry: str) -> list[Case]:
    layout, inward, off = stop.layout, stop.layout.inward(entry), IHR(entry)
    home = (
        layout.signal_at(entry, inward, shunting=False)
        or layout.path(entry, inward, lambda _: None, shunting=False).end
    )
    shown = any_of(HR(route.name) for route in stop.station.routes_from.get(home, ()))
    return _cases(f"end {entry} reports its home signal off", off, _down(off), {"while it is at stop": ~shown})


def _down(output: Relay) -> tuple[str, str]:
    return f"output {output.name}", "0"


def _cases(what: str, happens: Expr, expect: tuple[str, str], wrong: dict[str, Expr]) -> list[Case]:
    return [Case(f"{what} {words}", happens & bad, [expect]) for words, bad in wrong.items()]
