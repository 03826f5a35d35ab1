"""Train tracking. A drop counts as occupied at once. A pick-up counts only as far as a train's moves explain it."""

from collections.abc import Iterator

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Relay, all_of, any_of
from interlock.logic.relays import (
    ASR,
    CANCEL,
    DETECTED,
    ER,
    FR,
    OPR,
    STARTED,
    TBR,
    TCR,
    TDR,
    TER,
    TFR,
    TIR,
    TJR,
    TLR,
    TOR,
    TR,
    TUR,
)
from interlock.logic.rules.conditions import may_lie
from interlock.logic.rules.inputs import TRACK_SAMPLES
from interlock.station.model import Route, Station
from interlock.station.needs import all_tracks

PROPER_MS = 2400
IMPROPER_MS = 120_000
TOO_LONG_MS = 20 * 60_000


def wire_tracking(circuit: Circuit, station: Station, track: str) -> None:
    """Every contact of TER above its own equation tells of the last cycle."""
    clear, empty = TR(track), TER(track)
    joined = {
        other: any_of(all_of(map(may_lie, way)) for way in ways)
        for other, ways in station.neighbours.links[track].items()
    }
    behind = {other: TFR(f"{track}.{other}") for other in joined}
    for other, came in behind.items():
        turns_back = TDR(other) & _routed(station, track, other)
        circuit.wire(came, ~clear & empty & ~TR(other) & joined[other] | came & ~empty & ~turns_back)
    from_somewhere = any_of(behind.values())
    cleared = any_of(came & TR(other) for other, came in behind.items())
    circuit.wire(TBR(track), ~empty & (TBR(track) | cleared | ~from_somewhere))
    # A neighbour that is down now, and was not when this track dropped, dropped after it.
    # That counts only by detected points: one that lay aside at the drop must not come in when detection is lost.
    ahead = (
        ~TR(other)
        & ~behind[other]
        & any_of(all_of(DETECTED[lies.position](lies.points) for lies in way) for way in ways)
        for other, ways in station.neighbours.links[track].items()
    )
    moved_on = any_of(ahead) | _leaves(station, track, behind)
    shunted = any_of(_shunting(station, track)) & any_of(~TR(other) & joined[other] for other in joined)
    # A track that is occupied already cannot drop, but the train must still have left the one behind.
    drew_up = any_of(
        ~FR(route) & ~TR(onward) & joined[onward] & (TBR(track) | all_of(~behind[it] for it in joined if it != onward))
        for route, onward in _unchecked_onward(station, track)
    )
    circuit.wire(TOR(track), TUR(track) & (TBR(track) & moved_on | drew_up | shunted | ~STARTED))
    went_back = TUR(track) & TBR(track) & any_of(came & ~TR(other) for other, came in behind.items())
    _wire_improper_drop(circuit, station, track, from_somewhere, went_back)
    # Both times count from the first sample, so the debounce is part of them.
    circuit.wire(TJR(track), clear & ~empty, after_ms=IMPROPER_MS - PROPER_MS)
    is_held = track in station.neighbours.held
    circuit.wire(empty, clear & (empty | TOR(track) | TJR(track) & (TIR(track) if is_held else ALWAYS)))
    circuit.wire(TCR(track), empty, after_ms=PROPER_MS - (TRACK_SAMPLES - 1) * circuit.cycle_ms)
    words = f"track {track} picked up improperly, and counts as occupied for {IMPROPER_MS // 1000} s"
    circuit.alarm(f"track {track}", words, lost(track))
    if is_held:
        words = f"a train has vanished on track {track}, which counts as occupied until a route over it is cancelled"
        circuit.alarm(f"track {track}", words, TJR(track) & ~empty)
    if track not in station.neighbours.berths:
        circuit.wire(TLR(track), ~clear, after_ms=TOO_LONG_MS)
        circuit.alarm(f"track {track}", f"track {track} has been occupied for 20 minutes", TLR(track))


def lost(track: str) -> Expr:
    """It reads clear, and no train was seen to leave."""
    return TR(track) & ~TER(track)


def _wire_improper_drop(circuit: Circuit, station: Station, track: str, from_somewhere: Expr, went_back: Expr) -> None:
    """TIR says that no train is known to be on the track, so that the wait alone may clear it."""
    if track in station.neighbours.edges:
        return
    # A table may not say which track lies before a signal.
    unseen = [
        ~ASR(route.name)
        for route in station.routes_on[track]
        if route.tracks[0] == track and route.name not in station.neighbours.rear
    ]
    dropped = ~TR(track) & TER(track) & ~from_somewhere & ~any_of(unseen)
    stays: Expr = TIR(track) & ~TER(track)
    alarmed: Expr = TIR(track)
    if track in station.neighbours.held:
        # By a cancel a person vouches that the track is empty. A train that shows again proves that wrong.
        cancels = any_of(map(CANCEL, station.freed_by(track)))
        stays = stays & ~(TDR(track) & from_somewhere) | lost(track) & cancels
        # A train may turn back on plain line. Behind a berth, the track may as well hold the next train.
        if track not in station.neighbours.berths:
            stays |= went_back
        alarmed &= ~TR(track)
    circuit.wire(TIR(track), dropped | stays)
    circuit.alarm(f"track {track}", f"track {track} dropped improperly, with no train behind it", alarmed)


def _routed(station: Station, track: str, other: str) -> Expr:
    """A route leads from one track into the other, so a train that drops it is leaving, and not following."""
    rear = station.neighbours.rear
    return any_of(
        ~FR(route.name)
        for route in station.routes_on[other]
        if (route.tracks[0] == other and track not in route.tracks and rear.get(route.name, track) == track)
        or (route.tracks[:2] == (track, other) and station.checked_tracks(route)[:1] != (track,))
    )


def _leaves(station: Station, track: str, behind: dict[str, Relay]) -> Expr:
    """At the station's edge, a train that was heading out needs no next track."""
    if track not in station.neighbours.edges:
        return NEVER
    routed_out = [ER(route.name) for route in station.routes_on[track] if route.tracks == (track,)]
    return any_of([*behind.values(), *routed_out]) if behind else ALWAYS


def _routes_by(station: Station, track: str) -> Iterator[Route]:
    """Those that run over it, or begin at its end."""
    yield from station.routes_on[track]
    yield from station.neighbours.starting.get(track, ())


def _unchecked_onward(station: Station, track: str) -> Iterator[tuple[str, str]]:
    """The routes whose signal may send a train from this track into an occupied one, each with that one."""
    links = station.neighbours.links[track]
    for route in _routes_by(station, track):
        if route.is_permission or (route.kind != "call-on" and route.tracks == route.signal_control):
            continue
        way, checked = [station.neighbours.rear.get(route.name, ""), *route.path], station.checked_tracks(route)
        place = way.index(track) if track in way else len(way)
        # A call-on's row may leave its arrival track out.
        beyond = links if route.kind == "call-on" and place == len(way) - 1 and track in checked else ()
        for onward in (*way[place + 1 : place + 2], *(each for each in beyond if each not in way)):
            if onward in links and onward not in checked:
                yield route.name, onward


def _shunting(station: Station, track: str) -> Iterator[Expr]:
    """While vehicles may go to and fro, either neighbour will do."""
    yield from (~FR(route.name) for route in _routes_by(station, track) if route.is_permission)
    for area in station.areas.values():
        if area.kind == "shunting-area" and track in all_tracks(area.needs):
            yield ~OPR(station.bars["area", area.name].owner)
