"""With several faults, each gets its own figures: (detected, cut out, safe, gap) in ms. Runs last 10 s."""

import pytest

from tests.helpers import play

NOTHING = (None, None, None, 0)


@pytest.mark.parametrize(
    ("architecture", "steps", "figures"),
    [
        pytest.param(
            "2oo3",
            "at: 1, fault: crash, channel: C \n at: 5, fault: crash, channel: B",
            [(200, 200, None, 0), (200, None, 200, 4800)],
            id="the second crash stops the station",
        ),
        pytest.param(
            "2oo2",
            "at: 5, fault: hang, channel: A, for: 0.1 \n at: 5.2, fault: crash, channel: B",
            [(100, None, None, 0), (200, None, 200, 4600)],
            id="a tolerated hang is not charged with a crash",
        ),
        pytest.param(
            "2oo3",
            "at: 1, fault: drop, from: A, to: B \n at: 5, fault: broker-crash",
            [(200, None, None, 0), (200, None, 200, 4800)],
            id="a bad link is not charged with the broker",
        ),
        pytest.param(
            "2oo3",
            "at: 5, fault: broker-crash, for: 0.2 \n at: 5.3, fault: crash, channel: C",
            [(200, None, None, 0), (200, 200, None, 0)],
            id="an outage that is over costs nothing",
        ),
        pytest.param(
            "2oo3",
            "at: 1, fault: drop, from: A, to: B \n at: 5, fault: crash, channel: A",
            [(200, None, None, 0), (200, 200, None, 0)],
            id="an old silence does not detect a new crash",
        ),
        pytest.param(
            "2oo3",
            "at: 1, fault: drop, from: A, to: field \n at: 5, fault: crash, channel: B",
            [(200, None, 4200, 4800), (200, None, 200, 4800)],
            id="two faults that are both needed share the stop",
        ),
        pytest.param(
            "2oo2",
            """
            at: 1, fault: stuck-bit, channel: B, relay: 1RA.HR, value: 0
            at: 2, fault: stuck-bit, channel: A, relay: 1RB.HR, value: 0
            at: 5, set: 1RA
            at: 5.1, fault: drop, from: B, to: field, for: 0.1
            """,
            [(4100, None, 4100, 4900), NOTHING, NOTHING],
            id="a latent fault takes nothing even when a verdict is lost",
        ),
        pytest.param(
            "2oo2",
            """
            at: 2, fault: bit-flip, channel: A, relay: 21.WLR
            at: 2.1, reset: system
            at: 2.3, fault: bit-flip, channel: B, relay: 22.WLR
            at: 5, reset: system
            """,
            [(0, None, 0, 3500), (0, None, 0, 3200)],
            id="a gap never starts before its fault",
        ),
        pytest.param(
            "2oo3",
            "at: 2, fault: crash, channel: C \n at: 5, repair: C \n at: 5, fault: bit-flip, channel: C, relay: 4R.LR",
            [(200, 200, None, 0), (100, None, None, 0)],
            id="a flip in a joining channel is applied",
        ),
        pytest.param(
            "2oo3",
            "at: 1, fault: drop, from: A, to: B, frame: inputs",
            [(0, None, None, 0)],
            id="one kind of frame missing is noticed",
        ),
    ],
)
def test_figures(architecture, steps, figures):
    result = play(steps, architecture=architecture)
    assert [
        (each.detected_ms, each.cut_out_ms, each.safe_ms, each.output_gap_ms) for each in result.failovers
    ] == figures
