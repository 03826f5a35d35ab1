"""The numbers that a sweep gives, and what it refuses."""

from collections import Counter, defaultdict
from statistics import mean

import pytest

from interlock import InputError
from scenarios import load_scenario
from scenarios.files.bundled import bundled
from scenarios.sweep import run_sweep
from scenarios.sweep.fates import Fate, outputs_of
from scenarios.sweep.recording import record
from tests.helpers import load
from tests.scenarios.line.shuttle import write_shuttle
from tests.scenarios.sweep.cases import case


def only(scenario, relay, at):
    (ranked,) = run_sweep(scenario, relays=[relay], from_s=at, to_s=at).ranking
    return ranked.example.fate, ranked.example.output, ranked.example.after_ms


def test_merged_flips_are_weighted_as_if_each_had_been_run():
    scenario, _, found = case("loop")
    sweep, delays = run_sweep(scenario), defaultdict(list)
    for (relay, _), (fate, _, after) in found.items():
        delays[relay, fate].append(after * scenario.cycle_ms)
        delays[None, fate].append(after * scenario.cycle_ms)
    for relay, counts in [(None, sweep.counts), *((each.relay, each.counts) for each in sweep.ranking)]:
        assert counts.by_fate == {fate: len(delays[relay, fate]) for fate in Fate}
        for fate, delay in counts.delays.items():
            ms = delays[relay, fate]
            assert (delay.min_ms, delay.mean_ms, delay.max_ms) == (min(ms), pytest.approx(mean(ms)), max(ms))
    firsts = Counter((relay, fate, output) for (relay, _), (fate, output, _) in found.items() if output)
    for each in sweep.ranking:
        example = each.example
        assert found[each.relay, example.cycle][:2] == (example.fate, example.output or "")
        assert example.fate == min(fate for fate in Fate if each.counts.by_fate[fate])
        for fate, outputs in each.first_outputs.items():
            assert all(count == firsts[each.relay, fate, output] for output, count in outputs.items())
    dangers = [each.counts.signal_or_points for each in sweep.ranking]
    assert dangers == sorted(dangers, reverse=True)


@pytest.mark.parametrize(
    ("relay", "expected"),
    [
        ("2L.HR", (Fate.SIGNAL_CLEARED, "2L.HR", 0)),
        ("1RA.DR", (Fate.SIGNAL_CLEARED, "1RA.DR", 0)),  # from caution to clear
        ("6LA.DR", (Fate.IDLE_DRIVE, "6LA.DR", 0)),  # its signal is at stop
        ("21.RWR", (Fate.POINTS_DRIVEN, "21.RWR", 0)),
        ("21.NWR", (Fate.IDLE_DRIVE, "21.NWR", 0)),  # they lie normal
        ("22.RSR", (Fate.POINTS_DRIVEN, "22.RWR", 100)),
        ("21.WLR", (Fate.POINTS_FREED, "21.WLR", 0)),
        ("5R.LR", (Fate.ROUTE_REQUESTED, "5R.LR", 0)),
        ("1RA.FR", (Fate.INDICATION, "1RA.FR", 0)),
        ("1RA.HR", (Fate.RESTRICTIVE, "1RA.HR", 0)),
        ("1RA.FLR", (Fate.LATENT, None, None)),
        ("21T.TR.IN", (Fate.DIED_OUT, None, 100)),
        ("1RA.JR", (Fate.DIED_OUT, None, 100)),
    ],
)
def test_with_one_route_set(relay, expected):
    assert only(load("at: 0, set: 1RA", duration=2), relay, 1) == expected


def test_no_output_reaches_the_field_in_the_dark_of_a_cold_start():
    scenario = load("", start="cold", duration=1)
    assert only(scenario, "2L.HR", 0.4)[0] is Fate.DIED_OUT
    assert only(scenario, "2L.HR", 0.5)[0] is Fate.SIGNAL_CLEARED


def test_the_scenarios_own_faults_are_left_out():
    own = "at: 0, set: 1RA \n at: 0.5, fault: false-occupancy, track: AT \n at: 1, reset: system"
    assert record(load(own, duration=2)).images == record(load("at: 0, set: 1RA", duration=2)).images


def test_a_crossing_that_opens_before_a_train_ranks_with_signals_and_points():
    scenario = load("at: 1, occupy: 22T", station="crossing-loop", duration=3)
    assert only(scenario, "High-Street.XOR", 0.5) == (Fate.RESTRICTIVE, "High-Street.XOR", 0)
    assert only(scenario, "High-Street.XOR", 2) == (Fate.CROSSING_OPENED, "High-Street.XOR", 0)
    sweep = run_sweep(scenario, relays=["High-Street.XOR", "2L.HR"], from_s=2)
    assert sweep.to_json()["permissive"]["crossing_opened"] == sweep.counts.signal_or_points == 11
    # The points are locked from 1 s and the crossing warns from 0 s, so it has the more flips.
    scenario = load("at: 0, crossing: High-Street, to: closed \n at: 1, set: 1RA", station="crossing-loop", duration=3)
    ranking = run_sweep(scenario, relays=["High-Street.XOR", "21.WLR"]).ranking
    assert [(each.relay, each.example.fate) for each in ranking] == [
        ("High-Street.XOR", Fate.CROSSING_OPENED),
        ("21.WLR", Fate.POINTS_FREED),
    ]


@pytest.mark.parametrize("station", bundled("station"))
def test_every_output_of_a_bundled_station_has_a_fate_and_a_run_of_one_cycle_can_be_swept(station):
    scenario = load("", station=station, duration=0)
    counts = run_sweep(scenario).counts
    assert counts.faults - counts.by_fate[Fate.LATENT] == len(outputs_of(scenario.program))


def test_an_example_in_a_cycle_after_the_duration_can_still_be_written_as_a_step():
    (ranked,) = run_sweep(load("at: 1.01, set: 1RA", duration=1.01), relays=["2L.HR"], from_s=1.1).ranking
    assert load(ranked.example.step_text[1:-1], duration=1.01).steps[0].cycle == ranked.example.cycle == 11


def test_relays_are_chosen_by_name_owner_or_pattern_and_once_each():
    sweep = run_sweep(load("", duration=1), relays=["21T.TR", "station", "2?.WLR", "21.WLR"], from_s=0.1 + 0.2)
    station = {f"station.{name}" for name in ("STR", "FLEET", "MAINTAIN", "LIFT")}
    assert {each.relay for each in sweep.ranking} == {"21T.TR", "21.WLR", "22.WLR", *station}
    assert sweep.counts.faults == 7 * 8


@pytest.mark.parametrize(
    ("duration", "options", "words"),
    [
        (20_000, {}, "limit is 50,000,000. Narrow"),
        (1_000_000, {"to_s": 1}, "Make 'duration' at most"),
        (10, {"relays": ["21.wlr"]}, "Did you mean '21.WLR'"),
        (10, {"from_s": 11}, "no cycle"),
        (10, {"from_s": 1.01, "to_s": 1.09}, "no cycle"),
        (10, {"to_s": float("nan")}, "not a time"),
        (10, {"from_s": -1}, "not a time"),
    ],
)
def test_what_cannot_be_swept_is_refused_before_any_cycle_runs(duration, options, words):
    with pytest.raises(InputError, match=words):
        run_sweep(load("", duration=duration), progress=lambda *_: pytest.fail("it ran"), **options)


def test_a_line_is_refused(tmp_path):
    with pytest.raises(InputError, match="runs on a line"):
        run_sweep(load_scenario(write_shuttle(tmp_path)))
