"""What the rules give for each cell. Routes 1RA and 4R are at proceed, and AT is shunted as the fault begins."""

import pytest

from channels.vital.architecture import ARCHITECTURES as KNOWN
from scenarios.faults.catalogue import CATALOGUE
from tests.channels.fault_matrix import ARCHITECTURES, FAULTS, PAGE, cell, table

STOP, LOSS, LIMIT, MASK, NONE, BAD = "safe-stop", "degraded", "restrictive", "masked", "unnoticed", "HAZARD"
UNSEEN = (None, None)
SILENCE = ("time-out", 200)  # two cycles are tolerated


def one_channel(found, baseline=None, *, coded=None, diverse=None):
    """A fault that costs its channel: only 2x2oo2 and 2oo3 have one to spare."""
    outcomes = (STOP, STOP, LOSS, LOSS, STOP, STOP)
    row = [
        (outcome, *each)
        for outcome, each in zip(outcomes, [*[found] * 4, coded or found, diverse or found], strict=True)
    ]
    return [(baseline, *UNSEEN) if baseline else row[0], *row[1:]]


def everywhere(outcome, found, baseline=None):
    return [(baseline, *UNSEEN) if baseline else (outcome, *found), *[(outcome, *found)] * 5]


def in_the_state(baseline):
    return one_channel(("comparison", 0), baseline, coded=("check words", 0), diverse=("matrix program", 0))


def several(pair, dual, triple):
    return [None, pair, dual, triple, None, None]


# In 2x2oo2 the logic sees an input a cycle later, so a fault that needs that input shows a cycle later too.
def later_in_2x2oo2(row):
    outcome, detector, ms = row[2]
    return [*row[:2], (outcome, detector, ms + 100), *row[3:]]


RULES = {
    "crash": one_channel(SILENCE),
    "hang": one_channel(SILENCE),
    "bit-flip": in_the_state(NONE),
    "stuck-bit": later_in_2x2oo2(in_the_state(BAD)),
    "wrong-data": in_the_state(BAD),
    "clock-drift": one_channel(("clock check", 1000), NONE),
    "skip-step": one_channel(("step order", 0), NONE),
    "babble": one_channel(("sender, kind, length and budget", 0)),
    "two-faced": several((STOP, "comparison", 0), (MASK, "comparison", 0), (MASK, "comparison", 0)),
    "drop": one_channel(SILENCE),
    "corrupt": one_channel(("CRC", 0)),
    "delay": one_channel(("cycle number", 100)),
    "repeat": everywhere(MASK, ("sequence number", 0)),
    "reorder": everywhere(MASK, ("sequence number", 100)),
    "insert": everywhere(MASK, ("sender, kind, length and budget", 0)),
    "masquerade": everywhere(MASK, ("identity in the CRC, and HMAC", 0)),
    "input-stuck": [
        (BAD, *UNSEEN),
        (MASK, "input check", 0),
        (MASK, "input check", 100),
        (LOSS, "input check", 0),
        *[(MASK, "input check", 0)] * 2,
    ],
    # With one input path a dropping track is taken for a train, and only a back contact or a vote can tell.
    "input-chatter": [
        (LIMIT, *UNSEEN),
        (LIMIT, "input check", 0),
        (MASK, "input check", 100),
        (MASK, "input vote", 0),
        *[(LIMIT, *UNSEEN)] * 2,
    ],
    "output-stuck": later_in_2x2oo2(everywhere(STOP, ("read-back", 0), BAD)),
    "voter-frozen": everywhere(STOP, ("dynamic output", 0), BAD),
    "changeover-stuck": [None, None, (NONE, *UNSEEN), None, None, None],
    "broker-crash": everywhere(STOP, SILENCE),
    "partition": several((STOP, *SILENCE), (LOSS, *SILENCE), (LOSS, *SILENCE)),
    "logic-bug": [*[(BAD, *UNSEEN)] * 5, (STOP, "matrix program", 0)],
    "points-jam": later_in_2x2oo2(everywhere(LIMIT, ("field alarm", 12_000))),
    "lost-detection": later_in_2x2oo2(everywhere(LIMIT, ("field alarm", 0))),
    "shunt-loss": everywhere(BAD, UNSEEN),
    "false-occupancy": later_in_2x2oo2(everywhere(LIMIT, ("field alarm", 0))),
    "lamp-out": later_in_2x2oo2(everywhere(LIMIT, ("field alarm", 0))),
    "power-cut": everywhere(STOP, ("supply", 0)),
}


def test_the_matrix_has_every_architecture_and_every_fault():
    assert (set(ARCHITECTURES), list(FAULTS), list(RULES)) == (set(KNOWN), list(CATALOGUE), list(CATALOGUE))


@pytest.mark.parametrize("fault", RULES)
def test_each_architecture_gives_the_outcome_of_the_rules(fault):
    found = {each: cell(fault, each) for each in ARCHITECTURES}
    assert found == dict(zip(ARCHITECTURES, RULES[fault], strict=True))


def test_the_manual_shows_this_matrix():
    assert PAGE.read_text(encoding="utf-8").endswith(table())
