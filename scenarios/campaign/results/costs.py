"""The statistics of delay on a line, gathered row by row."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from scenarios.campaign.results.row import Cost
from scenarios.campaign.results.statistics import CONFIDENCE, distribution, share


class Costs:
    """For one architecture. Delays are in seconds, beyond those of the fault-free run."""

    def __init__(self, trains: Sequence[str]) -> None:
        self._by_class: dict[str, Counter[int]] = defaultdict(Counter)
        self._by_kind: dict[str, Counter[int]] = defaultdict(Counter)
        self._trains = {name: Counter[int]() for name in trains}  # without the runs that cost it nothing
        self._unfinished = Counter[str]()
        self._unfinished_runs = self._fault_free_s = 0

    def add(self, cost: Cost, fault_class: str, kind: str) -> None:
        self._by_class[fault_class][cost.delay_s] += 1
        self._by_kind[kind][cost.delay_s] += 1
        self._unfinished_runs += bool(cost.unfinished)
        self._fault_free_s = cost.fault_free_s
        for name, seconds, finished in cost.trains:
            self._trains.setdefault(name, Counter())[seconds] += 1
            self._unfinished[name] += not finished

    def mean_of(self, kind: str) -> float:
        return float(distribution(self._by_kind[kind])["mean"])

    def to_json(self, weights: Mapping[str, float] | None) -> dict[str, Any]:
        """`weights` give each class's part of the fault space, if the runs have one fault each."""
        totals = sum(self._by_class.values(), Counter[int]())
        runs = totals.total()
        trains = {
            name: _figures(its + Counter({0: runs - its.total()}), self._unfinished[name])
            for name, its in self._trains.items()
        }
        return {
            "fault_free_s": self._fault_free_s,
            "total": _figures(totals, self._unfinished_runs),
            "rate": weights and self._rate(weights),
            "trains": {
                name: {key: it for key, it in its.items() if key != "histogram"} for name, its in trains.items()
            },
        }

    def _rate(self, weights: Mapping[str, float]) -> dict[str, float] | None:
        """In the time in which one channel collects one fault, as the rates of the outcomes are."""
        confidence = 1 - (1 - CONFIDENCE) / len(weights)
        parts = [(weight, distribution(self._by_class[group], confidence)) for group, weight in weights.items()]
        if any(its["count"] < 2 for _, its in parts):
            return None
        keys = {"rate": "mean", "low": "mean_low", "high": "mean_high"}
        return {name: sum(weight * its[key] for weight, its in parts) for name, key in keys.items()}


def _figures(delays: Counter[int], unfinished: int) -> dict[str, Any]:
    delayed = sum(count for seconds, count in delays.items() if seconds > 0)
    figures = distribution(delays) | {"delayed": share(delayed, delays.total()), "unfinished": unfinished}
    # Runs that all cost the same say nothing of how far a rarer one would move the mean.
    return figures if len(delays) > 1 else figures | {"mean_low": None, "mean_high": None}
