"""Any run as a scenario file. A dangerous one can be shrunk to the steps and faults that it needs."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from channels.vital.architecture import find_architecture
from interlock.errors import InputError, quoted, unknown
from interlock.logic.program import Program
from interlock.readers.station_file import read_station
from scenarios.campaign.line.bench import LineBench, packed
from scenarios.campaign.line.export import line_scenario_of, traffic_of
from scenarios.campaign.plan import LinePlan, Plan, layout_checksum
from scenarios.campaign.results.plan_file import PLAN, read_plan
from scenarios.campaign.results.replay import is_as_bad, nothing_to_shrink, replay_text
from scenarios.campaign.runs.draws import Draws
from scenarios.campaign.runs.trial import AFTER_DANGER_MS, Danger, Trial
from scenarios.files.bundled import bundled, portable_name


def export_run(folder: str | os.PathLike[str], run: str, *, shrink: bool = False) -> str:
    """The text of a scenario that repeats a run, such as `1oo1/17`, of the campaign in a folder."""
    plan = read_plan(Path(folder))
    match = re.fullmatch(r"(.+)[/-](\d{1,9})", run) or re.fullmatch(r"()(\d{1,9})", run)
    if not match or (not match[1] and len(plan.architectures) > 1):
        raise InputError("RUN", f"{quoted(run)} names no run. Give the id of a row, as {plan.architectures[0]}/17.")
    architecture = match[1] or plan.architectures[0]
    if architecture not in plan.architectures:
        raise InputError("RUN", unknown("architecture of this campaign", architecture, plan.architectures))
    if isinstance(plan, LinePlan):
        bench = LineBench(plan, packed(traffic_of(plan, Path(folder) / PLAN)), architecture)
        return line_scenario_of(bench, int(match[2]), shrink=shrink)
    program = Program(read_station(_station_file(plan)), plan.cycle_ms)
    if (program.checksum.hex(), layout_checksum(program.station)) != (plan.station_checksum, plan.layout_checksum):
        cause = (
            f"does not give the logic and layout that the campaign ran, with interlock {plan.version}. Restore both."
        )
        raise InputError(plan.station_path, cause)
    return scenario_of(plan, program, architecture, int(match[2]), shrink=shrink)


def campaign_files(folder: Path) -> set[Path]:
    """Its results, and all that is read to repeat one of its runs."""
    plan, results = read_plan(folder), {*folder.glob("*.csv"), *folder.glob("*.json")}
    if isinstance(plan, LinePlan):
        return results | traffic_of(plan, folder / PLAN).files
    return {*results, _station_file(plan), *read_station(_station_file(plan)).table_files}


def _station_file(plan: Plan) -> Path:
    path = Path(plan.station_path)
    return bundled("station").get(portable_name(path), path)


def scenario_of(plan: Plan, program: Program, architecture: str, run: int, *, shrink: bool) -> str:
    def danger_of(steps: Sequence[str]) -> Danger | None:
        scenario = plan.scenario_with(program, architecture, steps)
        trial = Trial(scenario, shortcuts=True)
        while trial.world.cycle <= scenario.last_cycle and not trial.world.field.timeline.hazards:
            trial.step()
        return trial.danger

    steps = [*plan.steps, *Draws(plan, program, find_architecture(architecture, "RUN")).faults(run)]
    danger, end_ms = danger_of(steps), plan.end_ms
    if shrink and not danger:
        raise nothing_to_shrink(f"{architecture}/{run}")
    if shrink and danger:
        steps, danger = _shrunk(steps, danger, danger_of)
        end_ms = min(danger.cycle * plan.cycle_ms + AFTER_DANGER_MS, end_ms)
    timed = plan.scenario_with(program, architecture, steps).steps
    lines = [step.text for step in timed if step.cycle * plan.cycle_ms <= end_ms]
    keys = {"station": portable_name(Path(plan.station_path)), **plan.settings(architecture, end_ms)}
    return replay_text(plan, f"{architecture}/{run}", keys, lines, danger, shrunk=shrink)


def _shrunk(
    steps: list[str], danger: Danger, danger_of: Callable[[Sequence[str]], Danger | None]
) -> tuple[list[str], Danger]:
    """Takes out ever shorter stretches, until no single step can go."""
    size = len(steps)
    while size:
        before, start = len(steps), 0
        while start < len(steps):
            fewer = steps[:start] + steps[start + size :]
            found = danger_of(fewer)
            if found and is_as_bad(found, danger):
                steps, danger = fewer, found
            else:
                start += size
        size = size // 2 if size > 1 or len(steps) == before else 1
    return steps, danger
