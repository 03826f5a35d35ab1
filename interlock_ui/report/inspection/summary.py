"""An inspection in a few words and figures."""

from collections import Counter
from typing import NamedTuple

from interlock_ui.report.terminal import counted
from scenarios.inspection.result import Inspection
from scenarios.inspection.sheets import CODES


class Tally(NamedTuple):
    code: str
    title: str
    passed: int
    failed: int
    not_applicable: int


def tallies(result: Inspection) -> list[Tally]:
    made = Counter((each.check, each.passed) for each in result.checks)
    idle = Counter(each.code for each in result.not_applicable)
    rows = (Tally(code, title, made[code, True], made[code, False], idle[code]) for code, title in CODES.items())
    return [row for row in rows if any(row[2:])]


def verdict(result: Inspection) -> str:
    failed, made = sum(not each.passed for each in result.checks), counted(len(result.checks), "check")
    words = f"FAILED: {failed:,} of {made}" if failed else f"PASSED: {made}" if result.checks else "No check was made"
    others = {"Not applicable": len(result.not_applicable), "Left out": result.left_out}
    return " ".join([f"{words}.", *(f"{what}: {count:,}." for what, count in others.items() if count)])
