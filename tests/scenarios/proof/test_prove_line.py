"""Each property of a crossing or a section is proved of the rules, and refuted once an error is planted in them."""

import json
import time

import pytest

from interlock.proof.properties import BLOCK_KINDS, KINDS, ROAD_KINDS
from scenarios import load_scenario, run_virtual
from scenarios.files.scenario_file import standing_station_or_line
from scenarios.proof import prove
from scenarios.proof.line.parts import oldest_news_ms
from scenarios.proof.line.section import SectionExaminer
from tests.helpers import interlock, long
from tests.interlock.logic.test_crossing_doubts import AT_H
from tests.interlock.matrix.stations import LIGHTS
from tests.scenarios.planted import firsts, plant
from tests.scenarios.proof.test_prove import answer
from tests.scenarios.short_line import ROAD_BEFORE_HOME, SHORT, write_line


def results(proof):
    return {each.result for each in proof.properties}


def test_a_station_s_crossing_is_proved():
    proof = prove("crossing-loop")
    assert results(proof) == {"proved"}
    assert {each.kind for each in proof.properties} == {*KINDS, *ROAD_KINDS}


@pytest.mark.long
@pytest.mark.parametrize("text", [AT_H, LIGHTS], ids=["on an approach", "with lights alone"])
def test_so_is_one_elsewhere(tmp_path, text):
    (path := tmp_path / "station.yaml").write_text(text)
    assert results(prove(path)) == {"proved"}


@pytest.mark.long
@pytest.mark.parametrize("line", ["valley", "coast"])
def test_a_bundled_line_is_proved(line):
    done = interlock("prove", line, "--json")
    proof = json.loads(done.stdout)
    assert (done.returncode, proof["proved"], proof["station"]) == (0, True, line)
    assert {each["kind"] for each in proof["properties"]} >= {*KINDS, *BLOCK_KINDS}
    assert len({each["name"] for each in proof["properties"]}) == len(proof["properties"])


@pytest.mark.long
def test_stations_that_are_alike_are_proved_once(tmp_path):
    stations = "stations: {A: loop, B: loop, C: loop, D: loop}\nsections:\n"
    sections = "".join(f"  - {{from: {one}, to: {other}, metres: 900}}\n" for one, other in ("AB", "BC", "CD"))
    proof = prove(write_line(tmp_path, f"format: 1\n{stations}{sections}"), cycle_ms=1000)
    assert (results(proof), proof.to_json()["alike"]) == ({"proved"}, {"C": "B"})
    subjects = {each.subject for each in proof.properties}
    assert subjects >= {"route B/1RA", "end C/west", "section C-D"}
    assert "route C/1RA" not in subjects


def test_past_the_time_limit_nothing_of_a_line_is_proved(tmp_path):
    proof = prove(write_line(tmp_path), time_limit_s=1e-9)
    assert {(each.result, each.message) for each in proof.properties} == {("unknown", "the time limit was reached")}


def test_the_oldest_news_is_two_and_a_half_turns_and_two_cycles():
    assert oldest_news_ms(100) == 7700


def shown(tmp_path, errors, find):
    """The answer with the errors. Its scenario fails with them, and passes without."""
    with pytest.MonkeyPatch.context() as patch:
        plant(patch, *errors.split(", "))
        found = find()
        assert found.result == "refuted"
        (path := tmp_path / "shown.yaml").write_text(found.scenario)
        assert run_virtual(load_scenario(path)).failures
    assert run_virtual(load_scenario(path)).failures == []
    return found.message


ROAD, UNIT, SIGNAL = "crossing High-Street", "unit Alder-Birch/1", "signal Alder-Birch/1R"
# fmt: off
AT_A_STATION = [
    ("warning", ROAD, "*.XOR loses *.XAR", "is open while it is closed by hand"),
    long("warning", ROAD, "*.XOR loses 22T.TCR, *.XOR loses *.XIR", "with a train on track 22T that has not passed it"),
    long("warning", ROAD, "*.XOR loses E1T.TR", "is open with a train on it"),
    long("improper", ROAD, "*.XJR after 50000", "within 60 s of track 22T picking up from an improper drop"),
    long("guard", "route 4R", "4R.HR loses *.XCR", "shows proceed with an obstacle on crossing High-Street"),
    long("guard", "route 4R", "*.XDR loses *.XKR", "clears for a train that is near before crossing High-Street is"),
    long("guard", "route 4R", "*.XOR loses W1T.TCR", "to a train that is near, and crossing High-Street is open"),
    long("opens", ROAD, "*.XOR never", "can never open"),
    long("safe-side", "the station", "E2T.TR/ + High-Street.XAR = High-Street.XOR", "crossing High-Street is open"),
]
IN_A_SECTION = [
    ("block", SIGNAL, "*/1R.HR loses *.BOR", "shows proceed while track Alder-Birch/1"),
    long("block", "signal Alder-Birch/1L", "*/1L.HR loses *.DIR", "against the direction"),
    long("block", SIGNAL, "*/1R.HR loses *.right.F?R", "the right station's key is out"),
    long("block", "signal Alder-Birch/2R", "*/2R.HR loses Birch/W1T.TCR", "while track Birch/W1T is occupied"),
    long("block", "signal Alder-Birch/2R", "*/2R.HR loses Birch/*.XCR", "an obstacle on crossing Birch/High-Street"),
    long("block", SIGNAL, "*/1R.GR loses *.NHR", "shows clear before a signal at stop"),
    long("clears", SIGNAL, "*/1R.HR never", "can never show proceed"),
    long("clears", "section Alder-Birch", "[23]L.HR never", "Birch can never send a train"),
    long("report", UNIT, "*/1?.SJR after 3000", "reports clear within 9 s of a train"),
    long("report", UNIT, "*.right.DIR loses *.right.F?KR", "a direction to the right that the stations' latches"),
    long("report", "end Alder/east", "east.DCR loses 4R.FR", "with route 4R not free"),
    long("safe-side", UNIT, "*/1R.UNR loses *.NAR", "Alder-Birch/1R.UNR is up"),
    long("sending", "route Birch/2L", "2L.HR loses *.DOR", "route 2L shows proceed without the direction"),
    long("sending", "route Alder/4R", "east.DOR loses *.F[OI]R", "without word that the far key is out"),
    long("giving", "end Alder/east", "east.D?WR loses *.BCR", "without word that every block is clear"),
    long("giving", "end Alder/east", "east.D?WR loses *.DCR", "gives the direction away with"),
    long("key", "end Alder/east", "*.key.BWR loses *.BCR", "without word that every block is clear"),
    long("agreement", "section Alder-Birch", "*.DOR loses *.DHR, *.DOR loses *.BDR", "Birch/2L"),
    long("agreement", "section Alder-Birch", "west.DQR * west.DAKR = west.DBWR", "turns its latch while the far"),
    long("warning", "crossing Mill-Lane", "Mill-Lane.XOR loses */1BT.TCR", "on track Alder-Birch/1BT that has not"),
    long("improper", "crossing Mill-Lane", "Mill-Lane.*.XJR after 0", "picking up from an improper drop"),
    long("opens", "crossing Mill-Lane", "Mill-Lane.XOR never", "can never open"),
    long("report", "end Alder/east", "E1T.TCR = east.IHR", "reports its home signal off while it is at stop"),
    long("sending", "route Alder/4R", "4R.GR loses *.NHR", "its best aspect with the first block signal at stop"),
    long("guard", "signal Alder-Birch/2R", "*/2R.HR loses Mill-Lane.XCR", "an obstacle on crossing Mill-Lane"),
]
# fmt: on


def test_every_kind_of_property_has_its_planted_error():
    assert set(firsts(AT_A_STATION)) >= set(ROAD_KINDS)
    assert set(firsts(IN_A_SECTION)) == {*ROAD_KINDS, *BLOCK_KINDS, "clears", "safe-side"}


@pytest.mark.parametrize(("kind", "subject", "errors", "words"), AT_A_STATION)
def test_a_wrong_crossing_is_refuted_by_a_scenario(tmp_path, kind, subject, errors, words):
    assert words in shown(tmp_path, errors, lambda: answer("crossing-loop", kind, subject))


@pytest.mark.parametrize(("kind", "subject", "errors", "words"), IN_A_SECTION)
def test_a_wrong_section_is_refuted_by_a_scenario_on_the_line(tmp_path, kind, subject, errors, words):
    line = write_line(tmp_path, SHORT, ROAD_BEFORE_HOME)

    def find():
        standing = standing_station_or_line(line, "1oo1", cycle_ms=1000)
        examiner = SectionExaminer(standing, standing.line.sections["Alder-Birch"], time.monotonic() + 200)
        answers = examiner.answers(each for each in examiner.claims if (each.kind, each.subject) == (kind, subject))
        return min(answers, key=lambda each: each.result != "refuted")

    assert words in shown(tmp_path, errors, find)
