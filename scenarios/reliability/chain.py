"""A Markov chain whose rates are kept as formulas, so that the solver, the report and the export share one model."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from scenarios.reliability.parameters import Parameters, exact
from scenarios.reliability.result import Transition

STOPPED, HAZARD = "stopped", "hazard"
Term = tuple[str, ...]
"""A product of symbols."""


@dataclass(frozen=True)
class Symbol:
    formula: str  # in the PRISM language
    value: Fraction


@dataclass(frozen=True)
class Chain:
    states: dict[str, str]  # with their meanings: the sound one first, STOPPED and HAZARD last
    moves: dict[tuple[str, str], Counter[Term]]
    symbols: Mapping[str, Symbol]

    @property
    def transitions(self) -> list[Transition]:
        return [
            Transition(source, target, _formula(terms), self._rate(terms))
            for (source, target), terms in self.moves.items()
        ]

    @property
    def used_symbols(self) -> dict[str, str]:
        used = {name for terms in self.moves.values() for term in terms for name in term}
        return {name: symbol.formula for name, symbol in self.symbols.items() if name in used}

    def _rate(self, terms: Counter[Term]) -> float:
        products = (
            count * math.prod(float(self.symbols[name].value) for name in term) for term, count in terms.items()
        )
        return math.fsum(products)


def _formula(terms: Counter[Term]) -> str:
    return " + ".join("*".join(term if count == 1 else (str(count), *term)) for term, count in terms.items())


def symbols(architecture: str, given: Parameters) -> dict[str, Symbol]:
    """Complements are taken in exact arithmetic, before anything is rounded."""
    dangerous, safe, dc = exact(given.lambda_d), exact(given.lambda_s), exact(given.dc)
    b = "beta_shared" if architecture in ("coded", "diverse") else "beta"
    beta, failover = exact(getattr(given, b)), exact(given.failover_failure)
    c, common = given.common_coverage, exact(getattr(given, given.common_coverage))
    # The two programs share the failure rate of one processor.
    split, parts = ("/2", 2) if architecture == "diverse" else ("", 1)
    passes = beta + (1 - beta) / 2**32
    found = {
        "dd": Symbol(f"(1-{b}/2)*dc*lambda_d{split}", (1 - beta / 2) * dc * dangerous / parts),
        "du": Symbol(f"(1-{b})*(1-dc)*lambda_d{split}", (1 - beta) * (1 - dc) * dangerous / parts),
        "sd": Symbol(f"(1-{b}/2)*dc*lambda_s{split}", (1 - beta / 2) * dc * safe / parts),
        "su": Symbol(f"(1-{b})*(1-dc)*lambda_s{split}", (1 - beta) * (1 - dc) * safe / parts),
        "common_hazard": Symbol(f"{b}*(1-{c})*lambda_d", beta * (1 - common) * dangerous),
        "common_stop": Symbol(
            f"{b}/2*{c}*(lambda_d+lambda_s) + {b}*(1-{c})*lambda_s",
            beta / 2 * common * (dangerous + safe) + beta * (1 - common) * safe,
        ),
        "detected": Symbol("dc*lambda_d", dc * dangerous),
        "undetected": Symbol("(1-dc)*lambda_d", (1 - dc) * dangerous),
        "safe": Symbol("lambda_s", safe),
        "passes": Symbol(f"{b} + (1-{b})/4294967296.0", passes),
        "caught": Symbol(f"(1-{b})*4294967295.0/4294967296.0", 1 - passes),
        "sticks": Symbol("lambda_driver", exact(given.lambda_driver)),
        "carries_on": Symbol("1-failover_failure", 1 - failover),
        "drops": Symbol("failover_failure", failover),
        "repair": _once_in("1/mttr", 1, given.mttr),
        "test": _once_in("2/test_interval", 2, given.test_interval),
    }
    if given.detection_ms:
        found["detect"] = _once_in("3600000/detection_ms", 3_600_000, given.detection_ms)
    return found


def _once_in(formula: str, scale: int, time: float) -> Symbol:
    return Symbol("0", Fraction(0)) if time == math.inf else Symbol(formula, scale / exact(time))
