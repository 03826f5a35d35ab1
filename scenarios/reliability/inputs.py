"""Choosing each input of an architecture: an option, else a campaign's measurement, else the default."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from interlock.errors import InputError
from scenarios.campaign.results.diagnostic import COUNTED_KINDS, MOST_COVERAGE
from scenarios.reliability.campaign import Campaign, Measured
from scenarios.reliability.parameters import QUANTITIES, MeasuredParameters, Parameters
from scenarios.reliability.result import Input

_EVERY = {"lambda_d", "lambda_s", "dc", "mttr", "test_interval", "mission"}
USED = {
    "1oo1": _EVERY,
    "2oo2": _EVERY | {"beta", "detection_ms"},
    "2x2oo2": _EVERY | {"beta", "detection_ms", "failover_failure"},
    "2oo3": _EVERY | {"beta", "detection_ms", "failover_failure"},
    "coded": _EVERY | {"beta_shared", "lambda_driver"},
    "diverse": _EVERY | {"beta_shared", "detection_ms"},
}


@dataclass(frozen=True)
class Choice:
    parameters: Parameters
    inputs: dict[str, Input]  # only those that the architecture uses
    warnings: list[str]


def choose_inputs(
    architecture: str, options: Mapping[str, float], campaign: Campaign | None, common: Campaign | None
) -> Choice:
    """`common` is the campaign that was given for the coverage against a common cause."""
    warnings: list[str] = []
    wanted = USED[architecture] - set(options)
    measured = _from_campaign(architecture, wanted, campaign, warnings) if campaign else {}
    if "beta" in USED[architecture] and (common or "dc" in measured):
        measured["dc_common"] = _against_a_common_cause(architecture, common, warnings)
    values = {name: each.value for name, each in measured.items() if each.value is not None}
    kind = MeasuredParameters if "dc_common" in values else Parameters
    parameters = kind(**{"lambda_s": options.get("lambda_d", Parameters.lambda_d), **values, **options})
    inputs = {}
    for name, quantity in QUANTITIES.items():
        if name in measured:
            inputs[name] = measured[name]
        elif name in USED[architecture]:
            value = getattr(parameters, name)
            inputs[name] = Input(
                None if value == math.inf else value, quantity.unit, "default" if name in wanted else "option"
            )
    return Choice(parameters, inputs, warnings)


def _coverage(measured: Measured, what: str, warnings: list[str]) -> Input:
    counts, (low, high) = measured.counts, measured.coverage_interval
    share = low if counts.covered == counts.counted else counts.covered / counts.counted
    if share > MOST_COVERAGE:
        warnings.append(
            f"The {what} is held to {MOST_COVERAGE:.0%}, however many runs there are: the simulator plays only the "
            "faults that someone thought of."
        )
    elif counts.covered == counts.counted:
        warnings.append(
            f"The campaign detected every fault that counts, which does not prove a {what} of 1. "
            "The lower end of its interval is used."
        )
    return Input(min(share, MOST_COVERAGE), "", "campaign", (min(low, MOST_COVERAGE), min(high, MOST_COVERAGE)))


def _against_a_common_cause(architecture: str, common: Campaign | None, warnings: list[str]) -> Input:
    measured = common.architectures.get(architecture) if common else None
    if measured and measured.in_every_channel and measured.counts.counted:
        return _coverage(measured, "coverage against a common cause", warnings)
    warnings.append(
        "The coverage against a common cause is 0, because no run had the same fault, of a kind that counts, in every "
        "channel, and comparison cannot see what every channel shares. To measure it, run 'interlock campaign "
        "--every-channel', and give its folder as --common-campaign."
    )
    return Input(0.0, "", "campaign")


def _from_campaign(architecture: str, wanted: set[str], campaign: Campaign, warnings: list[str]) -> dict[str, Input]:
    measured, found = campaign.architectures.get(architecture), {}
    if "dc" in wanted:
        if measured is None:
            cause = f"did not run {architecture}, so gives no coverage. Run one that does, leave it out with --arch"
            raise InputError(campaign.provenance.path, f"the campaign {cause}, or give --dc.")
        if not measured.counts.counted:
            raise InputError(
                campaign.provenance.path,
                f"the campaign gives {architecture} no diagnostic coverage, because none of its faults counts: only "
                "those of a processor or its input path that can make an output permissive do. Run one with some of "
                f"{', '.join(COUNTED_KINDS)}, or give --dc.",
            )
        found["dc"] = _coverage(measured, "coverage", warnings)
        if "beta_shared" in wanted:
            found["beta_shared"] = Input(1.0, "", "campaign")
            warnings.append(
                "The measured coverage already includes the code or the second program, so they get no second "
                "credit: --beta-shared is 1, and every undetected dangerous fault is a hazard."
            )
    if "detection_ms" in wanted:
        if measured is None or measured.detection_ms is None:
            warnings.append("The campaign gives no detection time for the faults that count, so the default is used.")
        else:
            # A campaign counts whole cycles, and reports 0 for a fault that really lasts part of one.
            cycle, spread = float(campaign.provenance.cycle_ms), measured.detection_interval
            interval = (max(spread[0], cycle), max(spread[1], cycle)) if spread else None
            found["detection_ms"] = Input(max(measured.detection_ms, cycle), "ms", "campaign", interval)
            if measured.detection_ms < cycle:
                warnings.append("The mean detection time is under one cycle, the campaign's step. One cycle is used.")
            if not spread:
                warnings.append("The detection time has no interval, so its uncertainty is not in the results.")
    return found
