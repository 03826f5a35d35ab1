"""A full disk gives one message and status 2, and what was written before still opens."""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from benchmarks.brokers import free_port
from scenarios import load_scenario, open_journal, run_virtual
from scenarios.campaign import run_campaign
from scenarios.live.launch.processes import interlock_command
from tests.helpers import SAMPLES, interlock, long, write

resource = pytest.importorskip("resource")
needs_dev_full = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs Linux's /dev/full")
JOURNAL = SAMPLES / "journal-1.jsonl"


def with_room(size, *arguments, **options):
    """No file can grow past this many bytes."""
    options.setdefault("env", os.environ | {"PYTHONDONTWRITEBYTECODE": "1"})
    return interlock(*arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)), **options)


def one_message(done, *words):
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1), done.stderr
    assert [each for each in words if each not in done.stderr] == []


def contents(folder):
    return {each.relative_to(folder): each.read_bytes() for each in folder.rglob("*") if each.is_file()}


def test_a_campaign_keeps_whole_rows_and_goes_on_from_them(tmp_path):
    scenario, out = write(tmp_path, "at: 0, set: 1RA", duration=1, cycle_ms=500), tmp_path / "out"
    done = with_room(2000, "campaign", scenario, "--runs", 30, "--jobs", 1, "--out", out, "--json")
    one_message(done, "runs.csv: cannot be written: File too large", "ulimit -f", "the same command goes on")
    assert json.loads(done.stdout)["error"]["where"] == str(out / "runs.csv")
    kept = (out / "runs.csv").read_text()
    header, *rows = csv.reader(kept.splitlines())
    assert (kept[-1], {len(row) for row in rows}) == ("\n", {len(header)})
    assert run_campaign(scenario, runs=30, jobs=1, out=out)["resumed"] == len(rows)
    run_campaign(scenario, runs=30, jobs=1, out=tmp_path / "whole")
    assert (out / "runs.csv").read_bytes() == (tmp_path / "whole" / "runs.csv").read_bytes()


@pytest.mark.parametrize(
    ("size", "command", "names"),
    [
        (100, "table loop --out a.csv", "a.csv"),
        (100, "run scenario.yaml --virtual --journal a.jsonl --force", "a.jsonl"),
        long(100, "run scenario.yaml --virtual --junit a.xml", "a.xml"),
        long(100, "prove loop --junit a.xml", "a.xml"),
        long(100, f"export {SAMPLES / 'campaign-1'} 0 --out a.yaml", "a.yaml"),
        long(100, f"recorder {JOURNAL} --csv a.csv", "a.csv"),
        long(100, "sweep scenario.yaml --relay 1RA --out .", "sweep.json sweep.csv"),
        long(3000, "inspect loop --check B4 --jobs 1 --junit a.xml --out a.html", "a.xml a.html"),
        long(30_000, "reliability --arch 1oo1 --out .", "reliability.json report.html"),
    ],
)
def test_earlier_files_stay_as_they_were(tmp_path, size, command, names):
    write(tmp_path, "at: 0, set: 1RA", duration=1)
    for name in names.split():
        (tmp_path / name).write_text("good")
    before = contents(tmp_path)
    one_message(with_room(size, *command.split(), cwd=tmp_path), "cannot be written: File too large", "ulimit -f")
    assert contents(tmp_path) == before


def test_a_journal_ends_with_a_whole_line(tmp_path):
    run_virtual(load_scenario("failover"), journal=tmp_path / "whole.jsonl")
    *begun, end = (tmp_path / "whole.jsonl").read_bytes().splitlines(keepends=True)
    room = sum(map(len, begun)) + len(end) // 2
    one_message(with_room(room, "run", "--virtual", "--journal", tmp_path / "run.jsonl"), "still opens")
    assert (tmp_path / "run.jsonl").read_bytes() == b"".join(begun)
    assert open_journal(tmp_path / "run.jsonl").cut_short


@pytest.mark.long
def test_a_run_that_cannot_begin_replaces_no_journal(tmp_path):
    path = Path(shutil.copy(JOURNAL, tmp_path))
    done = interlock("run", "--journal", path, "--force", "--broker", f"mqtt://127.0.0.1:{free_port()}")
    assert (done.returncode, contents(tmp_path)) == (2, {Path(path.name): JOURNAL.read_bytes()})


def printed_to_full(*arguments, stream="stdout"):
    with Path("/dev/full").open("wb") as full:
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: full}
        return subprocess.run(
            [*interlock_command(), *map(str, arguments)], text=True, timeout=240, check=False, **pipes
        )


@needs_dev_full
@pytest.mark.parametrize(
    "command",
    [
        "--version",
        "table loop",
        long("check loop --json"),
        long("run --virtual"),
        long("run --until 1"),
        long("run --until 1 --json"),
        long("up --no-panel"),
        long(f"replay {JOURNAL}"),
        long(f"recorder {JOURNAL}"),
    ],
)
def test_standard_output_that_is_full(command, tmp_path, monkeypatch):
    monkeypatch.setenv("INTERLOCK_STATE", str(tmp_path))
    one_message(printed_to_full(*command.split()), "standard output: cannot be written: No space left", "Make room")
    assert contents(tmp_path) == {}


@needs_dev_full
@pytest.mark.long
def test_an_error_keeps_its_status_and_its_words_when_one_stream_is_full():
    one_message(printed_to_full("check", "nowhere", "--json"), "nowhere: no such file")
    done = printed_to_full("check", "nowhere", "--json", stream="stderr")
    assert (done.returncode, json.loads(done.stdout)["error"]["where"]) == (2, "nowhere")


@pytest.mark.long
def test_a_limit_on_files_does_not_cut_pythons_compiled_files_short(tmp_path):
    env = os.environ | {"PYTHONPYCACHEPREFIX": str(tmp_path)}
    assert interlock("--version", env=env).returncode == 0
    assert [with_room(1000, "table", "loop", env=env).returncode for _ in range(2)] == [0, 0]


@pytest.mark.long
def test_workers_that_have_no_room_for_their_locks():
    one_message(with_room(0, "campaign", "--runs", 80, "--jobs", 2), "File too large", "--jobs 1")
