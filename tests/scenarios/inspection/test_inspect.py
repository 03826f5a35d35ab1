"""Right logic passes its checks, and each check fails on logic that lacks what it is about."""

import random

import pytest

from interlock.errors import InputError
from scenarios import load_scenario, run_virtual
from scenarios.files.scenario_file import standing_scenario
from scenarios.inspection import inspect
from scenarios.inspection.runner import run_checks, run_scripts
from scenarios.inspection.sheets import STATION_CODES, write_checks
from tests.helpers import long
from tests.interlock.matrix.stations import SMALL
from tests.scenarios.slips import changed


def failures(checks):
    return [(each.check, each.subject, each.failures) for each in checks if not each.passed]


def checks_of(standing):
    every = write_checks(standing.program.station, standing.architecture, standing.cycle_ms)
    return [each for each in every if each.script]


def some_checks(standing, count):
    return random.Random(1).sample(checks_of(standing), count)


@pytest.fixture(scope="module")
def central():
    standing = standing_scenario("central", "1oo1")
    return standing, checks_of(standing)


@pytest.mark.parametrize(("station", "cycle_ms"), [("loop", 100), ("junction", 500), long("relay-loop", 1000)])
def test_a_bundled_station_passes(station, cycle_ms):
    result = inspect(station, cycle_ms=cycle_ms, jobs=1)
    assert failures(result.checks) == []
    assert {each.check for each in result.checks} == set(STATION_CODES)
    assert all(any(row.results for row in each.rows) for each in result.checks)


@pytest.mark.long
def test_so_does_a_sample_of_the_large_one(central):
    standing, checks = central
    assert failures(run_checks(standing, random.Random(1).sample(checks, 300))) == []


@pytest.mark.long
@pytest.mark.parametrize("name", SMALL)
def test_so_do_overlaps_levers_and_every_kind_of_route(tmp_path, name):
    (path := tmp_path / "station.yaml").write_text(SMALL[name], encoding="utf-8")
    assert failures(inspect(path, architecture="1oo1", cycle_ms=1000, jobs=1).checks) == []


@pytest.mark.parametrize("architecture", ["2oo2", "2x2oo2", "coded", "diverse"])
def test_and_any_architecture(architecture):
    standing = standing_scenario("loop", architecture, cycle_ms=1000)
    assert failures(run_checks(standing, some_checks(standing, 12))) == []


def test_the_time_of_a_cancel_is_measured():
    [check] = inspect("loop", checks=["B4-2"], subjects=["route 2L: a cancel always waits"]).checks
    assert 60 <= check.rows[-1].results[-1].measured_s <= 61


def test_what_does_not_apply_is_listed_and_not_passed(tmp_path):
    (path := tmp_path / "plain.csv").write_text("name,signal_control,approach_locking\n1R,AT,((5))\n")
    result = inspect(path, checks=["B2"]).to_json()
    assert {"B2-1", "B2-2", "B2-3"} == {each["check"] for each in result["not_applicable"]}
    assert result["checks"] == []


@pytest.mark.parametrize(
    ("code", "subject", "equation"),
    [
        ("B1", "1RA", "22.RKEY * 22.WLR + 1RA.LR = 22.RR"),
        ("B2-1", "21", "1RA.1.SR * 1RB.1.SR * 2L.1.SR * 3L.1.SR = 21.WLR"),
        ("B2-2", "1RA", "21T.TCR = 21.WLR"),
        ("B2-3", "1RA", "6LB.FR = 6LA.XR"),
        ("B3", "1RA", "1RA.ZR/ * (1RA.UR + 21T.TDR) = 1RA.UR"),
        ("B4-1", "1RA", "(1RA.CANCEL * 1RA.LR + 1RA.AR * 1RA.CR) * W1T.TCR = 1RA.AR"),
        ("B4-2", "2L", "2L.CR * 2L.RGPR = 2L.JR after 59s"),
        ("B4-3", "1RA", "1RA.LR/ * 21T.TCR = 21.WLR"),
        ("B4-4", "2L", "2L.CR = 2L.JR after 60s"),
        ("B4-5", "2L", "2L.CR * 2L.RGPR + 2L.ISR/ = 2L.ASR"),
        ("B5", "1RA", "1RA.ZR * 21T.TCR = 1RA.HR"),
        ("B6", "1RA", "(1RA.ZR + 1RA.ER) * 21T.TR * AT.TR + 1RA.EPR * AT.TR/ * 21T.TR = 1RA.HR"),
        ("a", "1R", "1RB.FR * 2L.FR * 3L.FR * 6LA.FR = 1RA.XR"),
        ("b", "AT", "21T.line.OPR = 1RA.LOR"),
        ("c", "AT", "AT.TR = AT.TER"),
    ],
)
def test_each_check_can_fail(tmp_path, code, subject, equation):
    path = changed(tmp_path, "loop", equations=[equation])
    assert not inspect(path, architecture="1oo1", cycle_ms=500, checks=[code], subjects=[subject]).passed


def test_the_far_track_is_tried_alone_before_a_signal_that_its_approach_releases(tmp_path):
    path = changed(tmp_path, "relay-loop", ("AT BT ((120))\n    approach_r", "BT ((120))\n    approach_r"))
    result = inspect(path, approved="relay-loop", cycle_ms=1000, checks=["B4-1"], subjects=["2B"])
    assert [each.subject for each in result.checks if not each.passed] == ["route 2B: AT makes a cancel wait"]


@pytest.mark.long
@pytest.mark.parametrize(
    ("old", "new", "code", "subject"),
    [
        ("P5T 121T 121", "P5T 121", "B5", "route 5L5: 121T restricts its aspect"),
        ("W3AT W3BT [(7L)]", "W3BT [(7L)]", "B2-1", "lever 31: W3AT keeps it from L"),
    ],
)
def test_the_tracks_of_an_optional_overlap_and_of_a_lever_are_tried(tmp_path, central, old, new, code, subject):
    right, checks = central
    [check] = [each for each in checks if (each.code, each.subject) == (code, subject)]
    wrong = standing_scenario(changed(tmp_path, "central", (old, new)), "1oo1")
    assert [each.passed for it in (right, wrong) for each in run_checks(it, [check])] == [True, False]


def test_a_route_that_the_approved_table_has_and_the_station_lacks_fails(tmp_path):
    path = changed(tmp_path, "junction", ("1RB,1R", "1RX,1R"))
    assert not inspect(path, approved="junction", checks=["B1"], subjects=["1RB"]).passed


def test_shared_beginnings_and_shortcuts_change_no_result():
    standing = standing_scenario("junction", "2oo3", cycle_ms=1000)
    scripts = [each.script for each in checks_of(standing) if each.sheet == "route 1RC" and each.code < "B4-2"]
    assert list(run_scripts(standing, scripts)) == list(run_scripts(standing, scripts, shortcuts=False))


def test_two_workers_give_the_results_of_one(monkeypatch):
    monkeypatch.setattr("scenarios.inspection.runner._WORTH_SHARING", 0)
    alone, shared = (inspect("loop", checks=["B2"], cycle_ms=1000, jobs=jobs).to_json()["checks"] for jobs in (1, 2))
    assert len(alone) > 50
    assert shared == alone


def test_an_exported_check_runs_to_the_same_verdict(tmp_path):
    standing = standing_scenario(changed(tmp_path, "loop", equations=["21T.TCR = 21.WLR"]), "2oo3", cycle_ms=500)
    verdicts = []
    for check in run_checks(standing, some_checks(standing, 20)):
        (path := tmp_path / "check.yaml").write_text(check.scenario())
        result = run_virtual(load_scenario(path))
        verdicts.append(not result.failures and not result.hazards)
        assert verdicts[-1] == check.passed, check.subject
    assert set(verdicts) == {True, False}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"checks": ["B7"]}, "--check: .*B7"),
        ({"subjects": ["1RZ"]}, "--subject: .*1RZ"),
        ({"checks": ["B1"], "subjects": ["AT"]}, "no check B1 is about"),
    ],
)
def test_a_choice_of_nothing_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        inspect("loop", **keys)
