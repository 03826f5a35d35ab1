"""Trains that keep to a timetable, with their routes set by hand."""

import re

import pytest

from scenarios.files.bundled import bundled
from tests.helpers import notices
from tests.scenarios.line.lines import first, holds, pair, play

HEAD = "train,class,station,arrive,depart,track,length,next\n"
STOPPING = HEAD + "L1,local,A,7:00,7:02,AT\nL1,local,B,7:10,7:11,AT"
THROUGH = [f"at: 0, set: {at}/{route}" for at in "AB" for route in ("1RA", "4R")]
SEVEN = 7 * 3600


def run(steps, timetable, **keys):
    result = play(steps, timetable=timetable, cycle_ms=1000, **keys)
    assert result.hazards == []
    return {each.name: each for each in result.line.trains}, result


def test_a_train_stops_for_its_calls_under_a_clear_signal_and_leaves_on_time():
    trains, result = run(THROUGH, STOPPING)
    assert [call.depart - SEVEN for call in trains["L1"].calls] == [120, 660]
    assert (trains["L1"].finished, trains["L1"].delay_s, result.line.delay_s) == (True, 0, 0)
    assert result.simulated_s < 1200


def test_a_late_train_keeps_its_least_dwell_and_its_delay_is_that_of_its_last_time():
    trains, result = run([*THROUGH, "at: 7:01, delay: L1, by: 600"], STOPPING)
    at_a, at_b = trains["L1"].calls
    assert at_a.depart == SEVEN + 120 + 600
    assert at_b.depart - at_b.arrive == 20
    assert trains["L1"].delay_s == result.line.delay_s == at_b.depart - (SEVEN + 660)
    assert trains["L1"].worst_s == 600


@pytest.mark.parametrize(("duration", "delay_s", "worst_s"), [(930, 0, 30), (1500, 540, 600)])
def test_a_train_that_has_not_finished_is_charged_only_what_it_cannot_make_up(duration, delay_s, worst_s):
    trains, _ = run(THROUGH[:2], STOPPING, clock="6:55", duration=duration)
    assert (trains["L1"].finished, trains["L1"].delay_s, trains["L1"].worst_s) == (False, delay_s, worst_s)


def test_the_same_seed_gives_the_same_delays():
    delays = "{share: 1, most: 900}"
    one, same, other = (run(THROUGH, STOPPING, delays=delays, seed=seed)[0]["L1"] for seed in (1, 1, 2))
    assert one == same != other


def test_a_train_starts_at_a_platform_turns_back_and_is_taken_off_with_no_alarm():
    timetable = HEAD + "L1,local,A,start,7:00,AT\nL1,local,B,7:08,,AT,,L2\nL2,local,B,,7:12,AT\nL2,local,A,7:20,,AT"
    steps = ["at: 6:59, set: A/4R", "at: 6:59, set: B/1RA", "at: 7:11, set: B/2L", "at: 7:11, set: A/6LA"]
    trains, result = run([*steps, "at: 7:21, expect: {train L1: gone, train L2: gone, track A/AT: clear}"], timetable)
    assert result.failures == []
    assert [(each.finished, each.delay_s) for each in trains.values()] == [(True, 0)] * 2
    assert trains["L2"].calls[0].depart == SEVEN + 720
    assert notices(result, "alarm") == []


@pytest.mark.parametrize("steps", [["at: 0, set: A/1RA", "at: 7:02, set: A/1RA"], ["at: 0, fleet: A/1RA"]])
@pytest.mark.parametrize("only_way_in", [False, True])
def test_the_berth_of_a_train_that_is_taken_off_is_used_again_with_no_dispatcher(steps, only_way_in, tmp_path):
    text = bundled("station")["loop"].read_text()
    if only_way_in:
        text = re.sub(r"  6LA:.*\n", "", text).replace(" 6LA", "")
    (station := tmp_path / "terminus.yaml").write_text(text)
    timetable = HEAD + "L1,local,A,7:00,,AT\nL2,local,A,7:06,,AT"
    trains, result = run(steps, timetable, line=pair(stations=(station, "loop")))
    assert [(each.finished, each.delay_s) for each in trains.values()] == [(True, 0)] * 2
    assert notices(result, "alarm") == []


@pytest.mark.parametrize(("rear_to", "routes"), [("C", ("B/4R", "C/1RB")), ("A", ("B/2L", "A/6LA"))])
def test_a_train_splits(rear_to, routes):
    timetable = HEAD + "L1,local,A,7:00,7:01,AT,200\nL1,local,B,7:09,,AT,,L2 L3\nL2,local,B,,7:12,AT,100\n"
    timetable += f"L2,local,C,7:20,,AT\nL3,local,B,,7:20,AT,100\nL3,local,{rear_to},7:28,,AT BT"
    steps = [*THROUGH[:3], "at: 7:11, set: B/4R", "at: 7:11, set: C/1RA", *(f"at: 7:19, set: {it}" for it in routes)]
    # To the interlocking the front part has vanished, since the track behind it never cleared.
    steps.append("at: 7:16, cancel: B/4R")
    line = "format: 1\nstations: {A: loop, B: loop, C: loop}\nsections:\n"
    line += "- {from: A, to: B, metres: 2000}\n- {from: B, to: C, metres: 2000}\n"
    trains, _ = run(steps, timetable, line=line, duration=2100)
    assert [(each.finished, each.delay_s) for each in trains.values()] == [(True, 0)] * 3


def test_two_trains_join():
    timetable = HEAD + "L1,local,A,7:00,,AT,100,L3\nL2,local,A,7:05,,AT BT,100,L3\n"
    timetable += "L3,local,A,,7:08,AT,200\nL3,local,B,,7:16,AT"
    steps = ["at: 0, set: A/1RA", "at: 7:02, set: A/1RB", "at: 7:07, set: A/4R", *THROUGH[2:]]
    holds(
        [*steps, "at: 7:07, expect: {train L1: gone, train L2: gone, train L3: stopped, track A/BT: clear}"],
        timetable=timetable,
        cycle_ms=1000,
    )


def test_a_train_that_halts_on_its_way_to_the_platform_has_not_arrived():
    # The home signal goes dark 350 m ahead of it, and from 25 m/s it needs 446 m. So it halts on the points.
    steps = [*THROUGH, "at: 105, fault: lamp-out, signal: A/1R", "at: 180, go-on: L1"]
    trains, result = run(steps, STOPPING, clock="6:57", duration=300)
    at_a = trains["L1"].calls[0]
    assert at_a.track == "AT"
    assert at_a.arrive == pytest.approx(SEVEN - 180 + first(result, "train L1", "stopped", after=180), abs=1)
