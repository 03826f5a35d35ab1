"""The keys that every scenario has, on a station or on a line."""

from collections.abc import Mapping
from typing import NamedTuple

from channels.vital.architecture import COMPARISONS
from interlock.arguments import whole
from interlock.errors import InputError
from interlock.readers.yaml_tree import Node

CYCLE_MS = 100
CYCLE_RANGE_MS = (10, 1000)
MAX_SEED = 2**63 - 1
SETTINGS = ("steps", "cycle_ms", "seed", "start", "compare", "networks")


class Settings(NamedTuple):
    cycle_ms: int = CYCLE_MS
    seed: int = 0
    warm: bool = True
    compare: str = "state"
    networks: int = 1


def read_settings(keys: Mapping[str, Node], seed: int | None, compare: str | None) -> Settings:
    """The arguments override the file."""
    return Settings(
        keys["cycle_ms"].whole(*CYCLE_RANGE_MS) if "cycle_ms" in keys else CYCLE_MS,
        checked_seed(keys["seed"].whole(0, MAX_SEED) if seed is None and "seed" in keys else seed),
        "start" not in keys or keys["start"].choice("start", ["warm", "cold"]) == "warm",
        compare or (keys["compare"].choice("way to compare", COMPARISONS) if "compare" in keys else "state"),
        keys["networks"].whole(1, 2) if "networks" in keys else 1,
    )


def checked_cycle(cycle_ms: int) -> int:
    if not CYCLE_RANGE_MS[0] <= cycle_ms <= CYCLE_RANGE_MS[1]:
        raise InputError("--cycle-ms", "{} is out of range. Give from {} to {}.".format(cycle_ms, *CYCLE_RANGE_MS))
    return cycle_ms


def checked_seed(seed: int | None) -> int:
    seed = whole(seed, "--seed")
    if seed is not None and not 0 <= seed <= MAX_SEED:
        raise InputError("--seed", f"{seed} is out of range. Give a whole number from 0 to {MAX_SEED:,}.")
    return seed or 0
