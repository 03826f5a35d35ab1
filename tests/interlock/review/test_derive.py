"""Tables traced from layouts."""

import itertools
import random

import pytest

from interlock import InputError, summarise, table_csv
from scenarios import load_station
from tests.helpers import play
from tests.interlock.readers.files import LOOP, read, read_yaml, swapped
from tests.interlock.review import layouts

CROSSINGS = ["DIAMOND", "FAR_DIAMOND", "SCISSORS", "SPLIT_SCISSORS", "SINGLE_SLIP", "DOUBLE_SLIP", "TOE_TO_TOE_SLIP"]


def by_ends(station):
    """Each route by its signal and its last track, as `1R-NET`."""
    return {f"{route.signal}-{route.signal_control[-1]}": route for route in station.routes.values()}


def together(station):
    routes = by_ends(station)
    pairs = itertools.combinations(sorted(routes), 2)
    return {(one, other) for one, other in pairs if routes[other].name not in station.conflicts[routes[one].name]}


def test_the_loop_gets_the_table_that_an_engineer_wrote():
    assert summarise(load_station("loop", derive=True)) == summarise(load_station("loop"))


@pytest.mark.parametrize("name", [*CROSSINGS, "DOUBLE_JUNCTION", "OPPOSED"])
def test_a_derived_table_passes_check_with_its_layout_and_alone(tmp_path, name):
    text = getattr(layouts, name)
    derived = read_yaml(tmp_path, text, derive=True)
    alone = read(tmp_path, table_csv(derived))
    both = read_yaml(tmp_path, f"{text}table: table.csv\n")
    assert (derived.findings, alone.findings, both.findings) == ((), (), ())
    assert summarise(alone)["conflicts"] == summarise(both)["conflicts"] == summarise(derived)["conflicts"]


@pytest.mark.parametrize(("name", "routes"), list(zip(CROSSINGS, [4, 4, 8, 8, 6, 8, 8], strict=True)))
def test_only_the_straight_roads_of_a_scissors_can_be_used_together(tmp_path, name, routes):
    station = read_yaml(tmp_path, getattr(layouts, name))
    parallel = {("1R-NET", "2R-SET"), ("1R-NET", "4L-SWT"), ("2R-SET", "3L-NWT"), ("3L-NWT", "4L-SWT")}
    assert len(station.routes) == routes
    assert together(station) == (parallel if "SCISSORS" in name else set())


def test_a_route_over_a_scissors_holds_the_other_crossover_normal(tmp_path):
    assert by_ends(read_yaml(tmp_path, layouts.SCISSORS))["1R-SET"].points == {"51": "reverse", "52": "normal"}
    split = by_ends(read_yaml(tmp_path, layouts.SPLIT_SCISSORS))["1R-SET"]
    assert split.points == {"51": "reverse", "52": "reverse", "53": "normal", "54": "normal"}


def test_a_diamond_between_two_track_circuits_is_given_by_its_pieces(tmp_path):
    station = read_yaml(tmp_path, layouts.two_lines("a d XT 80, b c YT 80") + "diamonds: [[a, b]]\n")
    assert (together(station), station.findings) == (set(), ())
    assert "YT" in station.routes["1R"].row.cell("locks").text.split()


@pytest.mark.parametrize(
    ("name", "route", "locked"),
    [
        ("FAR_DIAMOND", "1R", ["AT", "BT", "XT"]),
        ("DOUBLE_JUNCTION", "4L", ["HT", "GT", "21T"]),
        ("OPPOSED", "1R", ["AT", "BT"]),
    ],
)
def test_a_route_is_locked_until_those_that_meet_it_can_see_its_train(tmp_path, name, route, locked):
    summary = summarise(read_yaml(tmp_path, getattr(layouts, name)))
    assert summary["routes"][route]["route_locking"] == [[track] for track in locked]


@pytest.mark.parametrize("name", CROSSINGS)
def test_trains_that_press_for_crossing_routes_pass_one_after_the_other(tmp_path, name):
    text = getattr(layouts, name)
    routes = by_ends(read_yaml(tmp_path, text))
    steps = [
        "at: 0, train: T1, enter: nw, speed: 60, length: 100",
        "at: 0, train: T2, enter: sw, speed: 60, length: 100",
        f"at: 0, set: {routes['1R-SET'].name}",
        *(f"at: {second}, set: {routes['2R-NET'].name}" for second in range(1, 200, 5)),
        "at: 400, expect: {train T1: gone, train T2: gone}",
    ]
    result = play(steps, station=text, duration=400, cycle_ms=500)
    assert (result.failures, result.hazards) == ([], [])


@pytest.mark.parametrize("seed", range(20))
def test_the_table_of_any_yard_passes_check(tmp_path, seed):
    derived = read_yaml(tmp_path, layouts.yard(random.Random(seed)))
    alone = read(tmp_path, table_csv(derived))
    assert (derived.findings, alone.findings) == ((), ())
    assert summarise(alone)["conflicts"] == summarise(derived)["conflicts"]


def test_a_derived_name_is_never_that_of_points_or_a_track(tmp_path):
    text = LOOP[: LOOP.index("routes:")].replace("2L:", "21:").replace("AT", "1RA")
    station = read_yaml(tmp_path, text)
    assert ([name for name in station.routes if name.startswith(("1R", "21"))], station.findings) == (
        ["1RB", "1RC", "21A"],
        (),
    )


def test_locking_that_names_the_files_routes_is_not_carried_over(tmp_path):
    text = swapped(LOOP.replace("1RA", "main"), "detector: 22T", "detector: 22T, time_lock: (AT if 60s (main))")
    assert read_yaml(tmp_path, text).findings == read_yaml(tmp_path, text, derive=True).findings == ()


def test_a_layout_with_too_many_ways_is_refused(tmp_path):
    text = layouts.loops(40)
    with pytest.raises(InputError, match="with signal 1R the routes pass the limit"):
        read_yaml(tmp_path, text[: text.index("signals:")] + "signals: {1R: {at: w0, facing: right}}\n")


def test_a_table_alone_has_nothing_to_derive_from():
    with pytest.raises(InputError, match="no layout"):
        load_station("junction", derive=True)
