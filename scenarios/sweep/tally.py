"""Adding up the flips, and ranking the relays."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from interlock.logic.relays import BWR
from scenarios.files.scenario import Scenario
from scenarios.sweep.fates import AT_THE_LINESIDE, Fate, Flips
from scenarios.sweep.result import Counts, Delay, Example, RankedRelay


@dataclass(slots=True)
class _Sum:
    """Of one relay's flips with one fate and one first output. Times are in cycles."""

    earliest: Flips
    shortest: int
    longest: int
    count: int = 0
    total: int = 0
    drops_a_bar: bool = False


def tally(scenario: Scenario, found: Iterable[Flips]) -> tuple[Counts, tuple[RankedRelay, ...]]:
    sums: dict[tuple[str, Fate, str], _Sum] = {}
    for flips in found:
        relay, first, last, fate, output, longest, shortest = flips
        each = sums.get((relay, fate, output))
        if each is None:
            each = sums[relay, fate, output] = _Sum(flips, shortest, longest)
        each.count += last - first + 1
        each.total += (last - first + 1) * (longest + shortest) // 2
        each.shortest, each.longest = min(each.shortest, shortest), max(each.longest, longest)
        if first < each.earliest.first:
            each.earliest = flips
    bar_drives = {BWR(bar.owner).name for bar in scenario.program.station.bars.values()}
    for (_, fate, output), each in sums.items():
        each.drops_a_bar = fate is Fate.RESTRICTIVE and output in bar_drives
    by_relay = defaultdict(list)
    for (relay, _, _), each in sums.items():
        by_relay[relay].append(each)
    ranking = sorted((_ranked(scenario, each) for each in by_relay.values()), key=_danger)
    return _counts(list(sums.values()), scenario.cycle_ms), tuple(ranking)


def _danger(relay: RankedRelay) -> tuple[list[int], str]:
    """No number of lesser flips outweighs one that reaches a signal, points or a crossing."""
    counts = relay.counts
    return [-counts.of(AT_THE_LINESIDE), *(-counts.by_fate[fate] for fate in Fate)], relay.relay


def _counts(sums: list[_Sum], cycle_ms: int) -> Counts:
    by_fate: dict[Fate, int] = {}
    delays: dict[Fate, Delay] = {}
    for fate in Fate:
        own = [each for each in sums if each.earliest.fate is fate]
        by_fate[fate] = sum(each.count for each in own)
        if own and fate is not Fate.LATENT:
            delays[fate] = Delay(
                min(each.shortest for each in own) * cycle_ms,
                sum(each.total for each in own) * cycle_ms / by_fate[fate],
                max(each.longest for each in own) * cycle_ms,
            )
    return Counts(by_fate, delays, sum(each.count for each in sums if each.drops_a_bar))


def _ranked(scenario: Scenario, sums: list[_Sum]) -> RankedRelay:
    sums = sorted(sums, key=lambda each: (each.earliest.fate, -each.count, each.earliest.output))
    outputs: dict[Fate, dict[str, int]] = {}
    for each in sums:
        if each.earliest.output:
            outputs.setdefault(each.earliest.fate, {})[each.earliest.output] = each.count
    example = _example(scenario, sums[0].earliest)
    counts = _counts(sums, scenario.cycle_ms)
    return RankedRelay(example.relay, _kind(scenario, example.relay), counts, outputs, example)


def _kind(scenario: Scenario, relay: str) -> str:
    where = scenario.program.map
    if where.bits[relay] < 8 * where.outputs.stop:
        return "input" if where.bits[relay] < 8 * where.inputs.stop else "output"
    return "timer" if relay in where.timers else "internal"


def _example(scenario: Scenario, flips: Flips) -> Example:
    ms = flips.first * scenario.cycle_ms
    # A last step between two cycles adds one after 'duration', and no step may name a time as late as that.
    if scenario.steps and 0 < flips.first == scenario.last_cycle == scenario.steps[-1].cycle:
        ms -= scenario.cycle_ms - 1
    after_ms = None if flips.fate is Fate.LATENT else flips.longest * scenario.cycle_ms
    return Example(flips.relay, flips.first, ms / 1000, flips.fate, flips.output or None, after_ms)
