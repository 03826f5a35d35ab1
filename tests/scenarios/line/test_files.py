"""Line files and the steps of a scenario on a line: what is refused, and why."""

import copy

import pytest

from interlock import InputError
from scenarios import run_virtual
from scenarios.files.bundled import load_line
from scenarios.virtual.line_world import LineWorld
from tests.helpers import SAMPLES
from tests.scenarios.line.lines import THROUGH_A, TRAIN, holds, load, pair

THREE = "format: 1\nstations: {A: loop, B: loop, C: loop}\nsections:\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("format: 1\nstations: {A: loop}\nsections: []\n", "from 2 to the limit of 100"),
        (pair(stations=("loop", "junction")), "a table alone"),
        (pair(stations=("loop", "lop")), "Did you mean 'loop'"),
        (pair().replace("A", "A/1"), "no '/'"),
        (THREE + "- {from: A, to: B, metres: 900}\n", "nothing joins B and C"),
        (THREE + "- {from: A, to: C, metres: 900}\n", "C is not the next station after A"),
        (THREE + "- {from: A, to: B, metres: 900}\n" * 2, "joined twice"),
        (pair().replace("3600", "9000").replace("blocks: 3", "blocks: 9"), "up to 8 blocks"),
        (pair().replace("blocks: 3", "blocks: [1000, 1000]"), "add up to 2000 m"),
        (pair("joins: [west, west]"), "entry on the right of A"),
        (pair("down: [east, west]"), "both 'down' and 'up'"),
        (pair("down: [east, west], up: [east, west]"), "has this entry already"),
        (pair("crossings: {X: {at: 500}}"), "needs 889 m of the section on each side"),
        (pair("crossings: {X: {at: 1210}}"), "block signals at 1200 m"),
        (pair("crossings: {X: {at: 1800, overstay: 7}}"), "6, 9, 12, 15"),
        (pair(stations=("{file: loop, architecture: 3oo2}", "loop")), "unknown architecture"),
    ],
)
def test_a_line_is_refused(text, words):
    with pytest.raises(InputError, match=words) as caught:
        load([], line=text, duration=1)
    assert caught.value.place.line


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("set: 1RA", "a step says where it acts"),
        ("set: C/1RA", "unknown station or section 'C'"),
        ("set: A/1RA, station: B", "names both B and A"),
        ("set: A/9RA", "unknown route"),
        ("sett: A/1RA", "Did you mean 'set'"),
        ("set: A-B/1R", "is a section"),
        ("fault: crash, section: A-B", "unknown fault in a section"),
        ("fault: drop, section: A-B, from: 4", "unknown node"),
        ("occupy: A/AT, by: dispatcher", "only a command"),
        ("train: T1, enter: A/east", "Choose from: A/west, B/east"),
        ("expect: {signal A/9R: stop}", "unknown subject"),
        ("delay: T1, by: 5", "unknown timetabled train"),
    ],
)
def test_a_step_is_refused(step, words):
    with pytest.raises(InputError, match=words) as caught:
        load([f"at: 0, {step}"], duration=1)
    assert caught.value.place.line


def test_each_station_keeps_its_own_architecture_and_fails_on_its_own():
    steps = """
        at: 1, fault: crash, channel: A/B
        at: 1, station: B, fault: crash, channel: B
        at: 5, expect: {system A: safe-stop, system B: degraded, channel B/B: cut-out}
        at: 5, station: B, expect: {system: degraded, relay 21.WLR: 1, line AT: open}
    """
    result = holds(
        steps, line=pair(stations=("{file: loop, architecture: 2oo2}", "loop")), architecture="2oo3", duration=5
    )
    assert [each.where for each in result.failovers] == ["A, channel B", "B, channel B"]
    assert result.architecture == "2oo2+2oo3"


def test_a_copy_of_a_world_goes_on_as_the_world_does():
    scenario = load([*THROUGH_A, TRAIN], duration=300, cycle_ms=1000)
    world = LineWorld(scenario, shortcuts=True)
    for _ in range(150):
        world.step()
    twin = copy.deepcopy(world)
    while not twin.field.is_over:
        twin.step()
    assert twin.field.timeline.events == run_virtual(scenario).events


def test_the_first_format_of_a_line_still_opens():
    line = load_line(SAMPLES / "line-1.yaml")
    assert [len(each.units) for each in line.sections.values()] == [2, 3, 2]
