"""Any run as a scenario file. A dangerous one can be shrunk to the steps and faults that it needs."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from channels.vital.architecture import find_architecture
from interlock.errors import InputError, quoted, unknown
from interlock.logic.program import Program
from interlock.readers.station_file import read_station
from interlock.version import __version__
from scenarios.campaign.line.bench import LineBench, packed
from scenarios.campaign.line.export import line_scenario_of, traffic_of
from scenarios.campaign.plan import LinePlan, Plan
from scenarios.campaign.results.plan_file import PLAN, read_plan
from scenarios.campaign.results.replay import check_shrinkable, is_as_bad, replay_text
from scenarios.campaign.results.same_station import is_same_station, station_file
from scenarios.campaign.results.stored import RUNS, StoredRun, stored_run
from scenarios.campaign.runs.draws import Draws
from scenarios.campaign.runs.trial import AFTER_DANGER_MS, Danger, Trial
from scenarios.files.bundled import portable_name

_Plan = TypeVar("_Plan", bound=Plan)


def export_run(folder: str | os.PathLike[str], run: str, *, shrink: bool = False) -> str:
    """The text of a scenario that repeats a run, such as `1oo1/17`, of the campaign in a folder."""
    plan = read_plan(Path(folder))
    match = re.fullmatch(r"(.+)[/-](\d{1,9})", run) or re.fullmatch(r"()(\d{1,9})", run)
    if not match or (not match[1] and len(plan.architectures) > 1):
        raise InputError("RUN", f"{quoted(run)} names no run. Give the id of a row, as {plan.architectures[0]}/17.")
    architecture = match[1] or plan.architectures[0]
    if architecture not in plan.architectures:
        raise InputError("RUN", unknown("architecture of this campaign", architecture, plan.architectures))
    number = int(match[2])
    stored = stored_run(Path(folder), f"{architecture}/{number}")
    if isinstance(plan, LinePlan):
        traffic = traffic_of(plan, Path(folder) / PLAN)
        bench = LineBench(_replayed(plan, traffic.checksum, stored, run), packed(traffic), architecture)
        return line_scenario_of(bench, number, shrink=shrink, stored=stored)
    program = Program(read_station(station_file(plan)), plan.cycle_ms)
    if not is_same_station(plan, program):
        cause = "does not give the logic and layout that the campaign ran: its table or its layout has changed"
        raise InputError(
            plan.station_path, f"{cause}, or is read otherwise than by interlock {plan.version}. Restore it."
        )
    plan = _replayed(plan, program.checksum.hex(), stored, run)
    return scenario_of(plan, program, architecture, number, shrink=shrink, stored=stored)


def _replayed(plan: _Plan, checksum: str, stored: StoredRun | None, run: str) -> _Plan:
    """The plan as this interlock runs it. A run with no row is drawn from the seed, if the plan is this one's own."""
    here = replace(plan, station_checksum=checksum, version=__version__)
    if not stored and here != plan:
        cause = (
            "this interlock does not give the logic and layout that the campaign ran, so it cannot draw the run again"
        )
        raise InputError("RUN", f"{quoted(run)} has no row in {RUNS}, and {cause}. Give the id of a row.")
    return here


def campaign_files(folder: Path) -> set[Path]:
    """Its results, and all that is read to repeat one of its runs."""
    plan, results = read_plan(folder), {*folder.glob("*.csv"), *folder.glob("*.json")}
    if isinstance(plan, LinePlan):
        return results | traffic_of(plan, folder / PLAN).files
    return {*results, station_file(plan), *read_station(station_file(plan)).table_files}


def scenario_of(
    plan: Plan, program: Program, architecture: str, run: int, *, shrink: bool, stored: StoredRun | None = None
) -> str:
    def danger_of(steps: Sequence[str]) -> Danger | None:
        scenario = plan.scenario_with(program, architecture, steps)
        trial = Trial(scenario, shortcuts=True)
        while trial.world.cycle <= scenario.last_cycle and not trial.world.field.timeline.hazards:
            trial.step()
        return trial.danger

    if stored:
        faults = stored.faults(lambda texts: plan.scenario_with(program, architecture, texts).steps, plan.last_cycle)
    else:
        faults = Draws(plan, program, find_architecture(architecture, "RUN")).faults(run)
    steps = [*plan.steps, *faults]
    danger, end_ms = danger_of(steps), plan.end_ms
    if shrink:
        check_shrinkable(f"{architecture}/{run}", danger, stored)
    if shrink and danger:
        steps, danger = _shrunk(steps, danger, danger_of)
        end_ms = min(danger.cycle * plan.cycle_ms + AFTER_DANGER_MS, end_ms)
    timed = plan.scenario_with(program, architecture, steps).steps
    lines = [step.text for step in timed if step.cycle * plan.cycle_ms <= end_ms]
    keys = {"station": portable_name(Path(plan.station_path)), **plan.settings(architecture, end_ms)}
    return replay_text(plan, f"{architecture}/{run}", keys, lines, danger, shrunk=shrink, stored=stored)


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
