"""Each property is proved of a right station, and refuted, with a scenario that fails, of a wrong one."""

import time

import pytest

from interlock.errors import InputError
from interlock.proof.properties import KINDS
from scenarios import load_scenario, run_virtual
from scenarios.files.scenario_file import standing_scenario
from scenarios.proof import prove
from scenarios.proof.examiner import ROUNDS, Examiner
from tests.helpers import long
from tests.scenarios.slips import changed


@pytest.mark.parametrize("station", ["loop", "junction", "relay-loop", long("central")])
def test_a_bundled_station_is_proved(station):
    proof = prove(station)
    assert {each.result for each in proof.properties} == {"proved"}
    assert {each.kind for each in proof.properties} == set(KINDS)


def answer(station, kind, subject, rounds=ROUNDS):
    examiner = Examiner(standing_scenario(station, "2oo3"), time.monotonic() + 200)
    claims = [each for each in examiner.claims if (each.kind, each.subject) == (kind, subject)]
    [found] = examiner.answers(claims, rounds=rounds)
    return found


WRONG = {
    "exclusion": (
        "route 1RA",
        [("21 2L 6LA, signal_control: 21T AT", "21 2L, signal_control: 21T"), ("22 4R 1RA", "22 4R")],
        [],
        "Routes 1RA and 6LA show proceed together, and their paths meet on AT.",
    ),
    "proceed": (
        "route 4R",
        [("22 6LA, signal_control: 22T E1T E2T", "22 6LA, signal_control: 22T E2T")],
        [],
        "Route 4R shows proceed while track E1T is occupied.",
    ),
    "detector": (
        "points 21",
        [("21: {detector: 21T}", "21: {detector: W1T}")],
        [],
        "Points 21 begin to move while track 21T is occupied.",
    ),
    "section": ("route 1RA", [], ["21T.TCR = 21.WLR"], "Points 21 begin to move while route 1RA still has to take"),
    "release": ("route 1RA", [], ["1RA.CR * 1R.RGPR = 1RA.JR after 89s"], "Route 1RA is freed after showing proceed"),
    "safe-side": ("the station", [], ["21T.TR/ = 21.RWR"], "With every input at 0, points 21 are driven."),
    "clears": ("route 2L", [], ["2L.LR * 2L.FR = 2L.HR"], "Route 2L can never show proceed."),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_wrong_station_is_refuted_by_a_scenario_that_the_right_one_survives(tmp_path, kind):
    subject, swaps, equations, sentence = WRONG[kind]
    found = answer(changed(tmp_path, "loop", *swaps, equations=equations), kind, subject)
    assert (found.result, found.message[: len(sentence)]) == ("refuted", sentence)
    (path := tmp_path / "shown.yaml").write_text(found.scenario)
    assert run_virtual(load_scenario(path)).failures
    changed(tmp_path, "loop")
    again = run_virtual(load_scenario(path))
    assert (again.failures, again.hazards) == ([], [])


def test_what_is_neither_proved_nor_shown_is_unknown(tmp_path):
    subject, swaps, _, _ = WRONG["proceed"]
    found = answer(changed(tmp_path, "loop", *swaps), "proceed", subject, rounds=ROUNDS[::2])
    assert (found.result, found.scenario) == ("unknown", "")


def test_past_the_time_limit_nothing_is_proved():
    proof = prove("loop", time_limit_s=1e-9)
    assert not proof.proved
    assert {(each.result, each.message) for each in proof.properties} == {("unknown", "the time limit was reached")}


@pytest.mark.parametrize("limit", [0, -1, float("nan")])
def test_a_time_limit_is_above_0(limit):
    with pytest.raises(InputError, match="--time-limit"):
        prove("loop", time_limit_s=limit)
