"""VCD and CSV, read back by other means than wrote them."""

import csv
import os
import shutil
import subprocess
from collections import defaultdict
from urllib.parse import unquote

import pytest

from interlock_ui.report.run import recorder_listing, write_report
from scenarios import load_scenario, open_journal, run_virtual
from tests.helpers import SAMPLES, invoke, write
from tests.interlock_ui.run_report.journals import ODD_NAMES, raw_lines, recorded, rewritten


def read_vcd(text):
    """By scopes and name, the value from each time at which it changed."""
    header, _, body = text.partition("$enddefinitions")
    names, scopes, waves, now = {}, [], defaultdict(dict), None
    for keyword, *rest in filter(None, map(str.split, header.split("$end"))):
        if keyword == "$scope":
            scopes.append(unquote(rest[1]))
        elif keyword == "$upscope":
            scopes.pop()
        elif keyword == "$var":
            names[rest[2]] = (*scopes, unquote(rest[3]))
    assert len(set(names.values())) == len(names)
    tokens = iter(body.split())
    for token in tokens:
        if token[0] == "#":
            now = int(token[1:])
        elif token[0] in "sb":
            waves[names[next(tokens)]][now] = unquote(token[1:]) if token[0] == "s" else int(token[1:], 2)
        elif token[0] != "$":
            waves[names[token[1:]]][now] = token[0]
    return waves


def through_gtkwave(path):
    if not shutil.which("vcd2fst"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("GTKWave is not installed")
    subprocess.run(["vcd2fst", path, f"{path}.fst"], check=True, capture_output=True)
    return subprocess.run(["fst2vcd", f"{path}.fst"], check=True, capture_output=True, encoding="utf-8").stdout


def waves_in(journal, first_ms, last_ms):
    """Straight from the journal's text."""
    lines, waves = raw_lines(journal), defaultdict(dict)
    for viewer in ("agreed", *lines[0]["channels"]):
        for relay in (*lines[2]["inputs"], *(each[0] for each in lines[2]["equations"])):
            waves["relays", viewer, relay][first_ms] = "0"
    for line in lines[3:]:
        ms = max(round(line["t"] * 1000), first_ms)
        if ms <= last_ms and line["type"] == "event":
            waves["field", *line["subject"].split(" ", 1)][ms] = line["state"]
        elif ms <= last_ms and line["type"] == "relays":
            for viewer in line["of"]:
                for relay in line["up"] + line["down"]:
                    waves["relays", viewer, relay][ms] = "1" if relay in line["up"] else "0"
    return waves


@pytest.mark.parametrize(("first", "last"), [(0, 160), (20, 40.2)])
def test_gtkwave_reads_every_state_and_relay_as_the_journal_has_it(tmp_path, failover, first, last):
    write_report(failover, vcd=tmp_path / "run.vcd", from_s=first, to_s=last)
    waves = read_vcd(through_gtkwave(tmp_path / "run.vcd"))
    own = {key: wave for key, wave in waves.items() if key[0] in ("field", "relays")}
    assert own == waves_in(failover, first * 1000, round(last * 1000))
    assert (waves["relays", "B", "21.WLR"][20_000], waves["vote", "verdict", "C"][40_000]) == ("1", "none")
    assert (waves["run", "faults"][20_000], waves["run", "faults"][40_000]) == (1, 2)


def test_odd_names_stay_distinct_in_a_waveform(tmp_path, odd):
    write_report(odd, vcd=tmp_path / "odd.vcd")
    assert " <b>=1+1.HR $end" in (tmp_path / "odd.vcd").read_text(encoding="ascii")
    waves = read_vcd(through_gtkwave(tmp_path / "odd.vcd"))
    assert [waves["field", "route", name][number * 1000] for number, name in enumerate(ODD_NAMES, 1)] == ["setting"] * 6


def test_names_and_states_with_spaces_are_one_word(tmp_path, failover):
    names = ["a b", "a_b", "a%20b", "a\u3000b", "a [0]", "a\\b", "x $end y"]
    events = [{"type": "event", "t": 1, "subject": f"train {name}", "state": name, "reason": ""} for name in names]
    opening = [line for line in raw_lines(failover) if line.get("t", 0) == 0]
    write_report(rewritten(tmp_path, opening + events), vcd=tmp_path / "run.vcd")
    waves = read_vcd(through_gtkwave(tmp_path / "run.vcd"))
    assert [waves["field", "train", name] for name in names] == [{0: "none", 1000: name} for name in names]


def test_a_channel_that_has_told_nothing_has_unknown_relays(tmp_path):
    journal, _ = recorded(tmp_path, "at: 0, fault: crash, channel: C, for: 2", architecture="2oo3", duration=5)
    write_report(journal, vcd=tmp_path / "run.vcd")
    waves = read_vcd((tmp_path / "run.vcd").read_text())
    assert [[*waves["relays", "C", relay].values()] for relay in ("AT.TR", "1RA.HR")] == [["x", "1"], ["x", "0"]]


def test_the_history_opens_in_a_spreadsheet_as_text(tmp_path, odd):
    lines = [*raw_lines(odd)[:-1], {"type": "alarm", "t": 9, "message": "=1+1"}]
    write_report(rewritten(tmp_path, lines), csv=tmp_path / "odd.csv", from_s=1)
    assert (tmp_path / "odd.csv").read_bytes().startswith(b"\xef\xbb\xbft,kind,subject,state,words\r\n")
    with (tmp_path / "odd.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))[1:]
    commands = [(float(row[0]), row[4]) for row in rows if row[1] == "command"]
    assert commands == [(number, f"set route {name}") for number, name in enumerate(ODD_NAMES, 1)]
    assert (rows[0][0], rows[-1][1:3]) == ("1.0", ["journal", "missing"])
    assert ["9.0", "alarm", "alarm", "", "'=1+1"] in rows
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row)


def test_the_recorder_takes_one_name_as_it_takes_a_list():
    journal = open_journal(SAMPLES / "journal-line-1.jsonl")
    listed = list(recorder_listing(journal, stations="A-B", kinds="indication"))
    assert {(each.station, each.kind) for each in listed} == {("A-B", "indication")}


def test_the_recorders_heading_does_not_work_the_terminal(tmp_path):
    scenario = write(tmp_path, "at: 0, set: 1RA", duration=1).rename(tmp_path / "\x1b[2J.yaml")
    run_virtual(load_scenario(scenario), journal=tmp_path / "run.jsonl")
    assert r"scenario \x1b[2J," in invoke("recorder", tmp_path / "run.jsonl").stdout
