"""What a slow or stalled host does to a run, and what the run then says."""

import json
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest

from interlock_ui.report.run import report_html, summarise_run
from scenarios import load_scenario, open_journal, run_live, run_virtual
from scenarios.result import result_from_json
from tests.helpers import interlock, long, notices, states, write
from tests.scenarios.live.line.tools import write_line
from tests.scenarios.live.tools import same

LOST = "This host could not keep the pace"


def stalled(scenario, victim, seconds, *, at="fault", **options):
    """The victim stands still for so long, or with no `seconds` for good, from the first entry of that kind or state.

    The field waits for the launcher at each crash, so a stall that begins there begins between two cycles.
    """
    pids, ended = {}, []

    def wake():
        if seconds:
            time.sleep(seconds)  # the stall itself, and no wait for anything
            os.kill(pids[victim], signal.SIGCONT)

    with ThreadPoolExecutor(1) as thread:

        def stall(entry):
            if at in (getattr(entry, "kind", ""), getattr(entry, "state", "")) and not ended:
                os.kill(pids[victim], signal.SIGSTOP)
                ended.append(thread.submit(wake))

        result = run_live(scenario, listener=stall, on_start=lambda _, its: pids.update(its), **options)
        assert ended[0].done(), "the run was over before the stall"
    return result


@pytest.mark.parametrize(
    ("victim", "seconds", "at"), [("B", 3.5, "fault"), long("broker", 7, "fault"), long("field", 13, "locked")]
)
def test_at_full_speed_a_stalled_process_changes_nothing(tmp_path, victim, seconds, at):
    steps = "at: 0, set: 1RA \n at: 1, fault: crash, channel: D"
    scenario = load_scenario(write(tmp_path, steps, architecture="2x2oo2", duration=2))
    same(stalled(scenario, victim, seconds, at=at), run_virtual(scenario))


@pytest.mark.long
@pytest.mark.parametrize("victim", ["A/B", "setter"])
def test_nor_does_it_on_a_line(tmp_path, victim):
    steps = "at: 5, fault: crash, channel: B/A"
    scenario = load_scenario(write_line(tmp_path, steps, ("2oo2", "1oo1"), duration=20))
    same(stalled(scenario, victim, 3.5), run_virtual(scenario))


@pytest.mark.long
def test_a_channel_that_never_wakes_is_named_and_costs_no_other(tmp_path):
    path = write(tmp_path, "at: 1, fault: broker-crash, network: R", architecture="2oo3", duration=3, networks=2)
    result = stalled(load_scenario(path), "B", None)
    assert notices(result, "process") == ["channel B did not answer within 10 s of wall time"]
    assert states(result, "system") == ["normal", "degraded"]


def test_a_pace_that_no_host_can_keep_is_named_in_each_form_of_the_verdict(tmp_path):
    """A cycle gets 10 microseconds."""
    path = write(tmp_path, "at: 0, until: 5, expect: {system: normal}", architecture="2oo3", duration=5, cycle_ms=10)
    junit, journal = tmp_path / "junit.xml", tmp_path / "run.jsonl"
    done = interlock("run", path, "--speed", 1000, "--junit", junit, "--journal", journal)
    verdict = done.stdout.partition("\nStops\n")[2]
    assert done.returncode == 1
    assert all(words in verdict for words in ("charged to the host: channel", LOST, "a lower --speed", "--speed max"))
    assert LOST in ElementTree.parse(junit).find(".//*[@name='the host kept the pace']/failure").text
    assert open_journal(journal).end["timing"]["kept_pace"] is False
    assert LOST in report_html(open_journal(journal)).partition('id="verdict"')[2].partition("</div>")[0]

    *lines, end = journal.read_text().splitlines()
    end = json.loads(end)
    del end["timing"]["kept_pace"]
    journal.write_text("\n".join([*lines, json.dumps(end), ""]))
    older = summarise_run(open_journal(journal))
    assert (older.timing.kept_pace, "pace" in older.grounds) == (None, False)


@pytest.mark.long
def test_so_it_is_on_a_line(tmp_path):
    path = write_line(tmp_path, architectures=("2oo2", "2oo2"), duration=5, cycle_ms=10)
    result = result_from_json(json.loads(interlock("run", path, "--speed", 1000, "--json").stdout))
    assert result.timing.kept_pace is False
    assert {(stop.station, stop.cause) for stop in result.stops} == {("A", "host"), ("B", "host")}


@pytest.mark.long
def test_a_frame_that_is_late_only_for_a_peer_loses_the_pace(tmp_path):
    """The stall passes a peer's deadline at 30% of a cycle, and not the field's at 95%."""
    scenario = load_scenario(write(tmp_path, "at: 0, set: 1RA", architecture="2oo3", duration=2, cycle_ms=1000))
    result = stalled(scenario, "B", 3, at="locked", speed=0.5)
    assert (result.timing.kept_pace, result.timing.missed_deadlines) == (False, 1)


@pytest.mark.long
@pytest.mark.parametrize(
    "fault",
    ["crash, channel: B, for: 0.5", "hang, channel: B, for: 2", "broker-crash, for: 0.5", "power-cut, for: 0.5"],
)
def test_injected_faults_do_not_lose_the_pace(tmp_path, fault):
    scenario = load_scenario(write(tmp_path, f"at: 0.5, fault: {fault}", architecture="2oo3", duration=6, cycle_ms=500))
    result = run_live(scenario, speed=1)
    assert result.timing.kept_pace is True
    assert not any("pace" in words for words in notices(result, "process"))


@pytest.mark.long
@pytest.mark.parametrize(
    ("victim", "reason"), [("B", "channel B's process was killed by SIGKILL"), ("broker", "the broker is not")]
)
def test_a_stop_after_a_kill_from_outside_is_charged_to_the_host(tmp_path, victim, reason):
    pids = {}

    def kill_at_proceed(entry):
        if getattr(entry, "state", "") == "caution":
            os.kill(pids[victim], signal.SIGKILL)

    scenario = load_scenario(write(tmp_path, "at: 0, set: 1RA", architecture="2oo2", duration=3, cycle_ms=500))
    result = run_live(scenario, speed=1, listener=kill_at_proceed, on_start=lambda _, its: pids.update(its))
    assert [(stop.cause, reason in stop.reason) for stop in result.stops] == [("host", True)]
    assert result.timing.kept_pace is True


def test_the_verdict_charges_each_stop(tmp_path):
    steps = "at: 1, fault: crash, channel: B, for: 1 \n at: 3, reset: system \n at: 6, repair: A"
    verdict = interlock("run", write(tmp_path, steps, architecture="2oo2"), "--virtual").stdout.partition("\nStops\n")[
        2
    ]
    assert "1.2  charged to a fault: crash: channel B" in verdict
    assert "charged to a repair: repair channel A" in verdict


@pytest.mark.long
def test_a_route_setter_that_answers_late_loses_the_pace(tmp_path):
    scenario = load_scenario(write_line(tmp_path, "at: 3, fault: repeat, section: A-B", duration=10))
    assert stalled(scenario, "setter", 3, speed=1).timing.kept_pace is False
