"""Which of a timetable's trains a scenario runs."""

import pytest

from interlock import InputError
from scenarios import load_scenario
from tests.interlock.readers.timetables.files import write

ROWS = """
    Early,local,Alder,,0:10,,,,,Sat
    ,,Birch,0:20
    Noon,local,Alder,,12:00
    ,,Birch,12:10
    Night,local,Damson,,23:50,,,,,Fri
    ,,Alder,0:30
    """


def load(folder, keys):
    write(folder, ROWS)
    write(folder, "Noon,,cancel", "today.csv")
    text = f"{{format: 1, line: valley, architecture: 1oo1, timetable: timetable.csv, {keys}}}"
    (folder / "scenario.yaml").write_text(text, encoding="utf-8")
    return load_scenario(folder / "scenario.yaml")


@pytest.mark.parametrize(
    ("keys", "names"),
    [
        ("day: Thu", "Noon"),
        ("day: Fri", "Noon Night Early+1"),
        ("day: [Fri, holiday]", "Noon Night"),
        ("day: Fri, duration: 600", "Noon Night"),
        ("day: Fri, changes: today.csv, clock: '23:00', duration: 50000", "Night Early+1 Noon+1"),
        ("day: Fri, clock: '24:00'", "Early+1 Noon+1"),
        ("day: Fri, last_train: '13:00'", "Noon"),
    ],
)
def test_the_day_the_changes_and_the_next_day(tmp_path, keys, names):
    scenario = load(tmp_path, keys)
    assert [each.name for each in scenario.timetable.services] == names.split()
    assert (tmp_path / "today.csv" in scenario.files) == ("changes" in keys)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("day: Someday", r"scenario\.yaml, line 1, day: 'Someday' is not a day type"),
        ("seed: 1", "the day is not known"),
        ("day: Fri, changes: [none.csv]", "there is no timetable file"),
        ("day: Fri, clock: '23:00', last_train: '1:00'", "before the run begins"),
        ("day: Fri, duration: 900000", "limit of 8 days"),
    ],
)
def test_refusals(tmp_path, keys, cause):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, keys)
