"""Level crossings, between stations and in one.

X lies 1,800 m into the section. At 100 km/h it must see a train from 889 m, so its zones begin at 910 m and 2,690 m.
The head of T1 is at 910 m at 282.5 s, on the road at 327 s, and its tail is clear of the road at 332 s.
"""

import pytest

from interlock import InputError
from scenarios import load_station
from scenarios.files.bundled import bundled
from tests import helpers
from tests.helpers import notices, states
from tests.interlock.readers.files import swapped
from tests.scenarios.line.lines import THROUGH_A, TRAIN, first, holds, pair, play

ROAD = pair("crossings: {X: {at: 1800}}")
RUN = [*THROUGH_A, TRAIN]


def test_it_warns_from_the_approach_of_a_train_until_that_has_left():
    result = play(RUN, line=ROAD, duration=420)
    assert states(result, "crossing X") == ["open", "warning", "closed", "open"]
    assert first(result, "crossing X", "warning") == pytest.approx(282.5, abs=1.5)
    assert first(result, "crossing X", "open") == pytest.approx(332 + 2.4, abs=3)
    assert result.hazards == []


def test_it_gives_its_whole_warning_to_a_train_at_the_speed_of_the_line():
    steps = [
        "at: 0, set: B/6LA",
        "at: 0, set: B/2L",
        "at: 0, set: A/6LA",
        "at: 0, train: T1, enter: B/east, speed: 100",
    ]
    result = play(steps, line=pair("crossings: {X: {at: 1800, barriers: false}}"), duration=260)
    on_road = first(result, "track A-B/2AT", "occupied")
    assert 30 <= on_road - first(result, "crossing X", "warning") <= 34
    assert result.hazards == []


def test_the_referee_sees_a_train_on_a_crossing_that_has_not_warned_in_time():
    blind = [f"at: 0, fault: shunt-loss, track: A-B/{each}" for each in ("1BT", "2AT")]
    result = play([*RUN, *blind], line=pair("detection: axle-counter, crossings: {X: {at: 1800}}"), duration=340)
    assert [(each.kind, round(each.t)) for each in result.hazards] == [("open-crossing", pytest.approx(327, abs=1))]


def test_a_track_that_drops_improperly_counts_as_occupied_for_60_s_after_it_picks_up():
    steps = """
        at: 5, fault: false-occupancy, track: A-B/2BT, for: 5
        at: 30, until: 70, expect: {crossing X: closed}
        at: 74, expect: {crossing X: open}
    """
    holds(steps, line=ROAD, duration=74)


@pytest.mark.parametrize("minutes", [6, 15])
def test_it_warns_again_when_the_exit_track_stays_occupied(minutes):
    line = pair(f"crossings: {{X: {{at: 1800, overstay: {minutes}}}}}")
    steps = [*RUN, "at: 340, occupy: A-B/2BT"]
    result = play(steps, line=line, duration=340 + 60 * minutes, cycle_ms=1000)
    assert first(result, "crossing X", "warning", after=340) == pytest.approx(327 + 60 * minutes, abs=3)
    assert f"a train has stood beyond crossing X for {minutes} minutes" in notices(result, "alarm")


def test_an_obstacle_puts_the_signals_to_stop_and_no_train_passes_them():
    steps = """
        at: 100, obstacle: X, to: on
        at: 101, until: 500, expect: {signal A-B/2R: stop}
        at: 500, expect: {train T1: stopped, track A-B/2AT: clear}
        at: 500, obstacle: X, to: off
        at: 505, expect: {train T1: running}
    """
    holds([*RUN, *steps.splitlines()], line=ROAD, duration=505)


def test_the_referee_sees_an_obstacle_that_no_signal_heeds_and_the_train_that_hits_it():
    bug = "at: 0, section: A-B, fault: logic-bug, unit: 2, relay: 2R.HR, contact: X.XCR"
    result = play([*RUN, bug, "at: 100, obstacle: X, to: on"], line=ROAD, duration=340)
    assert [each.kind for each in result.hazards] == ["wrong-proceed", "obstacle"]


def test_it_can_be_closed_by_hand_and_shunting_mode_and_a_line_block_suspend_it():
    steps = """
        at: 1, crossing: X, to: closed
        at: 25, expect: {crossing X: closed}
        at: 30, crossing: X, to: shunting
        at: 35, occupy: A-B/2AT
        at: 33, until: 40, expect: {crossing X: open, signal A-B/2R: stop}
        at: 41, crossing: X, to: automatic
        at: 42, expect: {crossing X: warning}
        at: 45, clear: A-B/2AT
        at: 70, insert-key: A/east
        at: 70, insert-key: B/west
        at: 120, occupy: A-B/2AT
        at: 120, until: 130, expect: {crossing X: open}
        at: 130, remove-key: B/west
        at: 136, expect: {crossing X: warning}
    """
    holds(steps, line=ROAD, duration=136)


def test_it_warns_when_its_unit_has_no_power():
    holds(["at: 1, fault: power-cut, unit: A-B/2", "at: 2, expect: {crossing X: warning}"], line=ROAD, duration=2)


def with_road(keys):
    return swapped(bundled("station")["crossing-loop"].read_text(encoding="utf-8"), "{at: g}", keys)


def in_station(steps, **keys):
    return helpers.holds(steps, **{"station": "crossing-loop", "cycle_ms": 500, **keys})


def test_a_signal_close_before_it_clears_at_once_with_no_train_near():
    in_station("at: 0, set: 4R\nat: 1, until: 5, expect: {signal 4R: proceed, crossing High-Street: open}", duration=5)


@pytest.mark.parametrize(
    ("keys", "wait"), [("", 20), (", barriers: false", 30), (", barriers: false, warning: 45", 45)]
)
def test_a_signal_close_before_it_waits_for_the_barriers_or_the_warning_time(keys, wait):
    steps = f"""
        at: 0, occupy: AT
        at: 0, until: 9, expect: {{crossing High-Street: open}}
        at: 10, set: 4R
        at: 0, until: {9.5 + wait}, expect: {{signal 4R: stop}}
        at: {12 + wait}, expect: {{signal 4R: proceed, crossing High-Street: closed}}
    """
    in_station(steps, station=with_road(f"{{at: g{keys}}}"), duration=60)


@pytest.mark.parametrize("architecture", ["1oo1", "2x2oo2"])
@pytest.mark.parametrize(("entry", "routes"), [("west", ("1RA", "4R")), ("east", ("6LA", "2L"))])
def test_a_train_runs_through_the_station_under_a_closed_crossing(entry, routes, architecture):
    steps = [*(f"at: 0, set: {each}" for each in routes), f"at: 2, train: T1, enter: {entry}, speed: 100"]
    result = in_station([*steps, "at: 190, expect: {train T1: gone}"], duration=190, architecture=architecture)
    assert states(result, "crossing High-Street") == ["open", "warning", "closed", "open"]
    assert states(result, "train T1") == ["waiting", "running", "gone"]


def test_a_stopped_station_leaves_its_crossing_closed():
    steps = "at: 1, fault: crash, channel: A\nat: 25, expect: {system: safe-stop, crossing High-Street: closed}"
    in_station(steps, architecture="2oo2", duration=25)


def test_a_line_block_in_the_station_suspends_its_crossing():
    in_station("at: 0, block: 22T\nat: 3, occupy: 22T\nat: 9, expect: {crossing High-Street: open}", duration=9)


def test_a_crossing_that_sees_trains_from_outside_too_late_is_an_error(tmp_path):
    (path := tmp_path / "s.yaml").write_text(with_road("{at: h, speed: 130}"), encoding="utf-8")
    assert (
        "seen 1000 m before crossing High-Street, and its warning needs 1156 m"
        in load_station(path).findings[0].message
    )
    path.write_text(with_road("{at: east}"), encoding="utf-8")
    with pytest.raises(InputError, match="where two track circuits meet"):
        load_station(path)


@pytest.mark.parametrize(
    ("step", "undone"),
    [("obstacle: X, to: on", "obstacle: X, to: off"), ("crossing: X, to: shunting", "crossing: X, to: closed")],
)
def test_a_train_that_runs_on_sight_halts_before_a_crossing_that_is_not_safe(step, undone):
    steps = [*RUN, "at: 0, fault: lamp-out, signal: A-B/2R", f"at: 420, {step}", f"at: 600, {undone}"]
    steps += [
        "at: 590, expect: {train T1: stopped, track A-B/2AT: occupied}",
        "at: 650, expect: {track A-B/2BT: occupied}",
    ]
    result = holds(steps, line=ROAD, duration=650, cycle_ms=1000)
    assert "before a crossing" in [each.reason for each in result.events]
