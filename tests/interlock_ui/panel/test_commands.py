"""`run --panel`, `replay`, and the panel's options."""

import json
import socket

import pytest

from interlock import InputError
from interlock_ui.cli.main import app
from tests.helpers import SAMPLES, interlock, write
from tests.interlock_ui.panel.tools import Client
from tests.scenarios.live.tools import Output, started, until


def test_a_scenario_is_shown_as_it_plays_and_takes_no_steps(tmp_path):
    scenario = write(tmp_path, "at: 0, set: 1RA", duration=80000)
    with started("run", scenario, "--virtual", "--panel", "--json") as run:
        client = Client(Output(run.stderr).wait_for(r"Panel: (\S+)")[1])
        until(lambda: client.get("view")["states"].get("signal 1R") == "caution")
        assert client.get("setup")["forms"] is None
        assert client.request("POST", "/api/step", "cancel: 1RA")[0] == 409


def test_a_replay_says_that_its_journal_was_cut_short_and_where_it_is_damaged(tmp_path):
    lines = (SAMPLES / "journal-1.jsonl").read_text().splitlines(keepends=True)[:-2]
    lines[-2] = "damaged\n"
    (path := tmp_path / "cut.jsonl").write_text("".join(lines))
    with started("replay", path, "--json") as replay:
        said = json.loads(replay.stdout.readline())
        client = Client(said["panel"])
        assert "cut short" in said["notes"][0]
        assert client.get("setup")["notes"] == said["notes"]
        assert [client.get("view", t=t)["later"] for t in (3.9, 4)] == [4, None]
        status, text, _ = client.request("GET", "/api/view")
        assert (status, f"line {len(lines) - 1}: the journal is damaged" in text) == (422, True)


def test_a_port_in_use_is_reported_and_costs_no_journal(tmp_path):
    (journal := tmp_path / "run.jsonl").write_text("kept")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = interlock("up", "--port", taken.getsockname()[1], "--journal", journal, "--force")
    assert (done.returncode, "already in use" in done.stderr, "Traceback" in done.stderr) == (2, True, False)
    assert journal.read_text() == "kept"


@pytest.mark.parametrize("command", [["run"], ["up", "--no-panel"]])
def test_a_port_needs_a_panel(command):
    with pytest.raises(InputError, match="--port: is the panel's"):
        app([*command, "--port", "8000"])
