"""Journals to report on, and ways to read them and a page without the program."""

import html
import json
import re

from scenarios import open_journal, run_virtual
from scenarios.journal.recording import Recording
from tests.helpers import load

ODD_NAMES = ["<b>=1+1", "=1+1", "$end", "%24end", "上り1R", "下り1R"]


def recorded(folder, steps, *, part_mb=64, **keys):
    scenario = load(steps, **keys)
    with Recording(scenario, "virtual", folder / "run.jsonl", part_mb=part_mb) as recording:
        result = run_virtual(scenario, journal=recording)
    return open_journal(folder / "run.jsonl"), result


def raw_lines(journal):
    return [json.loads(line) for line in journal.paths[0].read_bytes().splitlines()]


def rewritten(folder, lines):
    path = folder / "other.jsonl"
    path.write_text("".join(f"{json.dumps(line)}\n" for line in lines))
    return open_journal(path)


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


def table(page, name):
    body = re.search(rf'<table[^>]*"{name}".*?<tbody>(.*?)</tbody>', page, re.DOTALL)[1]
    return [[*map(words, re.findall(r"<t[hd].*?</t[hd]>", row, re.DOTALL))] for row in body.split("</tr>")[:-1]]


def section(page, name):
    return re.search(rf'<section id="{name}">.*?</section>', page, re.DOTALL)[0]
