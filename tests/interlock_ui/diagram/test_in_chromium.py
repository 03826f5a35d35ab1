"""The diagram with its style sheet, in a real browser."""

from interlock_ui.diagram import STYLE, Diagram
from tests.interlock_ui.diagram.layouts import TYPED
from tests.interlock_ui.diagram.reading import overlaps
from tests.interlock_ui.diagram.scenes import bundled_plan, scene, train

LABELS = """svg => [...svg.querySelectorAll('text')].map(text => {
    const box = text.getBoundingClientRect();
    return [text.textContent, [box.left, box.top, box.right, box.bottom]];
})"""
MISSED = """svg => [...svg.querySelectorAll('[data-kind] .name, [data-kind] .lamp')].filter(shape => {
    const box = shape.getBoundingClientRect();
    const found = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
    return found?.closest('[data-kind]') !== shape.closest('[data-kind]');
}).map(shape => shape.parentNode.dataset.key)"""


def show(page, *svgs):
    page.set_content(f"<style>{STYLE} svg {{ width: 1340px; max-height: 400px }}</style>{''.join(svgs)}")


def look(page, key, shape, *properties):
    read = "(shape, names) => names.map(name => getComputedStyle(shape).getPropertyValue(name))"
    return tuple(page.eval_on_selector(f'[data-key="{key}"] {shape}', read, properties))


def test_every_label_is_legible_stands_clear_and_takes_its_own_clicks(page):
    for plan in (*map(bundled_plan, ("central", "loop", "relay-loop", "junction")), TYPED["long names"]):
        trains = {"T1": train(plan, plan.layout.pieces[1].left, head=40, length=30)} if plan.layout else {}
        show(page, Diagram(plan).svg(scene(plan, {f"signal {name}": "clear" for name in plan.signals}, trains=trains)))
        labels = page.eval_on_selector("svg", LABELS)
        assert overlaps(labels) == []
        assert min(box[3] - box[1] for _, box in labels) >= 11
        assert page.eval_on_selector("svg", MISSED) == []


def test_states_differ_by_more_than_colour(page):
    loop = bundled_plan("loop")
    states = {"track W1T": "occupied", "points 22": "moving", "signal 2L": "shunt"}
    show(page, Diagram(loop).svg(scene(loop, states, routes=["1RA"])))
    clear, occupied, locked = (look(page, f"piece {n}", ".rail", "stroke-width", "stroke-dasharray") for n in range(3))
    assert len({clear, occupied, locked}) == 3
    assert look(page, "blade 21.R", ".rail", "stroke") == ("none",)
    assert look(page, "blade 21.N", ".rail", "stroke-width", "stroke-dasharray") == locked
    assert look(page, "blade 22.R", ".rail", "stroke-dasharray") != ("none",)
    for signal, seen, unseen in (("1R", ".level", ".raised"), ("2L", ".raised", ".level")):
        assert (
            look(page, f"signal {signal}", seen, "stroke")
            != look(page, f"signal {signal}", unseen, "stroke")
            == ("none",)
        )


def test_focus_chosen_and_offered_each_have_a_mark(page):
    show(page, Diagram(bundled_plan("loop")).svg())
    page.keyboard.press("Tab")
    page.eval_on_selector('[data-key="signal 2L"]', "part => part.dataset.chosen = ''")
    page.eval_on_selector('[data-key="end west"]', "part => part.dataset.offered = ''")
    marks = [
        look(page, each, ".hit", "stroke", "stroke-dasharray")
        for each in ("signal 1R", "signal 2L", "end west", "end east")
    ]
    assert len(set(marks)) == 4
