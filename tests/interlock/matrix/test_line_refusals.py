"""Each term for a block end or a crossing fires. The first program is healthy, and one of its outputs is forced on.

Birch has the direction at its east end, where its crossing is, and not at its west end.
"""

import pytest

from interlock.matrix.program import Refusal
from tests.interlock.matrix.bench import Bench
from tests.interlock.matrix.test_refusals import run

OPEN = "High-Street.XOR"
OVER_THE_ROAD = "drop 22T, drop E1T, pick 22T, drop E2T"

# fmt: off
CASES = [
    ("Birch", "set 2L, force 2L.HR", "end west does not have the direction"),
    ("Birch", "set 4R, keep 4R.HR, off east.FAKR", "end east does not have the direction"),
    ("Birch", "set 4R, keep 4R.HR, on east.DBKR", "end east does not have the direction"),
    ("Birch", "set 4R, keep east.DBWR, force 4R.HR", "end east does not have the direction"),
    ("Birch", "set 4R, keep 4R.HR, off east.BDR", "the block units beyond east have not confirmed the direction"),
    ("Birch", "set 4R, keep 4R.HR, off east.FOR", "the far station's key for east is not out"),
    ("Birch", "set 4R, keep 4R.HR, off east.key.OPR", "key east is in"),
    ("Birch", "set 4R, keep 4R.DR, off east.NHR", "the first block signal is at stop"),

    ("Birch", "keep west.DCR, set 2L", "it has a route into the section"),
    ("Birch", "drop W2T, pick W2T, wait 2, force west.DCR", "its own tracks have not been clear for 9 s"),
    ("Birch", "on west.FQR, force west.DBWR", "it does not have the direction"),
    ("Birch", "force east.DAWR", "its latch lies there already"),
    ("Birch", "force east.DBWR", "the far station has not asked for it"),
    ("Birch", "off east.FOR, on east.FQR, force east.DBWR", "a key is not out"),
    ("Birch", "press east.key.BKEY, on east.FQR, force east.DBWR", "a key is not out"),
    ("Birch", "off east.BCR, on east.FQR, force east.DBWR", "a block unit does not report clear"),
    ("Birch", "drop E2T, on east.FQR, force east.DBWR", "its own tracks have not been clear for 9 s"),
    ("Birch", "maintenance 4R, on east.FQR, force east.DBWR", "it has a route into the section"),
    ("Birch", "set 6LB, force east.IHR", "its home signal is not off for a straight route"),

    ("Birch", "force east.key.BWR", "nobody has asked for it"),
    ("Birch", "set 4R, keep east.key.BWR, press east.key.BKEY", "route 4R is set"),
    ("Birch", "off east.FCR, keep east.key.BWR, press east.key.BKEY",
     "the far station has a route or a train into the section"),
    ("Birch", "off east.BCR, keep east.key.BWR, press east.key.BKEY", "a block unit does not report clear"),
    ("Birch", "drop E1T, keep east.key.BWR, press east.key.BKEY", "its own tracks have not been clear for 9 s"),

    ("Birch", f"keep {OPEN}, off High-Street.XAR.IN", "it is closed by hand"),
    ("Birch", f"keep {OPEN}, drop AT, drop 22T", "track 22T is occupied"),
    ("Birch", f"drop E1T, drop 22T, force {OPEN}", "a train is on it"),
    ("Birch", f"set 4R, keep {OPEN}, drop W1T", "a train may be coming by route 4R"),
    ("Birch", f"drop 22T, pick 22T, wait 50, force {OPEN}",
     "track 22T dropped improperly, and does not count as clear yet"),
    ("lights", f"{OVER_THE_ROAD}, pick E1T, keep {OPEN}, wait 365", "a train has stayed too long on track E2T"),
    ("Birch", "set 4R, keep 4R.HR, off High-Street.XCR.IN", "an obstacle is on crossing High-Street"),
    ("Birch", "drop AT, set 4R, wait 12, force 4R.HR", "crossing High-Street is not closed yet"),
]
# fmt: on


@pytest.mark.parametrize(("station", "script", "reason"), CASES, ids=[script for _, script, _ in CASES])
def test_a_forced_output_is_refused_with_its_reason(station, script, reason):
    forced = [step.split()[1] for step in script.split(", ") if step.startswith(("keep", "force"))]
    assert run(Bench(station), script) == Refusal(forced[-1], reason)


def test_the_direction_is_given_away_with_consent():
    bench = Bench("Birch")
    assert run(bench, "on east.FQR") is None
    assert "east.DBKR" in bench.contacts


def test_after_a_cold_start_an_end_is_not_free_until_its_routes_are():
    assert run(Bench("Birch", warm=False), "wait 55, force east.DCR") == ("east.DCR", "it has a route into the section")


def test_a_key_does_not_go_in_as_a_train_comes():
    bench = Bench("Birch")
    assert bench.step(["east.key.BKEY", "E2T.TR.IN"]) is None
    assert "east.key.BWR" not in bench.outputs
