"""What is to be proved of a block unit, whatever the loop tells it. Its blocks are traced on the line's own rails."""

from collections.abc import Iterator
from dataclasses import replace

from interlock.line.model import Unit
from interlock.line.names import split
from interlock.logic.circuit import Circuit, Expr, Relay, all_of
from interlock.logic.relays import AXLE, AXR, BSR, DIR, DR, FAKR, FBKR, FOR, HR, NHR, TR, XCR, sample, side
from interlock.proof.line.ends import direction_is
from interlock.proof.line.roads import Guarding, Road, within
from interlock.proof.properties import Case, Property
from interlock.proof.watchers import watcher
from interlock.station.crossings import metres_to
from interlock.station.layout import OTHER_SIDE, Layout, Path, Side
from interlock.station.model import Station


def unit_properties(unit: Unit, whole: Station, circuit: Circuit, news_ms: int) -> Iterator[Property]:
    """`whole` is the line as one railway, and `news_ms` the oldest that a report from the loop can be."""
    assert whole.layout
    layout, name, subject = whole.layout, unit.name, f"unit {unit.name}"
    left, right = ((FAKR(side(name, end)), FBKR(side(name, end))) for end in OTHER_SIDE)
    agreed = {way: direction_is(way, left, right) for way in OTHER_SIDE}
    paths = {signal.name: _block(layout, signal.name) for signal in unit.signals}
    for signal, path in paths.items():
        yield _signal(unit, whole, signal, path, agreed[layout.posts[signal].facing])
        case = Case(f"signal {signal} can never show proceed", HR(signal), [(f"signal {signal}", "proceed")])
        yield Property("clears", f"signal {signal}", "can clear", [case._replace(heading=layout.posts[signal].facing)])

    watch, quiet = Circuit(circuit.cycle_ms), watcher(name, "quiet")
    tracks = dict.fromkeys(track for path in paths.values() for track in path.tracks)
    watch.wire(quiet, all_of(_clear(unit, track) for track in tracks), after_ms=news_ms)
    cases = [_output(unit, f"{subject} reports clear within {news_ms / 1000:g} s of a train", BSR(name), ~quiet)]
    for way, is_so in agreed.items():
        words = f"{subject} reports a direction to the {way} that the stations' latches do not give"
        cases.append(_output(unit, words, DIR(side(name, way)), ~is_so))
    yield Property("report", subject, "reports only what is so", cases, watch.equations)

    dead = all_of(~Relay(each) for each in circuit.inputs)
    cases = [_output(unit, f"with every input at 0, {each} is up", Relay(each), dead) for each in circuit.outputs]
    yield Property("safe-side", subject, "falls to the safe side when every input is 0", cases)
    yield from _roads(unit, layout, paths, agreed, circuit.cycle_ms)


def _block(layout: Layout, signal: str) -> Path:
    post = layout.posts[signal]
    return layout.path(post.joint, post.facing, lambda _: None, shunting=False)


def _clear(unit: Unit, track: str) -> Expr:
    """By its track circuit, or in the section by the axle counter while that is selected."""
    reads = sample(TR(track))
    if split(track)[0] != unit.section:
        return reads
    return AXLE(unit.name) & sample(AXR(unit.name)) | ~AXLE(unit.name) & reads


def _output(unit: Unit, words: str, output: Relay, bad: Expr) -> Case:
    return Case(words, output & bad, [(unit.output_subject(output.name), "0")])


def _signal(unit: Unit, whole: Station, signal: str, path: Path, agreed: Expr) -> Property:
    assert whole.layout
    heading = whole.layout.posts[signal].facing
    wrong = {"against the direction, or without news of it": ~agreed}
    wrong |= {f"without word that the {end} station's key is out": ~FOR(side(unit.name, end)) for end in OTHER_SIDE}
    wrong |= {f"while track {track} is occupied": ~_clear(unit, track) for track in path.tracks}
    for name, crossing in whole.crossings.items():
        if any(metres_to(path, joint, heading) is not None for joint in crossing.joints):
            wrong[f"with an obstacle on crossing {name}"] = ~sample(XCR(name))
    cases = [
        Case(f"signal {signal} shows proceed {words}", HR(signal) & bad, [(f"signal {signal}", "stop")])
        for words, bad in wrong.items()
    ]
    cases.append(_output(unit, f"signal {signal} shows clear before a signal at stop", DR(signal), ~NHR(signal)))
    return Property("block", f"signal {signal}", "shows proceed only with the direction and a clear block", cases)


def _roads(
    unit: Unit, layout: Layout, paths: dict[str, Path], agreed: dict[Side, Expr], cycle_ms: int
) -> Iterator[Property]:
    for crossing in unit.crossings:
        (joint,), guards = crossing.joints, []
        for signal, path in paths.items():
            post = layout.posts[signal]
            behind, metres = OTHER_SIDE[post.facing], metres_to(path, joint, post.facing) or 0
            near = [
                each for each in within(layout, post.joint, behind, crossing.metres - metres, to_signals=False) if each
            ]
            guards.append(Guarding(f"signal {signal}", signal, joint, behind, near))
        coming = {(joint, each): agreed[other] for each, other in OTHER_SIDE.items()}
        for each in Road(layout, crossing, cycle_ms, unit).properties(guards, coming):
            yield replace(each, claim=f"{each.claim}, by unit {unit.name}")  # a double line has two
