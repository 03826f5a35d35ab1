import time

from interlock import table_csv
from tests.interlock.readers.files import read, read_yaml
from tests.interlock.review.layouts import loops


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def test_a_thousand_routes_are_derived_and_reviewed_in_linear_time_and_load_quickly(tmp_path):
    small = min(timed(lambda: read_yaml(tmp_path, loops(25)))[1] for _ in range(2))
    station, large = timed(lambda: read_yaml(tmp_path, loops(125)))
    assert (len(station.routes), station.findings) == (1000, ())
    assert large < small * 12  # five times the routes: 25 if it were quadratic
    text = table_csv(station)
    alone, seconds = timed(lambda: read(tmp_path, text))
    assert (len(alone.routes), alone.findings) == (1000, ())
    assert seconds < 2


def test_a_thousand_unknown_names_are_reported_quickly(tmp_path):
    text = "name,locks,signal_control,approach_locking\n" + "".join(f"{n}R,{n}RX,{n}T,((9))\n" for n in range(1000))
    station, seconds = timed(lambda: read(tmp_path, text))
    assert len(station.findings) == 1000
    assert seconds < 2
