"""What every command that writes a file has in common."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from interlock import InputError
from interlock_ui.report.files import check_writable, write_scenarios
from scenarios import load_scenario
from scenarios.campaign import run_campaign
from scenarios.files.bundled import bundled
from tests.helpers import invoke, write
from tests.scenarios.line.shuttle import write_shuttle

LATIN_1 = os.fsdecode(b"caf\xe9")


def test_a_link_to_a_file_that_is_yet_to_be_written_stays_a_link(tmp_path):
    link, target = tmp_path / "latest.csv", tmp_path / "today.csv"
    link.symlink_to(target)
    check_writable(link, inputs=[])
    assert (link.is_symlink(), target.exists()) == (True, False)
    invoke("table", "loop", "--out", link)
    assert "1RA" in target.read_text()


def test_the_reader_of_a_named_pipe_gets_the_file(tmp_path):
    os.mkfifo(pipe := tmp_path / "table.csv")
    with ThreadPoolExecutor() as pool:
        # It reads twice if it must, so that a writer that opens the pipe twice does not hang.
        texts = pool.submit(lambda: [text] if (text := pipe.read_text()) else [text, pipe.read_text()])
        assert invoke("table", "loop", "--out", pipe).exit_code == 0
    assert ["1RA" in each for each in texts.result()] == [True]


def test_no_saved_scenario_takes_the_name_of_another(tmp_path):
    paths = write_scenarios(tmp_path, [("a 3", "first"), ("a", "second"), ("A", "third")])
    assert [each.read_text() for each in paths] == ["first", "second", "third"]


@pytest.mark.parametrize("name", ["station.yaml", "out/runs.csv"])
def test_export_spares_what_the_campaign_needs(tmp_path, name):
    scenario = write(tmp_path, "at: 0, set: 1RA", station=bundled("station")["loop"].read_text(), duration=1)
    run_campaign(scenario, runs=1, jobs=1, out=tmp_path / "out")
    with pytest.raises(InputError, match="would be overwritten"):
        invoke("export", tmp_path / "out", "0", "--out", tmp_path / name)


@pytest.mark.long
def test_export_spares_a_lines_timetable(tmp_path):
    scenario = write_shuttle(tmp_path, duration=5, last_train="'6:59'", clock="'6:00'")
    run_campaign(scenario, runs=1, jobs=1, limit_s=1, out=tmp_path / "out")
    for name in ("line.yaml", "shuttle.csv"):
        with pytest.raises(InputError, match="would be overwritten"):
            invoke("export", tmp_path / "out", "0", "--out", tmp_path / name)


@pytest.mark.long
def test_a_campaign_on_a_file_whose_name_is_not_utf_8(tmp_path):
    scenario = write(tmp_path, "at: 0, set: 1RA", duration=1).rename(tmp_path / f"{LATIN_1}.yaml")
    invoke("campaign", scenario, "--runs", 1, "--jobs", 1, "--out", tmp_path / "out", "--json")
    assert r"campaign on caf\udce9" in (tmp_path / "out" / "report.html").read_text()
    invoke("export", tmp_path / "out", "0", "--out", tmp_path / "again.yaml")
    assert load_scenario(tmp_path / "again.yaml").steps
    assert r"campaign on caf\udce9" in invoke("export", tmp_path / "out", "0").stdout


@pytest.mark.long
def test_the_delays_of_a_file_whose_name_is_not_utf_8(tmp_path):
    scenario = write_shuttle(tmp_path).rename(tmp_path / f"{LATIN_1}.yaml")
    invoke("delays", scenario, "--arch", "1oo1", "--jobs", 1, "--out", tmp_path / "delays.html", "--json")
    assert r"faults in caf\udce9" in (tmp_path / "delays.html").read_text()
