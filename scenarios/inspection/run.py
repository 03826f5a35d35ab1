"""An inspection: which checks are made, and on what."""

import time
from collections.abc import Callable, Collection, Sequence
from fnmatch import fnmatchcase
from itertools import groupby

from interlock.arguments import whole
from interlock.errors import InputError, quoted, unknown
from scenarios.files.settings import CYCLE_MS
from scenarios.inspection.changes import touched_checks
from scenarios.inspection.result import CheckResult, Inspection
from scenarios.inspection.runner import run_checks
from scenarios.inspection.sheets import CODES, Check, checks_of, once_each
from scenarios.inspection.versions import Name, Version, Versions, load_versions
from scenarios.pool import job_count

_Progress = Callable[[str, int, int], None]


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
    progress: _Progress | None = None,
) -> Inspection:
    """Writes the commissioning checks of a station or a line, and runs them.

    `checks` and `subjects` narrow them by code and by equipment, and `since` to those that the change from that
    version touches. With `approved` they are written from that version's table.
    """
    versions = load_versions(station, architecture, whole(cycle_ms, "--cycle-ms"), since, approved)
    return inspect_versions(versions, checks, subjects, jobs, progress)


def inspect_versions(
    versions: Versions, codes: Collection[str], subjects: Collection[str], jobs: int | None, progress: _Progress | None
) -> Inspection:
    began, jobs, (version, since, approved) = time.monotonic(), job_count(jobs), versions
    every = checks_of(approved or version, on=version)
    chosen = _narrowed(every, codes, subjects)
    scope = [f"The checks are written from {approved.given}."] if approved else []
    if codes or subjects:
        scope.append(f"Only these are made: {', '.join([*codes, *subjects])}.")
    if since:
        chosen = touched_checks(since, version, chosen)
        scope.append(f"Only the checks that the change from {since.given} touches are made.")
    chosen, alike = once_each(chosen, version)
    scope += [f"{name} is like {other}, whose checks stand for its own." for name, other in alike.items()]
    results, idle = _made(version, chosen, jobs, progress), [each for each in chosen if not each.script]
    left_out = sum(bool(each.script) for each in once_each(every, version)[0]) - len(results)
    return Inspection(version, results, idle, left_out, scope, time.monotonic() - began, alike)


def _made(version: Version, chosen: Sequence[Check], jobs: int, progress: _Progress | None) -> list[CheckResult]:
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
