"""The verdict and the failover figures."""

import pytest

from interlock_ui.report.run import report_html, summarise_run
from scenarios import open_journal
from tests.interlock_ui.run_report.journals import raw_lines, recorded, rewritten, table, words

FAULTS = {
    "2oo3": "at: 1, fault: crash, channel: C\nat: 2, fault: hang, channel: A\nat: 4, reset: system",
    "2oo2": "at: 1, fault: power-cut, for: 1\nat: 5, fault: bit-flip, channel: A, relay: 21.WLR",
    "2x2oo2": "at: 1, fault: stuck-bit, channel: A, relay: 1RA.HR, value: 0\nat: 3, set: 1RA\nat: 6, fault: drop",
}


@pytest.mark.parametrize("architecture", FAULTS)
def test_the_figures_are_those_of_the_run(tmp_path, architecture):
    journal, result = recorded(tmp_path, FAULTS[architecture], architecture=architecture, duration=7, cycle_ms=70)
    ran, reported = result.to_json(), summarise_run(journal).to_json()
    assert len(ran["failovers"]) == 2
    assert all(reported[key] == ran[key] for key in ("passed", "failovers", "hazards", "failures", "checks"))


def test_the_page_gives_each_figure_in_its_column(failover):
    # A crash takes three silent cycles to find. The last fault stops the station from 50 s to the end, at 160 s.
    assert table(report_html(failover), "failovers") == [
        ["F1", "20.0", "bit-flip: channel B, relay 21.WLR", "comparison", "0", "0", "–", "0"],
        ["F2", "40.0", "crash: channel C", "time-out", "200", "200", "–", "0"],
        ["F3", "50.0", "stuck-bit: channel A, relay 1RB.HR = 1", "comparison", "0", "–", "0", "≥ 110,000"],
    ]


def test_findings_fail_a_run_even_outside_the_period_or_in_a_journal_cut_short(tmp_path):
    steps = "at: 1, fault: stuck-bit, channel: A, relay: 1RA.HR, value: 1\nat: 4, expect: {signal 1R: stop}"
    journal, result = recorded(tmp_path, f"{steps}\nat: 1, occupy: AT", duration=6)
    page = report_html(journal)
    assert table(page, "failures") == [["X1", "4.0", "signal 1R", "stop", "caution", "7"]]
    assert [row[2:] for row in table(page, "hazards")] == [[each.kind, each.message] for each in result.hazards]
    assert '<section id="H1">' in page
    later = words(report_html(journal, from_s=5))
    assert "FAILED: 0 of 1 expectation held" in later
    assert "Not listed: 1 failed expectation outside 5 to 6 s." in later
    assert summarise_run(rewritten(tmp_path, raw_lines(journal)[:-1])).verdict == "failed"


@pytest.mark.parametrize(
    ("end", "said"),
    [
        ([], "cut short at 40 s"),
        ([{"type": "end", "t": 40, "how": "interrupted"}], "interrupted at 40 s"),
        ([{"type": "end", "t": 40, "how": "failed", "why": "no broker"}], "broke off at 40 s: no broker"),
    ],
)
def test_a_run_without_its_end_has_not_passed(tmp_path, failover, end, said):
    journal = rewritten(tmp_path, [line for line in raw_lines(failover) if line.get("t", 0) <= 40] + end)
    summary, page = summarise_run(journal), report_html(journal, from_s=40)
    assert (summary.verdict, summary.passed, summary.checks) == ("incomplete", False, None)
    assert said in words(page)
    assert "The scenario lasts 160 s, and nothing after 40 s is known." in summary.missing
    assert "PASSED" not in page
    assert table(page, "failovers")[0][:5] == ["F2", "40.0", "crash: channel C", "not detected so far", "–"]


def test_a_fault_on_the_last_line_is_not_lost(tmp_path, failover):
    lines = raw_lines(failover)
    last = lines.index({"type": "fault", "t": 40, "message": "crash: channel C"})
    summary = summarise_run(rewritten(tmp_path, lines[: last + 1]))
    assert "The fault at 40 s (crash: channel C) has no figures." in summary.missing


@pytest.mark.parametrize(("aspect", "verdict"), [("stop", "incomplete"), ("clear", "failed")])
def test_a_later_part_has_not_passed_and_knows_of_earlier_findings(tmp_path, aspect, verdict):
    steps = [f"at: 0, expect: {{signal 1R: {aspect}}}"]
    steps += [f"at: {t / 10}, {'clear' if t % 2 else 'occupy'}: AT" for t in range(100)]
    station = "name,signal_control,approach_locking\n1R,AT,((5))\n"
    journal, _ = recorded(tmp_path, steps, station=station, duration=10, part_mb=0.01)
    summary = summarise_run(open_journal(journal.paths[1]))
    assert (summary.verdict, summary.failures, summary.failure_count) == (verdict, [], verdict == "failed")
    assert "What came before it is missing" in " ".join(summary.missing)
