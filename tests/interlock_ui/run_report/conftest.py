import pytest

from scenarios import load_scenario, open_journal, run_virtual
from tests.interlock_ui.run_report.journals import ODD_NAMES, recorded


@pytest.fixture(scope="package")
def failover(tmp_path_factory):
    """The journal of the bundled scenario: a flip in B at 20 s, a crash of C at 40 s, a stuck bit in A at 50 s."""
    path = tmp_path_factory.mktemp("failover") / "run.jsonl"
    run_virtual(load_scenario("failover"), journal=path)
    return open_journal(path)


@pytest.fixture(scope="package")
def odd(tmp_path_factory):
    """A table whose routes have odd names. Route number n is set at n seconds, so no two have the same waveform."""
    rows = [f"{name},{name},T{number}T,((5))" for number, name in enumerate(ODD_NAMES, 1)]
    table = "\n".join(["name,signal,signal_control,approach_locking", *rows, ""])
    steps = [f"at: {number}, set: '{name}'" for number, name in enumerate(ODD_NAMES, 1)]
    steps.append("at: 8, fault: bit-flip, channel: A, relay: '<b>=1+1.HR'")
    return recorded(tmp_path_factory.mktemp("odd"), steps, station=table, architecture="2oo3", duration=9)[0]
