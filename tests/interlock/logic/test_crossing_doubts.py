"""Ways in which a crossing could be open before a train. In each, the doubt must keep it warning.

             1R>          <2L     AT     4R>          <6L
west --W2T--W1T--[21T]--21----------------------22--[22T]-g-E1T-h-E2T-- east
"""

from scenarios.files.bundled import find
from tests.interlock.logic.bench import work

AT_G = find("station", "crossing-loop").read_text(encoding="utf-8")
AT_H = AT_G.replace("{at: g}", "{at: h}")
FAR_OUT = AT_H.replace(
    "  - [h, east, E2T, 1000]", "  - [h, i, E2T, 500]\n  - [i, j, E3T, 500]\n  - [j, east, E4T, 500]"
).replace("22T E1T E2T", "22T E1T E2T E3T E4T")
ROAD = "crossing High-Street"


def test_a_train_that_comes_in_as_another_leaves_is_not_taken_for_that_one():
    work(
        AT_H,
        "at: 0, train: out, enter: west, speed: 100",
        "at: 0, fleet: 1RA",
        "at: 0, set: 4R",
        "at: 5, train: in, enter: east, speed: 100",
        "at: 280, expect: {train out: gone, train in: stopped}",
    )


def test_a_train_is_not_taken_as_gone_by_because_a_track_beyond_the_road_is_down():
    work(
        FAR_OUT,
        "at: 1, occupy: E1T",
        "at: 5, occupy: E4T",
        "at: 10, occupy: E3T",
        "at: 15, clear: E4T",
        "at: 20, occupy: E2T",
        "at: 25, clear: E3T",
        "at: 30, clear: E1T",
        f"at: 30, until: 200, expect: {{{ROAD}: closed}}",
    )


def test_a_train_that_turns_back_beyond_the_road_starts_the_warning_again():
    work(
        FAR_OUT,
        "at: 1, occupy: 22T",
        "at: 5, occupy: E1T",
        "at: 10, clear: 22T",
        "at: 30, occupy: E2T",
        "at: 35, clear: E1T",
        "at: 45, occupy: E3T",
        "at: 50, clear: E2T",
        f"at: 45, until: 59, expect: {{{ROAD}: open}}",
        "at: 60, occupy: E2T",
        f"at: 60, expect: {{{ROAD}: warning}}",
    )


def test_shunting_mode_does_not_open_it_before_a_train_that_has_seen_proceed():
    work(
        AT_G,
        "at: 0, set: 6LA",
        "at: 0, train: T1, enter: east, speed: 100",
        "at: 66, crossing: High-Street, to: shunting",
        f"at: 66, until: 74, expect: {{{ROAD}: closed}}",
        "at: 120, occupy: 22T",
        f"at: 120, until: 125, expect: {{{ROAD}: open}}",
    )


def test_nor_does_a_line_block_on_the_track_from_which_that_train_comes():
    work(
        AT_G,
        "at: 0, set: 6LA",
        "at: 0, train: T1, enter: east, speed: 100",
        "at: 66, block: E1T",
        f"at: 67, until: 74, expect: {{{ROAD}: closed, line E1T: blocked}}",
    )


def test_a_line_block_does_not_suspend_it_where_trains_come_with_no_route():
    work(
        AT_H,
        "at: 0, block: E1T",
        "at: 1, train: T1, enter: east, speed: 100",
        f"at: 30, until: 38, expect: {{{ROAD}: closed, line E1T: blocked}}",
    )


def test_a_signal_waits_when_points_bring_in_a_train_that_is_near_already():
    work(
        AT_G,
        "at: 0, points: 21, to: reverse",
        "at: 8, occupy: W1T",
        "at: 10, set: 4R",
        f"at: 12, expect: {{signal 4R: proceed, {ROAD}: open}}",
        "at: 15, points: 21, to: normal",
        "at: 16, until: 35, expect: {signal 4R: stop}",
        f"at: 38, expect: {{signal 4R: proceed, {ROAD}: closed}}",
    )


def test_a_signal_does_not_clear_on_barriers_that_have_just_been_let_up():
    work(
        AT_G,
        "at: 0, crossing: High-Street, to: closed",
        "at: 0, occupy: AT",
        "at: 30, crossing: High-Street, to: automatic",
        "at: 30.1, set: 4R",
        f"at: 30.2, expect: {{{ROAD}: open}}",
        "at: 30, until: 32, expect: {signal 4R: stop}",
        architecture="2x2oo2",  # whose inputs are a cycle old
        cycle_ms=100,
    )
