"""What a scenario's faults cost: each architecture runs it with them and without, and the delays are compared."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal, NamedTuple

from channels.vital.architecture import find_architecture
from interlock.arguments import whole
from interlock.errors import InputError, Place
from interlock.station.table import Finding
from interlock.summary import findings_json
from interlock.version import __version__
from scenarios.files.scenario import Reset
from scenarios.files.scenario_file import NOT_TRAFFIC, load_without
from scenarios.line.scenario import AtStation, LineScenario
from scenarios.pool import in_pool, job_count
from scenarios.result import LineRecord, Result, TrainRecord
from scenarios.virtual import run_virtual

FORMAT = 1
Bound = Literal["exact", "at least", "at most", "so far"]
_COSTS: dict[tuple[bool, bool], Bound] = {
    (True, True): "exact",
    (False, True): "at least",
    (True, False): "at most",
    (False, False): "so far",
}
"""By whether the train finished with the faults, and without them."""


class Figure(NamedTuple):
    seconds: int
    bound: Bound


class Delay(NamedTuple):
    """Of one train at its last time, or of all together."""

    without_faults: Figure
    with_faults: Figure
    cost: Figure

    def to_json(self) -> dict[str, Any]:
        return {name: figure._asdict() for name, figure in self._asdict().items()}


@dataclass(frozen=True)
class Comparison:
    """Under one architecture."""

    without_faults: Result
    with_faults: Result
    trains: dict[str, Delay]

    @property
    def total(self) -> Delay:
        return Delay(*(_sum(each[part] for each in self.trains.values()) for part in range(3)))


@dataclass(frozen=True)
class DelayStudy:
    scenario: str
    line: str
    seed: int
    faults: tuple[str, ...]  # the steps that the runs without faults leave out
    findings: tuple[Finding, ...]
    architectures: dict[str, Comparison]

    @property
    def trains(self) -> list[TrainRecord]:
        """As they were planned."""
        first = next(iter(self.architectures.values()))
        return [each for each in line_of(first.without_faults).trains if each.name in first.trains]

    @property
    def not_due(self) -> int:
        """The trains that are left out, because every run ended before their time."""
        first = next(iter(self.architectures.values()))
        return len(line_of(first.without_faults).trains) - len(first.trains)

    @property
    def hazards(self) -> list[tuple[str, str]]:
        """Each with the words for its run."""
        return [
            (f"{name} {how} faults", each.message)
            for name, its in self.architectures.items()
            for how, result in (("without", its.without_faults), ("with", its.with_faults))
            for each in result.hazards
        ]

    def to_json(self) -> dict[str, Any]:
        about = {"format": FORMAT, "version": __version__, "scenario": self.scenario, "line": self.line}
        return about | {
            "seed": self.seed,
            "faults": list(self.faults),
            "not_due": self.not_due,
            "findings": findings_json(self.findings),
            "hazards": [{"run": run, "message": message} for run, message in self.hazards],
            "architectures": {
                name: {"total": its.total.to_json(), "trains": {key: it.to_json() for key, it in its.trains.items()}}
                for name, its in self.architectures.items()
            },
        }


def compare_delays(
    scenario: str | os.PathLike[str],
    *,
    architectures: Sequence[str] = (),
    seed: int | None = None,
    jobs: int | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> DelayStudy:
    """Runs a line's scenario in virtual time under each architecture, or its own, with its faults and without.

    Its expectations are left out, because they hold for one architecture and one of the two runs.
    """
    seed = whole(seed, "--seed")
    given = [architectures] if isinstance(architectures, str) else architectures
    names: list[str | None] = [*dict.fromkeys(find_architecture(each, "--arch").name for each in given)] or [None]
    loaded = [load_for_delays(scenario, name, seed, faults=True) for name in names]
    first, path = loaded[0], Path(loaded[0].path or scenario)
    traffic = {step.text for step in load_for_delays(path, names[0], seed, faults=False).steps}
    faults = tuple(step.text for step in first.steps if step.text not in traffic)
    cases = [(name, each) for name in names for each in (False, True)[: 1 + bool(faults)]]
    work, workers = partial(_run, path, seed), min(job_count(jobs), len(cases))
    results: dict[tuple[str | None, bool], Result] = {}
    progress(0, len(cases))
    runs = in_pool(work, cases, workers, "Try --jobs 1.") if workers > 1 else map(work, cases)
    for case, result in zip(cases, runs, strict=True):
        results[case] = result
        progress(len(results), len(cases))
    due = {each.name for result in results.values() for each in line_of(result).trains if _was_due(each)}
    comparisons = {
        its.architecture: _compare(results[name, False], results[name, bool(faults)], due)
        for name, its in zip(names, loaded, strict=True)
    }
    findings = (*first.findings, *_cautions(first, faults, compared=len(names) > 1))
    return DelayStudy(first.name, first.line.name, first.seed, faults, findings, comparisons)


def load_for_delays(
    scenario: str | os.PathLike[str], architecture: str | None, seed: int | None, *, faults: bool
) -> LineScenario:
    loaded = load_without(scenario, architecture, seed, None, ("expect",) if faults else NOT_TRAFFIC)
    if not isinstance(loaded, LineScenario) or not loaded.timetable:
        cause = "has no timetable, so no train can be late. Give a scenario with a 'line' and a 'timetable'"
        raise InputError(str(loaded.path), f"{cause}, such as line-failure.")
    return loaded


def line_of(result: Result) -> LineRecord:
    assert result.line
    return result.line


def _run(path: Path, seed: int | None, case: tuple[str | None, bool]) -> Result:
    result = run_virtual(load_for_delays(path, case[0], seed, faults=case[1]))
    return replace(result, events=[each for each in result.events if each.subject.startswith("system ")], notices=[])


def _was_due(train: TrainRecord) -> bool:
    """A run with a `duration` may end before a train's time has come."""
    return bool(train.worst_s) or any(call.track for call in train.calls)


def _compare(without_faults: Result, with_faults: Result, due: set[str]) -> Comparison:
    def own(train: TrainRecord) -> Figure:
        return Figure(train.delay_s, "exact" if train.finished else "at least")

    trains = {
        one.name: Delay(own(one), own(other), Figure(other.delay_s - one.delay_s, _COSTS[other.finished, one.finished]))
        for one, other in zip(line_of(without_faults).trains, line_of(with_faults).trains, strict=True)
        if one.name in due
    }
    return Comparison(without_faults, with_faults, trains)


def _sum(figures: Iterable[Figure]) -> Figure:
    parts = list(figures)
    bounds: set[Bound] = {each.bound for each in parts if each.bound != "exact"} or {"exact"}
    return Figure(sum(each.seconds for each in parts), bounds.pop() if len(bounds) == 1 else "so far")


def _cautions(scenario: LineScenario, faults: Sequence[str], *, compared: bool) -> Iterable[Finding]:
    place = Place(str(scenario.path))
    if not faults:
        yield Finding("warning", place, "there is no fault, so nothing is lost to one. Add a 'fault' step.")
    actions = (step.action.action for step in scenario.steps if isinstance(step.action, AtStation))
    if compared and any(isinstance(each, Reset) and not each.if_stopped for each in actions):
        message = "a reset also stops a station that was still working, and counts against it. Add 'if: stopped'."
        yield Finding("warning", place, message)
