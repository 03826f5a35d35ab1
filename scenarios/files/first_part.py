"""The first part of a scenario. It plays just as the whole does, and its result says what was left out."""

from dataclasses import replace

from interlock.arguments import real
from interlock.errors import InputError, Place
from interlock.readers.yaml_tree import Node
from interlock.traffic.timetable import clock
from scenarios.files.scenario import Expectation, Scenario
from scenarios.files.steps import milliseconds
from scenarios.line.files.steps import time_of_day
from scenarios.line.scenario import LineScenario
from scenarios.result import Rest, Result, Unjudged


def first_part(scenario: Scenario | LineScenario, until: float | str) -> Scenario | LineScenario:
    """Through the last cycle that is not after `until`. A scenario that ends by then stays whole."""
    until = until if isinstance(until, str) else real(until, "--until")
    last = _milliseconds(scenario, Node(Place("--until"), str(until))) // scenario.cycle_ms
    if last >= scenario.last_cycle:
        return scenario
    if isinstance(scenario, Scenario):
        return replace(scenario, last_cycle=last, cut_short=True)
    stations = {name: replace(each, last_cycle=last) for name, each in scenario.stations.items()}
    return replace(scenario, stations=stations, last_cycle=last, cut_short=True)


def with_rest(result: Result, scenario: Scenario | LineScenario) -> Result:
    """An expectation that has held so far, with some of its time still to come, has not passed."""
    last, ms = scenario.last_cycle, scenario.cycle_ms
    if not scenario.cut_short or result.cycles <= last:
        return result
    open_ = [each for each in result.checks if each.passed and each.until > last * ms / 1000]
    unjudged = [Unjudged(each.t, each.until, each.subject, each.expected, each.line) for each in open_]
    steps = 0
    for cycle, action in ((step.cycle, step.action) for step in scenario.steps if step.cycle > last):
        if isinstance(action, Expectation):
            span = cycle * ms / 1000, action.last_cycle * ms / 1000
            unjudged += (Unjudged(*span, subject, state, action.line) for subject, state in action.states.items())
        else:
            steps += 1
    return replace(result, checks=[each for each in result.checks if each not in open_], rest=Rest(steps, unjudged))


def _milliseconds(scenario: Scenario | LineScenario, node: Node) -> int:
    if ":" not in node.text():
        return milliseconds(node)
    if isinstance(scenario, Scenario):
        raise InputError(node.place, "a single station has no time of day. Give seconds.")
    if (seconds := time_of_day(node) - scenario.clock_s) < 0:
        raise InputError(node.place, f"this is before the run begins, at {clock(scenario.clock_s)}. Give a later time.")
    return seconds * 1000
