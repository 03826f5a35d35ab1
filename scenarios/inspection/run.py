"""An inspection: which checks are made, and on what."""

import os
import time
from collections.abc import Callable, Collection, Sequence
from fnmatch import fnmatchcase
from itertools import groupby

from interlock.errors import InputError, quoted, unknown
from scenarios.files.settings import CYCLE_MS
from scenarios.inspection.changes import touched_checks
from scenarios.inspection.result import CheckResult, Inspection
from scenarios.inspection.runner import run_checks
from scenarios.inspection.sheets import CODES, Check, checks_of, once_each
from scenarios.inspection.versions import Name, Version, load_version
from scenarios.pool import job_count


def inspect(
    station: Name,
    *,
    architecture: str | None = None,
    cycle_ms: int = CYCLE_MS,
    checks: Collection[str] = (),
    subjects: Collection[str] = (),
    since: Name | None = None,
    approved: Name | None = None,
    jobs: int | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Inspection:
    """Writes the commissioning checks of a station or a line, and runs them.

    `checks` and `subjects` narrow them by code and by equipment, and `since` to those that the change from that
    version touches. With `approved` they are written from that version's table.
    """
    began, jobs = time.monotonic(), job_count(jobs)
    version = load_version(station, architecture, cycle_ms)
    table = version if approved is None else load_version(approved, architecture, cycle_ms, like=version)
    if approved is not None and list(table.places) != list(version.places):
        cause = f"has other stations or sections than {version.name}. Inspect each station's own file against its own."
        raise InputError(os.fspath(approved), cause)
    every = checks_of(table, on=version)
    chosen = _narrowed(every, checks, subjects)
    scope = [] if approved is None else [f"The checks are written from {os.fspath(approved)}."]
    if checks or subjects:
        scope.append(f"Only these are made: {', '.join([*checks, *subjects])}.")
    if since is not None:
        chosen = touched_checks(load_version(since, architecture, cycle_ms, like=version), version, chosen)
        scope.append(f"Only the checks that the change from {os.fspath(since)} touches are made.")
    chosen, alike = once_each(chosen, version)
    scope += [f"{name} is like {other}, whose checks stand for its own." for name, other in alike.items()]
    results, idle = _made(version, chosen, jobs, progress), [each for each in chosen if not each.script]
    left_out = sum(bool(each.script) for each in once_each(every, version)[0]) - len(results)
    return Inspection(version, results, idle, left_out, scope, time.monotonic() - began, alike)


def _made(
    version: Version, chosen: Sequence[Check], jobs: int, progress: Callable[[str, int, int], None] | None
) -> list[CheckResult]:
    applicable, made = [each for each in chosen if each.script], {}
    for place, its in groupby(applicable, key=lambda each: each.place):
        for result in run_checks(version.places[place], list(its), jobs):
            made[id(result.written)] = result
            if progress:
                progress(result.written.sheet, len(made), len(applicable))
    return [made[id(each)] for each in applicable]


def _narrowed(every: Sequence[Check], codes: Collection[str], subjects: Collection[str]) -> list[Check]:
    def has_code(code: str, wanted: str) -> bool:
        return f"{code}-".lower().startswith(f"{wanted}-".lower())

    def is_about(check: Check, wanted: str) -> bool:
        names = check.sheet, check.owner, check.subject, *filter(None, [check.place])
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
        if not subjects:
            raise InputError("--check", f"there is no crossing or section here for {' or '.join(codes)} to try.")
        raise InputError("--subject", f"no check {' or '.join(codes)} is about {' or '.join(map(quoted, subjects))}.")
    return chosen
