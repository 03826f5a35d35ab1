"""The panel on a line: its overview, each station's own page, and where their steps go."""

import json
import re
from contextlib import contextmanager
from dataclasses import replace

import psutil
import pytest
from playwright.sync_api import expect

from interlock_ui.diagram import Overview
from interlock_ui.panel.opening import opened
from interlock_ui.panel.server import serving
from interlock_ui.panel.sources import Replay
from scenarios import load_scenario, open_journal, run_virtual
from scenarios.files.commands import VERBS
from scenarios.files.orders import ROAD_VERBS, TRAIN_VERBS
from scenarios.journal.line.recorder import LineRecorder
from scenarios.journal.recording import Recording
from scenarios.line.block.loop import LINK_FAULTS
from scenarios.line.catalogue import CONTROL_FAULTS
from scenarios.line.control import steps as control
from scenarios.line.files.steps import LineStepReader
from scenarios.live.sender import Answer
from scenarios.virtual.line_world import LineWorld
from tests.interlock_ui.panel.test_browser import button, part, shows
from tests.interlock_ui.panel.tools import SLOWEST, Client, filled_in
from tests.scenarios.journal.line_run import busy, record
from tests.scenarios.line.lines import first, load, pair
from tests.scenarios.live.tools import PATIENCE_S, ends, started

LINE = pair("crossings: {Lane: {at: 1800}}", stations=("loop", "crossing-loop"))


class Standing:
    """A line that moves only when it is given a step, or the test says so."""

    def __init__(self, scenario, recording, panel):
        self.address, self.client, self.given = panel.address, Client(panel.address), []
        self._reader = LineStepReader(scenario, 0)
        self._world = LineWorld(scenario, recorder=LineRecorder(scenario, recording.hear, every_cycle=True))
        self.states = self._world.field.timeline.states

    def run(self, cycles):
        for _ in range(cycles):
            self._world.step()

    async def send(self, text):
        step = self._reader.read_one(text)
        self.given.append(step.text)
        self._world.field.give(step)
        self.run(4)
        return Answer(step.text, True, "", self._world.field.timeline.t)

    def post(self, step, station=""):
        status, text, _ = self.client.request("POST", f"/api/step?station={station}", step)
        assert status == 200, (step, text)


@contextmanager
def standing(line=LINE):
    scenario = replace(load("at: 0, repair: setter", line=line, duration=9000), path=None, steps=())
    recording = Recording(scenario, "virtual", watched=True)
    with opened(recording, SLOWEST, 0) as panel:
        it = Standing(scenario, recording, panel)
        panel.source.send = it.send
        it.run(1)
        yield it


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    path = tmp_path_factory.mktemp("line") / "run.jsonl"
    return record(busy(), path), open_journal(path)


@pytest.fixture
def patient(page):
    page.set_default_timeout(PATIENCE_S * 1000)
    expect.set_options(timeout=PATIENCE_S * 1000)
    return page


class AtStation:
    def __init__(self, client, name):
        self._client, self._name = client, name

    def get(self, what, **query):
        return self._client.get(what, station=self._name, **query)


@pytest.mark.parametrize("station", ["", "B"])
def test_every_form_can_be_given(station):
    with standing() as line:
        line.post("train: T0, enter: A/west")
        client = AtStation(line.client, station)
        steps, faults = client.get("setup")["forms"].values()
        names = {form["name"] for form in (*steps, *faults)}
        assert names >= {*control.VERBS, *TRAIN_VERBS, *ROAD_VERBS, "insert-key", "remove-key", "ctc-link"}
        assert names >= ({*VERBS} - {"lever", "release", "restore"} if station else {*LINK_FAULTS, *CONTROL_FAULTS})
        for number, form in enumerate([*steps, *faults], 1):
            step = json.loads(filled_in(form, client, number))
            line.post(json.dumps(step | {"relay": "1R.HR"} if "unit" in step and "relay" in step else step), station)


def test_a_stations_steps_go_to_that_station():
    with standing() as line:
        for step in ("set 1RA", "train: T1, enter: east", "crossing: High-Street, to: closed", "set: A/2L"):
            line.post(step, "B")
        assert [line.states[f"route {each}"] for each in ("A/1RA", "B/1RA", "A/2L")] == ["free", "locked", "locked"]
        assert (line.states["track B/E2T"], line.states["crossing B/High-Street"]) == ("occupied", "warning")
        entries = [line.client.get("view", station="B", kind="end", name=name)["detail"] for name in ("west", "east")]
        assert [[each["words"] for each in end["steps"]] for end in entries] == [["Put the key in"], ["Send a train"]]
        assert entries[0]["facts"] == ["it leads to A-B", "its direction is towards B"]
        assert line.client.request("GET", "/api/setup?station=C")[0] == 422


@pytest.mark.parametrize(
    ("kind", "name", "words", "subject", "state", "then"),
    [
        ("section", "A-B", "Put B's key in", "block A-B", "keyed", "Take B's key out"),
        ("section", "A-B", "Use the axle counter", "detection A-B", "axle-counter", "Use the track circuit"),
        ("track", "A-B/2AT", "Shunt", "track A-B/2AT", "occupied", "Lift the shunt"),
        ("crossing", "Lane", "Close by hand", "crossing Lane", "warning", "Automatic"),
        ("crossing", "Lane", "Put an obstacle on", "signal A-B/2R", "stop", "Take the obstacle off"),
        ("crossing", "B/High-Street", "Close by hand", "crossing B/High-Street", "warning", "Automatic"),
        ("station", "B", "Ask to give control back", "hand-back B", "asked", "Consent, as dispatcher"),
    ],
)
def test_what_is_clicked_on_the_overview_offers_its_own_steps(kind, name, words, subject, state, then):
    with standing() as line:

        def press(words):
            steps = line.client.get("view", kind=kind, name=name)["detail"]["steps"]
            line.post(json.dumps(next(each["step"] for each in steps if each["words"] == words)))

        assert line.states[subject] != state
        press(words)
        assert line.states[subject] == state
        press(then)


def test_a_block_signal_says_why_it_is_at_stop_and_what_was_done_is_a_scenario(tmp_path):
    with standing("valley") as line:
        line.post("occupy: Birch-Cedar/3BT")
        line.post("set 1RB", "Cedar")
        detail = line.client.get("view", kind="signal", name="Birch-Cedar/3R")["detail"]
        assert (detail["why"], detail["viewer"]) == (["its block is occupied"], "Birch-Cedar/3")
        assert (detail["relay"]["name"], detail["relay"]["up"]) == ("Birch-Cedar/3R.HR", False)
        (tmp_path / "again.yaml").write_text(line.client.get("scenario")["text"], encoding="utf-8")
    result = run_virtual(load_scenario(tmp_path / "again.yaml"))
    assert {each.subject: each.state for each in result.events} == line.states


@pytest.mark.parametrize(
    ("steps", "station", "signal", "why"),
    [
        (["occupy: A-B/2AT", "set: B/2L"], "B", "2L", "route 2L: the direction beyond west is not agreed"),
        (["obstacle: B/High-Street, to: on", "set: B/4R"], "B", "4R", "an obstacle is on crossing High-Street"),
        (["occupy: B/AT", "set: B/4R"], "B", "4R", "crossing High-Street"),
        ([], "", "A-B/2L", "the direction is against it"),
        (["insert-key: A/east"], "", "A-B/2R", "a key is in"),
        (["section: A-B, fault: drop"], "", "A-B/2R", "frames are missing"),
        (["fault: power-cut, unit: A-B/2"], "", "A-B/2R", "its unit is stopped"),
    ],
)
def test_a_signal_that_the_block_or_a_crossing_holds_says_so(steps, station, signal, why):
    with standing() as line:
        for step in steps:
            line.post(step)
        line.run(20)  # three turns of the loop, and half of a crossing's 20 s
        detail = line.client.get("view", station=station, kind="signal", name=signal)["detail"]
        assert (detail["state"], [why in each for each in detail["why"]]) == ("stop", [True])


def test_a_late_train_has_no_delay_until_it_has_finished(run):
    """It is due out of A at 150 s."""
    result, journal = run
    with serving(Replay(journal)) as address:
        client = Client(address)
        during, after = (client.get("view", t=t, trains="")["trains"] for t in (240, journal.stop))
        at_a = client.get("view", t=240, station="A", kind="train", name="T1")["detail"]
        trouble = client.get("view", t=48)["system"]["reason"]
    assert (during["rows"][0]["late_s"], "90 s late" in at_a["facts"]) == (90, True)
    assert during["timetable"] == {"trains": 1, "finished": 0, "delay_s": 0}
    assert after["timetable"] == {"trains": 1, "finished": 1, "delay_s": result.line.delay_s}
    assert trouble == "B: degraded, B: no link, unit A-B/3 is stopped"


def test_the_overview_marks_states_and_a_late_train(run):
    """The train is due out of A at 150 s, and is held there for two minutes more."""
    result, journal = run
    overview = Overview(journal.line)
    marks = overview.marks(journal.scene_at(240))
    assert [marks["classes"][f"station {name}"] for name in "AB"] == [
        "is-normal is-automatic",
        "is-degraded is-automatic",
    ]
    assert (marks["classes"]["train T1"], ">T1 +1<" in marks["overlay"]) == ("is-stopped is-late", True)
    pieces = journal.plan.layout.pieces
    red = [pieces[int(key[6:])].track for key, it in marks["classes"].items() if key[:5] == "piece" and "occ" in it]
    assert red == ["A/AT"]
    marks = overview.marks(journal.scene_at(first(result, "crossing Lane", "closed")))
    # The barriers are down 20 s after the warning at 911 m. By then the train is at 1,467 m, wholly in block 2.
    shown = [marks["classes"][each].split()[0] for each in ("crossing Lane", "signal A-B/1R", "signal A-B/2R")]
    assert shown == ["is-closed", "is-caution", "is-stop"]


@pytest.mark.long
def test_a_line_is_worked_by_clicking(patient):
    page = patient
    with standing(LINE.replace("B", "<b>")) as line:
        page.goto(line.address)
        shows(page, channels="<b>", pane_trains="No train is on the line.")
        part(page, "section", "A-<b>").click()
        button(page, "Put A's key in").click()
        shows(page, diagram="left key in")
        page.get_by_role("tab", name="Faults").click()
        page.get_by_label("Fault", exact=True).select_option("power-cut")
        button(page, "Inject").click()
        shows(page, at_work="power-cut: unit A-<b>/1")
        button(page, "Open station <b>").click()
        shows(page, station="<b>", mode="local")
        part(page, "signal", "1R").click()
        part(page, "signal", "4R").click()
        expect(part(page, "signal", "1R")).to_have_class(re.compile("is-caution"))
        part(page, "crossing", "High-Street").locator("text").click()
        button(page, "Close by hand").click()
        shows(page, diagram="warning", pane_detail="closed by hand")
        assert (line.states["signal <b>/1R"], line.states["signal A/1R"]) == ("caution", "stop")
        page.locator("#whole-line").click()
        expect(page.locator("#diagram .piece.is-locked").first).to_be_attached()


def test_a_replay_keeps_its_moment_from_the_line_to_a_station_and_back(patient, run):
    page = patient
    with serving(Replay(run[1])) as address:
        page.goto(address)
        page.locator("#goto").fill("7:04")
        page.keyboard.press("Enter")
        shows(page, time_of_day="07:04:00", pane_trains="1 min 30 s", system="degraded", at_work="B: crash: channel B")
        part(page, "station", "A").locator("text").dblclick()
        shows(page, station="A", clock="240.0 s", system="normal", diagram="T1", history="arrives at A")
        page.locator("#places").select_option("B")
        shows(page, station="B", clock="240.0 s", channel_B="cut-out")
        expect(page.locator("#diagram .train")).to_have_count(0)
        page.go_back()
        shows(page, station="A", clock="240.0 s")


@pytest.mark.long
def test_a_live_line_is_worked_from_the_panel_and_saved(patient, tmp_path):
    page = patient
    (file := tmp_path / "line.yaml").write_text(LINE, encoding="utf-8")
    with started("up", file, "--arch", "2oo2", "--cycle-ms", 500, "--json") as up:
        said = json.loads(up.stdout.readline())
        channel = psutil.Process(said["pids"]["B/A"])
        page.goto(said["panel"])
        shows(page, phase="● LIVE", system="normal")
        part(page, "track", "A-B/3BT").click()
        button(page, "Shunt").click()
        part(page, "signal", "A-B/3R").click()
        shows(page, why="its block is occupied")
        button(page, "Open station B").click()
        part(page, "signal", "2L").click()
        part(page, "end", "west").click()
        shows(page, why="the direction beyond west is not agreed")
        part(page, "end", "west").click()
        button(page, "Put the key in").click()
        shows(page, answer="put in key west: route 2L is not free")
        button(page, "Kill channel A").click()
        shows(page, system="safe-stop")
        assert ends(channel)
        page.locator("#whole-line").click()
        shows(page, alarm="B: safe-stop", at_work="B: crash: channel A")
        with page.expect_download() as saving:
            button(page, "Save as scenario").click()
        saving.value.save_as(tmp_path / "saved.yaml")
    states = {each.subject: each.state for each in run_virtual(load_scenario(tmp_path / "saved.yaml")).events}
    assert [states[each] for each in ("system A", "system B", "track A-B/3BT")] == ["normal", "safe-stop", "occupied"]
