"""A run on a line as a scenario file, with its repairs."""

from collections.abc import Sequence
from pathlib import Path

from interlock.errors import InputError
from scenarios.campaign.line.bench import LineBench, packed
from scenarios.campaign.line.traffic import logic_checksum, read_keys, traffic_checksum
from scenarios.campaign.plan import LinePlan
from scenarios.campaign.runs.trial import AFTER_DANGER_MS
from scenarios.files.writer import scenario_text
from scenarios.line.scenario import LineScenario


def traffic_of(plan: LinePlan, plan_file: Path) -> bytes:
    traffic = _read(plan, plan.architectures[0], plan.steps, plan_file)
    if (logic_checksum(traffic), traffic_checksum(traffic)) != (plan.station_checksum, plan.layout_checksum):
        cause = f"or its timetable is not as the campaign ran it, with interlock {plan.version}. Restore all three."
        raise InputError(plan.station_path, cause)
    return packed(traffic)


def line_scenario_of(bench: LineBench, run: int, *, shrink: bool) -> str:
    """Shrinking takes out the faults that the danger does not need, and all that comes after it."""
    plan, architecture, faults = bench.plan, bench.architecture, bench.faults(run)
    case, stopped_early = bench.play(faults, to_danger=shrink)
    danger, end_ms = case.trial.danger, (case.trial.world.cycle - 1) * plan.cycle_ms
    if shrink and not danger:
        raise InputError("--shrink", f"run {architecture}/{run} is not dangerous, so there is nothing to keep.")
    for fault in list(faults) if shrink else ():
        if danger and (fewer := [each for each in faults if each is not fault]):
            other = bench.play(fewer, to_danger=True)[0]
            if (found := other.trial.danger) and (danger.output or not found.output):
                faults, case, danger = fewer, other, found
    if shrink and danger:
        end_ms = danger.cycle * plan.cycle_ms + AFTER_DANGER_MS
    elif stopped_early:
        end_ms = bench.fault_free_ms
    timed = _read(plan, architecture, [*plan.steps, *faults, *case.repairs], Path(plan.scenario)).steps
    lines = [step.text for step in timed if step.cycle * plan.cycle_ms <= end_ms]
    comments = [f"Run {architecture}/{run} of a campaign on {plan.scenario}{', shrunk' * shrink}."]
    if danger:
        comments.append(f"It is dangerous: {danger.words}.")
        lines += danger.expectations(plan.cycle_ms)
    comments.append(f"interlock {plan.version}, station checksum {plan.station_checksum[:16]}")
    return scenario_text(comments, plan.keys(architecture, end_ms), lines)


def _read(plan: LinePlan, architecture: str, steps: Sequence[str], path: Path) -> LineScenario:
    return read_keys(plan.keys(architecture, plan.latest_ms), steps, path)
