"""Next workings, day types, the next day and today's changes."""

import pytest

from interlock import InputError
from interlock.readers.lines.timetable_file import read_every_day
from tests.interlock.readers.timetables.files import calls, line, read, refusal, trains, warnings, write

TURN = "In,local,Mid,,7:00,,,140\n,,Port,7:10,,{arrives},{next}\nOut,local,{start},{leaves},,{length}\n,,Far,7:40"
TURNING = {"arrives": "", "next": "Out", "start": "Port,,7:20", "leaves": "", "length": ""}
SPLIT = """
    W,local,Alder,,7:00,,,240
    ,,Birch,7:10,,BT,{}
    F,local,Birch,,7:15,,,100
    ,,Cedar,7:25
    R,local,Birch,,7:20
    ,,{},7:30
    """
JOIN = "A,local,Far,,7:00\n,,Port,7:20,,,J\nB,local,Far,,7:10,,,{}\n,,Port,7:30,,,J\nJ,local,Port,,7:40\n,,Far,8:00"


def test_a_train_that_turns_back_keeps_its_length_and_its_platform(tmp_path):
    found = trains(tmp_path, TURN.format(**TURNING | {"leaves": "QT"}), on="branch")
    assert (found["In"].onward, found["Out"].origin, found["Out"].metres) == (("turn-back", ("Out",)), "train", 140)
    # The long platform is known by the track circuit at the head of the train.
    assert (found["In"].calls[-1].tracks, found["Out"].calls[0].tracks) == (("QT", "PA"), ("QT", "PB"))


def test_a_train_that_turns_back_is_given_only_tracks_that_it_can_leave(tmp_path):
    found = trains(tmp_path, "In,local,Port,,7:00\n,,Mid,7:10,,,Out\nOut,,Mid,,7:20\n,,Port,7:30", on="branch")
    assert set(found["In"].calls[-1].tracks) == {"MT", "YT"}


def test_a_linked_train_neither_leaves_the_line_nor_comes_from_outside(tmp_path):
    rows = "A,local,Alder,,7:00\n,,Birch,7:10,,,B\nB,,Birch,,7:12\n,,Damson,7:30,7:31,,C\n"
    rows += "C,,Damson,7:30,7:40\n,,Cedar,7:50"
    a, b, c = read(tmp_path, rows).services
    assert (a.onward.how, b.onward.how, b.exit, c.origin, c.entry) == ("continue", "turn-back", "", "train", "")
    assert (calls(b)[-1], calls(c)[0]) == ("Damson 07:30:00-", "Damson -07:40:00")


@pytest.mark.parametrize("goes", ["Cedar", "Alder"])
def test_a_split(tmp_path, goes):
    found = trains(tmp_path, SPLIT.format("F + R", goes))
    assert found["W"].onward == ("split", ("F", "R"))
    assert [(found[each].metres, found[each].calls[0].tracks[0]) for each in "FR"] == [(100, "BT"), (140, "BT")]
    assert "stands in its way" in refusal(tmp_path, SPLIT.format("R F", goes))


def test_a_join_needs_a_track_for_both(tmp_path):
    timetable = read(tmp_path, JOIN.format(100), on="branch")
    a, b, joined = timetable.services
    assert (a.onward, b.onward, joined.metres) == (("join", ("J",)), ("join", ("J",)), 220)
    assert (a.calls[-1].tracks, warnings(timetable)) == (("PA",), [])
    assert "the train is 420 m long" in refusal(tmp_path, JOIN.format(300), on="branch")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"next": "Oot"}, "row 3, column next: unknown train 'Oot'. Did you mean 'Out'?"),
        ({"next": "In"}, "row 3, column next: a train forms one other train"),
        ({"start": "Mid,,7:20"}, "row 3, column next: train In ends at Port, and Out starts at Mid"),
        ({"start": "Port,,7:09"}, "row 3, column next: train Out leaves Port at 07:09:00, and In arrives at 07:10:00"),
        ({"length": "120"}, "row 3, column next: In (140 m) cannot become Out (120 m)"),
        ({"arrives": "PA", "leaves": "QT"}, "row 4: train Out is on track QT, and In on PA"),
    ],
)
def test_a_link_that_makes_no_sense_is_refused(tmp_path, change, cause):
    assert refusal(tmp_path, TURN.format(**TURNING | change), on="branch").startswith(cause)


def on_days(**days):
    return "\n".join(f'{name},local,Alder,,7:00,,,,,"{its}"\n,,Birch,7:10' for name, its in days.items())


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        ("Mon-Fri", "Mon-Fri"),
        ("weekdays", "Mon-Fri"),
        ("Sat, Sun & holidays", "Sat-Sun, holiday"),
        ("Fri to Mon", "Mon, Fri-Sun"),
        ("Tues/Thurs only", "Tue, Thu"),
        ("daily except Sun", "Mon-Sat, holiday"),
        ("12345", "Mon-Fri"),
        ("土休日", "Sat-Sun, holiday"),
        ("月～金", "Mon-Fri"),
        ("週一至週五", "Mon-Fri"),
        ("", "daily"),
    ],
)
def test_day_types(tmp_path, cell, days):
    assert list(read_every_day(write(tmp_path, on_days(T=cell)), line())) == [days]


def test_the_day_selects_the_trains_and_is_never_guessed(tmp_path):
    rows = on_days(W="Mon-Fri", S="Sat", H="Sun, holiday", D="")
    for day, names in {"tuesday": "WD", "weekday": "WD", "2026-05-02": "SD", "holiday": "HD"}.items():
        assert "".join(trains(tmp_path, rows, day=day)) == names
    assert refusal(tmp_path, rows).startswith("row 2, column days: train W runs on some days only")
    assert refusal(tmp_path, on_days(T="Month")).startswith("row 2, column days: 'Month' is not a day type")


def test_one_name_may_serve_on_different_days_only(tmp_path):
    rows = on_days(T="Mon-Fri") + "\n" + on_days(T="Sat").replace("7:", "8:")
    assert calls(trains(tmp_path, rows, day="Sat")["T"])[0] == "Alder -08:00:00"
    assert refusal(tmp_path, rows.replace("Sat", "Fri"), day="Sat").startswith("row 4: train T is given twice")


def test_the_next_day_has_its_own_trains_24_hours_on(tmp_path):
    rows = on_days(W="Mon-Fri", S="Sat", D="")
    found = trains(tmp_path, rows, day="Fri", days=2)
    assert list(found) == ["W", "D", "S+1", "D+1"]
    assert calls(found["D+1"]) == ["Alder -31:00:00", "Birch 31:10:00-"]
    assert list(trains(tmp_path, rows, day="holiday, Tue", days=2)) == ["D", "W+1", "D+1"]
    assert "Give each day of the run" in refusal(tmp_path, rows, day="holiday", days=2)
    assert len(trains(tmp_path, on_days(**{"D": "", "D+1": ""}), days=2)) == 4


def test_the_last_train_forms_the_first_of_the_next_day(tmp_path):
    rows = "Last,local,Birch,,23:30\n,,Alder,23:50,,,First\nFirst,local,Alder,,5:30\n,,Birch,5:50"
    found = trains(tmp_path, rows, days=2)
    assert (found["Last"].onward.trains, found["Last+1"].onward) == (("First+1",), None)
    assert (found["First"].origin, found["First+1"].origin) == ("platform", "train")


def test_todays_changes_replace_add_and_cancel(tmp_path):
    basic = on_days(A="", B="", C="")
    first = write(tmp_path, "A,,Alder,,9:00\n,,Cedar,9:30\nX,freight,Alder,,8:00\n,,Birch,8:20\nB,,cancel", "one.csv")
    second = write(tmp_path, "C,運休", "two.csv", header="train,status\n")
    found = trains(tmp_path, basic, changes=[first, second], days=2)
    assert list(found) == ["X", "A", "A+1", "B+1", "C+1"]
    assert (found["A"].kind.name, calls(found["A"])[-1]) == ("local", "Cedar 09:30:00-")
    with pytest.raises(InputError, match=r"one\.csv, row 2: unknown train 'Z'"):
        read(tmp_path, basic, changes=[write(tmp_path, "Z,,cancel", "one.csv")])


def test_changes_keep_a_link_only_while_it_can_be_worked(tmp_path):
    def changed(rows):
        return read(tmp_path, TURN.format(**TURNING), on="branch", changes=[write(tmp_path, rows, "today.csv")])

    assert changed("In,,Mid,,7:02\n,,Port,7:12").services[0].onward == ("turn-back", ("Out",))
    assert [each.origin for each in changed("In,,Far,,7:02\n,,Mid,7:12").services] == ["outside", "platform"]
    assert warnings(changed("Out,,cancel")) == ["row 3: train Out does not run that day, so In does not form it."]
