"""The statistics of a campaign, gathered row by row so that no row need be kept."""

from collections import Counter, defaultdict
from typing import Any

from channels.vital.architecture import find_architecture
from scenarios.campaign.plan import LinePlan, Plan
from scenarios.campaign.results.costs import Costs
from scenarios.campaign.results.diagnostic import Diagnostic
from scenarios.campaign.results.row import FIGURES, HARMFUL, OUTCOMES, Row
from scenarios.campaign.results.statistics import CONFIDENCE, distribution, interval, share
from scenarios.campaign.runs.draws import links_of
from scenarios.faults.catalogue import CATALOGUE

EXAMPLES = 5
_LENGTHS = ("output_gap_ms", "wrong_output_ms")
"""Where one of these is 0 the run had no such thing. A time of 0 to detection is a detection like any other."""


class _Counts:
    def __init__(self) -> None:
        self.outcomes = dict.fromkeys(OUTCOMES, 0)
        self.activated = 0
        self.detectors: Counter[str] = Counter()
        self.times: dict[str, Counter[int]] = {figure: Counter() for figure in (*FIGURES, "wrong_output_ms")}
        self.unmeasured = 0  # rows that do not give their wrong outputs

    @property
    def runs(self) -> int:
        return sum(self.outcomes.values())

    def add(self, row: Row) -> None:
        self.outcomes[row.outcome] += 1
        self.activated += row.activated
        self.detectors[row.detector] += row.detected_ms is not None
        self.unmeasured += row.wrong_output_ms is None
        for figure, times in self.times.items():
            ms = getattr(row, figure)
            if ms is not None and (ms > 0 or figure not in _LENGTHS):
                times[ms] += 1

    def figure(self, name: str) -> dict[str, Any]:
        """Over the runs that had it, with the count of those that never did."""
        times, unmeasured = self.times[name], self.unmeasured if name == "wrong_output_ms" else 0
        return distribution(times) | {"never": self.runs - times.total() - unmeasured, "unmeasured": unmeasured}

    def coverage(self) -> dict[str, Any]:
        return share(self.times["detected_ms"].total(), self.activated)


class Tally:
    """For one architecture."""

    def __init__(self, plan: Plan, architecture: str) -> None:
        self._examples: dict[str, list[Row]] = {outcome: [] for outcome in HARMFUL}  # the first few of each
        self._plan, self._architecture = plan, find_architecture(architecture, "--arch")
        self._all, self._diagnostic = _Counts(), Diagnostic()
        self._kinds: dict[str, _Counts] = defaultdict(_Counts)
        self._costs = Costs(plan.trains) if isinstance(plan, LinePlan) and plan.trains else None

    def add(self, row: Row) -> None:
        self._all.add(row)
        if self._costs and row.cost:
            self._costs.add(row.cost, row.fault_class, row.kind)
        if self._plan.faults == 1:
            self._kinds[row.kind].add(row)
            self._diagnostic.add(row)
        if row.outcome in HARMFUL and len(self._examples[row.outcome]) < EXAMPLES:
            self._examples[row.outcome].append(row)

    def to_json(self) -> dict[str, Any]:
        counts, single = self._all, self._plan.faults == 1
        weights = self._weights() if single and not self._plan.common_cause else None
        return {
            "runs": counts.runs,
            "outcomes": counts.outcomes,
            "shares": {outcome: share(count, counts.runs) for outcome, count in counts.outcomes.items()},
            # Of several faults in a run, it cannot be said which were activated.
            "coverage": counts.coverage() if single else share(0, 0),
            "not_activated": counts.runs - counts.activated if single else None,
            "diagnostic_coverage": self._diagnostic.to_json() if single else None,
            **{figure: counts.figure(figure) for figure in counts.times},
            "rates": weights and self._rates(weights),
            **({"delay": self._costs.to_json(weights)} if self._costs else {}),
            "fmea": [self._fmea(kind) for kind in CATALOGUE if kind in self._kinds],
            "dangerous_runs": self._listed("dangerous"),
            "protection_lost_runs": self._listed("protection-lost"),
        }

    def _listed(self, outcome: str) -> list[dict[str, str]]:
        return [{"id": row.id, "faults": row.faults, "danger": row.danger} for row in self._examples[outcome]]

    def _fmea(self, kind: str) -> dict[str, Any]:
        counts = self._kinds[kind]
        detection = counts.figure("detected_ms")
        return {
            "class": CATALOGUE[kind].group,
            "kind": kind,
            "runs": counts.runs,
            "outcomes": counts.outcomes,
            "coverage": counts.coverage(),
            "detectors": dict(sorted((+counts.detectors).items(), key=lambda item: (-item[1], item[0]))),
            "detected_ms_p50": detection["p50"],
            "detected_ms_max": detection["max"],
            "never_detected": detection["never"],
            "not_activated": counts.runs - counts.activated,
            "wrong_output_ms_max": max(counts.times["wrong_output_ms"], default=None if counts.unmeasured else 0),
            **({"delay_s_mean": self._costs.mean_of(kind)} if self._costs else {}),
        }

    def _weights(self) -> dict[str, float]:
        """Each class counts by how many times more places this architecture has for it."""
        size, mix = self._architecture.size, self._plan.mix(self._architecture.name)
        places = {"channel": size, "input": size, "link": len(links_of(self._architecture)) / 2}
        return {group: sum(kinds.values()) * places.get(group, 1) for group, kinds in mix.items()}

    def _rates(self, weights: dict[str, float]) -> dict[str, Any]:
        """Outcomes in the time in which one channel, with its input path and its two links, collects one fault.

        The interval is the sum of the classes' own, each widened so that all hold together (Bonferroni).
        """
        mix, rates = self._plan.mix(self._architecture.name), {}
        for outcome in OUTCOMES:
            rate = low = high = 0.0
            for group, weight in weights.items():
                its = [self._kinds[kind] for kind in mix[group] if kind in self._kinds]
                count, runs = sum(each.outcomes[outcome] for each in its), sum(each.runs for each in its)
                least, most = interval(count, runs, 1 - (1 - CONFIDENCE) / len(weights))
                rate, low, high = rate + weight * count / max(runs, 1), low + weight * least, high + weight * most
            # Rounding may put it past its upper end.
            rates[outcome] = {"rate": min(rate, high), "low": low, "high": high}
        return {"fault_space": sum(weights.values()), "outcomes": rates}
