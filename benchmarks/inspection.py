"""`inspect` and `prove` on the largest station."""

from collections.abc import Iterator

from benchmarks.command import cost_of
from benchmarks.figure import Figure


def figures() -> Iterator[Figure]:
    for command, target_s in (("inspect", 120), ("prove", 60)):
        cost = cost_of(command, "central")
        yield Figure(f"{command} central, s", cost.seconds, at_most=target_s)
        yield Figure(f"{command} central, all processes, MB", cost.megabytes, at_most=2000)
