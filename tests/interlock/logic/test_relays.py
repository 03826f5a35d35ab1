"""The manual's table of relays."""

import re
from pathlib import Path

from interlock.logic.relays import MEANINGS


def test_the_manual_lists_every_relay_with_its_meaning():
    page = (Path(__file__).parents[3] / "docs" / "relays.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (.+) \| `(\w+)` \| (.+) \|$", page, re.MULTILINE)
    assert {suffix: f"{owner}: {words[0].lower()}{words[1:]}" for owner, suffix, words in rows} == MEANINGS
