"""Faults that meet a start, a stop or each other. Figures are (detected, cut out, safe, gap) in ms, in runs of 4 s."""

import pytest

from tests.helpers import play, states

NOTHING = (None, None, None, 0)
UNSCANNED = "at: 0, fault: drop, from: field, to: A"
HARMLESS = "at: 1, fault: bit-flip, channel: A, relay: 4R.GECR"
LATENT = "at: 1, fault: input-stuck, channel: A, relay: 21.RKR, value: 0"
CASES = {
    "no scan from the start costs a channel": ("2oo3", UNSCANNED, [(200, 200, None, 0)]),
    "no scan from the start stops the station": ("coded", UNSCANNED, [(200, None, 200, 3800)]),
    "a channel lost as the voter freezes does not share the stop": (
        "2oo3",
        "at: 1, fault: crash, channel: B \n at: 1.2, fault: voter-frozen",
        [(200, None, None, 0), (0, None, 0, 2800)],
    ),
    "a bad link between the systems costs no pair": (
        "2x2oo2",
        "at: 1, fault: corrupt, from: C, to: A \n at: 2, fault: bit-flip, channel: C, relay: 21.WLR",
        [(0, None, None, 0), (0, 0, None, 0)],
    ),
    "a latent input is not found by another": (
        "2oo3",
        f"{LATENT} \n at: 2, fault: input-stuck, channel: A, relay: AT.TR, value: 1",
        [NOTHING, (0, 200, None, 0)],
    ),
    "two inputs stuck alike outvote the third": (
        "2oo3",
        "at: 1, fault: input-stuck, channel: [A, B], relay: AT.TR, value: 0",
        [(0, 200, None, 0)],
    ),
    "readings that differ wait for a channel that is gone": (
        "2oo3",
        "at: 1, fault: input-chatter, channel: B, relay: AT.TR \n at: 1.5, fault: hang, channel: A",
        [(0, None, 800, 2200), (200, 200, 300, 2200)],
    ),
    "a flip that died out is not refused later": (
        "diverse",
        f"{HARMLESS} \n at: 2, fault: bit-flip, channel: A, relay: 21.RSR",
        [NOTHING, (100, None, 100, 1900)],
    ),
    "a bad input bit does not shorten the silence that is tolerated": (
        "2x2oo2",
        "at: 1, fault: input-stuck, channel: D, relay: AT.TR, value: 0 \n at: 2, fault: crash, channel: D",
        [(100, None, None, 0), (200, 200, None, 0)],
    ),
    "a silent channel is noticed while it joins": (
        "2oo3",
        "at: 1, repair: C \n at: 1.3, fault: crash, channel: C",
        [(200, None, None, 0)],
    ),
    "a power cut does not stop a stopped station": (
        "2oo2",
        "at: 1, fault: crash, channel: A \n at: 2, fault: power-cut",
        [(200, None, 200, 2800), (0, None, None, 0)],
    ),
    "points that never move show no jam": (
        "2oo2",
        "at: 1, fault: points-jam, points: 21 \n at: 2, fault: lost-detection, points: 21",
        [NOTHING, (0, None, None, 0)],
    ),
    "an empty track shows no lost shunt": (
        "2oo2",
        "at: 1, fault: shunt-loss, track: 21T \n at: 2, fault: false-occupancy, track: AT",
        [NOTHING, (0, None, None, 0)],
    ),
}


def figures(result):
    return [(each.detected_ms, each.cut_out_ms, each.safe_ms, each.output_gap_ms) for each in result.failovers]


def reason(result, subject):
    return [each.reason for each in result.events if each.subject == subject and each.state == "cut-out"][-1]


@pytest.mark.parametrize(("architecture", "steps", "expected"), CASES.values(), ids=CASES)
def test_figures(architecture, steps, expected):
    assert figures(play(steps, architecture=architecture, duration=4)) == expected


def test_a_flip_that_died_out_is_not_found_by_a_later_difference():
    result = play(f"{HARMLESS} \n at: 2, fault: two-faced, channel: A", architecture="2oo3", compare="outputs")
    assert figures(result) == [NOTHING, (0, None, None, 0)]


def test_a_channel_can_babble_and_lie_at_once():
    result = play("at: 1, fault: babble, channel: B \n at: 1, fault: two-faced, channel: B", architecture="2oo3")
    assert states(result, "system") == ["normal", "degraded"]


def test_a_joining_channel_that_misses_the_stop_joins_nobody():
    steps = "at: 1, repair: C \n at: 1.2, fault: voter-frozen \n at: 1.3, fault: drop, from: field, to: C, for: 0.1"
    assert states(play(steps, architecture="2oo3", duration=2), "channel C")[-2:] == ["cut-out", "starting"]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("bit-flip, channel: B, relay: 21.WLR", "different"),
        ("power-cut", "the power is cut"),
        ("bit-flip, channel: C, relay: 21.WLR", "the station stopped"),
    ],
)
def test_a_joining_channel_is_cut_out_for_the_true_reason(fault, words):
    result = play(f"at: 1, repair: B \n at: 1.3, fault: {fault}", architecture="2x2oo2", duration=2)
    assert words in reason(result, "channel B")
