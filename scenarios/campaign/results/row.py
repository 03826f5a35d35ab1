"""One run's result, and its line in runs.csv."""

from collections.abc import Mapping
from typing import NamedTuple

OUTCOMES = ("no-effect", "latent", "masked", "degraded", "restrictive", "safe-stop", "dangerous")
FIGURES = ("detected_ms", "cut_out_ms", "safe_ms", "output_gap_ms")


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
    danger: str
    faults: str

    @property
    def id(self) -> str:
        return f"{self.architecture}/{self.run}"

    def cells(self) -> list[object]:
        return [self.id, *(int(each) if isinstance(each, bool) else each for each in self)]


def row_of(cells: Mapping[str, str]) -> Row:
    """Raises ValueError or KeyError if they are not a row's."""
    detected, cut_out, safe, gap = (int(cells[figure]) if cells[figure] else None for figure in FIGURES)
    if cells["outcome"] not in OUTCOMES or gap is None:
        raise ValueError(cells["outcome"])
    about = cells["outcome"], cells["fault_class"], cells["kind"], bool(int(cells["activated"])), cells["detector"]
    return Row(
        cells["architecture"], int(cells["run"]), *about, detected, cut_out, safe, gap, cells["danger"], cells["faults"]
    )
