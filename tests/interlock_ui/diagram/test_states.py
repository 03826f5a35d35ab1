"""What a scene does to a diagram."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from interlock_ui.diagram import Diagram
from scenarios import open_journal, run_virtual
from tests.helpers import load
from tests.interlock_ui.diagram.layouts import plan
from tests.interlock_ui.diagram.reading import Picture, on_rails, overlaps
from tests.interlock_ui.diagram.scenes import bundled_plan, scene, train


def shown(station, states=(), **more):
    return Picture(bundled_plan(station), scene(bundled_plan(station), states, **more))


def test_a_run_lights_its_route_and_clears_its_signal(tmp_path):
    run_virtual(load("at: 1, set: 1RB", duration=12), journal=tmp_path / "run.jsonl")
    journal = open_journal(tmp_path / "run.jsonl")
    assert Picture(journal.plan, journal.scene_at(0.5)).having("locked") == set()
    picture = Picture(journal.plan, journal.scene_at(12))
    assert picture.having("locked") == {"b", "21.R", "d"}
    assert picture.parts["points 21"].get("aria-label") == "points 21: reverse, locked"
    assert picture.parts["signal 1R"].get("aria-label") == "signal 1R: caution"
    assert [each.text for each in picture.find(None, "letter")] == ["Y"]


def test_a_route_is_not_lit_over_points_that_do_not_yet_lie_its_way():
    assert shown("loop", {"points 21": "moving"}, routes=["1RB"]).having("locked") == {"d"}


def test_a_section_that_is_released_goes_dark():
    whole, first_section, *_ = bundled_plan("central").routes["2R6"].holds
    lie = {"points 121": "reverse", "points 122": "reverse"}
    picture = shown("central", lie, routes=["2R6"], released=[whole.relay, first_section.relay])
    assert picture.having("locked") == {"w2d", "121.R", "w22", "122.R"}


@pytest.mark.parametrize("system", ["safe-stop", "starting"])
def test_out_of_service_no_route_is_shown_as_locked(system):
    assert shown("loop", {"system": system}, routes=["1RA"]).having("locked") == set()
    bench = shown("junction", {"system": system, "route 1RA": "locked"}, routes=["1RA"])
    assert bench.find(None, "is-locked") == []
    assert bench.parts["route 1RA"].get("aria-label") == "route 1RA: unknown"


@pytest.mark.parametrize(
    ("station", "track", "lie", "lit"),
    [
        ("loop", "21T", {}, {"b", "21.N"}),
        ("loop", "21T", {"points 21": "reverse"}, {"b", "21.R"}),
        ("loop", "21T", {"points 21": "moving"}, {"b", "21.N", "21.R"}),
        ("loop", "BT", {}, {"d"}),
        ("central", "101T", {"points 101": "reverse"}, {"w1c", "101A.R"}),
        ("central", "100T", {"points 101": "reverse"}, {"wx1"}),
        ("central", "100T", {}, {"wx1", "wx3"}),
    ],
)
def test_an_occupied_track_is_red_along_the_way_that_its_points_lie(station, track, lie, lit):
    assert shown(station, {f"track {track}": "occupied", **lie}).having("occupied") == lit


def test_a_train_is_red_underneath_even_where_the_points_lie_against_it():
    standing = train(bundled_plan("loop"), "21.R", head=50, length=20)
    assert shown("loop", {"track 21T": "occupied"}, trains={"T1": standing}).having("occupied") == {"21.R"}


def test_occupied_goes_before_locked():
    picture = shown("loop", {"track 21T": "occupied"}, routes=["1RA"])
    assert (picture.having("occupied"), picture.having("locked")) == ({"b", "21.N"}, {"c"})


@pytest.mark.parametrize(("heading", "tail", "head"), [("right", 0.25, 0.75), ("left", 0.75, 0.25)])
def test_a_train_covers_its_share_of_the_rail(heading, tail, head):
    standing = train(bundled_plan("loop"), "c", head=300, length=200, heading=heading)
    picture = shown("loop", {"train T1": "stopped"}, trains={"T1": standing})
    (left, y), (right, _) = picture.rail("c")
    [body] = picture.lines("train T1", "body")
    assert body == [pytest.approx((left + share * (right - left), y), abs=2) for share in (tail, head)]
    assert picture.parts["train T1"].get("aria-label") == "train T1: stopped"


def test_the_names_of_trains_keep_clear_of_each_other_and_of_every_label():
    central = bundled_plan("central")
    trains = {
        f"Train{n}": train(central, piece.left, head=piece.metres, length=15)
        for n, piece in enumerate(central.layout.pieces[::3])
    }
    labels = list(shown("central", trains=trains).labels())
    assert trains.keys() <= {words for words, _ in labels}
    assert overlaps(labels) == []


def test_a_trains_name_is_not_under_the_train_behind_it():
    loop = bundled_plan("loop")
    trains = {name: train(loop, "a", head=head, length=40) for name, head in (("First", 250), ("Second", 200))}
    picture = shown("loop", trains=trains)
    left, right = picture.rail("a")[0], picture.rail("a")[-1]
    second = [(left[0] + (right[0] - left[0]) * metres / 1000, left[1]) for metres in (160, 200)]
    assert list(on_rails([each for each in picture.labels() if each[0] == "First"], [second])) == []


def test_marks_turn_an_idle_drawing_into_that_of_their_scene():
    central = bundled_plan("central")
    states = {"signal 1R": "slow", "points 111": "moving", "track P2T": "occupied", "input rockfall": "off"}
    busy = scene(central, states, routes=["2R5"], trains={"T1": train(central, "wp2", head=300, length=100)})
    idle, wanted = Picture(central), Picture(central, busy)
    marks = json.loads(json.dumps(idle.diagram.marks(busy)))
    for key, part in idle.parts.items():
        assert f"{part.get('data-class')} {marks['classes'][key]}".split() == wanted.parts[key].get("class").split()
        assert marks["labels"].get(key) == wanted.parts[key].get("aria-label")
    overlay = ElementTree.fromstring(f'<g class="overlay">{marks["overlay"]}</g>')
    assert ElementTree.tostring(overlay) == ElementTree.tostring(wanted.find(None, "overlay")[0])


def test_equipment_that_is_barred_says_so():
    picture = shown("loop", {"signal-use 1R": "out-of-use", "line AT": "blocked"})
    assert picture.parts["signal 1R"].get("aria-label") == "signal 1R: stop, out-of-use"
    assert picture.parts["track AT"].get("aria-label") == "track AT: clear, blocked"


@pytest.mark.parametrize("with_layout", [True, False])
def test_all_equipment_can_be_clicked_in_both_views(with_layout):
    central = bundled_plan("central")
    picture = Picture(central if with_layout else replace(central, layout=None))
    kinds = {"signal": [*central.signals, "3RR"], "points": central.points, "track": central.tracks}
    kinds |= {"input": central.inputs, "lever": ["31"]}
    kinds |= {"end": central.layout.entries} if with_layout else {"route": central.routes}
    buttons = picture.root.findall(".//*[@role='button'][@tabindex='0']")
    assert sorted((each.get("data-kind"), each.get("data-name")) for each in buttons) == sorted(
        {(kind, name) for kind, names in kinds.items() for name in names}
    )
    assert overlaps(picture.labels()) == []


def test_names_stay_text_and_nothing_offends_a_strict_policy():
    name = "<b>=1+1&\"'"
    layout = plan(f"{name} a {name}; a b BT", signals=f"{name} a")
    odd = replace(layout, name=name, inputs=[name], levers={name: [name]}, signals={name: name})
    picture = Picture(odd, scene(odd, trains={name: train(odd, "a", head=40, length=20)}))
    assert {each.get("data-kind") for each in picture.parts.values() if each.get("data-name") == name} == {
        "end",
        "track",
        "signal",
        "input",
        "lever",
        "train",
    }
    for root in (picture.root, ElementTree.fromstring(Diagram(odd).legend())):
        assert {each.tag for each in root.iter()}.isdisjoint({"b", "script", "style"})
        assert {key for each in root.iter() for key in each.attrib}.isdisjoint({"id", "style"})
