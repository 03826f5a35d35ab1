"""A run on a line as a scenario file, with its repairs."""

from collections.abc import Sequence
from pathlib import Path

from interlock.errors import InputError
from scenarios.campaign.line.bench import LineBench
from scenarios.campaign.line.traffic import read_keys, traffic_checksum
from scenarios.campaign.plan import LinePlan
from scenarios.campaign.results.replay import check_shrinkable, is_as_bad, replay_text
from scenarios.campaign.results.stored import StoredRun
from scenarios.campaign.runs.trial import AFTER_DANGER_MS
from scenarios.line.scenario import NEEDS_ARCH, LineScenario, LineStep


def traffic_of(plan: LinePlan, plan_file: Path) -> LineScenario:
    traffic = _read(plan, plan.architectures[0], plan.steps, plan_file)
    # This covers every byte of the line's files, so any other change in its logic is interlock's own.
    if traffic_checksum(traffic) != plan.layout_checksum:
        cause = "or one of its stations, or its timetable, is not as the campaign ran it. Restore them."
        raise InputError(plan.station_path, cause)
    return traffic


def line_scenario_of(bench: LineBench, run: int, *, shrink: bool, stored: StoredRun | None = None) -> str:
    """Shrinking takes out the faults that the danger does not need, and all that comes after it."""
    plan, architecture = bench.plan, bench.architecture

    def read(steps: Sequence[str]) -> Sequence[LineStep]:
        return _read(plan, architecture, steps, Path(plan.scenario)).steps

    faults = stored.faults(read, plan.last_cycle) if stored else bench.faults(run)
    case, stopped_early = bench.play(faults, to_danger=shrink)
    danger, end_ms = case.trial.danger, (case.trial.world.cycle - 1) * plan.cycle_ms
    if shrink:
        check_shrinkable(f"{architecture}/{run}", danger, stored)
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
    return replay_text(plan, f"{architecture}/{run}", keys, lines, danger, shrunk=shrink, stored=stored, advice=advice)


def _read(plan: LinePlan, architecture: str, steps: Sequence[str], path: Path) -> LineScenario:
    return read_keys(plan.keys(architecture, plan.latest_ms), steps, path)
