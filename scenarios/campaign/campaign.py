"""A whole campaign, from its options to its summary."""

import contextlib
import os
import pickle
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from interlock.arguments import real, whole
from interlock.errors import InputError
from scenarios.campaign.export import scenario_of
from scenarios.campaign.line.bench import LineBench, packed
from scenarios.campaign.line.export import line_scenario_of
from scenarios.campaign.plan import FORMAT, LinePlan, Plan, make_plan
from scenarios.campaign.results.folder import DANGEROUS, Folder
from scenarios.campaign.results.statistics import CONFIDENCE
from scenarios.campaign.results.stored import StoredRun, stored_run
from scenarios.campaign.results.tally import Tally
from scenarios.campaign.workers import bench, run_batches
from scenarios.files.left_out import left_out_notes, left_out_of_file
from scenarios.files.scenario import Scenario
from scenarios.line.scenario import LineScenario
from scenarios.pool import job_count

MAX_RUNS = 100_000_000
RUNS, RUNS_ON_A_LINE = 1000, 20
_BATCH = 40


def run_campaign(
    scenario: str | os.PathLike[str] = "failover",
    *,
    architectures: Sequence[str] = (),
    runs: int | None = None,
    seed: int | None = None,
    compare: str | None = None,
    faults: int = 1,
    common_cause: bool = False,
    every_channel: bool = False,
    lasting_s: float | None = None,
    repair_s: float | None = None,
    limit_s: float | None = None,
    classes: Mapping[str, float] | None = None,
    kinds: Mapping[str, float] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> dict[str, Any]:
    """Runs `runs` cases under each architecture, and returns what `campaign --json` prints.

    By default that is 1,000 at a station and 20 on a line. With `out`, the rows are kept there, and a campaign that was
    interrupted goes on.
    """
    began, runs = time.perf_counter(), whole(runs, "--runs")
    if runs is not None and not 1 <= runs <= MAX_RUNS:
        raise InputError("--runs", f"{runs} is out of range. Give a number from 1 to the limit of {MAX_RUNS:,}.")
    jobs = job_count(jobs)
    plan, traffic = make_plan(
        scenario,
        [architectures] if isinstance(architectures, str) else architectures,
        seed=whole(seed, "--seed"),
        compare=compare,
        faults=whole(faults, "--faults"),
        common_cause=bool(common_cause),
        every_channel=bool(every_channel),
        lasting_s=real(lasting_s, "--for"),
        classes={name: real(weight, "--class") for name, weight in (classes or {}).items()},
        kinds={name: real(weight, "--kind") for name, weight in (kinds or {}).items()},
        repair_s=real(repair_s, "--repair"),
        limit_s=real(limit_s, "--limit"),
    )
    if isinstance(traffic, LineScenario):
        station, total, batch = packed(traffic), (runs or RUNS_ON_A_LINE) * len(plan.architectures), 1
    else:
        station, total, batch = pickle.dumps(traffic.program.station), (runs or RUNS) * len(plan.architectures), _BATCH
    tallies = {name: Tally(plan, name) for name in plan.architectures}
    bench(plan, station, plan.architectures[0])  # so that a scenario that is unsafe by itself is refused at once
    folder = Folder(Path(out), plan) if out else None
    with folder.claimed() if folder else contextlib.nullcontext():
        done = 0
        for row in folder.rows() if folder else ():
            tallies[row.architecture].add(row)
            done += 1
        if done > total:
            has = -(-done // len(tallies))
            raise InputError(
                "--runs", f"{out} holds {has:,} runs already. Ask for at least as many, or give another --out."
            )
        resumed = done
        progress(done, total)
        batches = (range(start, min(start + batch, total)) for start in range(done, total, batch))
        workers = min(jobs, -(-(total - done) // batch))
        with contextlib.closing(run_batches(plan, station, batches, jobs=workers, scheduler=scheduler)) as results:
            for rows in results:
                if folder:
                    folder.append(rows)
                for row in rows:
                    tallies[row.architecture].add(row)
                progress(done := done + len(rows), total)
        summary = _summary(plan, tallies) | {"findings": [f"{each.place}: {each.message}" for each in traffic.findings]}
        left_out = left_out_of_file(traffic.path)
        summary |= {"left_out": left_out, "notes": [*left_out_notes(left_out), *_of_earlier_rows(summary)]}
        summary |= {"resumed": resumed, "wall_s": time.perf_counter() - began}
        summary["other_program_runs"] = sum(folder.other_makers.values()) if folder else 0
        if folder:
            summary["notes"] += folder.notes()
            _shrink_examples(folder, summary, partial(_shrunk, plan, traffic, station))
            folder.write_summary(summary)
    return summary


def _summary(plan: Plan, tallies: Mapping[str, Tally]) -> dict[str, Any]:
    about = (
        "version",
        "scenario",
        "station",
        "station_checksum",
        "seed",
        "cycle_ms",
        "compare",
        "faults",
        "common_cause",
        "every_channel",
    )
    return {
        "format": FORMAT,
        **{key: getattr(plan, key) for key in about},
        "duration_s": plan.end_ms / 1000,
        **_of_a_line(plan),
        "mix": plan.mix_in_words(),
        "confidence": CONFIDENCE,
        "architectures": {name: tally.to_json() for name, tally in tallies.items()},
    }


def _of_earlier_rows(summary: Mapping[str, Any]) -> list[str]:
    rows = sum(its["wrong_output_ms"]["unmeasured"] for its in summary["architectures"].values())
    note = (
        f"An earlier release began this folder, so {rows:,} of its rows do not give their longest wrong output, and "
        "may hide a run that lost protection under a milder outcome. Give another --out to judge every run."
    )
    return [note] if rows else []


def _of_a_line(plan: Plan) -> dict[str, Any]:
    if not isinstance(plan, LinePlan):
        return {}
    return {"line": {"trains": len(plan.trains), "repair_s": plan.repair_ms / 1000, "limit_s": plan.limit_ms / 1000}}


def _shrink_examples(
    folder: Folder, summary: dict[str, Any], shrunk: Callable[[str, int, StoredRun | None], str]
) -> None:
    for architecture, its in summary["architectures"].items():
        for example in its["dangerous_runs"]:
            run = int(example["id"].rpartition("/")[2])
            example["file"] = f"{DANGEROUS}/{architecture}-{run}.yaml"
            if not (folder.path / example["file"]).exists():
                folder.write(example["file"], shrunk(architecture, run, stored_run(folder.path, example["id"])))


def _shrunk(
    plan: Plan, traffic: Scenario | LineScenario, station: bytes, architecture: str, run: int, stored: StoredRun | None
) -> str:
    if isinstance(traffic, Scenario):
        return scenario_of(plan, traffic.program, architecture, run, shrink=True, stored=stored)
    its = bench(plan, station, architecture)
    assert isinstance(its, LineBench)
    return line_scenario_of(its, run, shrink=True, stored=stored)
