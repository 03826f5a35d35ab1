"""Coverage and detection time from a campaign."""

import math

import pytest

from interlock import InputError
from scenarios.reliability import assess_reliability
from tests.scenarios.reliability.cases import close, figures, measured, write_campaign


def test_the_coverage_interval_reaches_the_results_and_sets_the_band(tmp_path):
    found = assess_reliability(lambda_d=8e-7, campaign=write_campaign(tmp_path, {"1oo1": measured()}))
    (one,) = found.architectures.values()
    expected = (close(0.049 * 8e-7), close(0.1762 * 8e-7))
    assert one.markov.hazard_rate == close(8e-8)
    assert one.markov.intervals["hazard_rate"] == one.iec61508.intervals["pfh"] == expected
    assert one.markov.sil_band == one.iec61508.sil_band == "SIL 2"
    assert any("channel, link and input faults, evenly" in note for note in found.notes)


def test_an_option_wins_and_the_detection_time_keeps_its_interval(tmp_path):
    found = figures("2oo3", lambda_d=1e-7, dc=1, beta=0, campaign=write_campaign(tmp_path) / "campaign.json")
    assert (found.inputs["dc"].source, found.inputs["detection_ms"].source) == ("option", "campaign")
    got = (found.markov.hazard_rate, *found.markov.intervals["hazard_rate"])
    assert got == tuple(close(6e-14 * ms / 3.6e6, 1e-5) for ms in (250, 200, 320))


def test_no_miss_is_not_full_coverage_and_no_delay_is_one_cycle(tmp_path):
    low = 0.025 ** (1 / 100)
    flawless = measured(100, 100, low, 1, mean=0, mean_low=-5, mean_high=5)
    found = assess_reliability(lambda_d=1e-6, campaign=write_campaign(tmp_path, {"1oo1": flawless, "2oo2": flawless}))
    assert found.architectures["1oo1"].markov.hazard_rate == close((1 - low) * 1e-6)
    assert found.architectures["2oo2"].inputs["detection_ms"].value == 100


@pytest.mark.parametrize("name", ["coded", "diverse"])
def test_a_measured_check_is_not_credited_twice(tmp_path, name):
    found = figures(name, lambda_d=1e-6, campaign=write_campaign(tmp_path, {name: measured()}))
    assert found.markov.hazard_rate == close(1e-7, 1e-4)


def test_gaps_and_dangerous_runs_are_warned_of(tmp_path):
    blind = measured(0, 10, 0, 0.3085, mean=None, mean_low=None, mean_high=None, dangerous=3)
    words = " ".join(
        each.message for each in assess_reliability(campaign=write_campaign(tmp_path, {"2oo3": blind})).warnings
    )
    assert "no detection time" in words
    assert "dangerous in 3" in words


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"format": 2}, "format: is 2"),
        ({"faults": 2}, "without --faults"),
        ({"common_cause": True}, "without --common-cause"),
        ({"mix": None}, "mix: expected text"),
        ({"architectures": {}}, "is empty"),
        ({"architectures": {"2oo2": measured()}}, "did not run 2oo3"),
        ({"architectures": {"2oo3": []}}, "architectures.2oo3: expected a JSON object"),
        ({"architectures": {"2oo3": measured(0, 0, 0, 1)}}, "none of its faults counts"),
        ({"architectures": {"2oo3": measured(101)}}, "coverage.count"),
        ({"architectures": {"2oo3": measured(low=0.95)}}, "coverage.low"),
        ({"architectures": {"2oo3": measured(mean=math.nan)}}, "detected_ms.mean"),
    ],
)
def test_a_campaign_that_cannot_be_used(tmp_path, keys, words):
    with pytest.raises(InputError, match=words):
        assess_reliability("2oo3", campaign=write_campaign(tmp_path, **keys))


@pytest.mark.parametrize("data", [b"", b"[]", b"{}", b"\xff\x00", b"[" * 100_000], ids=range(5))
def test_a_file_that_is_no_campaign(tmp_path, data):
    (tmp_path / "campaign.json").write_bytes(data)
    with pytest.raises(InputError, match=r"campaign\.json"):
        assess_reliability(campaign=tmp_path)
