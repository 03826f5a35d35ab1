"""Aspects, lamps, repeaters and route indicators.

west -- XT --0R>-- YT --1R>-- 21T -- AT --2R>-- ET -- east        R1 repeats 1R.
                                \\
                                 22T -- BT --3R>-- FT -- far
                                   \\
                                    CT --]
"""

import pytest

from tests.helpers import history
from tests.interlock.logic.bench import alarms, held, table, work


def station(first=None, second=None):
    one, other = (f", turnout: {number}" if number else "" for number in (first, second))
    locking = "route_locking: (21T)(22T), approach_locking: YT ((30))"
    return f"""
    format: 1
    track: [[west, x, XT, 900], [x, a, YT, 900], [a, 21, 21T, 30], [21.N, b, 21T, 30], [21.R, c, 21T, 30],
            [b, d, AT, 300], [d, east, ET, 500], [c, 22, 22T, 30], [22.N, e, 22T, 30], [22.R, f, 22T, 30],
            [e, g, BT, 300], [g, far, FT, 500], [f, z, CT, 300]]
    entries: [west, east, far]
    points: {{21: {{detector: 21T{one}}}, 22: {{detector: 22T{other}}}}}
    signals:
      0R: {{at: x, facing: right}}
      1R: {{at: a, facing: right}}
      2R: {{kind: starting, at: d, facing: right}}
      3R: {{kind: starting, at: g, facing: right}}
      R1: {{kind: repeater, of: 1R}}
    routes:
      0R: {{signal_control: YT, route_locking: (YT), approach_locking: XT ((30))}}
      1RA: {{signal: 1R, locks: 21, signal_control: 21T AT, route_locking: (21T), approach_locking: YT ((30)),
            indicator: A}}
      1RB: {{signal: 1R, locks: (21) 22, signal_control: 21T 22T BT, {locking}, indicator: B}}
      1RC: {{signal: 1R, locks: (21) (22), signal_control: 21T 22T CT, {locking}}}
      2R: {{signal_control: ET, route_locking: (ET), approach_locking: AT ((30))}}
      3R: {{signal_control: FT, route_locking: (FT), approach_locking: BT ((30))}}
    """


def shown(rails, routes, expected, *more):
    return work(rails, *(f"at: 1, set: {each}" for each in routes.split()), *more, f"at: 10, expect: {{{expected}}}")


@pytest.mark.parametrize(
    ("routes", "expected"),
    [
        ("0R", "signal 0R: caution, signal 1R: stop"),
        ("0R 1RA", "signal 0R: clear, signal 1R: caution"),
        ("0R 1RA 2R", "signal 0R: clear, signal 1R: clear, signal 2R: clear"),
        ("0R 1RB 3R", "signal 0R: caution, signal 1R: caution, signal 3R: clear"),
    ],
)
def test_clear_needs_a_straight_route_to_a_straight_proceed_or_an_entry(routes, expected):
    shown(station(), routes, expected)


@pytest.mark.parametrize(
    ("turnout", "before_proceed", "before_stop"),
    [(8, "restricted", "restricted"), (10, "low", "low"), (12, "slow", "slow"), (16, "medium", "caution")],
)
def test_the_turnout_number_gives_the_aspect(turnout, before_proceed, before_stop):
    steps = f"at: 8, expect: {{signal 1R: {before_stop}}} \n at: 9, set: 3R"
    shown(station(turnout), "0R 1RB", f"signal 1R: {before_proceed}, signal 0R: caution", steps)


def test_a_turnout_taken_straight_restricts_nothing():
    shown(station(8, 8), "1RA 2R", "signal 1R: clear")
    shown(station(12, 8), "1RB", "signal 1R: slow")


@pytest.mark.parametrize(("first", "second", "aspect"), [(16, 10, "low"), (8, 12, "restricted"), (None, 12, "slow")])
def test_the_lowest_speed_wins(first, second, aspect):
    shown(station(first, second), "1RC", f"signal 1R: {aspect}")


@pytest.mark.parametrize(("turnout", "kmh"), [(8, 25), (10, 35), (12, 45), (16, 60)])
def test_a_driver_takes_the_turnout_at_the_aspects_speed(turnout, kmh):
    rails = station(turnout).replace("XT, 900", "XT, 100").replace("YT, 900", "YT, 300")
    steps = "at: 4, train: T1, enter: west, speed: 100, length: 100 \n at: 70, expect: {track 21T: clear}"
    (_, _), (enters, _), (leaves, _) = history(shown(rails, "0R 1RB 3R", "system: normal", steps), "track 21T")
    assert leaves - enters == pytest.approx(160 / (kmh / 3.6), abs=0.6)


@pytest.mark.parametrize("kind", ["call-on", "shunt"])
def test_to_the_signal_before_a_call_on_or_a_shunt_counts_as_stop(kind):
    rails = station().replace("1RA: {signal: 1R,", f"1RA: {{signal: 1R, kind: {kind},")
    shown(rails, "0R 1RA 2R", f"signal 1R: {kind}, signal 0R: caution")


def test_a_table_alone_shows_clear_only_where_it_names_the_exit():
    rows = "home,1R,,,AT,(AT),XT ((30)),2R \n home,2R,,,BT,(BT),AT ((30)), \n home,3R,,,CT,(CT),BT ((30)),(line)"
    shown(table(rows, "exit"), "1R 2R 3R", "signal 1R: clear, signal 2R: caution, signal 3R: clear")


@pytest.mark.parametrize(
    ("turnout", "routes", "lamp", "expected"),
    [
        (None, "1RA 2R", "green", "signal 1R: caution, signal 0R: clear"),
        (None, "1RA 2R", "yellow", "signal 1R: clear"),
        (None, "1RA 2R", "red", "signal 1R: clear"),
        (None, "1RA", "yellow", "signal 1R: stop, signal 0R: caution"),
        (16, "1RB 3R", "second-yellow", "signal 1R: caution"),
        (16, "1RB 3R", "yellow", "signal 1R: stop"),
        (10, "1RB 3R", "red", "signal 1R: stop"),
        (8, "1RB 3R", "red", "signal 1R: stop"),
    ],
)
def test_a_failed_lamp_steps_down_to_an_aspect_that_can_be_lit(turnout, routes, lamp, expected):
    result = shown(station(turnout), f"0R {routes}", expected, f"at: 10, fault: lamp-out, signal: 1R, lamp: {lamp}")
    assert alarms(result) == [f"signal 1R has lost its {lamp} lamp"]


@pytest.mark.parametrize("fault", ["lamp-out", "power-cut"])
def test_a_dark_signal_counts_as_stop(fault):
    steps = f"at: 5, fault: {fault}, signal: 1R, for: 6 \n at: 13, expect: {{signal 1R: clear, signal 0R: clear}}"
    result = shown(station(), "0R 1RA 2R", "signal 1R: stop, signal 0R: caution, signal R1: stop", steps)
    assert next(each.reason for each in result.events if each.subject == "signal 1R" and each.t == 5).endswith("dark")
    assert held(result)[0].endswith("lamp is out. It needs a person")


@pytest.mark.parametrize(
    ("routes", "expected"),
    [
        ("", "signal R1: stop, indicator 1R: dark"),
        ("1RA 2R", "signal R1: clear, indicator 1R: A"),
        ("1RB", "signal R1: caution, indicator 1R: B"),
        ("1RC", "signal R1: caution, indicator 1R: dark"),
    ],
)
def test_repeaters_and_indicators_follow_their_signal(routes, expected):
    after = "at: 11, occupy: 21T \n at: 11, expect: {signal R1: stop, indicator 1R: dark}"
    shown(station(), routes, expected, after)
