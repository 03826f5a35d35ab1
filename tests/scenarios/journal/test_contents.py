"""A journal holds what really happened, and any moment of it can be had again."""

import json
import random
from dataclasses import asdict, replace

import pytest

from channels.wire.nodes import NAMES
from scenarios import load_scenario, open_journal, run_virtual
from scenarios.files.steps import StepReader
from scenarios.journal.by_hand import scenario_by_hand
from scenarios.journal.history import history
from scenarios.journal.recorder import Recorder
from scenarios.journal.recording import Recording
from scenarios.virtual import World
from tests.helpers import load
from tests.scenarios.test_shortcuts import random_scenario


def recorded(tmp_path, steps, **keys):
    run_virtual(load(steps, **keys), journal=tmp_path / "run.jsonl")
    return open_journal(tmp_path / "run.jsonl")


def seen_directly(world, where):
    field = world.field
    images = {NAMES[node]: each.image for node, each in field.stage.verdicts.items() if each.mode in (1, 2)}
    up = {name: {relay for relay in where.bits if where.read(image, relay)} for name, image in images.items()}
    heads = {train.working.name: train.extent_on(*train.pieces[-1]) for train in field.railway.trains if train.pieces}
    return dict(field.timeline.states), up, heads, [replace(each) for each in field.failovers.records]


@pytest.mark.parametrize("seed", range(8))
def test_any_moment_is_as_the_run_had_it_and_shortcuts_change_no_byte(tmp_path, monkeypatch, seed):
    monkeypatch.setattr("scenarios.journal.writer.CHECKPOINT_BYTES", 1000)
    scenario, expected = random_scenario(seed), {}
    layout, heard = scenario.program.station.layout, dict.fromkeys(scenario.architecture.channels, 0)
    cycles = set(random.Random(seed).sample(range(scenario.last_cycle), 15))
    with Recording(scenario, "virtual", tmp_path / "plain.jsonl") as recording:
        world = World(scenario, recorder=Recorder(scenario, recording.hear))
        for cycle in range(scenario.last_cycle + 1):
            world.step()
            for node in world.field.stage.verdicts:
                heard[NAMES[node]] += 1
            if cycle in cycles:
                threats = json.loads(json.dumps(world.field.threats.totals))
                expected[cycle] = *seen_directly(world, scenario.program.map), dict(heard), threats
        recording.finish(world.field.result("virtual", 0))
    run_virtual(scenario, journal=tmp_path / "quick.jsonl")
    assert (tmp_path / "quick.jsonl").read_text().splitlines() == (tmp_path / "plain.jsonl").read_text().splitlines()
    journal = open_journal(tmp_path / "quick.jsonl")
    for cycle, (states, up, heads, failovers, frames, threats) in expected.items():
        scene = journal.scene_at(cycle * scenario.cycle_ms / 1000)
        assert (scene.states, scene.threats) == (states, threats)
        assert {name: scene.up[name] for name in up} == up
        assert scene.failovers(scenario.cycle_ms) == failovers
        assert scene.frames(scenario.cycle_ms) == frames
        for name, metres in heads.items():
            piece, *shares = scene.train_places(layout)[name].extents[-1]
            assert [share * layout.pieces[piece].metres for share in shares] == pytest.approx(metres, abs=1.02)


def test_a_journal_changes_no_result_and_ends_with_the_verdict(tmp_path):
    scenario = load_scenario("unprotected")
    result = run_virtual(scenario, journal=tmp_path / "run.jsonl")
    assert replace(result, wall_s=0) == replace(run_virtual(scenario), wall_s=0)
    journal = open_journal(tmp_path / "run.jsonl")
    assert (journal.end["how"], journal.end["passed"], journal.notes) == ("finished", False, [])
    events = [line for line in journal.lines() if line["type"] == "event"]
    assert events == [{"type": "event", **asdict(event)} for event in result.events]
    assert [mark["type"] for mark in journal.marks][:2] == ["fault", "hazard"]


@pytest.mark.parametrize(
    ("architecture", "expected"),
    [
        ("2oo3", {"B": (["A", "C"], "down")}),
        ("2oo2", {"A": (["B"], "up"), "B": (["A"], "down")}),
        ("2x2oo2", {"B": (["A", "C", "D"], "down")}),
    ],
)
def test_it_names_the_bits_on_which_a_channel_differed(tmp_path, architecture, expected):
    steps = "at: 1, fault: stuck-bit, channel: B, relay: 1RA.ISR, value: 0"
    journal = recorded(tmp_path, steps, architecture=architecture, duration=3)
    assert journal.scene_at(0.9).differences == {}
    scene = journal.scene_at(3)
    assert {name: (each["against"], each["relays"]["1RA.ISR"]) for name, each in scene.differences.items()} == expected
    assert "1RA.ISR" in scene.up["A"] - scene.up["B"]


def test_a_timer_is_shown_from_its_start_until_it_has_run(tmp_path):
    journal = recorded(tmp_path, "at: 1, occupy: W1T \n at: 2, set: 1RA \n at: 5, cancel: 1RA", duration=100)
    began = journal.scene_at(50).timers["1RA.JR"]
    assert 5 <= began <= 5.5
    before, after = journal.scene_at(began + 89.9), journal.scene_at(began + 90)  # the table's 90 s
    assert ("1RA.JR" in before.timers, "1RA.JR" in before.agreed) == (True, False)
    assert ("1RA.JR" in after.timers, "1RA.JR" in after.agreed) == (False, True)


def test_the_station_and_its_equations_are_inside(tmp_path):
    journal = recorded(tmp_path, "at: 1, set: 1RA \n at: 2, occupy: AT", duration=4)
    program = load("").program
    assert journal.plan.layout == program.station.layout
    assert journal.equations.circuit.equations == program.circuit.equations
    route, scene = journal.plan.routes["1RA"], journal.scene_at(1.5)
    assert (route.end, route.locked_tracks(scene.agreed)) == ("4R", {"21T", "AT"})
    assert journal.plan.routes["1RB"].locked_tracks(scene.agreed) == set()
    assert "AT" in journal.equations.why_down("1RA.HR", journal.scene_at(3).agreed)[0].words


def test_the_history_is_filtered_by_period_kind_and_words(tmp_path):
    journal = recorded(tmp_path, "at: 1, set: 1RA \n at: 2, set: 1RB \n at: 3, cancel: 1RA", duration=4)
    commands = [(each.t, each.subject) for each in history(journal.lines(2, 3), ["command"])]
    assert commands == [(2, "step"), (2, "refused"), (3, "step")]
    assert [each.state for each in history(journal.lines(), ["relay"], "1ra.HR")] == ["up", "down"]


def test_steps_by_hand_make_a_scenario_with_the_same_events(tmp_path):
    scenario = load_scenario("failover")
    scenario = replace(scenario, steps=(), last_cycle=60)
    reader, typed = (
        StepReader.beside(scenario),
        {3: "set: 1RB", 17: "{fault: drop, rate: 0.3, for: 2}", 40: "repair: C"},
    )
    with Recording(scenario, "virtual", tmp_path / "run.jsonl") as recording:
        world = World(scenario, recorder=Recorder(scenario, recording.hear))
        for cycle in range(61):
            if step := cycle in typed and reader.read_one(typed[cycle]):
                world.field.give(step.action, step.text)
            world.step()
    journal = open_journal(tmp_path / "run.jsonl")
    assert journal.end["how"] == "interrupted"
    (tmp_path / "again.yaml").write_text(scenario_by_hand(journal.head, journal.by_hand, 6))
    again = run_virtual(load_scenario(tmp_path / "again.yaml"))
    assert (again.events, again.notices) == (world.field.timeline.events, world.field.timeline.notices)
