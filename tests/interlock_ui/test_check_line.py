"""`interlock check` on a line and on a timetable."""

import json

import pytest

from interlock import InputError
from tests.helpers import invoke
from tests.interlock.readers.timetables.files import write

ROWS = "W,local,Alder,,7:00,,,,,Mon-Fri\n,,Birch,7:01\nS,local,Birch,,7:00,,,,,Sat\n,,Alder,7:10,7:11,{}"


def check(*arguments):
    return invoke("check", *arguments)


def test_a_line():
    assert "3,600 m, 3 blocks, both ways; crossing Mill-Lane" in check("valley").stdout
    assert json.loads(check("valley", "--json").stdout)["stations"]["Birch"]["berths"] == {"AT": 400, "BT": 400}


def test_a_timetable_is_checked_for_every_day_type(tmp_path):
    path = write(tmp_path, ROWS.format("BT"))
    result = check(path, "--line", "valley")
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (0, "0 errors, 1 warning.")
    days = json.loads(check(path, "--line", "valley", "--json").stdout)["days"]
    assert {name: list(trains) for name, trains in days.items()} == {"Mon-Fri": ["W"], "Sat": ["S"]}
    last = {"station": "Alder", "arrive": "07:10:00", "depart": "07:11:00", "tracks": ["BT", "AT"]}
    assert days["Sat"]["S"]["calls"][-1] == last
    write(tmp_path, ROWS.format("CT"))
    assert check(path, "--line", "valley", "--day", "Mon").exit_code == 0
    with pytest.raises(InputError, match="row 5, column track: unknown track at Alder"):
        check(path, "--line", "valley")


def test_a_timetable_needs_its_line(tmp_path):
    with pytest.raises(InputError, match="Name its line with --line"):
        check(write(tmp_path, ROWS.format("")))
