"""A journal that changes while `replay` has it open."""

import shutil

import pytest
from playwright.sync_api import expect

from interlock import InputError
from interlock_ui.panel.server import serving
from interlock_ui.panel.sources import Replay
from scenarios import open_journal, run_virtual
from scenarios.journal.recording import Recording
from tests.helpers import load
from tests.interlock_ui.panel.tools import Client

PASSES = "at: 0, set: 1RA \n at: 2, expect: {signal 1R: caution}"
FAILS = "at: 2, expect: {signal 1R: caution}"


def record(path, steps, duration=3, **options):
    scenario = load(steps, duration=duration)
    with Recording(scenario, "virtual", path, overwrite=True, **options) as recording:
        run_virtual(scenario, journal=recording)
    return path


@pytest.fixture
def path(tmp_path):
    return record(tmp_path / "run.jsonl", PASSES)


def refused(client, what):
    status, words, _ = client.request("GET", f"/api/{what}")
    assert status == 422, words
    return words


@pytest.mark.parametrize("in_place", [False, True])
def test_a_reload_shows_the_new_run_and_an_older_page_gets_a_notice(path, tmp_path, in_place):
    with serving(Replay(open_journal(path))) as address:
        client = Client(address)
        first = client.get("setup")
        assert "passed" in first["replay"]["ending"]
        shutil.copyfile(record(tmp_path / "other", FAILS), path) if in_place else record(path, FAILS)
        assert "has changed since it was opened. Reload" in refused(client, "view?t=2")
        second = client.get("setup")
        assert "failed" in second["replay"]["ending"]
        assert client.get("view", t=2, edition=second["edition"])["states"]["signal 1R"] == "stop"
        for what in ("view", "history", "relays", "scenario"):
            assert "has changed" in refused(client, f"{what}?edition={first['edition']}")


def test_one_that_is_cut_short_or_deleted_loses_its_verdict(path):
    with serving(Replay(open_journal(path))) as address:
        client = Client(address)
        path.write_bytes(path.read_bytes()[:-20])
        assert "has changed" in refused(client, "view?t=0")
        setup = client.get("setup")
        assert (setup["replay"]["ending"], "cut short" in setup["notes"][0]) == ("", True)
        path.unlink()
        assert "has been deleted" in refused(client, "view?t=0")
        assert "No such file" in refused(client, "setup")
        record(path, FAILS)
        assert "failed" in client.get("setup")["replay"]["ending"]


def test_one_that_only_grows_disturbs_no_page_and_a_reload_shows_the_rest(path):
    *begun, end = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(b"".join(begun))
    with serving(Replay(open_journal(path))) as address:
        client = Client(address)
        first = client.get("setup")
        with path.open("ab") as file:
            file.write(end)
        assert (first["replay"]["ending"], client.get("setup")["replay"]["ending"][-7:]) == ("", "passed.")
        assert client.get("view", t=2, edition=first["edition"])["states"]["signal 1R"] == "caution"


def test_a_change_in_a_later_part_is_noticed_at_any_moment(path):
    steps = [f"at: {at}, {'cancel' if at % 2 else 'set'}: 1RA" for at in range(120)]
    journal = open_journal(record(path, steps, duration=120, part_mb=0.01))
    with serving(Replay(journal)) as address:
        journal.paths[1].unlink()
        assert "run.part2.jsonl: has been deleted" in refused(Client(address), "view?t=0")
        assert "for want of its next part" in Client(address).get("setup")["notes"][0]


def test_a_script_is_not_given_the_lines_of_another_run(path):
    journal = open_journal(path)
    record(path, FAILS)
    with pytest.raises(InputError, match="has changed since it was opened"):
        journal.scene_at(2)


def test_the_page_says_so_and_a_reload_has_the_new_verdict(path, page):
    with serving(Replay(open_journal(path))) as address:
        page.goto(address.replace("#", "?t=3#"))
        expect(page.locator("#answer")).to_contain_text("passed")
        record(path, FAILS)
        # Another tab is loaded, so the server has the new run before this page asks again.
        Client(address).get("setup")
        expect(page.locator("#banner")).to_contain_text("has changed")
        page.reload()
        expect(page.locator("#answer")).to_contain_text("failed")
