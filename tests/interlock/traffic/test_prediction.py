"""A train's predicted times are its booked ones plus its present delay."""

import pytest

from interlock.traffic.messages import Sighting
from interlock.traffic.picture.paths import Spot
from interlock.traffic.picture.run import Run
from tests.interlock.traffic.desk import Desk, seconds

ROWS = "L1,local,A,,7:00 ,,B,7:05,7:06 ,,C,7:10,7:11"


def sighted(late_s, *, arrived=False):
    """On its way to B, or there."""
    return Run(Desk(ROWS).services["L1"], Sighting("B/4R", "B/1R", ("B/AT",), arrived, 1, arrived, late_s))


@pytest.mark.parametrize(
    ("late_s", "now", "delay_s"),
    [(90, "7:03", 90), (90, "7:07", 120), (-60, "7:03", 0)],
    ids=["as it left", "overdue since", "early"],
)
def test_on_its_way(late_s, now, delay_s):
    run, now = sighted(late_s), seconds(now)
    assert (run.arrival(2, now), run.departure(2, now)) == (seconds("7:10") + delay_s, seconds("7:11") + delay_s)


@pytest.mark.parametrize(("now", "leaves"), [("7:07", "7:07:20"), ("7:09", "7:09")])
def test_a_late_train_at_a_stop_leaves_after_its_least_dwell_and_never_in_the_past(now, leaves):
    run = sighted(120, arrived=True)
    run.spot, run.arrived_at = Spot(3, "B/AT"), seconds("7:07")
    assert run.departure(1, seconds(now)) == seconds(leaves)
