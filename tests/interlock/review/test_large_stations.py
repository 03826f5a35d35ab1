from interlock import table_csv
from tests.interlock.readers.files import read, read_yaml
from tests.interlock.review.layouts import loops


def test_a_thousand_routes_are_derived_with_no_finding_and_read_back(tmp_path):
    station = read_yaml(tmp_path, loops(125))
    assert (len(station.routes), station.findings) == (1000, ())
    alone = read(tmp_path, table_csv(station))
    assert (len(alone.routes), alone.findings) == (1000, ())


def test_each_of_a_thousand_unknown_names_is_reported(tmp_path):
    text = "name,locks,signal_control,approach_locking\n" + "".join(f"{n}R,{n}RX,{n}T,((9))\n" for n in range(1000))
    assert len(read(tmp_path, text).findings) == 1000
