"""A run's verdict as JUnit XML: a test case for each expectation, and one for the referee."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from scenarios.result import Result


def junit_xml(result: Result) -> bytes:
    failures = {(each.line, each.subject, each.expected): each for each in result.failures}
    cases: list[tuple[str, str]] = []
    for check in result.checks:
        span = f"{check.t:g} s" if check.until == check.t else f"{check.t:g} to {check.until:g} s"
        failure = None if check.passed else failures[check.line, check.subject, check.expected]
        name = f"{check.subject} is {check.expected} at {span} (line {check.line})"
        cases.append((name, f"it was {failure.got} at {failure.t:g} s" if failure else ""))
    cases.append(("no hazard", "\n".join(f"{each.t:g} s: {each.message}" for each in result.hazards)))
    name = "".join(each if each.isprintable() else "?" for each in f"{result.scenario}.{result.architecture}")
    totals = {"tests": str(len(cases)), "failures": str(sum(bool(why) for _, why in cases)), "errors": "0"}
    root = Element("testsuites", totals)
    suite = SubElement(root, "testsuite", totals, name=name, time=f"{result.wall_s:.3f}")
    for title, why in cases:
        case = SubElement(suite, "testcase", classname=name, name=title)
        if why:
            SubElement(case, "failure", message=why.partition("\n")[0]).text = why
    indent(root)
    xml: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"
