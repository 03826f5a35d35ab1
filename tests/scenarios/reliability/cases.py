"""Inputs that several tests share."""

import json
import math
import random

import pytest

from scenarios.reliability import assess_reliability

NAMES = ("1oo1", "2oo2", "2x2oo2", "2oo3", "coded", "diverse")


def figures(name, **options):
    return assess_reliability(name, **options).architectures[name]


def close(expected, relative=1e-12):
    """Plain `approx` takes any two numbers under 1e-12 for equal."""
    return pytest.approx(float(expected), rel=relative, abs=0)


def drawn(seed):
    """Options from the whole of their ranges, edges included."""
    draw = random.Random(seed)

    def between(low, high):
        return float(f"{10 ** draw.uniform(low, high):.3g}")

    def share():
        return draw.choice([0.0, 1.0, 0.999999999999, between(-15, 0), between(-2, 0), between(-2, 0)])

    return {
        "lambda_d": between(-15, 3),
        "lambda_s": draw.choice([0.0, between(-15, 3), between(-8, -3)]),
        "dc": share(),
        "beta": share(),
        "beta_shared": share(),
        "mttr": draw.choice([math.inf, between(-6, 9), between(0, 3)]),
        "test_interval": draw.choice([math.inf, between(-6, 9), between(2, 5)]),
        "detection_ms": draw.choice([0.0, between(-3, 12), between(2, 4)]),
        "failover_failure": share(),
        "lambda_driver": draw.choice([0.0, between(-15, 3)]),
        "mission": between(-6, 9),
    }


def measured(count=90, of=100, low=0.8238, high=0.951, mean=250, mean_low=200, mean_high=320, dangerous=0):
    times = {"count": count, "mean": mean, "mean_low": mean_low, "mean_high": mean_high, "p50": 1, "p99": 1, "max": 1}
    coverage = {"count": count, "of": of, "share": count / of if of else None, "low": low, "high": high}
    diagnostic = coverage | {"never": max(of - count, 0), "too_late": 0, "left_out": 0, "detected_ms": times}
    whole_mix = {"coverage": coverage, "detected_ms": times}
    return {"runs": 200, "outcomes": {"dangerous": dangerous}, **whole_mix, "diagnostic_coverage": diagnostic}


def write_campaign(folder, architectures=None, **keys):
    data = {
        "format": 1,
        "version": "0.1.0",
        "scenario": "failover",
        "station": "loop",
        "station_checksum": "c0ffee",
        "seed": 7,
        "cycle_ms": 100,
        "mix": "channel, link and input faults, evenly",
        "faults": 1,
        "common_cause": False,
        "architectures": {"2oo3": measured()} if architectures is None else architectures,
    }
    (folder / "campaign.json").write_text(json.dumps(data | keys))
    return folder
