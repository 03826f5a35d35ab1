"""A scenario of any length in which one train after another runs through `loop`."""

from pathlib import Path

HEADWAY_S = 300


def write_traffic(folder: Path, duration_s: int) -> Path:
    steps = [f"at: 0, until: {duration_s}, expect: {{system: normal}}"]
    for at in range(0, duration_s, HEADWAY_S):
        steps += [f"at: {at}, set: 1RA", f"at: {at}, set: 4R", f"at: {at}, train: T{at}, enter: west, speed: 60"]
        steps += [f"at: {at}, expect: {{train T{at - HEADWAY_S}: gone}}"] * (at > 0)
    head = ["format: 1", "station: loop", "architecture: 2oo3", f"duration: {duration_s}", "steps:"]
    path = folder / f"traffic-{duration_s}.yaml"
    path.write_text("\n".join([*head, *(f"  - {{{each}}}" for each in steps)]))
    return path
