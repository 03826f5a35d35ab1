import re
from dataclasses import replace

import pytest

from interlock import InputError
from scenarios import load_scenario, run_virtual
from scenarios.files.bundled import bundled
from tests.helpers import SAMPLES, history, load, play


def test_the_format_1_scenario_keeps_opening():
    assert run_virtual(load_scenario(SAMPLES / "scenario-1.yaml")).passed


LONG = ("single-line", "line-failure")


@pytest.mark.parametrize(
    "name", [pytest.param(it, marks=[pytest.mark.long] * (it in LONG)) for it in bundled("scenario")]
)
def test_each_bundled_scenario_does_what_it_says(name):
    result = run_virtual(load_scenario(name))
    assert result.failures == []
    assert bool(result.hazards) == ("must end in a hazard" in bundled("scenario")[name].read_text())


@pytest.mark.parametrize("architecture", ["2oo2", "2oo3", "type-i", "type-ii"])
def test_the_unprotected_scenario_has_no_hazard_with_protection(architecture):
    assert run_virtual(load_scenario("unprotected", architecture=architecture)).passed


def test_a_seed_fixes_a_run():
    def run(seed):
        return replace(play("at: 0, fault: corrupt, rate: 0.2", architecture="2oo3", seed=seed), wall_s=0, seed=0)

    assert run(1) == run(1)
    assert run(1) != run(2)


def test_a_step_acts_in_the_first_cycle_at_or_after_its_time_and_cycles_run_through_the_duration():
    result = play("at: 0.30000000000000004, occupy: AT \n at: 1.001, clear: AT \n at: 2, occupy: AT", duration=2)
    assert history(result, "track AT") == [(0, "clear"), (0.3, "occupied"), (1.1, "clear"), (2, "occupied")]
    assert (result.cycles, result.simulated_s) == (21, 2)


def test_an_expectation_fails_once_in_the_first_cycle_that_breaks_it():
    result = play("at: 1, set: 1RA \n at: 0, until: 5, expect: {signal 1R: stop, signal 4R: stop}")
    assert [(each.t, each.subject, each.expected, each.got) for each in result.failures] == [
        (1.1, "signal 1R", "stop", "caution")
    ]
    assert not result.passed


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ("at: 1, set: 1RAA", "unknown route '1RAA'. Did you mean '1RA'?"),
        ("at: 1, sett: 1RA", "unknown step 'sett'. Did you mean 'set'?"),
        ("set: 1RA", "the key 'at' is missing"),
        ("at: 1", "this step does nothing"),
        ("at: 11, set: 1RA", "after the run's end"),
        ("at: 0.0005, set: 1RA", "not a whole number of milliseconds"),
        ("at: 1, set: 1RA, cancel: 1RA", "both 'set' and 'cancel'"),
        ("at: 1, fault: bit-flip, channel: A, relay: 21.WRL", "unknown relay '21.WRL'. Did you mean '21.W"),
        ("at: 1, fault: crash, chanel: A", "unknown key 'chanel'. Did you mean 'channel'?"),
        ("at: 1, fault: crash, channel: C", "1oo1 has no channel C"),
        ("at: 1, fault: crash, channel: A, for: 0", "must be more than 0 s"),
        ("at: 1, fault: drop, from: A, to: A", "no such frame ever goes that way"),
        ("at: 1, fault: drop, rate: 2", "out of range"),
        ("at: 1, train: T1, enter: north", "unknown entry 'north'"),
        ("at: 1, expect: {signal 9R: stop}", "unknown subject 'signal 9R'"),
        ("at: 1, expect: {signal 1R: red}", "unknown state 'red'"),
        ("at: 5, until: 2, expect: {system: normal}", "'until' is before 'at'"),
    ],
)
def test_a_wrong_step_is_refused_with_its_line_and_cause(step, message):
    with pytest.raises(InputError, match=f"scenario.yaml, line 6.*{re.escape(message)}"):
        load(step)


def test_a_bundled_station_never_stands_in_for_a_missing_file_in_silence():
    (finding,) = load("", station="loop.yaml").findings
    assert "the bundled station loop is used" in finding.message
