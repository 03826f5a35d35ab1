"""The page in Chromium. Half-second cycles give real processes deadlines that a busy machine can keep."""

import json
import re

import psutil
import pytest
from playwright.sync_api import expect

from scenarios import load_scenario, open_journal, run_virtual
from tests.helpers import history
from tests.interlock_ui.panel.tools import standing
from tests.scenarios.live.tools import PATIENCE_S, ends, started, until

PROCEED = re.compile(r"\bis-caution\b")
STOP = re.compile(r"\bis-stop\b")


@pytest.fixture(autouse=True)
def patience(page):
    page.set_default_timeout(PATIENCE_S * 1000)
    expect.set_options(timeout=PATIENCE_S * 1000)


def part(page, kind, name):
    return page.locator(f'#diagram [data-kind="{kind}"][data-name="{name}"]').first


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def shows(page, **texts):
    for name, text in texts.items():
        page.locator(f"#{name.replace('_', '-')}", has_text=re.compile(re.escape(text))).wait_for()


def moment(page):
    """The time and the states on the page, all read at once."""
    return page.evaluate("""() => ({
        t: parseFloat(document.getElementById("clock").textContent),
        marks: [...document.querySelectorAll("#diagram [data-key]")].map((each) => each.getAttribute("class")),
        channels: document.getElementById("channels").textContent,
        vote: document.getElementById("vote").textContent,
    })""")


def test_a_failover_is_worked_by_clicking_and_then_replayed(page, tmp_path):
    journal, signal = tmp_path / "run.jsonl", part(page, "signal", "1R")
    with started("up", "--cycle-ms", 500, "--journal", journal, "--json") as up:
        said = json.loads(up.stdout.readline())
        children = {name: psutil.Process(pid) for name, pid in said["pids"].items()}
        page.goto(said["panel"])
        signal.click()
        shows(page, system="normal", why="no route is set")
        part(page, "signal", "4R").click()
        expect(signal).to_have_class(PROCEED)
        part(page, "end", "west").click()
        button(page, "Send a train").click()
        shows(page, diagram="T1")
        button(page, "Kill channel B").click()
        shows(page, system="degraded", channel_B="cut-out", vote="quorum A, C", alarms="minor alarm")
        assert ends(children["B"])
        expect(signal).to_have_class(PROCEED)
        degraded = moment(page)

        page.get_by_role("tab", name="Faults").click()
        page.get_by_label("Fault", exact=True).select_option("stuck-bit")
        page.locator("#faults [name=relay]").fill("1RB.HR")
        button(page, "Inject").click()
        shows(page, system="safe-stop", at_work="stuck-bit: channel A, relay 1RB.HR = 1", alarms="major alarm")
        expect(signal).to_have_class(STOP)
        stopped = moment(page)
        with page.expect_download() as saving:
            button(page, "Save as scenario").click()
        saving.value.save_as(tmp_path / "saved.yaml")
        until(lambda: open_journal(journal).stop >= stopped["t"])
        up.kill()
        shows(page, banner="The runtime has gone.", phase="NOT LIVE", system="unknown")
        assert all(map(ends, children.values()))

    again = run_virtual(load_scenario(tmp_path / "saved.yaml"))
    assert [state for _, state in history(again, "system")] == ["normal", "degraded", "safe-stop"]
    with started("replay", journal, "--json") as replay:
        page.goto(json.loads(replay.stdout.readline())["panel"])
        shows(page, phase="REPLAY", notes="cut short", system="normal")
        for then, system in ((stopped, "safe-stop"), (degraded, "degraded")):
            page.get_by_label("Go to").fill(str(then["t"]))
            page.keyboard.press("Enter")
            shows(page, clock=f"{then['t']:.1f} s", system=system)
            assert moment(page) == then
        button(page, "« Previous fault").click()
        shows(page, answer="crash: channel B")
        crash = moment(page)["t"]
        for key, t in ((",", crash - 0.5), (".", crash)):
            page.keyboard.press(key)
            shows(page, clock=f"{t:.1f} s")
        page.keyboard.press("n")
        shows(page, answer="stuck-bit")
        page.get_by_label("Filter the history").fill("signal 1r")
        expect(page.locator("#history tr").last).to_contain_text("caution")
        page.locator("#history tr").last.get_by_role("button").click()
        shows(page, system="normal")
        page.get_by_label("Speed").fill("1000")
        button(page, "Play").click()
        shows(page, system="safe-stop", play="Play")


def test_the_keyboard_works_it_names_stay_text_and_old_state_is_never_live(page, yard):
    press = page.keyboard.press
    with standing(yard) as station:
        page.goto(station.address)
        shows(page, station="<b>=1+1", phase="● LIVE")
        part(page, "signal", "<b>=1+1").focus()
        press("Enter")
        expect(part(page, "end", "d")).to_have_attribute("data-offered", "")
        part(page, "end", "d").press("Space")
        shows(page, prompt="Several routes lead from <b>=1+1 to d")
        press("Enter")
        shows(page, answer="set route <s>A")
        button(page, "Set route <s>B").press("Enter")
        shows(page, answer="route <s>A is not free")
        station.give("occupy: <u>")
        shows(page, why="route <s>A: track <u> is occupied", history="shunt track <u>")
        expect(button(page, "Cancel <s>A")).to_be_visible()
        page.get_by_role("button", name="<u>.TCR, front contact, open").press("Enter")
        shows(page, relay="Relay <u>.TCR")
        page.get_by_role("tab", name="Selected").press("ArrowRight")
        shows(page, routes="<b>=1+1 → d")
        press("ArrowRight")
        page.get_by_label("Find a relay").fill("<s>A.LR")
        shows(page, relays="<s>A.LR↑ up")
        assert station.given == ['{set: "<s>A"}', '{set: "<s>B"}', '{occupy: "<u>"}']
        assert page.locator("s, u, #diagram b, #diagram i, #station b").count() == 0

        turn = """(hidden) => {
            Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
            document.dispatchEvent(new Event("visibilitychange"));
            return document.getElementById("phase").textContent;
        }"""
        assert [page.evaluate(turn, hidden) for hidden in (True, False)] == ["NOT LIVE"] * 2
        shows(page, phase="● LIVE")
        station.recording.heard_at -= 1000
        shows(page, phase="NOT LIVE", banner="has not run a cycle", system="unknown")
        station.run(1)
        shows(page, phase="● LIVE")
        held = []
        page.route("**/api/view*", lambda route: held.append(route), times=1)
        until(lambda: page.title() and held)
        page.evaluate("() => { const now = Date.now; Date.now = () => now() + 3000; }")
        shows(page, phase="NOT LIVE", banner="does not answer")
        station.recording.__exit__(KeyboardInterrupt, KeyboardInterrupt(), None)
        held.pop().continue_()
        shows(page, phase="ENDED", banner="The run was stopped")

    with standing("junction", port=station.client.port) as other:
        shows(page, phase="NOT LIVE", banner="not the token of the run on this port", station="<b>=1+1")
        page.goto(other.address)
        shows(page, phase="● LIVE", station="junction")
        part(page, "signal", "1R").click()
        part(page, "route", "1RB").click()
        shows(page, answer="set route 1RB")


def test_every_form_gives_a_step_with_its_optional_fields_left_alone(page, yard):
    submit_each = """() => {
        const steps = [];
        window.fetch = (_, { body }) => new Promise(() => body && steps.push(body));
        for (const form of document.querySelectorAll("#steps, #faults")) {
            const chooser = form.querySelector("select");
            for (const { value: kind } of chooser.options) {
                chooser.value = kind;
                chooser.dispatchEvent(new Event("change"));
                for (const input of form.querySelectorAll("input:invalid")) {
                    const ofTrain = ["reverse", "go-on", "ats", "misread"].includes(kind);
                    input.value = ofTrain ? "T1" : kind.startsWith("input") ? "WT.TR" : "<s>A.HR";
                }
                form.requestSubmit();
            }
        }
        return steps;
    }"""
    with standing(yard, "2oo2", networks=2) as station:
        page.goto(station.address)
        shows(page, phase="● LIVE")
        steps = [station.reader.read_one(each).text for each in page.evaluate(submit_each)]
        assert len(steps) == page.locator("optgroup option").count()
    assert {"{fault: drop}", "{fault: power-cut}", "{fault: broker-crash}"} < set(steps)
