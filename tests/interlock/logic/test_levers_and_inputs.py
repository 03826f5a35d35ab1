"""Direction levers, keys, check locking with a neighbour, obstruction inputs and equations given by hand.

neighbour -- W2T -- W1T --1R>-- 21T --<2L-- AT       Lever 14 gives the single line's direction.
"""

import pytest

from interlock.errors import InputError
from tests.helpers import history, load
from tests.interlock.logic.bench import held, passage, refused, work

STATION = """
    format: 1
    points: {21: {detector: 21T}}
    inputs: [rockfall]
    levers:
      14R: {locks: "「15R」", signal_control: W1T W2T}
      14L: {locks: "[(15L)]", signal_control: W1T W2T}
      81L: {kind: key}
      81R: {kind: key, locks: 1R 2L}
    routes:
      1R: {locks: 21 (14R), signal_control: 21T AT rockfall, route_locking: (21T), approach_locking: W2T W1T ((30))}
      2L: {locks: 21 (14L), signal_control: 21T W1T W2T, route_locking: (21T), approach_locking: AT ((30))}
"""


def test_a_route_waits_for_its_direction_lever():
    result = work(
        STATION,
        "at: 1, set: 2L \n at: 1, until: 4, expect: {signal 2L: stop, lever 14: R}",
        "at: 5, lever: 14, to: L \n at: 7, expect: {signal 2L: proceed, lever 14: L}",
    )
    assert held(result) == ["signal 2L stays at stop for route 2L: lever 14 is not at L. It needs a person"]


@pytest.mark.parametrize(
    ("before", "why"),
    [
        ("set: 1R", "route 1R is not free"),
        ("occupy: W2T", "track W2T is occupied"),
        ("input: 15L, to: off", "input 15L is off"),
        ("input: 15R, to: off", "input 15R is off"),
    ],
    ids=["a route", "a train", "the neighbour does not agree", "the neighbour holds it"],
)
def test_what_holds_a_direction_lever(before, why):
    result = work(STATION, f"at: 1, {before} \n at: 3, set: 14L \n at: 3, until: 6, expect: {{lever 14: R}}")
    assert refused(result) == [f"move lever 14 to L: {why}"]


def test_the_line_keeps_its_direction_until_the_train_has_left_it():
    result = work(
        STATION,
        "at: 0, set: 14L \n at: 2, set: 2L",
        passage(10, "AT 21T W1T W2T", leaves=True),
        "at: 50, set: 14R \n at: 52, expect: {lever 14: L, route 2L: free}",
        "at: 60, set: 14R \n at: 62, expect: {lever 14: R}",
    )
    assert refused(result) == ["move lever 14 to R: track W2T is occupied"]


def test_the_signal_drops_when_the_neighbour_takes_its_agreement_back():
    steps = "at: 0, set: 14L \n at: 2, set: 2L \n at: 3, expect: {signal 2L: proceed} \n at: 4, input: 15L, to: off"
    work(STATION, steps, "at: 4, expect: {signal 2L: stop, route 2L: locked}")


def test_a_lever_that_follows_its_routes_is_moved_by_them():
    station = STATION.replace('(15L)]", signal_control: W1T W2T', '(15L)]", signal_control: W1T W2T ((2L))')
    work(station, "at: 1, set: 2L \n at: 4, expect: {lever 14: L, signal 2L: proceed}")


def test_a_lever_keeps_its_position_through_a_power_cut():
    work(STATION, "at: 0, set: 14L \n at: 2, fault: power-cut, for: 2 \n at: 1, until: 40, expect: {lever 14: L}")


@pytest.mark.parametrize(
    ("first", "second", "why"),
    [("81R", "1R", "set route 1R: lever 81 is at R"), ("1R", "81R", "move lever 81 to R: route 1R is not free")],
)
def test_a_key_and_the_routes_that_it_lists_exclude_each_other(first, second, why):
    steps = f"at: 1, set: {first} \n at: 1, set: {second} \n at: 4, cancel: {first} \n at: 8, set: {second}"
    ends = "at: 10, expect: " + ("{signal 1R: proceed}" if second == "1R" else "{lever 81: R}")
    assert refused(work(STATION, steps, ends)) == [why]


def test_an_obstruction_input_puts_the_signal_to_stop_and_keeps_the_route():
    result = work(
        STATION,
        """
        at: 1, set: 1R
        at: 3, input: rockfall, to: off
        at: 3, until: 5.5, expect: {signal 1R: stop, route 1R: locked, input rockfall: off}
        at: 6, input: rockfall, to: on
        at: 7, expect: {signal 1R: proceed}
        """,
    )
    assert held(result) == ["signal 1R stays at stop for route 1R: input rockfall is off. It needs a person"]


def with_equations(*equations):
    return STATION + "    equations:\n" + "".join(f"      - {each}\n" for each in equations)


@pytest.mark.parametrize("occupied", range(8))
def test_a_new_equation_has_and_or_and_not(occupied):
    a, b, c = (not occupied & bit for bit in (1, 2, 4))
    steps = [f"at: 1, occupy: {track}" for track, clear in (("W2T", a), ("W1T", b), ("AT", c)) if not clear]
    station = with_equations("(W2T.TR/ + W1T.TR) * AT.TR = D")
    work(station, *steps, f"at: 1, expect: {{relay D: {(not a or b) and c:d}}}")


def test_an_equation_may_hold_itself_and_be_slow_to_pick_up():
    station = with_equations("(AT.TR/ + SEEN) * rockfall = SEEN", "SEEN = LATE after 3s")
    steps = "at: 1, occupy: AT \n at: 2, clear: AT \n at: 8, input: rockfall, to: off \n at: 9, expect: {relay LATE: 0}"
    assert history(work(station, steps), "relay LATE") == [(0, "0"), (4, "1"), (8, "0")]


def test_an_equation_replaces_the_generated_one_and_a_held_signal_is_still_reported():
    result = work(
        with_equations("1R.ZR * 1R.ER/ * AT.TCR * W2T.TR/ = 1R.HR"),
        "at: 1, set: 1R \n at: 1, until: 4, expect: {signal 1R: stop}",
        "at: 5, occupy: W2T \n at: 5, expect: {signal 1R: proceed}",
    )
    assert held(result) == ["signal 1R stays at stop for route 1R: relay 1R.HR is down. It needs a person"]


def test_a_refusal_by_an_equation_given_by_hand_is_reported():
    result = work(with_equations("0 = 1R.QR"), "at: 1, set: 1R \n at: 2, expect: {route 1R: free}")
    assert refused(result) == ["set route 1R: relay 1R.QR is down"]


@pytest.mark.parametrize(
    ("equation", "words"),
    [
        ("AT.TRR = D", "unknown relay 'AT.TRR'"),
        ("AT.TR = 1R.SET", "is an input"),
        ("1R.CR = 1R.JR", "is a timer"),
        ("AT.TR + = D", "cannot be read"),
    ],
)
def test_a_wrong_equation_is_refused(equation, words):
    with pytest.raises(InputError, match=words):
        load("", station=with_equations(equation))
