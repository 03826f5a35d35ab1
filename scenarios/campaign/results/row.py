"""One run's result, and its line in runs.csv."""

from collections.abc import Mapping
from typing import NamedTuple

from interlock.spreadsheet import as_text

OUTCOMES = ("no-effect", "latent", "masked", "degraded", "restrictive", "safe-stop", "protection-lost", "dangerous")
HARMFUL = ("protection-lost", "dangerous")
FIGURES = ("detected_ms", "cut_out_ms", "safe_ms", "output_gap_ms")
COST_COLUMNS = ("delay_min", "delay_s", "unfinished", "fault_free_s", "trains", "repairs")
LATER_COLUMNS = ("wrong_output_ms",)
"""These come last in runs.csv, and a file that an earlier release began does not have them."""


class Cost(NamedTuple):
    """Of a run on a line, beyond the delays of the fault-free run."""

    trains: tuple[tuple[str, int, bool], ...]  # those that differ: the name, the seconds, and whether it finished
    fault_free_s: int
    repairs: str

    @property
    def delay_s(self) -> int:
        return sum(seconds for _, seconds, _ in self.trains)

    @property
    def unfinished(self) -> int:
        return sum(not finished for *_, finished in self.trains)

    def cells(self) -> list[object]:
        trains = " ".join(f"{name}:{seconds}{'' if finished else '+'}" for name, seconds, finished in self.trains)
        return [
            f"{self.delay_s / 60:.2f}",
            self.delay_s,
            self.unfinished,
            self.fault_free_s,
            as_text(trains),
            self.repairs,
        ]


class Row(NamedTuple):
    architecture: str
    run: int
    outcome: str
    fault_class: str
    kind: str
    activated: bool
    detector: str
    detected_ms: int | None
    cut_out_ms: int | None
    safe_ms: int | None
    output_gap_ms: int
    danger: str  # what happened, in a run with a harmful outcome
    faults: str
    cost: Cost | None = None  # on a line
    wrong_output_ms: int | None = None  # None if its row does not say

    @property
    def id(self) -> str:
        return f"{self.architecture}/{self.run}"

    def cells(self) -> list[object]:
        own = (int(each) if isinstance(each, bool) else each for each in self[: len(_OWN_COLUMNS)])
        return [self.id, *own, *(self.cost.cells() if self.cost else ())]


_OWN_COLUMNS = Row._fields[: Row._fields.index("cost")]


def columns(*, on_line: bool) -> tuple[str, ...]:
    return ("id", *_OWN_COLUMNS, *COST_COLUMNS * on_line)


def row_of(cells: Mapping[str, str]) -> Row:
    """Raises ValueError or KeyError if they are not a row's."""
    detected, cut_out, safe, gap = (int(cells[figure]) if cells[figure] else None for figure in FIGURES)
    if cells["outcome"] not in OUTCOMES or gap is None:
        raise ValueError(cells["outcome"])
    about = cells["outcome"], cells["fault_class"], cells["kind"], bool(int(cells["activated"])), cells["detector"]
    rest = cells["danger"], cells["faults"], _cost_of(cells) if "delay_s" in cells else None
    wrong = int(cells["wrong_output_ms"] or "") if "wrong_output_ms" in cells else None
    return Row(cells["architecture"], int(cells["run"]), *about, detected, cut_out, safe, gap, *rest, wrong)


def _cost_of(cells: Mapping[str, str]) -> Cost:
    parts = (each.rpartition(":") for each in (cells["trains"] or "").removeprefix("'").split())
    trains = tuple((name, int(seconds.removesuffix("+")), not seconds.endswith("+")) for name, _, seconds in parts)
    cost = Cost(trains, int(cells["fault_free_s"]), cells["repairs"])
    if cost.delay_s != int(cells["delay_s"]):
        raise ValueError(cells["delay_s"])
    return cost
