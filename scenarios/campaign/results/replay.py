"""What the scenario file of a run has in common at a station and on a line."""

from collections.abc import Iterable, Mapping, Sequence

from interlock.errors import InputError
from scenarios.campaign.plan import Plan
from scenarios.campaign.results.stored import StoredRun, maker_of
from scenarios.campaign.runs.protection import loss_expectations
from scenarios.campaign.runs.trial import Danger
from scenarios.files.writer import scenario_text

_NOTICE = "Notice: "


def check_shrinkable(run_id: str, danger: Danger | None, stored: StoredRun | None) -> None:
    """A run that was dangerous when it was stored, and is not here, is given whole, with a notice."""
    if not danger and not (stored and stored.outcome == "dangerous"):
        raise InputError("--shrink", f"run {run_id} is not dangerous, so there is nothing to keep.")


def notices_in(text: str) -> list[str]:
    """Those that `replay_text` has put among its comments."""
    return [line.removeprefix(f"# {_NOTICE}") for line in text.splitlines() if line.startswith(f"# {_NOTICE}")]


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
    stored: StoredRun | None,
    advice: Iterable[str] = (),
) -> str:
    comments = [f"Run {run_id} of a campaign on {plan.scenario}{', shrunk' * (shrunk and bool(danger))}.", *advice]
    if stored and stored.maker != maker_of(plan):
        comments.append(
            f"{_NOTICE}the station is the same, but interlock's equations or its version have changed. "
            f"This run was made by {stored.maker}, and is replayed by {maker_of(plan)}. "
            "It has the same faults, and may end otherwise."
        )
    if stored and bool(danger) != (stored.outcome == "dangerous"):
        here = "dangerous" if danger else "not dangerous"
        comments.append(f"{_NOTICE}its row has the outcome {stored.outcome}, but this replay is {here}.")
    if danger:
        comments.append(f"It is dangerous: {danger.words}.")
        steps = [*steps, *danger.expectations(plan.cycle_ms)]
    elif stored and stored.outcome == "protection-lost" and stored.maker == maker_of(plan):
        comments.append(f"It loses protection: {stored.danger}.")
        steps = [*steps, *loss_expectations(stored.danger)]
    comments.append(f"interlock {plan.version}, station checksum {plan.station_checksum[:16]}")
    return scenario_text(comments, keys, steps)
