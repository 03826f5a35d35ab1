"""What the page is told: why a signal is at stop, relays, channels, forms and the history."""

import json
from contextlib import contextmanager

import pytest

from interlock_ui.panel.server import serving
from interlock_ui.panel.sources import Replay
from scenarios import open_journal, run_virtual
from scenarios.faults.catalogue import CATALOGUE
from scenarios.files.commands import VERBS
from scenarios.files.orders import TRAIN_VERBS
from scenarios.journal.recording import Recording
from tests.helpers import load
from tests.interlock_ui.panel.tools import Client, filled_in, standing


@contextmanager
def replaying(path):
    with serving(Replay(open_journal(path))) as address:
        yield Client(address)


def contacts(part):
    parts = part.get("series") or part.get("parallel")
    return [contact for each in parts for contact in contacts(each)] if parts else [part]


@pytest.mark.parametrize(
    ("steps", "why"),
    [
        ([], ["no route is set"]),
        (["set: 1RA"], []),
        (["set: 1RA", "cancel: 1RA"], ["no route is set"]),
        (["set: 1RA", "occupy: AT"], ["route 1RA: track AT is occupied"]),
        (["set: 1RB"], ["route 1RB: points 21 are not detected reverse"]),
        (["occupy: W1T", "set: 1RA", "cancel: 1RA"], ["the route was cancelled", "its release time is running"]),
        (["occupy: 21T", "set: 1RB"], ["21T is occupied", "not detected reverse", "points 21 cannot move: track 21T"]),
        (
            ["set: 1RA", "occupy: W1T", "occupy: 21T", "occupy: AT"],
            ["21T is occ", "AT is occ", "entered", "no longer set"],
        ),
        (["fault: output-stuck, relay: 1RA.HR, value: 0", "set: 1RA"], ["the lamps do not show it"]),
        (["set: 1RA", "fault: power-cut"], ["the station has stopped"]),
    ],
)
def test_why_a_signal_is_at_stop(steps, why):
    with standing(architecture="1oo1") as station:
        for step in steps:
            assert station.give(step).accepted
        told = station.client.get("view", kind="signal", name="1R")["detail"]["why"]
    assert len(told) == len(why), told
    assert all(words in each for words, each in zip(why, told, strict=True)), told


def test_a_relay_is_followed_down_to_an_input_in_the_agreed_view_or_a_channels():
    with standing() as station:
        for step in ("set: 1RA", "occupy: AT", "fault: stuck-bit, channel: B, relay: AT.TCR, value: 1"):
            station.give(step)

        def look(name, viewer="agreed"):
            return station.client.get("view", kind="relay", name=name, viewer=viewer)

        circuit = look("1RA.HR")["detail"]["relay"]["circuit"]
        assert [part["relay"] for part in circuit["series"] if not part["made"]] == ["AT.TCR"]
        locked = next(each for each in contacts(circuit) if each["relay"] == "21.WLR")
        assert (locked["front"], locked["up"], locked["made"]) == (False, False, True)
        sampled = look("AT.TR.IN")["detail"]["relay"]
        assert (sampled["circuit"], sampled["meaning"]) == (None, "track: reads clear, as just sampled")
        agreed, own = look("AT.TCR"), look("AT.TCR", "B")
        assert (agreed["detail"]["relay"]["views"], agreed["old"]) == ({"A": False, "C": False}, "")
        assert (own["detail"]["relay"]["up"], "B is not computing" in own["old"]) == (True, True)
        listed = station.client.get("view", relays="at.tc", viewer="B")["relays"]
        assert listed == {"found": [{"name": "AT.TCR", "up": True, "meaning": "track: counts as clear"}], "more": 0}
        channel = agreed["system"]["channels"][1]
        assert (channel["state"], channel["counted"], agreed["system"]["quorum"]) == ("cut-out", False, ["A", "C"])
        assert (["AT.TCR", "up"] in channel["differed"]["relays"], channel["differed"]["against"]) == (True, ["A", "C"])

        for step in ("occupy: W1T", "cancel: 1RA"):
            station.give(step)
        before = look("1RA.JR")["detail"]["relay"]
        station.run(7)
        assert (before["delay"] >= 90, look("1RA.JR")["detail"]["relay"]["timed"] - before["timed"]) == (True, 7)


def test_a_changeover_shows_the_new_master_with_frames_and_threats():
    with standing(architecture="2x2oo2") as station:
        assert station.client.get("view")["system"]["master"] == "I"
        station.give("fault: crash, channel: A")
        station.give("fault: repeat, from: C, to: field, for: 2")
        system = station.client.get("view")["system"]
    assert (system["master"], system["quorum"], system["faults"]) == ("II", ["C", "D"], ["crash: channel A"])
    assert [each["system"] for each in system["channels"]] == ["I", "I", "II", "II"]
    dead, *_, last = system["channels"]
    assert (dead["verdict"], dead["frames"], last["frames"]) == ("silent", 1, 7)
    assert system["field_threats"].keys() == {"repetition", "deletion"}
    assert system["field_threats"]["repetition"] == 2


def test_there_is_a_form_for_every_step_and_every_fault_and_each_can_be_given(yard):
    with standing(yard, "2x2oo2", networks=2) as station:
        client = station.client
        steps, faults = client.get("setup")["forms"].values()
        others = {"train", "reverse", "occupy", "clear", "input", "repair", "reset", *TRAIN_VERBS}
        # Keys are on a line, and are tested there with the crossings.
        assert {form["name"] for form in steps} == {*VERBS, *others} - {"insert-key", "remove-key"}
        assert {form["name"]: [each["key"] for each in form["fields"]] for form in faults} == {
            name: [*kind.required, *kind.optional, "for"] for name, kind in CATALOGUE.items()
        }
        for number, form in enumerate([*steps, *faults]):
            status, text, _ = client.request("POST", "/api/step", filled_in(form, client, number))
            assert status == 200, text


def test_no_form_is_offered_that_the_run_could_not_take():
    with standing("junction", "1oo1") as station:
        steps, faults = station.client.get("setup")["forms"].values()
    assert not {"train", "lever", "input", "release"} & {form["name"] for form in steps}
    assert CATALOGUE.keys() - {form["name"] for form in faults} == {"two-faced", "partition", "changeover-stuck"}
    assert [
        each["key"] for form in faults if form["name"] in ("voter-frozen", "broker-crash") for each in form["fields"]
    ] == ["for", "for"]


@pytest.mark.parametrize(
    ("kind", "name", "button", "subject", "state", "then"),
    [
        ("route", "<s>A", "Fleet", "route <s>A", "locked", "End fleeting"),
        ("points", "P", "Throw reverse", "points P", "moving", "Throw normal"),
        ("points", "P", "Take out of use", "points-use P", "out-of-use", "Put back in use"),
        ("signal", "<b>=1+1", "Take out of use", "signal-use <b>=1+1", "out-of-use", "Put back in use"),
        ("track", "<u>", "Shunt", "track <u>", "occupied", "Lift the shunt"),
        ("track", "<u>", "Block", "line <u>", "blocked", "Unblock"),
        ("input", "gates", "Turn off", "input gates", "off", "Turn on"),
        ("lever", "9", "Move to R", "lever 9", "R", "Move to off"),
        ("end", "<i>", "Send a train", "train T1", "running", "Send a train"),
    ],
)
def test_what_is_clicked_offers_its_own_steps(yard, kind, name, button, subject, state, then):
    with standing(yard, "1oo1") as station:

        def press(words):
            steps = station.client.get("view", kind=kind, name=name)["detail"]["steps"]
            return station.give(json.dumps(next(each["step"] for each in steps if each["words"] == words))).accepted

        assert press(button)
        assert station.client.get("view")["states"][subject] == state
        assert press(then)


def test_failed_equipment_can_be_repaired_where_it_is_clicked_and_locked_points_say_why():
    with standing(architecture="1oo1") as station:

        def detail(kind, name):
            return station.client.get("view", kind=kind, name=name)["detail"]

        for step in ("set: 1RA", "fault: lamp-out, signal: 4R, lamp: green"):
            station.give(step)
        assert detail("points", "21")["why"] == ["route 1RA holds them"]
        assert [each["words"] for each in detail("signal", "1R")["steps"]] == ["Cancel 1RA", "Take out of use"]
        station.give(json.dumps(detail("signal", "4R")["steps"][-1]["step"]))
        assert station.client.get("view")["system"]["faults"] == []


def test_the_history_goes_back_page_by_page_across_checkpoints_and_parts(tmp_path, monkeypatch):
    monkeypatch.setattr("scenarios.journal.writer.CHECKPOINT_BYTES", 1)
    steps = [f"at: {t}, {'occupy' if t % 2 else 'clear'}: AT" for t in range(1, 400)]
    scenario, path = load(steps, duration=400, cycle_ms=1000), tmp_path / "run.jsonl"
    with Recording(scenario, "virtual", path, part_mb=0.05) as recording:
        run_virtual(scenario, journal=recording)
    assert len(open_journal(path).paths) > 1
    with replaying(path) as client:
        rows, t = [], 350
        while t is not None:
            page = client.get("history", t=t, kinds="field", text="TRACK at")
            rows, t = rows + page["rows"], page["earlier"]
            assert len(page["rows"]) <= 100
        assert [(row["t"], row["state"]) for row in rows] == [
            (t, "occupied" if t % 2 else "clear") for t in range(350, 0, -1)
        ]
        monkeypatch.setattr("interlock_ui.panel.past.SEARCHED_LINES", 1)
        assert client.get("history", t=350, text="no such words") == {"rows": [], "earlier": 349}
        assert client.request("POST", "/api/step", "set: 1RA")[0] == 409
    with replaying(path.with_name("run.part2.jsonl")) as client:
        assert "part 2" in client.get("setup")["notes"][0]
        assert "its first part" in client.request("GET", "/api/scenario")[1]


def test_a_typed_step_may_be_as_plain_as_for_send_and_four_that_agree_say_so_briefly():
    with standing("junction", "2x2oo2") as station:
        station.client.request("POST", "/api/step", "set 1RA")
        assert station.given == ["{set: 1RA}"]
        assert {each["verdict"] for each in station.client.get("view")["system"]["channels"]} == {"agrees with all"}
