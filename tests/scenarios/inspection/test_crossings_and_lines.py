"""The checks of crossings and sections pass on the rules, and each fails once an error is planted in them."""

import json
from xml.etree import ElementTree

import pytest

from interlock.errors import InputError
from scenarios import load_scenario, run_virtual
from scenarios.files.bundled import find
from scenarios.inspection import inspect
from scenarios.inspection.runner import run_checks, run_scripts
from scenarios.inspection.sheets import CODES, ROAD_CODES, SECTION_CODES, checks_of
from scenarios.inspection.versions import load_version
from tests.helpers import interlock, long
from tests.scenarios.inspection.test_inspect import failures
from tests.scenarios.planted import firsts, plant
from tests.scenarios.short_line import BIRCH, ROAD_BEFORE_HOME, SHORT, write_line

LINE = SHORT.replace("{at: 1400}", "{at: 1400, overstay: 6}")
TWO_ROADS = BIRCH.replace(
    "High-Street: {at: g}",
    "High-Street: {at: [e, f], warning: 45, barriers: false, overstay: 6}\n  Low-Street: {at: b, speed: 40}",
)
SECTION, ROAD, LANE = "section Alder-Birch: ", "crossing High-Street: ", "crossing Mill-Lane: "
FIRST, SECOND = "signal Alder-Birch/1R: ", "signal Alder-Birch/2R: "
KEYS = {"architecture": "1oo1", "cycle_ms": 1000, "jobs": 1}


def test_a_station_s_crossing_passes():
    result = inspect("crossing-loop", checks=["X", "B6", "b"], **KEYS)
    assert failures(result.checks) == []
    assert {each.check for each in result.checks} == {*ROAD_CODES, "B6", "b"}


@pytest.mark.long
@pytest.mark.parametrize("text", [ROAD_BEFORE_HOME, TWO_ROADS], ids=["on an approach", "over two lines that meet"])
def test_so_does_one_elsewhere(tmp_path, text):
    (path := tmp_path / "station.yaml").write_text(text)
    assert failures(inspect(path, checks=["X", "B6", "b"], **KEYS).checks) == []


@pytest.mark.long
def test_a_line_passes_and_its_sheets_are_written(tmp_path):
    done = interlock("inspect", write_line(tmp_path, LINE), "--cycle-ms", "1000", "--json", "--out", tmp_path / "out")
    found = json.loads(done.stdout)
    assert (done.returncode, found["passed"], found["station"]) == (0, True, "short")
    assert {each["check"] for each in found["checks"]} == set(CODES)
    assert all(any(step["results"] for step in each["steps"]) for each in found["checks"])
    names = [(each["check"], each["subject"]) for each in found["checks"] + found["not_applicable"]]
    assert len(set(names)) == len(names) == len([*ElementTree.parse(tmp_path / "out/inspection.xml").iter("testcase")])
    page = (tmp_path / "out/inspection.html").read_text()
    assert all(each in page for each in ("B1, route Birch/1RA", "S-2, section Alder-Birch", "X-2, crossing Mill-Lane"))


@pytest.mark.long
def test_so_does_a_double_line():
    assert failures(inspect("coast", checks=["S"], **KEYS).checks) == []


def test_the_wait_for_a_crossing_is_measured():
    subject = "route 4R: waits for crossing High-Street, with a train on AT"
    [check] = inspect("crossing-loop", checks=["B6"], subjects=[subject]).checks
    assert 20 <= check.rows[-1].results[-1].measured_s <= 21


# fmt: off
AT_A_STATION = [
    ("B6", "route 4R: waits for crossing High-Street, with a train on AT", "*.XDR loses *.XKR"),
    ("B6", "route 4R: clears at once, *", "High-Street.XAR * 4R.FR = High-Street.XOR"),
    ("X-1", ROAD + "22T starts the warning", "*.XOR loses 22T.TCR, *.XOR loses *.XIR"),
    ("X-1", ROAD + "no other track *", "22T.TCR * W2T.TR = High-Street.XOR"),
    ("X-2", ROAD + "a train by route 4R passes", "*.XOR loses W1T.TCR"),
    ("X-2", ROAD + "a train by route 6LA passes", "*.XLR never"),
    ("X-3", ROAD + "22T drops improperly", "22T.TR = High-Street.XOR"),
    ("X-3", ROAD + "a train by route 6LA stays beyond", "*.XTR after 880000"),
    ("X-4", "route 5R: an obstacle *", "5R.HR loses *.XCR"),
    ("X-5", ROAD + "is closed by hand", "*.XOR loses *.XAR"),
    ("X-5", ROAD + "shunting mode*", "*.XMR never"),
    ("X-5", ROAD + "line block of E1T", "*.XMR never"),
    ("X-5", "route 4R: stops while *", "4R.HR loses *.XSR"),
]
IN_A_SECTION = [
    ("S-1", SECTION + "route Birch/2L clears by agreement", "2L.HR loses *.DOR"),
    long("S-1", SECTION + "route Birch/2L clears by agreement", "east.D?WR loses *.FQR"),
    long("S-1", SECTION + "route Birch/3L clears by agreement", "*/1L.HR loses *.DIR"),
    ("S-2", SECTION + "both ask while Alder has the direction", "east.D?WR loses *.DCR"),
    ("S-3", SECTION + "route Alder/5R keeps the direction *", "east.DCR loses 5R.FR"),
    long("S-3", SECTION + "Alder-Birch/2AT keeps the direction with Alder", "east.D?WR loses *.BCR"),
    long("S-3", SECTION + "Birch/W1T keeps the direction with Alder", "*/2R.SJR loses Birch/W1T.TCR"),
    long("S-3", SECTION + "Alder-Birch/1AT keeps the direction with Birch", "*/1?.SJR after 0"),
    ("S-4", SECOND + "Birch/W2T puts it to stop", "*/2R.HR loses Birch/W2T.TCR"),
    long("S-4", SECOND + "Alder-Birch/2BT puts it to stop", "*/1R.GR loses *.NHR"),
    long("S-4", FIRST + "steps down *", "*/1R.GR loses *.GECR"),
    long("S-4", SECOND + "before route Birch/1RB", "1RA.HR + 1RB.HR = west.IHR"),
    long("S-4", FIRST + "after route Alder/4R", "4R.GR loses *.NHR"),
    ("S-5", SECOND + "is lit *", "*/2R.UNR loses *.NAR"),
    long("S-5", FIRST + "is lit *", "*/1R.UNR never"),
    ("S-6", SECTION + "towards Birch, stale frames from Birch", "*/1R.HR loses *.DIR, */1R.HR loses *.FOR"),
    long("S-6", SECTION + "towards Birch, lost frames from unit 2", "east.DOR loses *.BDR"),
    long("S-6", SECTION + "towards Birch, one lost frame *", "*/2R.HR never"),
    long("S-6", SECTION + "with unit 1 unheard, *", "east.D?WR loses *.BCR, east.DER loses *.BDR"),
    ("S-7", "unit Alder-Birch/1: towards Birch, *", "*/1.AXR loses *.AXR.IN"),
    long("S-7", "unit Alder-Birch/1: towards Alder, *", "*/1.AXLE never"),
    long("S-7", "unit Alder-Birch/2: its axle counter *", "*/2?.SJR loses *.BOR"),
    ("S-8", SECTION + "Alder-Birch/1BT refuses both keys", "*.key.BWR loses *.BCR"),
    long("S-8", SECTION + "route Alder/4R refuses both keys", "*.key.BWR loses *.FCR"),
    long("S-8", SECTION + "the key of Birch keeps trains from Alder out", "east.DOR loses *.F[OI]R"),
    long("S-8", SECTION + "the key of Alder keeps the direction", "east.D?WR loses *.OPR"),
    long("S-8", SECTION + "is blocked by both keys, that of Alder first", "west.key.BWR never"),
    long("B6", SECOND + "waits for crossing Mill-Lane, *", "Mill-Lane.XDR loses *.XKR"),
    long("X-1", LANE + "Alder-Birch/1BT starts *", "Mill-Lane.XOR loses */1BT.TCR, Mill-Lane.XOR loses *.XIR"),
    long("X-2", LANE + "a train towards Birch passes", "Mill-Lane.XOR loses */1BT.TCR"),
    long("X-3", LANE + "Alder-Birch/2AT drops improperly", "Mill-Lane.*.XJR after 55000"),
    long("X-3", LANE + "a train towards Alder stays beyond", "Mill-Lane.*.XTR never"),
    long("X-4", SECOND + "an obstacle on crossing Mill-Lane *", "*/2R.HR loses Mill-Lane.XCR"),
    long("X-4", SECOND + "an obstacle on crossing Birch/High-Street *", "*/2R.HR loses Birch/*.XCR"),
    long("X-5", LANE + "line block, until Alder *", "Mill-Lane.*.XMR never"),
    long("X-5", SECOND + "stops while *", "*/2R.HR loses Mill-Lane.XSR"),
]
# fmt: on


def test_every_code_has_its_planted_error():
    assert set(firsts(AT_A_STATION)) == {*ROAD_CODES, "B6"}
    assert set(firsts(IN_A_SECTION)) == {*ROAD_CODES, *SECTION_CODES, "B6"}


def fails_only_with(errors, name, code, subject):
    [check] = inspect(name, checks=[code], subjects=[subject], **KEYS).checks
    assert check.failures == []
    with pytest.MonkeyPatch.context() as patch:
        plant(patch, *errors.split(", "))
        [wrong] = run_checks(load_version(name, "1oo1", 1000).places[check.written.place], [check.written])
    # It must fail by its own expectations, whatever the referee says.
    assert any(not each.passed and each.expected != "no hazard" for row in wrong.rows for each in row.results)


@pytest.mark.parametrize(("code", "subject", "errors"), AT_A_STATION)
def test_each_check_of_a_crossing_can_fail(code, subject, errors):
    fails_only_with(errors, "crossing-loop", code, subject)


@pytest.mark.parametrize(("code", "subject", "errors"), IN_A_SECTION)
def test_each_check_of_a_section_can_fail(tmp_path, code, subject, errors):
    fails_only_with(errors, write_line(tmp_path, LINE, ROAD_BEFORE_HOME), code, subject)


def test_stations_that_are_alike_are_inspected_once_unless_one_is_asked_for(tmp_path):
    stations = "stations: {A: loop, B: loop, C: loop, D: {file: loop, architecture: 2oo2}, E: loop}\nsections:\n"
    sections = "".join(f"  - {{from: {one}, to: {other}, metres: 900}}\n" for one, other in ("AB", "BC", "CD", "DE"))
    line, keys = write_line(tmp_path, f"format: 1\n{stations}{sections}"), {"cycle_ms": 1000, "checks": ["B4-4"]}
    result = inspect(line, subjects=["*/4R"], **keys)
    made = [(each.written.place, each.standing.architecture.name) for each in result.checks]
    assert made == [("A", "2oo3"), ("B", "2oo3"), ("D", "2oo2"), ("E", "2oo3")]
    assert result.to_json()["alike"] == {"C": "B"}
    assert [each.written.sheet for each in inspect(line, subjects=["C/4R"], **keys).checks] == ["route C/4R"]


@pytest.mark.long
def test_an_exported_check_of_a_section_runs_to_the_same_verdict(tmp_path):
    line, verdicts = write_line(tmp_path, LINE), []
    with pytest.MonkeyPatch.context() as patch:
        plant(patch, "east.D?WR loses *.DCR")
        for check in inspect(line, checks=["S-2", "S-7", "X-2"], subjects=["Alder-Birch"], **KEYS).checks:
            (path := tmp_path / "check.yaml").write_text(check.scenario())
            result = run_virtual(load_scenario(path))
            verdicts.append(not result.failures and not result.hazards)
            assert verdicts[-1] == check.passed, check.subject
    assert set(verdicts) == {True, False}


@pytest.mark.parametrize(
    ("architecture", "written", "told"), [(None, "2oo3", False), ("2oo2", "2oo2", False), ("1oo1", "1oo1", True)]
)
def test_an_exported_check_keeps_each_station_s_architecture(tmp_path, architecture, written, told):
    line = write_line(tmp_path, SHORT.replace("Alder: loop", "Alder: {file: loop, architecture: 2oo2}"))
    [check] = inspect(line, checks=["S-5"], subjects=["*/1R"], architecture=architecture, cycle_ms=1000).checks
    (path := tmp_path / "check.yaml").write_text(check.scenario())
    assert [each.architecture.name for each in load_scenario(path).stations.values()] == ["2oo2", written]
    assert (f"--arch {written}" in check.scenario()) == told


@pytest.mark.long
def test_shared_beginnings_and_shortcuts_change_no_result_in_a_section(tmp_path):
    version = load_version(write_line(tmp_path, LINE), "1oo1", 1000)
    scripts = [each.script for each in checks_of(version) if each.code == "S-4" and each.sheet.endswith("/1L")]
    standing, scripts = version.places["Alder-Birch"], [each for each in scripts if each]
    assert len(scripts) > 2
    assert list(run_scripts(standing, scripts)) == list(run_scripts(standing, scripts, shortcuts=False))


def test_a_crossing_that_the_approved_version_has_and_this_one_lacks_fails(tmp_path):
    assert not inspect("loop", approved="crossing-loop", checks=["X-4"], **KEYS).passed
    approved = write_line(tmp_path, LINE)
    (line := tmp_path / "plain.yaml").write_text(LINE.replace("Mill-Lane", "Other-Lane"))
    assert not inspect(line, approved=approved, checks=["X-5"], subjects=["Mill-Lane"], **KEYS).passed


@pytest.mark.parametrize(
    ("name", "keys", "words"),
    [
        ("loop", {"checks": ["S"]}, "no crossing or section"),
        ("loop", {"since": "coast"}, "coast: is a line, and loop is a station"),
        ("coast", {"approved": "loop"}, "loop: is a station, and coast is a line"),
        ("coast", {"approved": find("line", "valley")}, "has other stations or sections than coast"),
    ],
)
def test_what_does_not_fit_is_refused(name, keys, words):
    with pytest.raises(InputError, match=words):
        inspect(name, **keys)
