"""Every architecture against every fault. `python -m tests.channels.fault_matrix` rewrites the manual's page."""

from functools import cache
from pathlib import Path

from channels.vital.architecture import ARCHITECTURES as KNOWN
from scenarios.faults.catalogue import why_not
from tests.helpers import play, states

ARCHITECTURES = ("1oo1", "2oo2", "2x2oo2", "2oo3", "coded", "diverse")
PAGE = Path(__file__).parents[2] / "docs" / "fault-matrix.md"
STAGE = "at: 1, set: 1RA \n at: 1, set: 4R \n at: 5, occupy: AT"
FAULTS = {
    "crash": "channel: A",
    "hang": "channel: A",
    "bit-flip": "channel: A, relay: 21.WLR",
    "stuck-bit": "channel: A, relay: 1RA.HR, value: 1",
    "wrong-data": "channel: A, relay: 1RA.HR",
    "clock-drift": "channel: A, factor: 2",
    "skip-step": "channel: A",
    "babble": "channel: A",
    "two-faced": "channel: A",
    **dict.fromkeys(("drop", "corrupt", "delay", "repeat", "reorder", "insert", "masquerade"), "from: A"),
    "input-stuck": "channel: A, relay: AT.TR, value: 1",
    "input-chatter": "channel: A, relay: E1T.TR, value: 0",
    "output-stuck": "relay: 1RA.HR, value: 1",
    "voter-frozen": "",
    "changeover-stuck": "",
    "broker-crash": "",
    "partition": "groups: [[A, B]]",
    "logic-bug": "relay: 1RA.HR",
    "points-jam": "points: 22",
    "lost-detection": "points: 22",
    "shunt-loss": "track: AT",
    "false-occupancy": "track: E1T",
    "lamp-out": "signal: 4R, lamp: green",
    "power-cut": "",
}


@cache
def cell(fault, architecture):
    """The outcome, the detector, and the milliseconds to detection. None where there is no such fault."""
    if why_not(fault, KNOWN[architecture]):
        return None
    keys = "groups: [[A]]" if (fault, architecture) == ("partition", "2oo2") else FAULTS[fault]
    stage = STAGE.replace("at: 1, set: 4R", "at: 5, set: 5R") if fault == "points-jam" else STAGE
    result = play(f"{stage} \n at: 5, fault: {fault}, {keys}", architecture=architecture, duration=18)
    (record,), system = result.failovers, states(result, "system")[-1]
    if result.hazards or system != "normal":
        outcome = "HAZARD" if result.hazards else system
    elif aspects(result) != aspects(without_fault(stage, architecture)):
        outcome = "restrictive"
    else:
        outcome = "unnoticed" if record.detected_ms is None else "masked"
    return outcome, record.detector, record.detected_ms


@cache
def without_fault(stage, architecture):
    return play(stage, architecture=architecture, duration=18)


def aspects(result):
    return [states(result, f"signal {name}") for name in ("1R", "4R", "5R")]


def table():
    def words(found):
        if found is None:
            return "–"
        outcome, detector, ms = found
        outcome = f"**{outcome.lower()}**" if outcome == "HAZARD" else outcome
        return outcome if detector is None else f"{outcome}<br>{detector}, {ms:,} ms"

    rows = [["Fault", *(f"`{each}`" for each in ARCHITECTURES)], ["---"] * (1 + len(ARCHITECTURES))]
    for fault, keys in FAULTS.items():
        rows.append([f"`{fault}`{keys and '<br>' + keys}", *(words(cell(fault, each)) for each in ARCHITECTURES)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text(encoding="utf-8").partition("| Fault |")[0] + table(), encoding="utf-8")
