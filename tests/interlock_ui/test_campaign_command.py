import json
import signal
import subprocess

import psutil
import pytest

from interlock_ui.report.campaign.words import share_words
from tests.helpers import interlock, write
from tests.scenarios.live.tools import started


def test_a_campaign_that_finds_danger_exits_0_and_leaves_a_report_and_runs_that_replay(tmp_path):
    scenario = write(tmp_path, "at: 0, set: 1RA", duration=2, cycle_ms=500).rename(tmp_path / "=<b>.yaml")
    options = ["--kind", "output-stuck", "--arch", "1oo1", "--arch", "type-i", "--runs", 20, "--out", tmp_path / "out"]
    done = interlock("campaign", scenario, *options, "--json")
    assert done.returncode == 0
    found = json.loads(done.stdout)["architectures"]
    assert (found["1oo1"]["outcomes"]["dangerous"] > 0, found["2oo3"]["outcomes"]["dangerous"]) == (True, 0)
    page = (tmp_path / "out" / "report.html").read_text()
    assert (page.count("<svg"), "=&lt;b&gt;" in page, "<b>" in page) == (3, True, False)
    assert ",'=<b>," in (tmp_path / "out" / "runs.csv").read_text()
    run = found["1oo1"]["dangerous_runs"][0]["id"]
    assert interlock("export", tmp_path / "out", run, "--out", tmp_path / "replay.yaml").returncode == 0
    assert interlock("run", tmp_path / "replay.yaml", "--virtual").returncode == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--kind", "crsh"], "Did you mean 'crash'?"),
        (["--class", "link=lots"], "has no number for its weight"),
        (["--common-cause", "--arch", "coded"], "needs two channels"),
        (["--runs", "0"], "out of range"),
    ],
)
def test_options_that_cannot_be_used(options, message):
    done = interlock("campaign", *options)
    assert (done.returncode, message in done.stderr, "Traceback" in done.stderr) == (2, True, False)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_however_a_campaign_ends_no_worker_is_left(tmp_path, how):
    scenario = write(tmp_path, "at: 0, set: 1RA", duration=2, cycle_ms=500)
    with started("campaign", scenario, "--runs", 1_000_000, "--jobs", 2, "--out", tmp_path) as process:
        while not ((tmp_path / "runs.csv").exists() and (tmp_path / "runs.csv").stat().st_size):
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.05)
        workers = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(how)
        # The pipe stays open for as long as any of them lives.
        errors = process.communicate(timeout=60)[1]
    assert len(workers) >= 2
    assert how == signal.SIGKILL or (process.returncode, errors.strip()) == (130, "")


@pytest.mark.parametrize(
    ("count", "low", "high", "words"),
    [
        (0, 0, 0.000369, "below 0.037%"),
        (10_000, 0.999631, 1, "above 99.963%"),
        (9_999, 0.99944, 0.9999975, "99.990% (99.944 to 99.99975%)"),
    ],
)
def test_a_share_is_never_rounded_to_none_or_to_all(count, low, high, words):
    assert share_words({"count": count, "of": 10_000, "share": count / 10_000, "low": low, "high": high}) == words
