"""From what was seen in a run to its outcome and its row."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from scenarios.campaign.results.row import Row
from scenarios.campaign.runs.trial import Danger, Trial
from scenarios.faults.fault import Fault
from scenarios.result import Failover


class Seen(NamedTuple):
    records: Sequence[Failover]
    states: Collection[str]  # that the system has been in
    danger: Danger | None
    loss: str  # what happened, if protection was lost
    wrong_output_ms: int
    restrictive: bool
    active: bool  # a fault made something wrong, whether or not that was noticed
    lingers: bool  # a fault, or a wrong state, is there at the end


def outcome_row(architecture: str, number: int, texts: Sequence[str], faults: Sequence[Fault], seen: Seen) -> Row:
    began = min(round(each.at * 1000) for each in seen.records)

    def first(figure: str) -> tuple[int | None, str]:
        """Of several faults, counted from the first."""
        known = [each for each in seen.records if getattr(each, figure) is not None]
        times = [(round(each.at * 1000) + getattr(each, figure) - began, each.detector or "") for each in known]
        return min(times, default=(None, ""))

    detected_ms, detector = first("detected_ms")
    outcomes = {
        "dangerous": seen.danger,
        "protection-lost": seen.loss,
        "safe-stop": "safe-stop" in seen.states,
        "restrictive": seen.restrictive,
        "degraded": "degraded" in seen.states,
        "masked": detected_ms is not None,
        "latent": seen.lingers,
    }
    return Row(
        architecture,
        number,
        next((outcome for outcome, holds in outcomes.items() if holds), "no-effect"),
        "+".join(fault.group for fault in faults),
        "+".join(fault.kind for fault in faults),
        detected_ms is not None or bool(seen.danger) or seen.active,
        detector,
        detected_ms,
        first("cut_out_ms")[0],
        first("safe_ms")[0],
        max(each.output_gap_ms for each in seen.records),
        seen.danger.words if seen.danger else seen.loss,
        " ".join(texts),
        wrong_output_ms=seen.wrong_output_ms,
    )


def was_active(fault: Fault, trial: Trial) -> bool:
    """Whether it made anything wrong at all, although nobody noticed and the field saw no difference."""
    if fault.has("in the state") and not fault.has("momentary"):
        return bool(trial.differed)
    if fault.group == "input":
        return trial.misread
    return fault.group in ("channel", "link", "network") and not fault.has("active when seen")
