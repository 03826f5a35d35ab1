"""What the scenario file of a run has in common at a station and on a line."""

from collections.abc import Iterable, Mapping, Sequence

from interlock.errors import InputError
from scenarios.campaign.plan import Plan
from scenarios.campaign.runs.trial import Danger
from scenarios.files.writer import scenario_text


def nothing_to_shrink(run_id: str) -> InputError:
    return InputError("--shrink", f"run {run_id} is not dangerous, so there is nothing to keep.")


def is_as_bad(found: Danger, before: Danger) -> bool:
    """A hazard must stay a hazard, and not become a wrong output."""
    return bool(before.output or not found.output)


def replay_text(
    plan: Plan,
    run_id: str,
    keys: Mapping[str, object],
    steps: Sequence[str],
    danger: Danger | None,
    *,
    shrunk: bool,
    advice: Iterable[str] = (),
) -> str:
    comments = [f"Run {run_id} of a campaign on {plan.scenario}{', shrunk' * shrunk}.", *advice]
    if danger:
        comments.append(f"It is dangerous: {danger.words}.")
        steps = [*steps, *danger.expectations(plan.cycle_ms)]
    comments.append(f"interlock {plan.version}, station checksum {plan.station_checksum[:16]}")
    return scenario_text(comments, keys, steps)
