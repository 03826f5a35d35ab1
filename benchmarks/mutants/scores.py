"""How many of the planted errors each tool finds. What none finds is listed on stderr."""

import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import TypeVar

from benchmarks.figure import Figure
from benchmarks.mutants.equations import Drop, drops
from benchmarks.mutants.tables import Slip, slips
from benchmarks.mutants.tools import Mutant, Original
from scenarios.files.settings import CYCLE_MS
from scenarios.pool import in_pool, job_count

SMALL = ("loop", "relay-loop", "junction")
LOCKING = ("HR", "ZR", "XR", "ASR", "SR", "WLR")
"""The relays that clear a signal, and that lock routes and points."""
_SAMPLE = 60
_Error = TypeVar("_Error", Slip, Drop)
original = cache(Original)


def table_figures() -> Iterator[Figure]:
    for name in SMALL:
        yield from _scores(name, partial(every_verdict, name), list(slips(original(name).station)))
    every = list(slips(original("central").station))
    yield from _scores("central", partial(first_verdict, "central"), every)
    yield from _scores("central, sample", partial(every_verdict, "central"), random.Random(1).sample(every, _SAMPLE))


def equation_figures() -> Iterator[Figure]:
    every = {name: list(drops(original(name).circuit)) for name in SMALL}
    for name, its in every.items():
        locking = [each for each in its if each.weakened.relay.rpartition(".")[2] in LOCKING]
        for title, among in (("locking", locking), ("all", its)):
            yield from _scores(f"{name}, {title}", partial(drop_verdict, name), random.Random(1).sample(among, _SAMPLE))


def first_verdict(name: str, slip: Slip) -> list[str]:
    """The cheapest tool that finds it, or else why it does no harm."""
    mutant = _planted(name, slip)
    if mutant.has_the_same_logic():
        return ["same logic"]
    if mutant.fails_check():
        return ["check"]
    return ["inspect --approved"] if mutant.fails_approved_checks(whole=False) else _unfound(mutant)


def every_verdict(name: str, slip: Slip) -> list[str]:
    mutant = _planted(name, slip)
    if mutant.has_the_same_logic():
        return ["same logic"]
    tools = {
        "check": mutant.fails_check(),
        "prove": mutant.proof(whole=False) == "refuted",
        "inspect": mutant.fails_own_checks(),
    }
    found = [tool for tool, fails in tools.items() if fails]
    found += ["without the approved table"] if found else []
    found += ["inspect --approved"] if mutant.fails_approved_checks(whole=False) else []
    return found or _unfound(mutant)


def drop_verdict(name: str, drop: Drop) -> list[str]:
    right = original(name)
    if drop.is_redundant(right.station, right.circuit):
        return ["redundant"]
    mutant = Mutant(right, drop.planted(right.station, CYCLE_MS), drop.subject)
    if mutant.never_rests():
        return ["refused"]
    proof, fails = mutant.proof(whole=True), mutant.fails_approved_checks(whole=True)
    found = ["prove"] * (proof == "refuted") + ["inspect"] * fails
    return [*found, "either"] if found else ["left unknown" if proof == "unknown" else "missed"]


def _planted(name: str, slip: Slip) -> Mutant:
    return Mutant(original(name), slip.planted(original(name).station), slip.subject)


def _unfound(mutant: Mutant) -> list[str]:
    return ["covered by another lock" if mutant.is_covered() else "missed"]


def _scores(title: str, verdict: Callable[[_Error], list[str]], errors: Sequence[_Error]) -> Iterator[Figure]:
    counts = Counter({"planted": len(errors), "missed": 0})
    for error, found in zip(errors, in_pool(verdict, errors, job_count(None), ""), strict=True):
        counts.update(found)
        if found[0] in ("missed", "left unknown", "covered by another lock"):
            print(f"{title}: {found[0]}: {error.words}", file=sys.stderr)
    return (Figure(f"{title}: {tool}", count) for tool, count in counts.items())
