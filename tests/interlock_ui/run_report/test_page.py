"""The page: its charts, each fault's section, and its bounds."""

import re
from itertools import combinations

import pytest

from interlock_ui.report.run import report_html
from tests.interlock_ui.run_report.journals import ODD_NAMES, raw_lines, recorded, rewritten, section, table, words

BOXES = """charts => charts.map(chart => [...chart.querySelectorAll("text")].map(each => {
    const box = each.getBBox();
    return [each.textContent, box.x, box.x + box.width, box.y + 1, box.y + box.height - 1];
}))"""


def titles(markup):
    return [words(each) for each in re.findall(r"<title>(.*?)</title>", markup)]


@pytest.fixture(scope="module")
def report(failover):
    return report_html(failover)


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    """25 faults close together, a command every half second, and one cycle of occupation in ten minutes."""
    steps = [f"at: {t / 2}, fault: repeat, from: A, to: B, for: 0.1" for t in range(25)]
    steps += [f"at: {t / 2}, {'cancel' if t % 2 else 'set'}: 1RA" for t in range(30)]
    steps += ["at: 300, occupy: BT", "at: 300.1, clear: BT"]
    return recorded(tmp_path_factory.mktemp("crowded"), steps, architecture="2oo3", duration=600)[0]


def test_the_chart_is_in_the_signal_engineers_order(report):
    chart = report[report.index('id="chart"') : report.index("<section")]
    groups = [words(each) for each in re.findall(r'<text class="group".*?</text>', chart)]
    assert groups == ["System and channels", "Track circuits", "Points", "Aspects", "Locks", "Commands"]
    assert {"20 s: F1", "40 s: F2", "50 s: F3", "1 s: set route 1RA"} <= set(titles(chart))
    assert "system: degraded from 40.2 s until 50 s" in titles(chart)


def test_a_fault_is_shown_cycle_by_cycle(report):
    assert table(section(report, "F1"), "wide channels")[1] == [
        *("B", "cut-out", "no", "cut-out; differs from A, C", "21.WLR up, against A, C")
    ]
    crash = section(report, "F2")
    assert 'class="diagram' in crash
    assert "Cycle by cycle, 39.7 to 40.8 s" in crash
    assert {"quorum: A B from 40 s", "verdict C: none from 40 s", "channel C: cut-out from 40.2 s"} <= {*titles(crash)}
    assert "signal 1R: clear" in titles(crash)


def test_a_latent_fault_has_its_end_close_up_and_six_minutes_of_history(tmp_path):
    steps = [
        f"at: {t}, {verb}: BT" for t, verb in ((99.9, "occupy"), (100, "clear"), (460, "occupy"), (460.1, "clear"))
    ]
    steps += ["at: 400, fault: stuck-bit, channel: B, relay: 22T.TR, value: 1"]
    journal, result = recorded(tmp_path, steps, architecture="2oo3", duration=470)
    fault = section(report_html(journal), "F1")
    first, second = re.findall(r"Cycle by cycle, ([\d.]+) to ([\d.]+) s", fault)
    assert first == ("399.7", "400.8")
    assert 400.8 < float(second[0]) < 400 + result.failovers[0].detected_ms / 1000 < float(second[1])
    assert [row[0] for row in table(fault, "wide history") if row[1] == "command"] == ["100.0", "460.0"]


def test_many_faults_are_all_listed_and_the_way_to_the_rest_is_given(crowded):
    page = report_html(crowded)
    assert (len(table(page, "failovers")), page.count("<section")) == (25, 20)
    assert "Only the first 20 of 25 faults have a section below. For the next, use --from 10." in words(page)
    assert "later rows. --csv FILE --from 0 --to 60 gives them all" in words(section(page, "F1"))
    assert re.findall(r'<section id="(\w+)"', report_html(crowded, from_s=10, to_s=10.5)) == ["F21", "F22"]


def test_a_long_journal_makes_no_larger_page_and_says_where_its_chart_ends(tmp_path, failover):
    opening = [line for line in raw_lines(failover) if line.get("t", 0) == 0]
    event = {"type": "event", "subject": "track AT", "reason": ""}
    changes = [event | {"t": t, "state": "occupied" if t % 2 else "clear"} for t in range(1, 8000)]
    page = report_html(rewritten(tmp_path, opening + changes))
    assert "The chart ends at 5000.9 s" in page
    assert "use --from 5001." in words(page)
    assert len(page) < 150_000


def test_in_a_browser_no_words_overlap_and_one_cycle_in_thousands_is_seen(page, crowded):
    page.set_content(report_html(crowded, from_s=12))
    charts = page.eval_on_selector_all(".sheet svg", BOXES)
    assert len(charts) == 2
    for boxes in charts:
        assert all(left >= -1 and right <= 961 for _, left, right, _, _ in boxes)
        assert [
            (a[0], b[0])
            for a, b in combinations(boxes, 2)
            if a[1] < b[2] and b[1] < a[2] and a[3] < b[4] and b[3] < a[4]
        ] == []
    occupied = page.locator('#chart [data-state="track occupied"] rect').bounding_box()
    grid = page.locator("#chart .grid").bounding_box()
    assert occupied["width"] >= 3
    assert (occupied["x"] - grid["x"]) / grid["width"] == pytest.approx((300 - 12) / (600 - 12), abs=0.002)


def test_in_a_browser_names_stay_text_and_nothing_is_fetched(page, odd):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.set_content(report_html(odd))
    assert {f"route {name}" for name in ODD_NAMES} <= set(page.locator("#chart .name").all_text_contents())
    assert "relay <b>=1+1.HR" in page.inner_text("#F1 h2")
    assert not any("=1+1" in each for each in page.locator("b").all_text_contents())
    assert (requests, page.locator("script").count()) == ([], 0)
    assert "This is a simulator" in page.inner_text("main")
