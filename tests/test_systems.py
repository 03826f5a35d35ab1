"""What macOS or Windows lacks is taken away here. That is no test on those systems, but it does run each fallback."""

import json
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from interlock import InputError
from scenarios.campaign.results import folder
from scenarios.live.launch import registry
from tests.helpers import interlock, write
from tests.interlock_ui.panel.tools import Client
from tests.scenarios.live.line.tools import write_line
from tests.scenarios.live.tools import Output, started

LACKING = """
import asyncio, os, signal, socket

class NoReaders(asyncio.SelectorEventLoop):
    def add_reader(self, *arguments):
        os._exit(70)

    add_writer = add_signal_handler = add_reader

class Policy(asyncio.DefaultEventLoopPolicy):
    def new_event_loop(self):
        return NoReaders()

asyncio.set_event_loop_policy(Policy())
for module, names in [(socket, "TCP_QUICKACK"), (signal, "SIGHUP SIGSTOP"), (os, "fork sched_getaffinity killpg")]:
    for name in names.split():
        vars(module).pop(name, None)
"""


@pytest.fixture
def lacking(tmp_path, monkeypatch):
    """Every process that is started from now on lacks these, and its output is not UTF-8."""
    (tmp_path / "sitecustomize.py").write_text(LACKING)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    monkeypatch.setenv("PYTHONWARNDEFAULTENCODING", "1")
    monkeypatch.setenv("INTERLOCK_STATE", str(tmp_path / "state"))
    code = "import asyncio; asyncio.new_event_loop().add_reader(0, print)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 70


@pytest.mark.long
@pytest.mark.parametrize(("what", "route"), [("loop", "1RA"), ("pair.yaml", "B/1RA")])
def test_the_nodes_the_panel_and_send_do_without(lacking, tmp_path, what, route):
    write_line(tmp_path)
    with started("up", what, "--arch", "1oo1", "--cycle-ms", 500, cwd=tmp_path) as up:
        panel = Client(Output(up.stdout).wait_for(r"Panel: (\S+)")[1])
        status, text, _ = panel.request("POST", "/api/step", f"expect: {{route {route}: free}}")
        assert (status, json.loads(text)["accepted"]) == (200, True)
        assert interlock("send", "expect", "route", route, "free").returncode == 0
        up.terminate()
        assert "EncodingWarning" not in "".join(line for line in up.stderr if "site-packages" not in line)


@pytest.mark.long
def test_a_campaign_s_workers_do_without(lacking, tmp_path):
    path = write(tmp_path, "at: 0, set: 1RA", architecture="2oo2")
    done = interlock("campaign", path, "--runs", 60, "--jobs", 2, "--json")
    assert json.loads(done.stdout)["architectures"]["2oo2"]["runs"] == 60


def test_a_dead_station_is_forgotten_without_signals(tmp_path, monkeypatch):
    monkeypatch.setenv("INTERLOCK_STATE", str(tmp_path))
    monkeypatch.setattr(registry, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(registry, "os", SimpleNamespace(environ=os.environ))
    with subprocess.Popen([sys.executable, "-S", "-c", ""]) as dead:
        pass
    for run, pid in (("dead", dead.pid), ("alive", os.getpid())):
        (tmp_path / f"{run}.json").write_text(json.dumps({"pid": pid, "brokers": []}))
    assert registry.find_station(None)[0] == "alive"
    assert not (tmp_path / "dead.json").exists()


def test_a_campaign_s_folder_is_locked_without_flock(tmp_path, monkeypatch):
    """Against a model of `msvcrt.locking`, which locks bytes from the file's position on."""
    locked = set()

    def locking(descriptor, mode, count):
        if (place := os.lseek(descriptor, 0, os.SEEK_CUR)) in locked:
            raise PermissionError
        locked.add(place)

    monkeypatch.setattr(folder, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    with (tmp_path / "runs").open("a+b", buffering=0) as first, (tmp_path / "runs").open("a+b") as second:
        folder._lock(first.fileno(), tmp_path)
        assert first.tell() == 0
        first.write(b"a row")
        with pytest.raises(InputError, match="another campaign"):
            folder._lock(second.fileno(), tmp_path)
    assert min(locked) > len(b"a row")
