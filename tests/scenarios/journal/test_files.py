"""A journal's files: never overwritten unasked, in parts when long, and readable after a mishap."""

import errno
import json
import os
import random
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest

from interlock import InputError
from interlock_ui.cli.run import report
from interlock_ui.report.files import check_writable, write_file
from scenarios import load_scenario, open_journal, run_virtual
from scenarios.journal.history import history
from scenarios.journal.recording import Recording
from scenarios.journal.writer import Writer
from scenarios.live.launch.processes import interlock_command
from tests.helpers import SAMPLES, interlock, load, write
from tests.scenarios.live.tools import until

SAMPLE = SAMPLES / "journal-1.jsonl"


def test_format_1_opens():
    journal = open_journal(SAMPLE)
    assert (journal.head.architecture, journal.stop, journal.notes) == ("2oo3", 12, [])
    assert [(mark["t"], mark["message"]) for mark in journal.marks] == [(4, "bit-flip: channel B, relay P.WLR")]
    before, after = journal.scene_at(3.9), journal.scene_at(12)
    assert (before.states["system"], after.states["system"]) == ("normal", "degraded")
    assert after.differences["B"]["relays"] == {"P.WLR": "up"}
    assert after.train_places(journal.plan.layout)["T1"].speed == pytest.approx(36)
    assert "S.RGPR" in journal.equations.by_relay


def test_a_journal_that_is_cut_anywhere_opens_up_to_its_last_whole_line(tmp_path):
    whole, path = SAMPLE.read_bytes(), tmp_path / "cut.jsonl"
    for length in random.Random(1).sample(range(len(whole) - 2), 60):
        path.write_bytes(whole[:length])
        *lines, _ = whole[: length + 1].split(b"\n")
        if len(lines) < 4:
            with pytest.raises(InputError, match=r"cut short before its first cycle|lost its first line"):
                open_journal(path)
        else:
            journal = open_journal(path)
            assert (journal.stop, journal.cut_short) == (json.loads(lines[-1])["t"], True)
            assert "cut short" in journal.notes[0]


def test_a_live_run_that_is_killed_leaves_a_journal_that_opens(tmp_path):
    scenario, path = write(tmp_path, "at: 0, set: 1RA", duration=80000), tmp_path / "run.jsonl"
    command = [*interlock_command(), "run", scenario, "--journal", path]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            until(lambda: path.exists() and b'"tick"' in path.read_bytes())
        finally:
            process.kill()
    journal = open_journal(path)
    assert journal.cut_short
    assert journal.scene_at(journal.stop).states["signal 1R"] == "caution"


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: b"\xef\xbb\xbf" + text.replace(b"\n", b"\r\n"),
        lambda text: text.rstrip(),
        lambda text: text + b"\n\n",
        lambda text: "".join(
            f"{json.dumps(json.loads(each), sort_keys=True)}\n" for each in text.splitlines()
        ).encode(),
    ],
)
def test_it_survives_an_editor(tmp_path, resave):
    (tmp_path / "run.jsonl").write_bytes(resave(SAMPLE.read_bytes()))
    journal, clean = open_journal(tmp_path / "run.jsonl"), open_journal(SAMPLE)
    assert (journal.scene_at(11), journal.marks, journal.end) == (clean.scene_at(11), clean.marks, clean.end)


@pytest.mark.parametrize(
    ("number", "line", "words"),
    [
        (1, "format: 1", "line 1: is not a journal"),
        (1, '{"type":"head","format":2}', "line 1: has format 2"),
        (2, '{"type":"station","plan":{}}', "line 2: the journal is damaged"),
        (9, '{"type":"event","t":0,', "line 9: the journal is damaged: the line is not JSON"),
        (9, '{"type":"event","t":0}', "line 9: the journal is damaged: its 'subject'"),
    ],
)
def test_a_damaged_line_is_named(tmp_path, number, line, words):
    lines = SAMPLE.read_text().splitlines()
    lines[number - 1] = line
    (tmp_path / "run.jsonl").write_text("\n".join(lines))
    with pytest.raises(InputError, match=words):
        open_journal(tmp_path / "run.jsonl").scene_at(0)


def test_any_value_in_any_place_gives_a_scene_or_a_clear_error(tmp_path):
    dice, path, refused = random.Random(2), tmp_path / "run.jsonl", 0
    for _ in range(300):
        lines = SAMPLE.read_text().splitlines()
        number = dice.randrange(len(lines))
        holder = line = json.loads(lines[number])
        while True:
            key = dice.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not isinstance(holder[key], dict | list) or not holder[key] or dice.random() < 0.3:
                break
            holder = holder[key]
        holder[key] = dice.choice([None, -1, 10**30, "x", [], [[]], {}, {"x": []}, True, float("nan")])
        lines[number] = json.dumps(line)
        path.write_text("\n".join(lines))
        refused += 1
        with suppress(InputError):
            journal = open_journal(path)
            scene = journal.scene_at(journal.stop)
            scene.frames(100), scene.failovers(100), list(history(journal.lines()))
            assert journal.plan.layout is None or len(scene.train_places(journal.plan.layout)) <= 2
            refused -= 1
    assert 100 < refused < 300


def test_a_long_run_goes_on_in_parts_each_of_which_opens_alone(tmp_path):
    steps = [f"at: {at}, {'cancel' if at % 2 else 'set'}: 1RA" for at in range(200)]
    scenario, path = load(steps, duration=200), tmp_path / "run.jsonl"
    with Recording(scenario, "virtual", path, part_mb=0.15) as recording:
        run_virtual(scenario, journal=recording)
    run_virtual(scenario, journal=tmp_path / "one.jsonl")
    journal, one = open_journal(path), open_journal(tmp_path / "one.jsonl")
    assert [each.name for each in journal.paths[:3]] == ["run.jsonl", "run.part2.jsonl", "run.part3.jsonl"]
    for each in journal.paths[:-1]:  # it is weighed every hundred lines, when a cycle has ended
        assert 0 < each.read_bytes()[150_000:].count(b"\n") < 120
    assert list(journal.lines()) == list(one.lines())
    journal.paths[1].unlink()
    first, later = open_journal(path), open_journal(journal.paths[2])
    assert "for want of its next part" in first.notes[0]
    assert first.stop < later.start < later.stop == 200
    assert later.scene_at(0) == one.scene_at(later.start)
    with pytest.raises(InputError, match=r"part3\.jsonl: exists"):
        path.unlink()
        run_virtual(scenario, journal=path)
    with Recording(scenario, "virtual", path, overwrite=True) as recording:
        run_virtual(scenario, journal=recording)
    assert sorted(each.name for each in tmp_path.iterdir()) == ["one.jsonl", "run.jsonl"]


def test_a_journal_is_replaced_only_with_force_and_an_input_never(tmp_path):
    scenario, path = write(tmp_path, "at: 0, set: 1RA", duration=1), tmp_path / "run.jsonl"
    path.write_text("precious")
    refused = interlock("run", scenario, "--virtual", "--journal", path)
    assert (refused.returncode, "--force" in refused.stderr, path.read_text()) == (2, True, "precious")
    assert interlock("run", scenario, "--virtual", "--journal", path, "--force").returncode == 0
    assert open_journal(path).end["passed"]
    with (
        pytest.raises(InputError, match="is an input"),
        Recording(load_scenario(scenario), "live", scenario, overwrite=True),
    ):
        pass


def test_nor_is_the_table_that_a_station_names(tmp_path):
    (tmp_path / "table.csv").write_text("name,signal_control\n1R,AT\n")
    scenario = load_scenario(write(tmp_path, "at: 0, set: 1R", station="format: 1\nname: s\ntable: table.csv\n"))
    with (
        pytest.raises(InputError, match="is an input"),
        Recording(scenario, "live", tmp_path / "table.csv", overwrite=True),
    ):
        pass


def test_no_other_output_takes_a_journals_place(tmp_path):
    path = Path(shutil.copy(SAMPLE, tmp_path))
    for attempt in (lambda: check_writable(path, []), lambda: write_file(path, b"")):
        with pytest.raises(InputError, match="is a journal"):
            attempt()
    assert path.read_bytes() == SAMPLE.read_bytes()
    with pytest.raises(InputError, match="both --journal and --junit"):
        report(load(""), pytest.fail, json=True, junit=tmp_path / "new", journal=tmp_path / "new")


def test_a_path_that_cannot_be_written_is_refused_before_the_run(tmp_path):
    (tmp_path / "file").touch()
    for path in (tmp_path, "", "/", tmp_path / "file" / "run.jsonl", tmp_path / ("x" * 300)):
        with pytest.raises(InputError, match="the journal cannot be written"):
            run_virtual(load(""), journal=path, listener=pytest.fail)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs Linux's /dev/full")
def test_a_full_disk_is_a_clear_error():
    with pytest.raises(InputError, match="No space left on device"):
        run_virtual(load(""), journal="/dev/full")


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
def test_a_disk_that_fills_during_the_run_keeps_what_was_written(tmp_path):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (75_000, 75_000))

    done = interlock("run", "--virtual", "--journal", tmp_path / "run.jsonl", preexec_fn=limit)
    assert (done.returncode, "still opens" in done.stderr, "Traceback" in done.stderr) == (2, True, False)
    assert open_journal(tmp_path / "run.jsonl").cut_short


def test_a_disk_with_no_room_for_the_head_promises_nothing_and_keeps_nothing(tmp_path, monkeypatch):
    def half(writer, data, put=Writer._put):
        put(writer, data[:100])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Writer, "_put", half)
    with pytest.raises(InputError, match=r"on device\. Make room"):
        run_virtual(load(""), journal=tmp_path / "run.jsonl")
    assert not any(tmp_path.iterdir())
