"""What the manuals give as right: 001 on the bundled relay-loop, and 000 on the bundled junction.

AT --1>-- BT --2>-- CT(10) --<8 ET 4>-- FT(11) --<6-- GT --<5-- HT
                          `--<7 DT 3>--'
"""

import pytest

from scenarios import load_station
from tests.interlock.logic.bench import alarms, passage, refused, work

# From a Taiwan Railways manual of an all-relay loop.
# The row of its table, the routes, what else is so, and the signal's aspect. Its yellow is caution.
ASPECT_TABLE = [
    (1, "1 2A", "occupy: BT", "1: stop"),
    (2, "1", "", "1: caution"),
    (2, "1 2B 3", "", "1: caution"),
    (3, "1 2A", "", "1: clear"),
    (3, "1 2A 4", "", "1: clear"),
    (4, "2A", "input: gates, to: off", "2: stop"),
    (4, "2A", "occupy: CT", "2: stop"),
    (4, "2B", "occupy: BT; occupy: DT", "2: stop"),
    (4, "2A", "occupy: ET", "2: stop"),
    (5, "2B", "occupy: BT; occupy: ET", "2: caution"),
    (5, "2B 3", "occupy: BT", "2: caution"),
    (5, "2A", "occupy: DT", "2: caution"),
    (6, "2A 4", "", "2: clear"),
    (7, "5 6A", "occupy: GT", "5: stop"),
    (8, "5", "", "5: caution"),
    (8, "5 6B 7", "", "5: caution"),
    (9, "5 6A", "", "5: clear"),
    (9, "5 6A 8", "", "5: clear"),
    (10, "6A", "occupy: FT", "6: stop"),
    (10, "6B", "occupy: GT; occupy: DT", "6: stop"),
    (10, "6A", "occupy: ET", "6: stop"),
    (11, "6B", "occupy: GT", "6: caution"),
    (11, "6B 7", "occupy: GT", "6: caution"),
    (11, "6A", "", "6: caution"),
    (12, "6A 8", "", "6: clear"),
]


@pytest.mark.parametrize(("row", "routes", "also", "aspect"), ASPECT_TABLE)
def test_the_twelve_rows_of_aspects(row, routes, also, aspect):
    steps = [f"at: 0, set: {each}" for each in routes.split()] + [f"at: 7, {each}" for each in also.split(";") if each]
    assert refused(work("relay-loop", *steps, f"at: 8, expect: {{signal {aspect}}}")) == []


def test_a_home_signal_set_for_the_loop_stays_red_until_the_train_has_passed_the_outer_home():
    steps = "at: 0, set: 1 \n at: 0, set: 2B \n at: 0, until: 19, expect: {signal 2: stop}"
    work("relay-loop", steps, passage(10, "AT BT"), "at: 20, expect: {signal 2: caution, signal 1: stop}")


@pytest.mark.parametrize(("route", "block"), [("3", "east"), ("4", "east"), ("7", "west"), ("8", "west")])
def test_a_starting_signal_needs_the_neighbours_block(route, block):
    steps = f"at: 0, set: {route} \n at: 7, expect: {{signal {route}: proceed}}"
    work("relay-loop", steps, f"at: 8, input: {block}-block, to: off \n at: 8, expect: {{signal {route}: stop}}")


def test_points_are_held_for_two_minutes_after_a_signal_is_put_back_before_a_train():
    steps = "at: 0, set: 5 \n at: 0, set: 6A \n at: 3, occupy: HT \n at: 5, cancel: 6A"
    work("relay-loop", steps, "at: 1, until: 125, expect: {lock 11: locked} \n at: 127, expect: {lock 11: free}")


@pytest.mark.parametrize(("route", "tracks", "points"), [("6A", "HT GT FT ET", 10), ("2B", "AT BT CT DT", 11)])
def test_catch_points_that_face_an_arriving_train_are_held_for_two_minutes(route, tracks, points):
    free, locked = (f"expect: {{lock {points}: {state}}}" for state in ("free", "locked"))
    times = f"at: 39, {free} \n at: 40, until: 160, {locked} \n at: 161, {free}"
    work("relay-loop", f"at: 0, set: {route}", passage(10, tracks), times)


@pytest.mark.parametrize(("route", "tracks"), [("6B", "HT GT FT DT"), ("2A", "AT BT CT ET")])
def test_a_train_that_arrives_the_other_way_starts_no_time_lock(route, tracks):
    work("relay-loop", f"at: 0, set: {route}", passage(10, tracks), "at: 50, expect: {lock 10: free, lock 11: free}")


def test_two_trains_arrive_at_once_and_cross():
    result = work(
        "relay-loop",
        *(f"at: 0, set: {each}" for each in ("1", "2B", "5", "6A")),
        "at: 0, train: down, enter: west \n at: 0, train: up, enter: east",
        "at: 190, expect: {train down: stopped, train up: stopped} \n at: 190, set: 3 \n at: 190, set: 8",
        "at: 190, until: 235, expect: {signal 3: stop, signal 8: stop}",
        "at: 420, expect: {train down: gone, train up: gone, route 3: free, route 8: free}",
    )
    assert alarms(result) == refused(result) == []


# Figure 6.4-9 of a Taiwan Railways manual of interlocking, a row of each matrix.
# The figure's 1RC holds 53 normal, a misprint for 54.
POINTS, TRACKS = ["51", "52", "53", "54"], ["AT", "BT", "CT", "DT", "51T", "52T", "53T", "54T", "NT"]
MATRICES = {
    "1RA": ("1100", "0010", "100010100", "000010100"),
    "1RB": ("1110", "0000", "010010100", "000010100"),
    "1RC": ("0101", "1000", "001011010", "000011010"),
    "1RD": ("0100", "1001", "000111010", "000011010"),
    "2LN": ("1010", "0100", "000011101", "000011100"),
    "3LN": ("1101", "0000", "000001011", "000001010"),
    "4LN": ("1100", "0001", "000001011", "000001010"),
}


@pytest.mark.parametrize("name", MATRICES)
def test_the_four_matrices(name):
    route = load_station("junction").routes[name]

    def row(columns, members):
        return "".join(f"{each in members:d}" for each in columns)

    normal, reverse = ([each for each, lie in route.points.items() if lie == way] for way in ("normal", "reverse"))
    locked = [track for group in route.groups for track in group.tracks]
    rows = row(POINTS, normal), row(POINTS, reverse), row(TRACKS, route.signal_control), row(TRACKS, locked)
    assert rows == MATRICES[name]


@pytest.mark.parametrize("name", MATRICES)
@pytest.mark.parametrize("start", ["normal", "reverse"])
def test_a_route_moves_and_locks_just_the_points_of_its_rows(name, start):
    """Checklist example 4-1 of a Taiwan Railways manual of interlocking."""
    states = []
    for points, normal, reverse in zip(POINTS, *MATRICES[name][:2], strict=True):
        lie = "normal" if normal == "1" else "reverse" if reverse == "1" else start
        states += [f"points {points}: {lie}", f"lock {points}: {'locked' if '1' in (normal, reverse) else 'free'}"]
    throws = [f"at: 0, points: {each}, to: {start}" for each in POINTS]
    work("junction", *throws, f"at: 6, set: {name} \n at: 13, expect: {{{', '.join(states)}}}")


@pytest.mark.parametrize("name", MATRICES)
def test_a_signal_checks_just_the_tracks_of_its_row(name):
    checked = [track for track, bit in zip(TRACKS, MATRICES[name][2], strict=True) if bit == "1"]
    others = [f"at: 8, occupy: {track}" for track in TRACKS if track not in checked]
    for track in checked:
        steps = f"at: 9, expect: {{signal {name[:2]}: proceed}} \n at: 10, expect: {{signal {name[:2]}: stop}}"
        work("junction", f"at: 0, set: {name} \n at: 10, occupy: {track}", *others, steps, cycle_ms=1000)
