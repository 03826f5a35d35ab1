"""Where things are drawn, with no browser."""

import math
from dataclasses import replace

import pytest

from interlock_ui.diagram import Diagram
from tests.interlock_ui.diagram.layouts import TYPED, grown, ladder, passing_loops, plan, wired_at_random
from tests.interlock_ui.diagram.reading import Picture, on_rails, overlaps
from tests.interlock_ui.diagram.scenes import bundled_plan


def bundled(name):
    return Picture(bundled_plan(name))


def assert_sound(picture):
    """All is drawn once, rails that join on the ground join on the sheet, and nothing hides a label."""
    layout, labels = picture.plan.layout, list(picture.labels())
    assert overlaps([*labels, *picture.lamps()]) == []
    assert list(on_rails(labels, picture.segments())) == []
    assert {*layout.tracks, *layout.posts, *layout.machines} <= {words for words, _ in labels}
    left, top, width, height = map(float, picture.root.get("viewBox").split())
    assert all(
        left <= box[0] and top <= box[1] and box[2] <= left + width and box[3] <= top + height for _, box in labels
    )
    for piece in layout.pieces:
        for onward, leg in layout.onward(piece.right, "right"):
            assert math.dist(picture.rail(piece.left)[-1], picture.rail(onward.left)[0]) < (17 if leg else 5.2)


@pytest.mark.parametrize("name", TYPED)
def test_a_typed_layout_is_sound_and_needs_no_bridge_or_thread(name):
    assert_sound(picture := Picture(TYPED[name]))
    assert picture.find(None, "parapet") + picture.find(None, "thread") == []
    assert list(on_rails(list(picture.lamps()), picture.segments())) == []


@pytest.mark.parametrize("seed", range(6))
def test_random_layouts_are_sound(seed):
    for each in (grown(seed), grown(seed, 24, tangled=True), wired_at_random(seed)):
        assert_sound(Picture(each))


def test_a_layout_that_needs_no_bridge_gets_none():
    """In each of these a stub would lie in the way of a slant, were it given its full length."""
    for seed in (12, 17, 30):
        assert Picture(grown(seed, 24)).find(None, "parapet") == []


def test_the_platforms_of_central_are_level_and_in_order_and_it_fits_a_laptop():
    assert_sound(picture := bundled("central"))
    platforms = [picture.rail(f"wp{number}") for number in range(1, 9)]
    assert all(left[1] == right[1] for left, right in platforms)
    heights = [left[1] for left, _ in platforms]
    assert heights == sorted(set(heights))
    assert picture.diagram.width <= 1340 and picture.diagram.height <= 400
    assert picture.find(None, "parapet") + picture.find(None, "thread") == []


def test_the_order_of_the_pieces_does_not_change_the_size():
    forwards = bundled_plan("central")
    layout = replace(forwards.layout, pieces=forwards.layout.pieces[::-1])
    assert_sound(backwards := Picture(replace(forwards, layout=layout)))
    assert (backwards.diagram.width, backwards.diagram.height) == pytest.approx(
        (Diagram(forwards).width, Diagram(forwards).height), rel=0.03
    )


def test_a_signal_stands_at_its_joint_on_the_drivers_left_and_points_his_way():
    picture = bundled("loop")
    for signal, joint, way in (("1R", "b", 1), ("5R", "f", 1), ("2L", "c", -1), ("6L", "g", -1)):
        (x, y), (joint_x, joint_y) = picture.lamp(signal), picture.rail(joint)[0]
        assert 0 < way * (x - joint_x) < 20
        assert 0 < way * (joint_y - y) < 20


def test_only_an_insulated_joint_is_a_gap():
    picture = Picture(plan("w a AT; a b AT; b e BT"))
    assert picture.rail("w")[-1] == picture.rail("a")[0]
    assert picture.rail("a")[-1][0] + 3 < picture.rail("b")[0][0]


def test_the_lead_of_a_ladder_is_one_straight_slant():
    picture = Picture(TYPED["ladder"])
    (x, y), *_, (far_x, far_y) = lead = [
        corner for end in ("1.R", "k1", "2.N", "k2", "3.N", "k3") for corner in picture.rail(end)
    ]
    slope = (far_y - y) / (far_x - x)
    assert 0.8 < abs(slope) < 1.25
    assert [down for _, down in lead] == pytest.approx([y + slope * (across - x) for across, _ in lead], abs=0.5)


@pytest.mark.parametrize(
    ("name", "one", "other"), [("flat crossing", "a", "c"), ("double junction", "c", "g"), ("scissors", "1A.R", "2A.R")]
)
def test_the_roads_of_a_diamond_cross(name, one, other):
    picture = Picture(TYPED[name])
    one, other = picture.rail(one), picture.rail(other)
    assert (one[0][1] - other[0][1]) * (one[-1][1] - other[-1][1]) < 0
    assert one[0][0] < other[-1][0] and other[0][0] < one[-1][0]


def test_rails_that_must_cross_without_meeting_get_a_bridge():
    """Crossovers go round from one line to the next of three, and then round again."""
    track, ends = [], ["w0", "w1", "w2"]
    for n in range(6):
        one, other = n % 3, (n + 1) % 3
        track.append(f"{ends[one]} {n}A {n}T; {n}A.R {n}B.R {n}T; {ends[other]} {n}B.N {n}T")
        ends[one], ends[other] = f"{n}A.N", f"{n}B"
    picture = Picture(plan(";".join(track + [f"{end} e{n} E{n}T" for n, end in enumerate(ends)])))
    assert picture.find(None, "parapet")
    assert "do not meet" in picture.diagram.legend()


def test_a_ring_is_opened_and_both_ends_name_the_track_that_goes_on():
    assert [words for words, _ in Picture(TYPED["ring"]).labels()].count("(BT)") == 2


def test_the_same_layout_is_drawn_the_same():
    assert Diagram(grown(3, 40, tangled=True)).svg() == Diagram(grown(3, 40, tangled=True)).svg()


@pytest.mark.parametrize(("large", "signals"), [(passing_loops(125), 750), (ladder(60), 61)], ids=["long", "tall"])
def test_a_large_station_is_drawn_whole(large, signals):
    svg = Diagram(large).svg()
    assert svg.count('data-kind="signal"') == signals
    assert "parapet" not in svg and "thread" not in svg
