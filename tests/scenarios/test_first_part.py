"""`--until`."""

import json
from xml.etree import ElementTree

import pytest

from interlock import InputError
from interlock_ui.report.junit import junit_xml
from scenarios import load_scenario, run_virtual
from scenarios.result import Rest, Unjudged, result_from_json
from tests.helpers import write
from tests.scenarios.live.line.tools import write_line

STEPS = """
    at: 1, set: 1RA
    at: 2, expect: {signal 1R: proceed}
    at: 2, until: 8, expect: {route 1RA: locked}
    at: 2, until: 5, expect: {system: normal}
    at: 6, cancel: 1RA
    at: 7, expect: {signal 1R: proceed}
"""


def test_a_part_plays_as_the_whole_does_and_says_what_it_left_out(tmp_path):
    path = write(tmp_path, STEPS)
    part, whole = run_virtual(load_scenario(path, until=5.05)), run_virtual(load_scenario(path))
    assert (part.passed, whole.passed, part.cycles, whole.rest) == (True, False, 51, None)
    assert part.events == [each for each in whole.events if each.t <= 5]
    assert [each.subject for each in part.checks] == ["signal 1R", "system"]
    assert part.rest == Rest(1, [Unjudged(2, 8, "route 1RA", "locked", 8), Unjudged(7, 7, "signal 1R", "proceed", 11)])
    assert result_from_json(json.loads(json.dumps(part.to_json()))) == part
    assert len(ElementTree.fromstring(junit_xml(part)).findall(".//skipped")) == 2


def test_an_expectation_that_fails_before_the_cut_fails_the_part(tmp_path):
    part = run_virtual(load_scenario(write(tmp_path, "at: 1, until: 9, expect: {signal 1R: proceed}"), until=2))
    assert (part.passed, [each.passed for each in part.checks], part.rest) == (False, [False], Rest(0, []))


def test_a_scenario_that_ends_first_is_whole(tmp_path):
    assert run_virtual(load_scenario(write(tmp_path, STEPS), until=10)).rest is None
    ended = run_virtual(load_scenario(write_line(tmp_path), until="8:00"))
    assert (ended.rest, [each.finished for each in ended.line.trains]) == (None, [True])


def test_a_line_is_cut_at_a_time_of_day(tmp_path):
    part = run_virtual(load_scenario(write_line(tmp_path), until="6:59:20"))
    assert (part.simulated_s, part.rest, [each.finished for each in part.line.trains]) == (20, Rest(0, []), [False])
    with pytest.raises(InputError, match="before the run begins, at 06:59:00"):
        load_scenario(write_line(tmp_path), until="6:58")


@pytest.mark.parametrize(("until", "words"), [("7:05", "no time of day"), ("soon", "expected a number"), (-1, "0")])
def test_a_time_that_cannot_be_used(until, words):
    with pytest.raises(InputError, match=f"--until.*{words}"):
        load_scenario("failover", until=until)
