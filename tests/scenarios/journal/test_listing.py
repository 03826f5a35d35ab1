"""The recorder's listing, against one worked out from the rules. The line is drawn in tests/scenarios/line/lines.py."""

import pytest

from interlock import InputError
from scenarios import open_journal, run_virtual
from scenarios.journal.listing.changes import Listing
from tests import helpers
from tests.scenarios.line.lines import load

STEPS = """
at: 2, set: A/1RB
at: 10, set: B/6LA, by: dispatcher
at: 11, points: A/21, to: normal
at: 12, mode: B, to: manual, by: station
at: 13, mode: B, to: manual, by: dispatcher
at: 14, set: B/6LA, by: dispatcher
at: 20, train: T1, enter: A/west, speed: 72, length: 100
"""
# Points take 5 s, and the logic acts on them in the next cycle of 0.5 s. A turnout with no number allows caution.
# T1 runs at 20 m/s: its head is on the rails after one cycle, and at the end of W2T's 1,000 m after 50 s.
# Its tail leaves 5 s after that. The describer learns of it in the next whole second.
BY_HAND = """
2     local       A  set route 1RB              0→1
2     indication  A  route 1RB setting          0→1
2     indication  A  points 21 normal           1→0
7     indication  A  points 21 reverse          0→1
7.5   indication  A  route 1RB setting          1→0
7.5   indication  A  route 1RB locked           0→1
7.5   indication  A  lock 21 locked             0→1
7.5   indication  A  signal 1R caution          0→1
10    manual      B  refused: set route 6LA     0→1
11    local       A  throw points 21 normal     0→1
11    indication  A  refused: throw points 21 normal  0→1
12    local       B  switch B to manual         0→1
12    indication  B  hand-back asked            0→1
13    manual      B  switch B to manual         0→1
13    indication  B  mode local                 1→0
13    indication  B  mode manual                0→1
13    indication  B  hand-back asked            1→0
14    manual      B  set route 6LA              0→1
14    indication  B  route 6LA setting          0→1
14.5  indication  B  route 6LA setting          1→0
14.5  indication  B  route 6LA locked           0→1
14.5  indication  B  lock 22 locked             0→1
14.5  indication  B  signal 6L caution          0→1
20    train       A  train T1 waiting           0→1
20    train       A  train T1 waiting           1→0
20    train       A  train T1 running           0→1
20.5  indication  A  track W2T occupied         0→1
21    train       A  train T1 in window 1R      0→1
70.5  indication  A  track W1T occupied         0→1
75    indication  A  track W2T occupied         1→0
"""
EXPECTED = [
    (float(t), kind, station, " ".join(item), change)
    for t, kind, station, *item, change in map(str.split, BY_HAND.strip().splitlines())
]
RECORDED = ("indication", "local", "manual", "automatic", "train")


def journal_of(folder, scenario):
    run_virtual(scenario, journal=folder / "run.jsonl")
    return open_journal(folder / "run.jsonl")


@pytest.fixture(scope="module")
def journal(tmp_path_factory):
    return journal_of(tmp_path_factory.mktemp("listing"), load(STEPS, duration=76))


def lines(listing):
    return [each[:5] for each in listing]


def test_the_listing_is_the_one_worked_out_by_hand(journal):
    assert lines(Listing(journal, 0, 76, kinds=RECORDED)) == EXPECTED


@pytest.mark.parametrize(("start", "stop"), [(2, 2), (7, 13), (7.5, 7.5), (14.5, 75), (30, 40)])
def test_a_period_has_both_its_ends_and_knows_what_went_before(journal, start, stop):
    expected = [each for each in EXPECTED if start <= each[0] <= stop]
    assert lines(Listing(journal, start, stop, kinds=RECORDED)) == expected


def test_stations_and_kinds_are_chosen(journal):
    expected = [each for each in EXPECTED if each[1:3] in (("local", "B"), ("manual", "B"))]
    assert lines(Listing(journal, 0, 76, ["B", "A-B"], ["local", "manual"])) == expected
    assert lines(Listing(journal.station("B"), 0, 76)) == [each for each in EXPECTED if each[2] == "B"]


def test_the_items_at_1_are_those_before_the_first_line(journal):
    assert Listing(journal, 0, 76, ["A"]).standing() == {"A": ["mode local", "points 21 normal", "points 22 normal"]}
    at_7_5 = {"mode local", "route 1RB setting", "points 21 reverse", "points 22 normal"}
    assert set(Listing(journal, 7.5, 76, ["A"]).standing()["A"]) == at_7_5


@pytest.mark.parametrize(
    ("keys", "message"),
    [({"stations": ["a-b"]}, "--station: .*Did you mean 'A-B'"), ({"kinds": ["trains"]}, "--kind: .*mean 'train'")],
)
def test_an_unknown_station_or_kind_is_refused(journal, keys, message):
    with pytest.raises(InputError, match=message):
        Listing(journal, 0, 76, **keys)


def test_the_route_setter_is_automatic_control_and_a_number_steps_ahead_of_its_train(tmp_path):
    timetable = "train,class,station,arrive,depart,track\nT1,express,A,,7:02,AT\nT1,express,B,,7:07,AT"
    scenario = load("at: 0, expect: {mode A: automatic}", timetable=timetable, mode="automatic", duration=90)
    listing = list(Listing(journal_of(tmp_path, scenario), 0, 90, ["A"]))
    assert [each[1:5] for each in listing if each.item.startswith("set ")] == [
        ("automatic", "A", "set route 1RA", "0→1"),
        ("automatic", "A", "set route 4R", "0→1"),
    ]
    windows = [each[3:5] for each in listing if "window" in each.item]
    assert windows[:2] == [("train T1 in window 1R", "0→1"), ("train T1 announced in window 4R", "0→1")]


def test_one_station_alone_is_under_local_control_and_a_fault_is_a_remark(tmp_path):
    steps = ["at: 1, points: 21, to: reverse", "at: 2, fault: crash, channel: C", "at: 3, repair: C"]
    journal = journal_of(tmp_path, helpers.load(steps, architecture="2oo3", duration=3))
    assert lines(Listing(journal, 0, 3, kinds=["local", "remark"])) == [
        (1, "local", "loop", "throw points 21 reverse", "0→1"),
        (2, "remark", "loop", "fault", ""),
        (3, "remark", "loop", "step", ""),
    ]
