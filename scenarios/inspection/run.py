"""An inspection: which checks are made, and on what."""

import os
import time
from collections.abc import Callable, Collection, Sequence
from fnmatch import fnmatchcase

from interlock.errors import InputError, quoted, unknown
from scenarios.files.bundled import load_station
from scenarios.files.scenario_file import standing_scenario
from scenarios.files.settings import CYCLE_MS
from scenarios.inspection.changes import touched_checks
from scenarios.inspection.result import Inspection
from scenarios.inspection.runner import run_checks
from scenarios.inspection.sheets import CODES, Check, write_checks
from scenarios.pool import job_count

Name = str | os.PathLike[str]


def inspect(
    station: Name,
    *,
    architecture: str = "2oo3",
    cycle_ms: int = CYCLE_MS,
    checks: Collection[str] = (),
    subjects: Collection[str] = (),
    since: Name | None = None,
    approved: Name | None = None,
    jobs: int | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Inspection:
    """Writes a station's commissioning checks, and runs them.

    `checks` and `subjects` narrow them by code and by equipment, and `since` to those that the change from that
    version touches. With `approved` they are written from that version's table.
    """
    began, jobs = time.monotonic(), job_count(jobs)
    standing = standing_scenario(station, architecture, cycle_ms=cycle_ms)
    table = standing.program.station if approved is None else load_station(approved)
    every = write_checks(table, standing.architecture, cycle_ms)
    chosen = _narrowed(every, checks, subjects)
    scope = [] if approved is None else [f"The checks are written from {os.fspath(approved)}."]
    if checks or subjects:
        scope.append(f"Only these are made: {', '.join([*checks, *subjects])}.")
    if since is not None:
        chosen = touched_checks(standing_scenario(since, architecture, cycle_ms=cycle_ms).program, standing, chosen)
        scope.append(f"Only the checks that the change from {os.fspath(since)} touches are made.")
    applicable, made = [each for each in chosen if each.script], {}
    for result in run_checks(standing, applicable, jobs):
        made[result.check, result.subject] = result
        if progress:
            progress(result.written.sheet, len(made), len(applicable))
    results, idle = [made[each.code, each.subject] for each in applicable], [it for it in chosen if not it.script]
    left_out = sum(bool(each.script) for each in every) - len(results)
    return Inspection(standing, results, idle, left_out, scope, time.monotonic() - began)


def _narrowed(every: Sequence[Check], codes: Collection[str], subjects: Collection[str]) -> list[Check]:
    def has_code(code: str, wanted: str) -> bool:
        return f"{code}-".lower().startswith(f"{wanted}-".lower())

    def is_about(check: Check, wanted: str) -> bool:
        names = check.sheet, check.owner, check.subject
        return wanted in names or any(fnmatchcase(name, wanted) for name in names)

    for wanted in (each for each in codes if not any(has_code(code, each) for code in CODES)):
        raise InputError("--check", unknown("check", wanted, CODES))
    for wanted in (each for each in subjects if not any(is_about(check, each) for check in every)):
        raise InputError("--subject", unknown("subject", wanted, {each.owner for each in every}))
    chosen = [
        check
        for check in every
        if (not codes or any(has_code(check.code, each) for each in codes))
        and (not subjects or any(is_about(check, each) for each in subjects))
    ]
    if not chosen:
        raise InputError("--subject", f"no check {' or '.join(codes)} is about {' or '.join(map(quoted, subjects))}.")
    return chosen
