"""A line's journal: it holds what the result does, and each station can be read as if it had its own."""

import json
from dataclasses import replace

import pytest

from interlock import InputError
from scenarios import load_scenario, open_journal, run_virtual
from scenarios.journal.by_hand import scenario_by_hand
from scenarios.journal.history import history
from scenarios.journal.line.scene import LineScene
from scenarios.journal.recording import Recording
from tests.helpers import SAMPLES
from tests.scenarios.journal.line_run import busy, record
from tests.scenarios.line.lines import first
from tests.scenarios.line.shuttle import write_shuttle


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    path = tmp_path_factory.mktemp("line") / "run.jsonl"
    return record(busy(), path), open_journal(path)


def test_format_1_opens():
    journal = open_journal(SAMPLES / "journal-line-1.jsonl")
    assert (list(journal.line.stations), journal.stop, journal.notes) == (["A", "B"], 25, [])
    assert journal.scene_at(25).states["system B"] == "degraded"
    assert journal.station("A").scene_at(25).train_places(journal.station("A").plan.layout)["T1"].heading == "right"
    assert "A-B/1R.HR" in journal.equations_at("A-B/1").by_relay


def test_it_changes_no_result(run):
    assert replace(run[0], wall_s=0) == replace(run_virtual(busy()), wall_s=0)


def test_it_holds_the_timeline_the_faults_and_the_times(run):
    result, journal = run
    lines, last = list(journal.lines()), journal.scene_at(journal.stop)
    events = [(it["t"], it["subject"], it["state"], it["reason"]) for it in lines if it["type"] == "event"]
    assert events == [(it.t, it.subject, it.state, it.reason) for it in result.events]
    notices = [(it["t"], it["type"], it["message"], it.get("by", "")) for it in lines if "message" in it]
    assert notices == [(it.t, it.kind, it.message, it.by) for it in result.notices]
    assert {"setter", "dispatcher"} <= {by for *_, by in notices}
    places, failovers = zip(*last.failovers_by_place(journal.line, 500), strict=True)
    assert (places, list(failovers)) == (("B", "A-B", ""), result.failovers)
    assert last.line_record(journal.line) == result.line
    assert result.line.delay_s > 60


def test_one_that_is_cut_short_shows_the_delay_so_far(run, tmp_path):
    """The train is due out of A at 150 s, and is held there for two minutes more."""
    lines = run[1].paths[0].read_text(encoding="utf-8").splitlines(keepends=True)
    (tmp_path / "cut.jsonl").write_text("".join(it for it in lines if json.loads(it).get("t", 0) <= 230), "utf-8")
    journal = open_journal(tmp_path / "cut.jsonl")
    [train] = journal.scene_at(230).line_record(journal.line).trains
    assert (journal.cut_short, train.finished, train.worst_s, train.calls[0].track) == (True, False, 80, "AT")
    assert train.delay_s == 0, "its last time has not come"
    assert (train.calls[0].depart, train.calls[1].arrive) == (None, None)


def test_a_station_has_its_own_names_relays_and_faults(run):
    result, journal = run
    a, b = journal.station("A"), journal.station("B")
    t = first(result, "track B/AT", "occupied") + 20
    assert (a.scene_at(t).states["system"], b.scene_at(t).states["system"]) == ("normal", "degraded")
    assert (a.scene_at(t).vote["quorum"], b.scene_at(t).vote["quorum"]) == (["A", "B", "C"], ["A", "C"])
    assert ("AT.TR" in a.scene_at(t).agreed, "AT.TR" in b.scene_at(t).agreed) == (True, False)
    assert a.scene_at(t).trains == {}
    extents = b.scene_at(t).train_places(b.plan.layout)["T1"].extents
    assert [b.plan.layout.pieces[each.piece].track for each in extents] == ["AT"]
    assert ([each["message"] for each in b.marks][:1], a.marks) == (["crash: channel B"], [])
    assert [each.words for each in history(a.lines(), ["command"], "set route")] == [
        "set route 1RA (by the setter)",
        "set route 4R (by the setter)",
    ]
    assert "1RA.HR" in b.equations.by_relay
    with pytest.raises(InputError, match=r"--station.*'C'"):
        journal.station("C")
    with pytest.raises(InputError, match="is for a line"):
        open_journal(SAMPLES / "journal-1.jsonl").station("A")


def test_a_block_unit_has_its_relays(run):
    result, journal = run
    entered = first(result, "track A-B/1AT", "occupied")
    up = ["A-B/1R.HR" in journal.scene_at(t).place("A-B/1").agreed for t in (entered - 1, entered + 1)]
    assert up == [True, False]
    assert (journal.scene_at(35).place("A-B/3").agreed, journal.scene_at(35).place("A-B").faults) == (
        set(),
        ["power-cut: unit A-B/3"],
    )


def test_a_checkpoint_is_what_the_lines_before_it_made(tmp_path, monkeypatch):
    monkeypatch.setattr("scenarios.journal.writer.CHECKPOINT_BYTES", 1000)
    monkeypatch.setattr("scenarios.journal.writer._BATCH", 400)
    record(busy(), tmp_path / "run.jsonl", part_mb=0.01)
    journal, scene = open_journal(tmp_path / "run.jsonl"), LineScene()
    assert sum(path.read_text(encoding="utf-8").count('"checkpoint"') for path in journal.paths)
    for line in journal.lines():
        scene.apply(line)
    sought = journal.scene_at(journal.stop)
    assert (sought.states, sought.times, sought.trains) == (scene.states, scene.times, scene.trains)
    assert {name: sought.place(name) for name in sought.places} == {name: scene.place(name) for name in scene.places}


def test_an_edited_plan_is_refused(run, tmp_path):
    text = run[1].paths[0].read_text(encoding="utf-8")
    (tmp_path / "edited.jsonl").write_text(text.replace('"clock_s":25200', '"clock_s":25260'), encoding="utf-8")
    with pytest.raises(InputError, match=r"edited.jsonl.*2.*damaged"):
        open_journal(tmp_path / "edited.jsonl")


def test_it_holds_when_a_train_halted_where_it_was_to_pass(tmp_path):
    scenario = write_shuttle(tmp_path, "at: '7:00', mode: East, to: manual", architecture="1oo1", duration=900)
    (tmp_path / "shuttle.csv").write_text("train,class,station,depart\nDown,local,West,7:00\n,,East,7:05", "utf-8")
    scenario.write_text(scenario.read_text().replace("}]", "}, {at: '7:01', set: East/1RA, by: dispatcher}]"))
    result, journal = record(load_scenario(scenario), tmp_path / "run.jsonl"), open_journal(tmp_path / "run.jsonl")
    halted = result.line.trains[0].calls[1]
    assert (halted.held > 7 * 3600, halted.depart) == (True, None)
    assert journal.scene_at(journal.stop).line_record(journal.line) == result.line


@pytest.mark.parametrize(("option", "advice"), [(None, False), ("1oo1", True)])
def test_steps_that_are_saved_say_if_they_need_the_architecture_as_an_option(tmp_path, option, advice):
    path = write_shuttle(tmp_path, east="{file: loop, architecture: 2oo3}")
    run = Recording(load_scenario(path, architecture=option), "virtual")
    assert ("--arch 1oo1" in scenario_by_hand(run.head, [], 1, run.line)) == advice
