"""Where a figure should not be quoted as it stands."""

import math
from collections.abc import Iterator

from scenarios.reliability.campaign import Measured
from scenarios.reliability.inputs import Choice
from scenarios.reliability.result import Figures

_SMALL = 0.1  # the IEC formulas are the first terms of series in a rate times a time
_HARMLESS_MS = 1000  # as long as the referee tolerates a wrong aspect
_HARM = {"protection-lost": "lost protection", "dangerous": "were dangerous"}


def cautions(architecture: str, choice: Choice, figures: Figures, measured: Measured | None) -> Iterator[str]:
    given, inputs = choice.parameters, choice.inputs
    yield from choice.warnings
    yield from _of_iec(choice, figures)
    faults_per_test = (given.lambda_d + given.lambda_s) * given.test_interval
    if "detection_ms" in inputs and given.dc < 1 and 0.15 < faults_per_test < math.inf:
        yield (
            "A channel has more than 0.15 faults per test interval. The chain's random wait for the test then "
            "departs from a fixed schedule, and its hazard rate can be too low. Shorten --test-interval."
        )
    if given.mttr == math.inf:
        yield (
            "With no repair the station ends up stopped for good, so its unavailability is 1. "
            "The hazard rate is the average over its one spell of service."
        )
    elif given.test_interval == math.inf and given.dc < 1 and architecture != "1oo1":
        yield (
            "With no periodic test, the hazard rate rests on every restart clearing all hidden faults. "
            "It is an average, and the rate climbs between restarts."
        )
    if given.dc == 1:
        yield "A coverage of 1 leaves out every undetected fault. No test can show that, so the rate is too low."
    elif any(inputs[name].value == 0 for name in ("beta", "beta_shared") if name in inputs):
        yield "A beta of 0 leaves out common causes, which usually make up most of the hazard rate."
    if architecture == "1oo1" and given.dc > 0 and inputs["dc"].source != "campaign":
        yield "These figures credit one channel with diagnostics. The simulator's 1oo1 has none: for that, give --dc 0."
    if "beta_shared" in inputs and inputs["beta_shared"].source == "default":
        yield (
            "The hazard rate is nearly proportional to --beta-shared, whose default is a placeholder. "
            "Give a value that you can justify, or use --campaign."
        )
    for outcome, runs in measured.harmful.items() if measured else ():
        if runs:
            yield (
                f"Single faults {_HARM[outcome]} in {runs:,} of the campaign's runs. The model allows for them only "
                "through a measured coverage, and may be too optimistic. Look at those runs first."
            )
    slowest = max(given.detection_ms, (measured and measured.detection_ms) or 0)
    if architecture in ("1oo1", "coded") and slowest > _HARMLESS_MS:
        yield "Detection takes over a second, yet the model takes every detected fault as cut off before it does harm."


def _of_iec(choice: Choice, figures: Figures) -> Iterator[str]:
    given, iec = choice.parameters, figures.iec61508
    if iec.iec_name is None:
        return
    interval = choice.inputs["dc"].interval
    undetected = (1 - (interval[0] if interval else given.dc)) * given.lambda_d
    which = "PFD" if iec.iec_name == "1oo1" else "PFH and PFD"
    if math.inf in (given.mttr, given.test_interval):
        yield f"The IEC formulas need repair and a periodic test, so they give no {which} here."
    elif iec.pfd is None:
        yield f"The IEC approximation does not hold: it gives a probability above 1, so no {which} can be given."
    elif (product := max(undetected * given.test_interval, given.lambda_d * given.mttr)) > _SMALL:
        yield (
            f"The IEC approximation no longer holds: it needs lambda_DU x T1 and lambda_D x MTTR under {_SMALL}, "
            f"and one reaches {product:.3g}. It overstates the {which}."
        )
