"""What `report` writes, and what it refuses."""

import json
import os
import resource
import shutil

import pytest

from interlock import InputError
from interlock_ui.report.run import write_report
from scenarios import open_journal
from tests.helpers import interlock, invoke
from tests.interlock_ui.run_report.journals import raw_lines, rewritten


@pytest.fixture
def journal(tmp_path, failover):
    return open_journal(shutil.copy(failover.paths[0], tmp_path))


def contents(folder):
    return {each.name: each.read_bytes() for each in folder.iterdir()}


def test_with_no_file_named_the_page_goes_beside_the_journal(tmp_path, journal):
    done = invoke("report", tmp_path / "run.jsonl", "--json", "--to", 1)
    data = json.loads(done.stdout)
    assert (done.exit_code, data["passed"], data["files"]) == (0, True, {"html": str(tmp_path / "run.html")})
    assert [each["at"] for each in data["failovers"]] == [20, 40, 50]
    assert contents(tmp_path).keys() == {"run.jsonl", "run.html"}


def test_an_export_alone_makes_no_page_and_the_verdict_is_printed(tmp_path, journal):
    done = invoke("report", tmp_path / "run.jsonl", "--csv", tmp_path / "run.csv")
    assert done.stdout.startswith("PASSED: 13 of 13 expectations held, 0 hazards. System at the end: safe-stop.")
    assert contents(tmp_path).keys() == {"run.jsonl", "run.csv"}


def test_a_full_disk_gives_status_2_and_replaces_nothing(tmp_path, journal):
    for name in ("run.html", "run.vcd"):
        (tmp_path / name).write_text("good")
    before = contents(tmp_path)

    def with_room_for_the_page_alone():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    options = "--out", "run.html", "--vcd", "run.vcd", "--to", 0
    # Python must not cut its own compiled files short.
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = interlock("report", "run.jsonl", *options, cwd=tmp_path, env=env, preexec_fn=with_room_for_the_page_alone)
    assert (done.returncode, done.stdout, contents(tmp_path)) == (2, "", before)
    assert done.stderr.startswith("error: run.vcd: cannot be written: File too large. Make room")


@pytest.mark.parametrize("name", ["run.jsonl", "link", "hard", "another", "run.part2.jsonl", "run.part7.jsonl"])
def test_no_journal_and_no_part_is_overwritten(tmp_path, journal, name):
    (tmp_path / "link").symlink_to("run.jsonl")
    (tmp_path / "hard").hardlink_to(tmp_path / "run.jsonl")
    (tmp_path / "run.part2.jsonl").write_text("damaged")
    shutil.copy(tmp_path / "run.jsonl", tmp_path / "another")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="is a journal, or the name of a part"):
        write_report(journal, out=tmp_path / "run.html", csv=tmp_path / name)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"out": "a", "csv": "./a"}, "both --out and --csv"),
        ({"vcd": "."}, "Is a directory"),
        ({"csv": "run.jsonl/a"}, "Not a directory"),
        ({"out": "a", "from_s": 5, "to_s": 4}, "Swap them"),
        ({"out": "a", "from_s": 161}, "after the end. The journal runs from 0 to 160 s"),
        ({"out": "a", "to_s": -1}, "0 s or more"),
        ({"out": "a", "from_s": float("nan")}, "got nan"),
    ],
)
def test_bad_options_are_refused_and_nothing_is_written(tmp_path, monkeypatch, journal, options, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        write_report(journal, **options)
    assert contents(tmp_path).keys() == {"run.jsonl"}


def test_a_link_stays_a_link_and_its_file_keeps_its_mode(tmp_path, journal):
    (tmp_path / "real.csv").touch(0o600)
    (tmp_path / "link.csv").symlink_to("real.csv")
    write_report(journal, csv=tmp_path / "link.csv", from_s=40, to_s=40)
    assert "crash: channel C" in (tmp_path / "real.csv").read_text(encoding="utf-8")
    assert (tmp_path / "real.csv").stat().st_mode & 0o777 == 0o600


def test_lines_out_of_order_are_refused_with_their_place(tmp_path, failover):
    lines = raw_lines(failover)
    lines.insert(100, {"type": "tick", "t": 0})
    with pytest.raises(InputError, match="line 101: the journal is damaged: its time is out of order"):
        write_report(rewritten(tmp_path, lines), vcd=tmp_path / "run.vcd")
    assert contents(tmp_path).keys() == {"other.jsonl"}


@pytest.mark.parametrize(("key", "value"), [("duration", float("inf")), ("cycle_ms", 0), ("format", "1")])
def test_a_damaged_head_is_refused_by_its_key(tmp_path, failover, key, value):
    head, *rest = raw_lines(failover)
    with pytest.raises(InputError, match=f"line 1: the journal is damaged: its '{key}'"):
        rewritten(tmp_path, [head | {key: value}, *rest])


def test_blank_lines_change_nothing(tmp_path, failover):
    (tmp_path / "spaced.jsonl").write_bytes(failover.paths[0].read_bytes().replace(b"\n", b"\n \n"))
    assert write_report(open_journal(tmp_path / "spaced.jsonl")) == write_report(failover)
