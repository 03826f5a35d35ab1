"""Which flips a sweep makes, and the limits on how many."""

import math
from collections.abc import Sequence
from fnmatch import fnmatchcase
from fractions import Fraction

from interlock.errors import InputError, unknown
from scenarios.files.scenario import Scenario

MAX_FLIPS = 50_000_000
MAX_RUN = 500_000_000
"""The station's relays times the scenario's cycles. However few the flips, all the logic runs to the end."""


def choose(
    scenario: Scenario, wanted: Sequence[str], from_s: float | None, to_s: float | None
) -> tuple[list[str], range]:
    """The relays and the cycles."""
    relays, cycles = _relays(scenario, wanted), _cycles(scenario, from_s, to_s)
    place, everything = str(scenario.path or scenario.name), len(scenario.program.map.bits)
    if everything * (scenario.last_cycle + 1) > MAX_RUN:
        most = MAX_RUN // everything
        raise InputError(
            place,
            f"its {scenario.last_cycle + 1:,} cycles are past a sweep's limit of {most:,} for {everything:,} relays. "
            f"Make 'duration' at most {(most - 1) * scenario.cycle_ms // 1000} s.",
        )
    if len(relays) * len(cycles) > MAX_FLIPS:
        raise InputError(
            place,
            f"{len(relays):,} relays at {len(cycles):,} cycles make {len(relays) * len(cycles):,} flips, and the limit "
            f"is {MAX_FLIPS:,}. Narrow the time with --from and --to, or the relays with --relay.",
        )
    return relays, cycles


def _relays(scenario: Scenario, wanted: Sequence[str]) -> list[str]:
    every = scenario.program.map.bits
    chosen = set() if wanted else set(every)
    for each in wanted:
        # A relay's own name means it alone, although 21T.TR is also the owner of 21T.TR.IN.
        found = {each} & every.keys() or {
            name for name in every if name.startswith(f"{each}.") or fnmatchcase(name, each)
        }
        if not found:
            raise InputError("--relay", unknown("relay", each, every))
        chosen |= found
    return [name for name in every if name in chosen]


def _cycles(scenario: Scenario, from_s: float | None, to_s: float | None) -> range:
    def in_cycles(option: str, seconds: float) -> Fraction:
        if not 0 <= seconds < math.inf:
            raise InputError(option, f"{seconds:g} is not a time in a run. Give seconds, from 0 up.")
        # To the microsecond, so that 0.1 + 0.2 is the cycle at 0.3 s.
        return Fraction(round(Fraction(seconds) * 10**6), 1000 * scenario.cycle_ms)

    first = 0 if from_s is None else math.ceil(in_cycles("--from", from_s))
    last = scenario.last_cycle if to_s is None else min(scenario.last_cycle, math.floor(in_cycles("--to", to_s)))
    if first > last:
        end = scenario.last_cycle * scenario.cycle_ms / 1000
        raise InputError(
            "--from" if to_s is None else "--from and --to",
            f"no cycle lies in that span. There is one every {scenario.cycle_ms} ms from 0 to {end:.10g} s. Widen it.",
        )
    return range(first, last + 1)
