"""Verdicts as JUnit XML."""

from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from scenarios.result import Check, Failure, Result, Unjudged, lost_pace


class Case(NamedTuple):
    name: str
    failure: str = ""
    skipped: str = ""
    group: str = ""


def junit_xml(result: Result) -> bytes:
    """A test case for each expectation, one for the referee, and one for the pace if deadlines were real."""
    failures: dict[tuple[int | None, str, str], list[Failure]] = {}
    for failed in result.failures:
        failures.setdefault((failed.line, failed.subject, failed.expected), []).append(failed)
    cases: list[Case] = []
    for check in result.checks:
        # Several steps may stand on one line of the file.
        alike = [] if check.passed else failures[check.line, check.subject, check.expected]
        failure = min(alike, key=lambda it: (it.t < check.t, abs(it.t - check.t)), default=None)
        cases.append(Case(_name(check), f"it was {failure.got} at {failure.t:.10g} s" if failure else ""))
    for each in result.rest.checks if result.rest else ():
        cases.append(Case(_name(each), skipped=f"the run was cut short at {result.simulated_s:.10g} s"))
    cases.append(Case("no hazard", "\n".join(f"{each.t:.10g} s: {each.message}" for each in result.hazards)))
    if result.timing and result.timing.kept_pace is not None:
        lost = "" if result.timing.kept_pace else lost_pace(result.timing.period_ms)
        # A run that passed all the same has status 0, and the file must agree with that.
        cases.append(Case("the host kept the pace", failure="" if result.passed else lost, skipped=lost))
    return suite_xml(f"{result.scenario}.{result.architecture}", result.wall_s, cases)


def _name(check: Check | Unjudged) -> str:
    span = f"{check.t:.10g} s" if check.until == check.t else f"{check.t:.10g} to {check.until:.10g} s"
    return f"{check.subject} is {check.expected} at {span} (line {check.line})"


def suite_xml(name: str, wall_s: float, cases: Sequence[Case]) -> bytes:
    totals = {"tests": str(len(cases)), "failures": str(sum(bool(each.failure) for each in cases)), "errors": "0"}
    root = Element("testsuites", totals)
    skipped = str(sum(bool(each.skipped and not each.failure) for each in cases))
    suite = SubElement(root, "testsuite", totals, name=_printable(name), skipped=skipped, time=f"{wall_s:.3f}")
    for each in cases:
        group = _printable(f"{name}.{each.group}" if each.group else name)
        case = SubElement(suite, "testcase", classname=group, name=each.name)
        if each.failure:
            SubElement(case, "failure", message=each.failure.partition("\n")[0]).text = each.failure
        elif each.skipped:
            SubElement(case, "skipped", message=each.skipped)
    indent(root)
    xml: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"


def _printable(name: str) -> str:
    return "".join(each if each.isprintable() else "?" for each in name)
