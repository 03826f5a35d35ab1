"""Direction agreement, block signals, keys and the loop. `lines.py` has the line and its running times."""

import random
from dataclasses import replace

import pytest

from scenarios import run_virtual
from tests.helpers import long, notices, states
from tests.scenarios.line.lines import THROUGH_A, TRAIN, first, holds, load, pair, play


@pytest.mark.parametrize("at", [10, 11, 12])
def test_from_request_to_signal_takes_about_ten_seconds(at):
    result = play([f"at: {at}, set: B/2L"], duration=30, cycle_ms=100)
    assert 7 <= first(result, "signal B/2L", "caution", "clear") - at <= 11
    assert states(result, "direction A-B") == ["right", "left"]


@pytest.mark.parametrize("offset", [0, 1, 2, 3, 4, 5, 8])
def test_two_ends_that_ask_at_once_never_both_get_it(offset):
    result = play(["at: 10, set: B/2L", f"at: {10 + offset}, set: A/4R"], duration=60)
    cleared = [signal for signal in ("A/4R", "B/2L") if len(states(result, f"signal {signal}")) > 1]
    assert len(cleared) == 1
    assert result.hazards == []


def test_the_direction_stays_while_a_route_leads_into_the_section():
    steps = """
        at: 0, set: A/4R
        at: 5, set: B/2L
        at: 30, cancel: A/4R
        # The route is stick locked for 60 s.
        at: 0, until: 90, expect: {direction A-B: right, signal B/2L: stop}
        at: 105, expect: {direction A-B: left, signal B/2L: proceed}
    """
    holds(steps, duration=105)


@pytest.mark.parametrize("track", ["A/E1T", "A/E2T", "A-B/1T", "A-B/2T", "A-B/3T", "B/W2T"])
def test_the_direction_stays_while_the_section_is_occupied(track):
    steps = [f"at: 0, occupy: {track}", "at: 10, set: B/2L", "at: 0, until: 60, expect: {direction A-B: right}"]
    holds([*steps, f"at: 60, clear: {track}", "at: 210, expect: {direction A-B: left}"], duration=210, cycle_ms=1000)


def test_a_short_fast_train_is_never_between_two_reports():
    steps = [*THROUGH_A, "at: 5, train: T1, enter: A/west, speed: 100, length: 10", "at: 5, set: B/3L"]
    steps += ["at: 0, section: A-B, fault: reorder, from: 2", "at: 0, until: 450, expect: {direction A-B: right}"]
    holds([*steps, "at: 450, expect: {track B/W1T: occupied}"], duration=450)


def test_signals_show_stop_behind_a_train_then_caution_then_clear_and_stop_against_it():
    steps = """
        at: 400, expect: {signal A-B/3R: stop, signal A-B/2R: caution, signal A-B/1R: clear}
        at: 0, until: 600, expect: {signal A-B/1L: stop, signal A-B/2L: stop, signal A-B/3L: stop}
        # The last signal also protects B's approach, up to its home signal.
        at: 360, until: 600, expect: {signal A-B/3R: stop}
        at: 600, expect: {train T1: stopped, track B/W1T: occupied, track A-B/3T: clear}
    """
    holds([*THROUGH_A, TRAIN, *steps.splitlines()], duration=600)


def test_a_starting_signal_shows_caution_before_a_block_signal_at_stop():
    steps = """
        at: 0, set: A/4R
        at: 5, expect: {signal A/4R: clear}
        at: 10, occupy: A-B/1T
        at: 15, expect: {signal A/4R: caution, signal A-B/1R: stop}
    """
    holds(steps, duration=15)


def test_a_signal_is_lit_while_a_train_is_within_two_sections():
    steps = """
        at: 5, expect: {lamps A-B/1R: dark, lamps A-B/2R: dark, lamps A-B/3R: dark}
        at: 10, occupy: A/E1T
        at: 15, expect: {lamps A-B/1R: lit, lamps A-B/2R: lit, lamps A-B/3R: dark}
        at: 20, occupy: A-B/1T
        at: 25, expect: {lamps A-B/3R: lit, lamps A-B/2L: dark}
    """
    holds(steps, duration=25)


def test_a_signal_steps_down_when_its_green_fails_and_to_stop_with_its_yellow():
    steps = """
        at: 5, fault: lamp-out, signal: A-B/1R, lamp: green
        at: 6, expect: {signal A-B/1R: caution}
        at: 7, fault: lamp-out, signal: A-B/1R, lamp: yellow
        at: 8, expect: {signal A-B/1R: stop}
    """
    result = holds(steps, duration=8)
    assert [each.detector for each in result.failovers] == ["field alarm"] * 2


@pytest.mark.parametrize("fault", ["drop", "corrupt", "delay", "delay, by: 48", "power-cut, unit: 2"])
def test_lost_or_stale_frames_put_signals_to_stop_and_leave_the_direction(fault):
    steps = f"""
        at: 0, set: B/2L
        at: 19, expect: {{signal B/2L: proceed, signal A-B/2L: proceed}}
        at: 20, section: A-B, fault: {fault}, for: 100
        at: 29, until: 120, expect: {{signal B/2L: stop, signal A-B/2L: stop, signal A-B/2R: stop}}
        at: 20, until: 140, expect: {{direction A-B: left}}
        at: 140, expect: {{signal B/2L: proceed}}
    """
    result = holds(steps, duration=140)
    assert result.failovers[0].detected_ms <= 6000
    assert result.threats["A-B"]["missed"]


@pytest.mark.parametrize(
    ("fault", "threat"),
    [("repeat", "repeated"), ("insert", "inserted"), ("masquerade", "corrupt"), ("reorder", "stale")],
)
def test_extra_frames_and_single_losses_are_counted_and_do_no_harm(fault, threat):
    steps = [
        f"at: 0, section: A-B, fault: {fault}",
        "at: 0, set: A/4R",
        "at: 2, until: 40, expect: {signal A/4R: clear}",
    ]
    assert holds(steps, duration=40).threats["A-B"][threat]


def test_a_line_is_blocked_with_both_keys_and_opens_only_when_both_are_out():
    steps = """
        at: 1, insert-key: A/east
        at: 2, expect: {block A-B: keyed}
        at: 10, insert-key: B/west
        at: 11, expect: {block A-B: blocked}
        at: 20, set: A/4R
        at: 30, remove-key: A/east
        at: 35, set: A/4R
        at: 10, until: 50, expect: {signal A/4R: stop, signal A-B/1R: stop}
        at: 50, remove-key: B/west
        at: 60, expect: {block A-B: open, signal A/4R: proceed}
    """
    assert notices(holds(steps, duration=60), "refused") == ["A: set route 4R: key east is in"]


@pytest.mark.parametrize(
    ("step", "why"),
    [
        ("set: B/2L", "route 2L is not free"),
        ("set: A/4R", "the far station has a route"),
        ("occupy: A-B/2T", "a train is in the section"),
        ("section: A-B, fault: drop", "not heard"),
    ],
)
def test_a_key_is_refused(step, why):
    result = holds([f"at: 0, {step}", "at: 10, insert-key: B/west", "at: 15, expect: {block A-B: open}"], duration=15)
    assert why in notices(result, "refused")[0]


def test_an_axle_counter_sees_the_train_that_a_track_circuit_has_lost():
    steps = [*THROUGH_A, TRAIN, "at: 0, fault: shunt-loss, track: A-B/1T"]
    assert "A-B/1R shows proceed into track A-B/1T" in play(steps, duration=260).hazards[0].message
    holds([*steps, "at: 240, expect: {signal A-B/1R: stop}"], line=pair("detection: axle-counter"), duration=260)


def test_the_other_way_of_proving_a_block_can_be_selected():
    steps = """
        at: 1, fault: false-occupancy, track: A-B/1T
        at: 2, expect: {signal A-B/1R: stop}
        at: 5, section: A-B, detection: axle-counter
        at: 7, expect: {signal A-B/1R: proceed, detection A-B: axle-counter}
        at: 10, fault: miscount, unit: A-B/1
        at: 11, expect: {signal A-B/1R: stop}
        at: 12, repair: A-B/1
        at: 16, expect: {signal A-B/1R: proceed}
    """
    holds(steps, duration=16)


def test_the_referee_sees_a_block_signal_that_ignores_the_direction():
    steps = ["at: 0, section: A-B, fault: logic-bug, unit: 3, relay: 3R.HR, contact: 3.right.DIR", "at: 0, set: B/2L"]
    assert "into the same path as signal" in play(steps, duration=20).hazards[0].message


def test_each_track_of_a_double_line_has_a_direction_of_its_own():
    steps = """
        at: 0, expect: {direction Zhuifen-Dadu-South.down: right, direction Zhuifen-Dadu-South.up: left}
        at: 0, set: Zhuifen/4R
        at: 0, set: Zhuifen/5R
        at: 1, expect: {signal Zhuifen/4R: proceed, signal Zhuifen/5R: stop}
        at: 12, expect: {signal Zhuifen/5R: proceed, direction Zhuifen-Dadu-South.up: right}
    """
    holds(steps, line="coast", duration=12)


def test_the_direction_and_the_keys_outlast_a_power_cut():
    steps = """
        at: 0, set: B/2L
        at: 20, station: A, fault: power-cut, for: 5
        at: 15, until: 130, expect: {direction A-B: left, signal B/2L: proceed}
        at: 130, expect: {system A: normal}
    """
    holds(steps, duration=130)


def damaged_link(seed):
    """Both stations send trains and ask for routes at random, while frames are spoilt at random."""
    dice = random.Random(seed)
    routes = [f"{at}/{route}" for at in "AB" for route in ("1RA", "1RB", "2L", "3L", "4R", "5R", "6LA", "6LB")]
    steps = [
        f"at: {dice.randrange(1200)}, {dice.choice(['set'] * 3 + ['cancel'])}: {dice.choice(routes)}"
        for _ in range(150)
    ]
    for number in range(4):
        entry, speed = dice.choice(["A/west", "B/east"]), dice.randint(50, 100)
        steps.append(f"at: {dice.randrange(600)}, train: T{number}, enter: {entry}, speed: {speed}, length: 50")
    for _ in range(12):
        kind = dice.choice(
            ["drop", "corrupt", "repeat", "reorder", "insert", "masquerade", "delay, by: 3", "delay, by: 48"]
        )
        ends = dice.sample(["A", "1", "2", "3", "B"], 2)
        where = "".join(
            f", {key}: {node}" for key, node in zip(("from", "to"), ends, strict=True) if dice.random() < 0.6
        )
        lasting = f"rate: {dice.choice([0.2, 0.5, 1])}, for: {dice.randint(3, 150)}"
        steps.append(f"at: {dice.randrange(1200)}, section: A-B, fault: {kind}{where}, {lasting}")
    line = pair("crossings: {X: {at: 1800}}", more="hand_signals_after: 0")
    return load(steps, line=line, duration=1300, seed=seed, cycle_ms=dice.choice([500, 700, 1000]))


@pytest.mark.parametrize("seed", [0, 1, *map(long, range(2, 40))])
def test_a_damaged_link_causes_no_hazard(seed):
    result = run_virtual(damaged_link(seed))
    assert result.hazards == []
    assert result.threats["A-B"]["missed"]


@pytest.mark.long
@pytest.mark.parametrize("seed", range(4))
def test_the_shortcuts_change_nothing_on_a_line(seed):
    quick, plain = (replace(run_virtual(damaged_link(seed), shortcuts=each), wall_s=0) for each in (True, False))
    assert quick == plain


def test_a_unit_with_no_power_is_found_by_its_own_first_missing_frame():
    # Frames go out every 3 s from 0 s, and are due 1.5 s later. Unit 2 has sent its frame of 21 s.
    steps = ["at: 10, fault: power-cut, unit: A-B/1", "at: 22, fault: power-cut, unit: A-B/2"]
    assert [each.detected_ms for each in play(steps, duration=30).failovers] == [3500, 3500]
