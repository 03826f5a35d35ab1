"""A double line with awkward names, and its stations, whose two tracks have no crossover."""

import pytest

from interlock_ui.diagram import STYLE, Diagram, Overview
from scenarios import open_journal
from tests.interlock_ui.diagram.reading import Picture, overlaps
from tests.interlock_ui.diagram.test_in_chromium import LABELS, MISSED
from tests.scenarios.journal.line_run import record
from tests.scenarios.line.lines import load

STATION = """\
format: 1
track: [[w1, a, DWT, 1200], [a, 11, 11T, 60], [11.N, b, 11T, 60], [11.R, c, 11T, 60], [b, d, DT, 400], [c, e, LT, 400],
  [d, 12.N, 12T, 60], [e, 12.R, 12T, 60], [12, f, 12T, 60], [f, e1, DET, 1200],
  [w2, g, UWT, 1200], [g, h, UT, 640], [h, e2, UET, 1200]]
entries: [w1, w2, e1, e2]
points: {11: {detector: 11T}, 12: {detector: 12T}}
crossings: {中山路: {at: [f, h]}}
signals:
  1R: {kind: home, at: a, facing: right}
  2R: {kind: starting, at: d, facing: right}
  4L: {kind: home, at: h, facing: left}
  5L: {kind: starting, at: g, facing: left}
routes:
  1R: {locks: 11, signal_control: 11T DT, route_locking: (11T), approach_locking: DWT ((90))}
  2R: {locks: 12, signal_control: 12T DET, route_locking: (12T), approach_locking: ((60))}
  4L: {signal_control: UT, approach_locking: UET ((90))}
  5L: {signal_control: UWT, approach_locking: ((60))}
"""
LONG = "Llanfairpwllgwyngyll-gogerychwyrn"
LINE = """\
format: 1
stations: {{基隆: {file}, <i>: {file}, {long}: {file}}}
sections:
  - {{from: 基隆, to: <i>, metres: 3600, blocks: 3, {double},
     crossings: {{明德一路平交道: {{at: 1500}}, Lane: {{at: 1700}}}}}}
  - {{from: <i>, to: {long}, metres: 1000, blocks: 1, {double}}}
"""
STEPS = """
at: 0, insert-key: 基隆/e2
at: 0, insert-key: <i>/w2
at: 0, fault: power-cut, unit: 基隆-<i>.down/1
at: 0, crossing: 基隆/中山路, to: closed
at: 0, train: 區間1, enter: 基隆/w1
"""


@pytest.fixture(scope="module")
def journal(tmp_path_factory):
    folder = tmp_path_factory.mktemp("double")
    (file := folder / "double.yaml").write_text(STATION, encoding="utf-8")
    line = LINE.format(file=file, long=LONG, double="down: [e1, w1], up: [e2, w2]")
    record(load(STEPS, line=line, duration=10), folder / "run.jsonl")
    return open_journal(folder / "run.jsonl")


def test_a_track_with_no_points_is_as_long_as_its_neighbour_and_the_road_is_named_at_both(journal):
    picture = Picture(journal.station("基隆").plan)
    assert picture.rail("h")[-1][0] == pytest.approx(picture.rail("f")[-1][0], abs=1)
    assert [words for words, _ in picture.labels()].count("中山路") == 2


@pytest.mark.long
def test_every_label_stands_clear_and_takes_its_own_clicks(page, journal):
    station, overview = journal.station("基隆"), Overview(journal.line)
    page.set_viewport_size({"width": overview.width + 20, "height": 768})
    for svg in (Diagram(station.plan).svg(station.scene_at(10)), overview.svg(journal.scene_at(10))):
        page.set_content(f"<style>{STYLE} svg {{ max-height: 700px }}</style>{svg}")
        labels = page.eval_on_selector("svg", LABELS)
        assert overlaps(labels) == []
        assert page.eval_on_selector("svg", MISSED) == []
    written = {words for words, _ in labels}
    assert written >= {"基隆", "<i>", LONG, "區間1", "中山路", "warning", "unit stopped ▶▶", "◀◀ 2 keys: line blocked"}
