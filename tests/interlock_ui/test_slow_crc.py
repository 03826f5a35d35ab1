"""crcmod as it is when it was installed with no C compiler."""

import json
import os
import shutil
from pathlib import Path

import crcmod
import pytest

from tests.helpers import interlock, long, write


@pytest.mark.parametrize("command", ["run --virtual", long("run"), long("campaign --runs 80 --jobs 2")])
def test_one_notice_says_so_however_many_processes_there_are(tmp_path, command):
    shutil.copytree(Path(crcmod.__file__).parent, tmp_path / "crcmod", ignore=shutil.ignore_patterns("_crcfunext*"))
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    scenario = write(tmp_path, "at: 0, set: 1RA", architecture="2oo2", duration=1, cycle_ms=500)
    done = interlock(*command.split(), scenario, "--json", env=os.environ | {"PYTHONPATH": path})
    assert (done.returncode, json.loads(done.stdout)["scenario"]) == (0, "scenario")
    assert [("crcmod" in line, "C compiler" in line) for line in done.stderr.splitlines()] == [(True, True)]


def test_with_the_extension_nothing_is_said(tmp_path):
    pytest.importorskip("crcmod._crcfunext")
    assert interlock("run", write(tmp_path, "at: 0, set: 1RA", duration=1), "--virtual").stderr == ""
