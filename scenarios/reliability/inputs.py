"""Choosing each input of an architecture: an option, else a campaign's measurement, else the default."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from interlock.errors import InputError
from scenarios.reliability.campaign import Campaign
from scenarios.reliability.parameters import QUANTITIES, Parameters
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


def choose_inputs(architecture: str, options: Mapping[str, float], campaign: Campaign | None) -> Choice:
    defaults = Parameters(lambda_s=options.get("lambda_d", Parameters.lambda_d))
    warnings: list[str] = []
    wanted = USED[architecture] - set(options)
    measured = _from_campaign(architecture, wanted, campaign, warnings) if campaign else {}
    values = {name: each.value for name, each in measured.items() if each.value is not None}
    parameters = replace(defaults, **values, **options)
    inputs = {}
    for name, quantity in QUANTITIES.items():
        if name in USED[architecture]:
            value = getattr(parameters, name)
            plain = Input(
                None if value == math.inf else value, quantity.unit, "default" if name in wanted else "option"
            )
            inputs[name] = measured.get(name, plain)
    return Choice(parameters, inputs, warnings)


def _from_campaign(architecture: str, wanted: set[str], campaign: Campaign, warnings: list[str]) -> dict[str, Input]:
    measured, found = campaign.architectures.get(architecture), {}
    if "dc" in wanted:
        if measured is None or not measured.activated:
            lack = "activated no fault in" if measured else "did not run"
            fix = "Run a campaign that does, leave it out with --arch, or give --dc."
            raise InputError(
                campaign.provenance.path, f"the campaign {lack} {architecture}, so gives no coverage. {fix}"
            )
        dc = measured.detected / measured.activated
        if measured.detected == measured.activated:
            dc = measured.coverage_interval[0]
            warnings.append(
                "The campaign detected every activated fault, which does not prove a coverage of 1. "
                "The lower end of its interval is used."
            )
        found["dc"] = Input(dc, "", "campaign", measured.coverage_interval)
        if "beta_shared" in wanted:
            found["beta_shared"] = Input(1.0, "", "campaign")
            warnings.append(
                "The measured coverage already includes the code or the second program, so they get no second "
                "credit: --beta-shared is 1, and every undetected dangerous fault is a hazard."
            )
    if "detection_ms" in wanted:
        if measured is None or measured.detection_ms is None:
            warnings.append("The campaign measured no detection time, so the default is used.")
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
