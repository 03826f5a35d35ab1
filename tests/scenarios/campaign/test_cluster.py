"""A Dask cluster that is not as it should be. `test_results.py` has one that loses a worker."""

import contextlib
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import io_sim
from benchmarks.brokers import free_port
from interlock import InputError
from scenarios.campaign import cluster
from scenarios.campaign.cluster import on_cluster
from tests.scenarios.live.tools import Output

pytestmark = pytest.mark.long
BATCHES = [range(count) for count in range(20)]
WITHOUT_INTERLOCK = "sys.modules['interlock'] = sys.modules['scenarios'] = None"
ANOTHER_PYTHON = (
    "import distributed.versions as it; own = it.get_package_info; "
    "it.get_package_info = lambda names: own(names) | dict(python='3.99.0.final.0')"
)
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextlib.contextmanager
def dask(role, *arguments, ready, first="pass"):
    code = f"import sys; {first}; from distributed.cli.dask_{role} import main; main()"
    command = [sys.executable, "-c", code, *arguments, *LOOPBACK]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            Output(process.stderr).wait_for(ready)
            yield process
        finally:
            process.kill()


def worker(address, first="pass"):
    return dask("worker", address, "--no-nanny", "--nthreads=1", ready="Registered to", first=first)


@pytest.fixture
def scheduler():
    port = free_port()
    with dask("scheduler", f"--port={port}", ready="Scheduler at", first=WITHOUT_INTERLOCK) as process:
        yield f"tcp://127.0.0.1:{port}", process


def test_workers_that_cannot_do_the_work_are_named(scheduler, monkeypatch, tmp_path):
    def refused(words):
        with pytest.raises(InputError, match=words):
            list(on_cluster(len, BATCHES, scheduler[0]))

    with monkeypatch.context() as patch:
        patch.setattr(cluster, "NO_WORKER_S", 0.1)
        refused("has had no worker")
    with worker(scheduler[0], WITHOUT_INTERLOCK):
        refused("a worker: cannot run this: .*Install interlock")
    with worker(scheduler[0], "import interlock.version as it; it.__version__ = '0.0.1'"):
        refused("it has interlock 0.0.1")
    (tmp_path / "distributed-2020.1.0.dist-info").mkdir()
    (tmp_path / "distributed-2020.1.0.dist-info" / "METADATA").write_text("Name: distributed\nVersion: 2020.1.0\n")
    with worker(scheduler[0], f"sys.path.insert(0, {str(tmp_path)!r})"):
        refused(r"worker tcp://\S+ has Python \S+ and distributed 2020.1.0")


def test_a_scheduler_needs_no_interlock_and_its_loss_is_named(scheduler, caplog):
    with worker(scheduler[0]):
        assert list(on_cluster(len, BATCHES, scheduler[0])) == list(range(20))
        results = on_cluster(len, BATCHES, scheduler[0])
        assert next(results) == 0
        scheduler[1].kill()
        with pytest.raises(InputError, match="the scheduler is lost"):
            list(results)
    assert "Traceback" not in caplog.text


def test_without_dask_the_way_to_install_it_is_given(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pip install '\.\[cluster\]'"):
        list(on_cluster(len, BATCHES, "tcp://127.0.0.1:1"))


@pytest.mark.parametrize(
    ("first", "words"),
    [
        (ANOTHER_PYTHON, r"worker tcp://\S+ has Python 3.99 and distributed"),
        ("import interlock.version as it; it.__version__ = '0.0.1'", "it has interlock 0.0.1"),
        ("sys.path.insert(0, {edited!r})", "it has interlock from source"),
    ],
)
def test_a_worker_that_joins_after_the_start_is_checked_like_the_others(scheduler, tmp_path, first, words):
    shutil.copytree(Path(io_sim.__file__).parent, tmp_path / "io_sim")
    (tmp_path / "io_sim" / "later.py").write_text("MENDED = True\n")
    with worker(scheduler[0]):
        results = on_cluster(len, BATCHES, scheduler[0])
        assert next(results) == 0
    with worker(scheduler[0], first.format(edited=str(tmp_path))), pytest.raises(InputError, match=words):
        list(results)
