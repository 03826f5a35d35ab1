"""An inspection as files."""

import json
from collections.abc import Callable, Mapping

from interlock_ui.report.inspection.summary import tallies, verdict
from interlock_ui.report.junit import Case, suite_xml
from interlock_ui.report.page import render
from scenarios.inspection.result import CheckResult, Inspection


def sheets_html(result: Inspection) -> bytes:
    sheets: dict[str, dict[str, list[tuple[int, CheckResult]]]] = {}
    for number, check in enumerate(result.checks, 1):
        sheets.setdefault(check.check, {}).setdefault(check.written.sheet, []).append((number, check))
    failed = [(number, check) for number, check in enumerate(result.checks, 1) if not check.passed]
    values = {"tallies": tallies(result), "verdict": verdict(result), "sheets": sheets, "failed": failed}
    return render("inspection.html", result=result, inspected=result.version, **values).encode()


def junit_xml(result: Inspection) -> bytes:
    cases = [Case(each.subject, "\n".join(each.failures), group=each.check) for each in result.checks]
    cases += [Case(each.subject, skipped=each.why_not, group=each.code) for each in result.not_applicable]
    return suite_xml(f"{result.version.name}.{result.version.architecture}", result.wall_s, cases)


FILES: Mapping[str, Callable[[Inspection], bytes]] = {
    "inspection.html": sheets_html,
    "inspection.json": lambda result: json.dumps(result.to_json()).encode() + b"\n",
    "inspection.xml": junit_xml,
}
