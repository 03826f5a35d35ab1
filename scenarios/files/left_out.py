"""The steps of a scenario that a study leaves out, counted so that its output can say so."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from interlock.readers.yaml_tree import read_yaml
from scenarios.faults.fault import Fault
from scenarios.files.scenario import Expectation, Repair, Reset, Step

_SORTS = (
    ("faults", "fault", Fault),
    ("repairs", "repair", Repair),
    ("resets", "reset", Reset),
    ("expectations", "expect", Expectation),
)
"""The name of each count, the key of such a step in a file, and its action once it is read."""


def left_out_of_file(path: Path | None) -> dict[str, int]:
    """By their keys alone, because they may name channels that the study's architecture does not have."""
    keys = read_yaml(path).entries() if path else {}
    steps = [each.entries() for each in keys["steps"].items()] if "steps" in keys else []
    return {name: sum(key in step for step in steps) for name, key, _ in _SORTS}


def left_out_of_steps(steps: Sequence[Step]) -> dict[str, int]:
    return {name: sum(isinstance(step.action, action) for step in steps) for name, _, action in _SORTS}


def left_out_notes(counts: Mapping[str, int]) -> list[str]:
    """One sentence, or none if the scenario has no such steps."""
    parts = [f"{count:,} {name.removesuffix('s') if count == 1 else name}" for name, count in counts.items() if count]
    if not parts:
        return []
    listed = " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
    return [f"The scenario's own {listed} {'is' if sum(counts.values()) == 1 else 'are'} left out."]
