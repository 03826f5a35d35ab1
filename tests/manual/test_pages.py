"""The manual's links, and the files and options that it names."""

import re
import shlex

import pytest

from tests.manual.pages import PAGES, README, ROOT, blocks, text
from tests.manual.surface import commands

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


@each_page
def test_every_link_leads_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", text(page))
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), f"{target}#{anchor}"


def test_the_readme_leads_to_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text(README)] == []


@each_page
def test_every_source_file_that_is_named_is_there(page):
    named = re.findall(
        r"`((?:interlock|channels|io_sim|scenarios|interlock_ui|tests|benchmarks)/[\w/.-]*)`", text(page)
    )
    assert [each for each in named if not (ROOT / each).exists() and not each.startswith("interlock/RUN")] == []


@each_page
def test_every_command_has_the_options_that_it_is_shown_with(page):
    known = commands()
    for line in (line for block in blocks(page, "sh") for line in block.splitlines() if line.startswith("interlock ")):
        _, command, *words = shlex.split(line, comments=True)
        assert {word for word in words if word.startswith("--")} <= set(known[command]), line
