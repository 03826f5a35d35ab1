"""A command, an option, a function or an argument that has been public stays so, and is in the manual."""

import re

from tests.manual.pages import PAGES, ROOT, text
from tests.manual.surface import commands, kept, python_names, surface


def test_nothing_has_gone():
    assert sorted(kept().difference(surface())) == []


def test_nothing_has_come_unnoticed():
    assert sorted(set(surface()) - kept()) == [], "if these are meant, run: python -m tests.manual.surface"


def test_the_manual_has_every_command_and_option():
    manual, listed = "".join(map(text, PAGES)), text(ROOT / "docs" / "commands.md")
    assert [each for each in commands() if f"`interlock {each}" not in listed] == []
    options = {option for its in commands().values() for option in its}
    assert sorted(options.difference(re.findall(r"--[a-z-]+", manual))) == []


def test_the_manual_lists_every_python_name():
    listed = set(re.findall(r"\w+", text(ROOT / "docs" / "python.md")))
    assert [each for each in python_names() if each.rpartition(".")[2] not in listed] == []
