"""What the manual tells a user to type, typed."""

import re
import shlex
import subprocess
import sys
from contextlib import ExitStack

import pytest

from tests.helpers import interlock
from tests.manual.pages import PAGES, README, ROOT, blocks, text
from tests.scenarios.live.tools import PATIENCE_S, Output, started

pytestmark = pytest.mark.long


def stays_up(words):
    return words[0] in ("up", "replay") or "--panel" in words or "--speed" in words


def test_the_readme_s_commands_in_their_order(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("INTERLOCK_STATE", str(tmp_path / "state"))
    lines = [line for block in blocks(README, "sh") for line in block.splitlines() if line.startswith("interlock ")]
    assert len(lines) > 10
    with ExitStack() as running:
        for line in lines:
            words = shlex.split(line, comments=True)[1:]
            if words[0] != "send":
                running.close()
            if stays_up(words):
                # Cycles that a busy machine can keep, since a step must get through.
                slower = ["--cycle-ms", 1000] * (words[0] == "up")
                process = running.enter_context(started(*words, *slower, stderr=subprocess.STDOUT))
                running.callback(process.wait, PATIENCE_S)
                running.callback(process.terminate)
                Output(process.stdout).wait_for(r"http://127\.0\.0\.1:" if words[0] == "replay" else "system +normal")
            else:
                done = interlock(*words)
                assert (line, done.returncode, done.stderr) == (line, int("exit status 1" in line), "")


def test_the_demo_prints_the_lines_that_the_readme_shows():
    [demo] = re.findall(r"^demo:.*\n\t\S+/interlock (.*)", text(ROOT / "Makefile"), re.MULTILINE)
    printed = interlock(*demo.split()).stdout.splitlines()
    shown = re.findall(r"^ +\d+\.\d .*", text(README), re.MULTILINE)
    assert shown
    assert [line for line in shown if line.split() not in map(str.split, printed)] == []


@pytest.mark.parametrize("page", [each for each in PAGES if blocks(each, "python")], ids=lambda page: page.name)
def test_a_page_s_python(page, tmp_path):
    script = "\n".join(blocks(page, "python"))
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.strip()
