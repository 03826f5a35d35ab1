"""A run on a line as a scenario file, with its repairs."""

from collections.abc import Sequence
from pathlib import Path

from interlock.errors import InputError
from scenarios.campaign.line.bench import LineBench
from scenarios.campaign.line.traffic import read_keys, traffic_checksum
from scenarios.campaign.plan import LinePlan
from scenarios.campaign.results.replay import is_as_bad, nothing_to_shrink, replay_text
from scenarios.campaign.runs.trial import AFTER_DANGER_MS
from scenarios.line.scenario import NEEDS_ARCH, LineScenario


def traffic_of(plan: LinePlan, plan_file: Path) -> LineScenario:
    traffic = _read(plan, plan.architectures[0], plan.steps, plan_file)
    if (traffic.checksum, traffic_checksum(traffic)) != (plan.station_checksum, plan.layout_checksum):
        cause = f"or its timetable is not as the campaign ran it, with interlock {plan.version}. Restore all three."
        raise InputError(plan.station_path, cause)
    return traffic


def line_scenario_of(bench: LineBench, run: int, *, shrink: bool) -> str:
    """Shrinking takes out the faults that the danger does not need, and all that comes after it."""
    plan, architecture, faults = bench.plan, bench.architecture, bench.faults(run)
    case, stopped_early = bench.play(faults, to_danger=shrink)
    danger, end_ms = case.trial.danger, (case.trial.world.cycle - 1) * plan.cycle_ms
    if shrink and not danger:
        raise nothing_to_shrink(f"{architecture}/{run}")
    for fault in list(faults) if shrink else ():
        if danger and (fewer := [each for each in faults if each is not fault]):
            other = bench.play(fewer, to_danger=True)[0]
            if (found := other.trial.danger) and is_as_bad(found, danger):
                faults, case, danger = fewer, other, found
    if shrink and danger:
        end_ms = danger.cycle * plan.cycle_ms + AFTER_DANGER_MS
    elif stopped_early:
        end_ms = bench.fault_free_ms
    replay = _read(plan, architecture, [*plan.steps, *faults, *case.repairs], Path(plan.scenario))
    lines = [step.text for step in replay.steps if step.cycle * plan.cycle_ms <= end_ms]
    keys, advice = plan.keys(architecture, end_ms), [NEEDS_ARCH.format(architecture)] * replay.overrides_a_station
    return replay_text(plan, f"{architecture}/{run}", keys, lines, danger, shrunk=shrink, advice=advice)


def _read(plan: LinePlan, architecture: str, steps: Sequence[str], path: Path) -> LineScenario:
    return read_keys(plan.keys(architecture, plan.latest_ms), steps, path)
