"""Each check fires. The first program is healthy up to the last step, in which one of its outputs is forced on."""

import copy

import pytest

from interlock.matrix.program import Refusal
from tests.interlock.matrix.bench import Bench
from tests.interlock.matrix.stations import OVERLAPS, YARD

BUTTONS = {
    "set": "{}.SET",
    "cancel": "{}.KEEP",
    "fleet": "{}.SET station.FLEET",
    "unfleet": "{}.SET station.FLEET station.LIFT",
    "maintenance": "{}.SET station.MAINTAIN",
    "press": "{}",
}
CONTACTS = {"drop": ("{}.TR.IN", False), "pick": ("{}.TR.IN", True), "off": ("{}", False), "on": ("{}", True)}
LEVER_ON_POINTS = OVERLAPS.replace("kind: overlap", "kind: overlap, locks: 23")
BAD_POINTS = OVERLAPS.replace("detector: 23T", "detector: 23T, locks: 99")
BAD_LEVER = YARD.replace("locks: 4 5", "locks: 99")
BAD_ROUTE = YARD.replace("QT (2)", "QT 99")
TRAIN_IN_LOOP = "set 1RA, drop W1T, drop 21T, pick W1T, drop AT"
LOST_IN_BERTH = f"{TRAIN_IN_LOOP}, pick 21T, pick AT"
TRAIN_IN_OVERLAPS = "drop WT, drop XT, pick WT, drop 21T, pick XT, drop {}, pick 21T"


def run(bench, script):
    """Each step but `wait`, `force` and `keep` takes 5 s. `keep` holds an output on from then on."""
    for verb, name in (step.split() for step in script.split(", ") if step):
        pressed, seconds = BUTTONS[verb].format(name).split() if verb in BUTTONS else (), 5
        if verb in CONTACTS:
            bench.switch(CONTACTS[verb][0].format(name), CONTACTS[verb][1])
        elif verb == "jam":
            bench.jammed.add(name)
        elif verb == "wait":
            seconds = float(name)
        elif verb in ("keep", "force"):
            bench.forced, seconds = bench.forced | {name}, 0.5 * (verb == "force")
        for cycle in range(int(seconds * 1000 / bench.cycle_ms)):
            if bench.step(() if cycle else pressed):
                return bench.refusal
    return None


# fmt: off
CASES = [
    ("loop", "force 1RA.LR", "nobody has asked for it"),
    ("loop", f"{LOST_IN_BERTH}, wait 130, set 1RA, force 1RA.HR", "a train has vanished on track AT"),
    ("loop", f"{LOST_IN_BERTH}, set 6LA, wait 130, force 6LA.HR", "a train has vanished on track AT"),
    ("loop", "set 1RA, keep 1RA.LR, cancel 1RA", "it is cancelled"),
    ("loop", "set 1RA, keep 6LA.LR, set 6LA", "it conflicts with route 1RA"),
    ("loop", "press AT.line.BKEY, keep 1RA.LR, set 1RA", "track AT is blocked"),
    ("loop", "press 1R.signal-use.BKEY, keep 1RA.LR, maintenance 1RA", "signal 1R is out of use"),
    ("loop", f"keep 1RA.LR, {TRAIN_IN_LOOP}", "a train has ended its request"),
    ("yard", "press 81.R.LKEY, keep 4.LR, set 4", "lever 81 is at R"),
    (BAD_ROUTE, "keep 6.LR, set 6", "its row of the table is not understood"),

    ("loop", "force 1RA.HR", "it is not requested"),
    ("loop", "maintenance 1RA, force 1RA.HR", "it is set for a maintenance vehicle"),
    ("loop", "jam 21, set 1RB, force 1RB.HR", "points 21 are not detected reverse"),
    ("loop", "set 1RA, on 21.RKR.IN, force 1RA.HR", "points 21 are not detected normal"),
    ("loop", "set 1RA, keep 21.RWR, force 1RA.HR", "points 21 are being driven"),
    ("loop", "set 1RA, keep 1RA.HR, drop AT", "track AT is occupied"),
    ("loop", "set 1RA, drop AT, pick AT, wait 110, force 1RA.HR", "track AT does not count as clear yet"),
    ("loop", "set 1RA, drop 21T, pick 21T, wait 130, force 1RA.HR", "a train has passed its signal"),
    ("loop", "fleet 1RA, unfleet 1RA, drop 21T, pick 21T, wait 130, force 1RA.HR", "a train has passed its signal"),
    ("loop", "set 1RA, keep 1RA.HR, off 1R.YECR.IN", "its yellow lamp has failed"),
    ("loop", "set 1RA, keep 1RA.HR, off AT.line.OPR", "track AT is blocked"),
    ("relay-loop", "set 2A, keep 2A.HR, off gates.IN", "input gates is off"),
    ("relay-loop", "set 2B, force 2B.HR", "no train has approached it"),
    ("overlaps", "drop 23T, keep 4.LR, set 4", "track 23T is occupied"),
    ("overlaps", "press 23.RKEY, drop ET, set 4, keep 4.HR, drop 23T", "track 23T is occupied"),
    ("yard", "drop WT, set 1, force 1.HR", "lever 7 is not at R"),
    ("yard", "set 6, force 6.HR", "route 2 is not set"),
    ("overlaps", "drop 22T, set 1B, force 1B.OHR", "points 22 are not detected reverse"),
    ("overlaps", "set 3, force 3.OHR", "lever 61 is not at on"),
    ("overlaps", "force 1B.OHR", "its signal is at stop"),
    ("loop", "force 1RA.DR", "its signal is at stop"),
    ("loop", "set 1RA, force 1RA.DR", "the next signal does not allow clear"),
    ("loop", "set 1RB, force 1RB.DR", "its turnouts allow nothing better"),
    ("overlaps", "drop 22T, set 1B, force 1B.DR", "it has no overlap"),

    ("loop", "jam 21, set 1RB, force 1RB.FR", "it is requested"),
    ("loop", "set 1RA, force 1RA.UR", "it is approach locked"),
    ("loop", "set 1RA, drop W1T, cancel 1RA, pick W1T, cancel 1RA, wait 73, force 1RA.UR", "it is approach locked"),
    ("loop", "set 2L, cancel 2L, wait 53, force 2L.FR", "it is approach locked"),
    ("loop", "set 1RA, drop 21T, pick 21T, wait 300, force 1RA.UR", "it is approach locked"),
    ("loop", "set 1RA, drop W1T, cancel 1RA, drop 21T, wait 100, force 1RA.UR", "track 21T is route locked"),
    ("overlaps", f"set 1A, {TRAIN_IN_OVERLAPS.format('AT')}, wait 5, force 1A.UR", "track 22T is route locked"),
    ("overlaps", f"set 1B, {TRAIN_IN_OVERLAPS.format('BT')}, wait 5, force 1B.UR", "its overlap is locked"),

    ("loop", "set 1RA, force 21.WLR", "route 1RA holds them"),
    ("junction", "set 1RC, drop 51T, drop 52T, pick 51T, force 54.WLR", "route 1RC holds them"),
    ("overlaps", "set 1A, drop XT, drop 21T, pick XT, force 23.WLR", "route 1A holds them"),
    ("overlaps", "set 1B, force 22.WLR", "route 1B holds them"),
    ("yard", "set 5, force 31.WLR", "route 5 holds them"),
    ("loop", "drop 21T, force 21.WLR", "track 21T is occupied"),
    ("loop", "drop W1T, drop 21T, drop AT, pick 21T, force 21.WLR", "track 21T does not count as clear yet"),
    ("loop", "press 21.points-use.BKEY, force 21.WLR", "they are out of use"),
    ("yard", "force 34.WLR", "their electric lock is not released"),
    ("relay-loop", "set 6A, drop FT, drop ET, pick FT, wait 100, force 10.WLR", "they are time locked"),
    (LEVER_ON_POINTS, "press 61.on.LKEY, force 23.WLR", "lever 61.on holds them"),
    (BAD_POINTS, "force 23.WLR", "their row of the table is not understood"),
    ("loop", "force 21.RWR", "nothing calls them reverse"),
    ("loop", "press 21.RKEY, force 21.NWR", "nothing calls them normal"),
    ("loop", "drop 21T, keep 21.RWR, press 21.RKEY", "track 21T is occupied"),
    ("loop", "keep 21.RWR, press 21.RKEY", "they are detected reverse already"),
    ("loop", "jam 21, press 21.RKEY, force 21.NWR", "they are driven both ways"),
    ("loop", "jam 21, press 21.RKEY, keep 21.RWR, drop 21T, wait 5", "the time for a throw is up"),

    ("yard", "force 81.R.LWR", "nobody has asked for it"),
    ("yard", "set 4, keep 81.R.LWR, press 81.R.LKEY", "route 4 is set"),
    ("yard", "set 3, keep 7.R.LWR, press 7.R.LKEY", "route 3 holds it"),
    ("yard", "drop WT, keep 7.R.LWR, press 7.R.LKEY", "track WT is occupied"),
    ("yard", "press 7.R.LKEY, off 8R.IN, keep 7.L.LWR, press 7.L.LKEY", "input 8R is off"),
    (BAD_LEVER, "keep 81.R.LWR, press 81.R.LKEY", "its row of the table is not understood"),
    ("loop", "press AT.line.BKEY, keep AT.line.OWR, press AT.line.BKEY", "nobody has asked for it"),
    ("yard", "force sidings.area.BWR", "nobody has asked for it"),
    ("yard", "set 4, keep sidings.area.BWR, press sidings.area.BKEY", "route 4 is set"),
]
# fmt: on


@pytest.mark.parametrize(("station", "script", "reason"), CASES, ids=[script for _, script, _ in CASES])
def test_a_forced_output_is_refused_with_its_reason(station, script, reason):
    forced = [step.split()[1] for step in script.split(", ") if step.startswith(("keep", "force"))]
    assert run(Bench(station), script) == Refusal(forced[-1], reason)


def test_nothing_is_freed_until_the_signal_is_proved_to_show_stop():
    bench = Bench("loop")
    run(bench, "set 1RA")
    bench.step(["1RA.KEEP"])
    assert run(bench, "off 1R.RGPR.IN, wait 100, force 1RA.UR") == ("1RA.UR", "it is approach locked")


@pytest.mark.parametrize("cycle_ms", [10, 100, 500])
def test_after_a_cold_start_every_route_is_locked_for_its_release_time(cycle_ms):
    assert run(Bench("loop", cycle_ms, warm=False), "wait 88, force 1RA.FR") == ("1RA.FR", "it is approach locked")


def test_of_two_conflicting_requests_in_one_cycle_at_most_one_wins():
    bench = Bench("loop")
    bench.forced = frozenset(["1RA.LR", "6LA.LR"])
    assert bench.step(["1RA.SET", "6LA.SET"]) == ("1RA.LR", "it conflicts with route 6LA")


def test_a_signal_is_refused_while_a_conflicting_route_is_locked():
    bench = Bench("loop")
    run(bench, "set 1RA")
    second = bench.second
    assert second.step(bench.inputs, bench.outputs - {"6LA.UR", "6LA.FR", "22.WLR"}) is None
    refusal = second.step(bench.inputs, bench.outputs - {"6LA.UR", "6LA.FR", "22.WLR"})
    assert refusal == ("1RA.HR", "it conflicts with route 6LA")


def test_a_copy_has_its_own_memory_and_a_refusal_stands():
    bench = Bench("loop")
    run(bench, TRAIN_IN_LOOP)
    twin = copy.deepcopy(bench)
    assert twin.second._matrices is bench.second._matrices
    assert run(bench, "pick 21T, force 1RA.FR") is None
    refusal = run(twin, "force 1RA.FR")
    twin.forced = frozenset()
    assert refusal is not None
    assert twin.step() == refusal
