"""Which fault is charged with what, on times that are made up. Stations A to E lie in a row, and the clock is 0."""

from itertools import pairwise
from types import SimpleNamespace

import pytest

from interlock_ui.report.run.line.cost import costs, felt_until, trouble_of
from scenarios.journal.line.plan import SectionPlan
from scenarios.result import CallRecord, Failover, LineRecord, StationRecord, train_record

NAMES = "ABCDE"
PLAN = SimpleNamespace(sections={f"{a}-{b}": SectionPlan({"left": a, "right": b}, {}, []) for a, b in pairwise(NAMES)})
END = 5000


def charged(lateness, *faults):
    """T is to pass a station every 300 s from 300 s on. A fault is its place, beginning, end and figures."""
    calls = [
        CallRecord(name, None, 300 * number, None, None if late is None else 300 * number + late)
        for number, (name, late) in enumerate(zip(NAMES, lateness, strict=True), 1)
    ]
    train = train_record("T", "local", "right", calls, END, finished=None not in lateness)
    line = LineRecord("row", 0, [StationRecord(name, "2oo3", 0) for name in NAMES], [train], train.delay_s)
    troubles = [
        trouble_of(PLAN, place, Failover("some", place, at, **figures), until and until * 1000)
        for place, at, until, figures in faults
    ]
    return [([tuple(it) for _, it in each.lost], tuple(each.kept)) for each in costs(line, troubles, END * 1000)]


NOTHING = [], (0, "exact")
STOPPED = {"safe_ms": 0, "output_gap_ms": 400_000}
LATE_AT_C = 0, 0, 400, 370, 340  # held between 600 s and 1,300 s


@pytest.mark.parametrize("place", ["B", "C", "D", "B-C", ""])
def test_a_fault_nearby_is_charged_with_the_loss_and_with_what_was_not_made_up(place):
    assert charged(LATE_AT_C, (place, 700, 1100, {})) == [([(400, "exact")], (340, "exact"))]


@pytest.mark.parametrize(
    "fault",
    [("E", 700, 1100, STOPPED), ("C", 100, 599, STOPPED), ("C", 1301, None, {}), ("C", 700, None, {"cut_out_ms": 200})],
    ids=["far away", "over before", "begun after", "masked"],
)
def test_a_fault_that_cannot_have_held_the_train_is_not(fault):
    assert charged(LATE_AT_C, fault) == [NOTHING]


@pytest.mark.parametrize(
    ("likelier", "other"),
    [
        (("D", 700, 1100, STOPPED), ("C", 600, None, {})),
        (("B-C", 700, 800, {}), ("", 600, None, {})),
        (("C", 700, 1100, {}), ("C", 1200, 1210, {})),
    ],
    ids=["it stopped a station", "it is nearer", "it lasted longer"],
)
def test_a_loss_goes_to_one_fault_only(likelier, other):
    assert charged(LATE_AT_C, likelier, other) == [([(400, "exact")], (340, "exact")), NOTHING]


def test_two_losses_together_keep_no_more_than_the_trains_delay():
    first, second = charged((0, 200, 100, 100, 400), ("A-B", 400, 600, {}), ("D-E", 1400, 1700, {}))
    assert (first, second) == (([(200, "exact")], (100, "exact")), ([(300, "exact")], (300, "exact")))


def test_a_train_that_is_still_held_has_lost_at_least_so_much():
    held = [(END - 900, "at least")], (END - 1500, "at least")
    assert charged((0, 0, None, None, None), ("C", 700, None, STOPPED)) == [held]


def test_a_fault_is_felt_until_it_is_over_and_the_outputs_are_back():
    def until(at_work, **figures):
        lines = [{"t": t, "at": at, "at_work": faults} for t, at, faults in at_work]
        return felt_until("C", Failover("crash", "C, channel B", 10, **figures), lines)

    repaired = [(10, "C", ["crash: channel B"]), (20, "D", []), (30, "C", [])]
    assert until(repaired) == 30_000
    assert until(repaired, safe_ms=200, output_gap_ms=20_300) == 30_500
    assert until(repaired, safe_ms=200, gap_open=True) is None
    assert until(repaired[:2]) is None
    assert until([]) == 10_000
