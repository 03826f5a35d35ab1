"""The report and the recorder's listing of a line."""

import csv
import json
import re
from dataclasses import asdict

import pytest

from interlock import InputError
from interlock_ui.report.run import recorder_listing, report_html, summarise_run, write_report
from scenarios import load_scenario, open_journal, run_virtual
from scenarios.line.studies.delays import compare_delays
from tests.helpers import invoke
from tests.interlock_ui.run_report.journals import raw_lines, rewritten, section, table, words
from tests.scenarios.journal.line_run import record
from tests.scenarios.line.lines import load

ODD = "<b>站"
LINE = f"""
format: 1
stations: {{A: loop, "{ODD}": {{file: loop, architecture: 2oo2}}}}
sections: [{{from: A, to: "{ODD}", metres: 1200, blocks: 1}}]
"""
TIMETABLE = f"train,class,station,arrive,depart,track\n=T1,express,A,,24:00,AT\n=T1,express,{ODD},,24:04,AT"
STEPS = f"""
at: "23:59", station: A, fault: crash, channel: C
at: "24:01", station: "{ODD}", fault: crash, channel: B
at: "24:02", section: "A-{ODD}", fault: drop, for: 1, rate: 0.01
at: "24:05", station: "{ODD}", repair: B
at: "24:05", station: "{ODD}", reset: system
"""


@pytest.fixture(scope="module")
def night(tmp_path_factory):
    """From 23:57. The train's last station stops for four minutes before it comes, and a masked fault is no matter."""
    path = tmp_path_factory.mktemp("night") / "run.jsonl"
    keys = {"architecture": "2oo3", "mode": "automatic", "clock": '"23:57"', "cycle_ms": 1000}
    result = record(load(STEPS, line=LINE, timetable=TIMETABLE, **keys), path)
    return open_journal(path), result


def cli(*arguments):
    done = invoke(*arguments)
    assert done.exit_code == 0
    return done.stdout


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def minutes(seconds):
    return f"{seconds // 60}:{seconds % 60:02}"


def test_the_summary_is_that_of_the_run_which_ended_with_its_last_train(night):
    journal, result = night
    summary = summarise_run(journal)
    assert (summary.verdict, summary.missing, summary.system) == ("passed", [], "A degraded")
    assert (summary.line, summary.failovers) == (result.line, result.failovers)
    assert summarise_run(journal.station("A")) == summary
    assert summary.to_json()["line"] == asdict(result.line)


def test_the_page_has_the_delay_and_charges_it_to_the_fault_that_stopped_a_station(night):
    journal, result = night
    page, delay = report_html(journal), minutes(result.line.delay_s)
    assert result.line.delay_s > 60
    train, total = table(page, "delays")
    assert (train[:4], train[5], total[:2]) == (["=T1", "express", f"A to {ODD}", "24:04:00"], delay, ["In all", delay])
    assert [row[1:4] for row in table(page, "failovers")[:2]] == [
        ["23:59:00.0", "crash: A, channel C", "time-out"],
        ["24:01:00.0", f"crash: {ODD}, channel B", "time-out"],
    ]
    masked, stop, frames = table(page, "costs")
    assert masked[3:] == ["none, since the other channels kept the outputs on", "0:00"]
    late_before = max(result.line.trains[0].calls[0].depart - 24 * 3600, 0)
    lost = minutes(result.line.delay_s - late_before)
    assert (stop[2][:7], stop[4], frames[2:]) == ("24:05:0", lost, ["24:02:01.0", "none", "0:00"])
    assert "station in safe stop" in re.search(r'id="time-distance".*?</figure>', page, re.DOTALL)[0]
    assert ODD not in page
    assert f"24:01:02.0indication{ODD}system safe-stop0→1" in words(section(page, "F2"))
    assert "unit 1: running" in section(page, "F3")


def test_a_station_has_its_own_chart_and_marks(night):
    page = report_html(night[0].station("A"), from_s="23:58", to_s="0:03")
    assert re.findall(r"<h2>Timing chart of (.*)</h2>", page) == ["A (2oo3)"]
    chart = re.search(r'id="chart-1".*?</figure>', page, re.DOTALL)[0]
    assert "channel C: cut-out from 23:59:02<" in chart
    assert re.findall(r"<title>[\d:]+: (F\d)<", chart) == ["F1"]
    assert "safe-stop" not in chart
    assert "cover only 23:58:00 to 24:03:00" in words(page)


def test_the_exports_keep_the_stations_apart(night, tmp_path):
    write_report(night[0], vcd=tmp_path / "a.vcd", csv=tmp_path / "a.csv", from_s="24:00")
    scopes, names, waves, now = [], {}, {}, 0
    for line in map(str.split, (tmp_path / "a.vcd").read_text().partition("$timescale")[2].splitlines()):
        if line[0] in ("$scope", "$upscope"):
            scopes = [*scopes, line[2]] if line[0] == "$scope" else scopes[:-1]
        elif line[0] == "$var":
            names[line[3]] = ".".join([*scopes, line[4]])
        elif line[0][0] == "#":
            now = int(line[0][1:]) // 1000
        elif line[0][0] in "01s" and (name := names.get(line[1] if line[0][0] == "s" else line[0][1:])):
            waves.setdefault(name, []).append((now, line[0][1:] if line[0][0] == "s" else line[0][0]))
    odd = "<b>%E7%AB%99"
    assert waves["line.A.field.system"] == [(180, "degraded")]
    assert waves["line.A.vote.quorum"] == [(180, "A+B")]
    assert waves[f"line.{odd}.field.system"][:3] == [(180, "normal"), (242, "safe-stop"), (480, "starting")]
    # The train occupies each track once, and its own relay follows.
    for place, track, logic in (("A", "E1T", "relays.B.E1T"), (f"A-{odd}", "1T", f"units.1.relays.agreed.A-{odd}/1T")):
        occupied = next(t for t, state in waves[f"line.{place}.field.track.{track}"] if state == "occupied")
        assert [state for _, state in waves[f"line.{place}.{logic}.TR"]] == ["1", "0", "1"]
        assert waves[f"line.{place}.{logic}.TR"][1][0] - occupied in (0, 1)
    stops = [
        (row["t"], row["time"], row["subject"]) for row in rows_of(tmp_path / "a.csv") if row["state"] == "safe-stop"
    ]
    assert stops == [("242.0", "24:01:02.0", f"system {ODD}")]


def test_the_listing_is_the_same_as_text_csv_and_json(night, tmp_path):
    options = "recorder", night[0].paths[0], "--station", ODD, "--kind", "indication", "--from", "0:01", "--to", 242
    text = cli(*options).partition("\n\n")[2].splitlines()[1:]
    data = json.loads(cli(*options, "--csv", tmp_path / "a.csv", "--json"))
    changes = [["24:01:02.0", each["kind"], each["station"], each["item"], each["change"]] for each in data["changes"]]
    assert ["24:01:02.0", "indication", ODD, "system safe-stop", "0→1"] in changes
    assert [re.split(" {2,}", each)[:5] for each in text] == changes
    assert [list(row.values())[1:6] for row in rows_of(tmp_path / "a.csv")] == changes


def test_a_later_part_lists_the_same_changes_and_says_what_it_lacks(night, tmp_path):
    head, line, circuit, *body = raw_lines(night[0])
    checkpoint = {"type": "checkpoint", "t": 260, "scene": night[0].scene_at(260).to_json()}
    later = rewritten(tmp_path, [head | {"part": 2}, line, circuit, checkpoint, *(it for it in body if it["t"] > 260)])
    begins = later.start + 1
    assert list(recorder_listing(later, from_s=begins)) == list(recorder_listing(night[0], from_s=begins)) != []
    assert "What came before it is missing" in cli("recorder", later.paths[0])
    assert "INCOMPLETE" in report_html(later)


def test_a_journal_cut_short_gives_the_least_delay(night, tmp_path):
    lines = [each for each in raw_lines(night[0]) if each.get("t", 0) <= 120]
    summary = summarise_run(rewritten(tmp_path, lines))
    assert (summary.verdict, summary.delay_words[:22]) == ("incomplete", "Delay in all: at least")
    assert not [each for each in summary.missing if "has no figures" in each or "The scenario lasts" in each]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"from_s": "7:05"}, "7:05 is after the end. The journal runs from 23:57:00 to 24:"),
        ({"to_s": "23:00"}, "23:00 is before the beginning"),
        ({"from_s": "24:61"}, "or a time of day such as 7:05:30, and got '24:61'"),
    ],
)
def test_a_time_of_day_outside_the_run_is_refused(night, keys, message):
    with pytest.raises(InputError, match=message):
        recorder_listing(night[0], **keys)


@pytest.mark.long
def test_the_accident_can_be_followed_in_the_listing_and_on_the_page(tmp_path):
    run_virtual(load_scenario("run-through"), journal=tmp_path / "run.jsonl")
    text = cli("recorder", tmp_path / "run.jsonl", "--from", "21:10", "--station", "Dadu-South")
    page = words(section(report_html(open_journal(tmp_path / "run.jsonl")), "H1").replace("<td", " <td"))
    story = [
        "points 13 reverse",
        "21:10:30.0 manual control Dadu-South set route 2R 0→1",
        "signal 2R caution 0→1",
        "track EBT occupied 0→1",
        "ats 1039 braking 0→1 it passed signal Dadu-South/1R at stop",
        "train 1039 stopped 0→1",
        "21:12:30.0 remark Dadu-South step tell train 1039 to go on",
        "track 13T occupied 0→1",
        "hazard derailment: train 1039 is on points Dadu-South/13, which lie against it",
    ]
    for told in (" ".join(text.split()), page.partition("Recorder,")[2]):
        assert re.search(".*".join(map(re.escape, story)), told)
        assert "Dadu-South signal 1R" not in told


@pytest.mark.long
def test_the_estimate_from_one_run_is_near_the_cost_that_a_run_without_the_fault_shows(tmp_path):
    run_virtual(load_scenario("line-failure", architecture="2oo2"), journal=tmp_path / "run.jsonl")
    true = compare_delays("line-failure", architectures=["2oo2"], jobs=1).architectures["2oo2"].total.cost
    whole, seconds = table(report_html(open_journal(tmp_path / "run.jsonl")), "costs")[0][-1].split(":")
    assert true.seconds > 600
    assert 60 * int(whole) + int(seconds) == pytest.approx(true.seconds, abs=60)
