"""All that fixes a campaign's rows. With it, any process on any machine makes the same row for a run."""

import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict, astuple, dataclass
from pathlib import Path

from channels.vital.architecture import find_architecture
from interlock.errors import InputError, unknown
from interlock.logic.program import Program
from interlock.readers.yaml_tree import parse_yaml
from interlock.station.model import Station
from interlock.version import __version__
from scenarios.faults.catalogue import CATALOGUE, why_not
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import load_traffic
from scenarios.files.steps import StepReader

FORMAT = 1
RUN_ON_MS = 13_000
"""Each run goes on so long after its scenario, which is longer than any detector takes."""
DEFAULT_CLASSES = ("channel", "link", "input")
MAX_FAULTS = 20
MAX_CYCLES = 2_000_000

Mix = Mapping[str, Mapping[str, float]]
"""By class, each kind's chance of being drawn."""


@dataclass(frozen=True)
class Plan:
    scenario: str
    station: str
    station_path: str
    station_checksum: str  # of its logic
    layout_checksum: str
    version: str
    seed: int
    architectures: tuple[str, ...]
    compare: str
    cycle_ms: int
    last_cycle: int  # in which a fault may begin
    warm: bool
    networks: int
    steps: tuple[str, ...]
    faults: int
    common_cause: bool
    lasting_ms: int | None
    classes: tuple[tuple[str, float], ...]
    kinds: tuple[tuple[str, float], ...]  # none for all

    @property
    def end_ms(self) -> int:
        return (self.last_cycle + -(-RUN_ON_MS // self.cycle_ms)) * self.cycle_ms

    def mix(self, architecture: str) -> Mix:
        chosen, weights = find_architecture(architecture, "--arch"), dict(self.kinds) or dict.fromkeys(CATALOGUE, 1.0)
        able = [
            kind
            for kind in CATALOGUE
            if weights.get(kind)
            and not why_not(kind, chosen)
            and (not self.common_cause or "channel" in CATALOGUE[kind].required)
        ]
        kinds = {group: [kind for kind in able if CATALOGUE[kind].group == group] for group, _ in self.classes}
        total = sum(weight for group, weight in self.classes if kinds[group])
        return {
            group: {
                kind: weight / total * weights[kind] / sum(map(weights.__getitem__, kinds[group]))
                for kind in kinds[group]
            }
            for group, weight in self.classes
            if kinds[group]
        }

    def mix_in_words(self) -> str:
        def listed(weights: Sequence[tuple[str, float]]) -> str:
            even = len({weight for _, weight in weights}) == 1
            return ", ".join(name if even else f"{name} ({weight:g})" for name, weight in weights)

        drawn = {group for each in self.architectures for group in self.mix(each)}
        lasting = "to the end" if self.lasting_ms is None else f"{self.lasting_ms / 1000:g} s"
        return (
            f"{self.faults} fault{'s' * (self.faults > 1)} a run{', each in two channels' * self.common_cause}, "
            f"at a random cycle, lasting {lasting}; "
            f"drawn over the classes {listed([each for each in self.classes if each[0] in drawn])}, "
            f"then {f'the kinds {listed(self.kinds)}' if self.kinds else 'evenly over the kinds'}, "
            "then evenly over the places"
        )

    def scenario_with(self, program: Program, architecture: str, steps: Sequence[str]) -> Scenario:
        chosen = find_architecture(architecture, "--arch", self.compare)
        nodes = parse_yaml(f"{{steps: [{', '.join(steps)}]}}", self.scenario).entries()["steps"].items()
        read = StepReader(program, chosen, self.end_ms, self.seed, self.networks).read(nodes)
        path, last = Path(self.station_path), self.end_ms // self.cycle_ms
        return Scenario(self.scenario, path, path, program, chosen, last, self.seed, self.warm, read, (), self.networks)

    def to_json(self) -> dict[str, object]:
        return {"format": FORMAT, **asdict(self)}


def make_plan(
    scenario: str | os.PathLike[str],
    architectures: Sequence[str],
    *,
    seed: int | None,
    compare: str | None,
    faults: int,
    common_cause: bool,
    lasting_s: float | None,
    classes: Mapping[str, float],
    kinds: Mapping[str, float],
) -> tuple[Plan, Scenario]:
    names = tuple(dict.fromkeys(find_architecture(each, "--arch").name for each in architectures))
    traffic = load_traffic(scenario, architecture=next(iter(names), None), seed=seed, compare=compare)
    if not 1 <= faults <= MAX_FAULTS:
        raise InputError("--faults", f"{faults} is out of range. Give a number from 1 to the limit of {MAX_FAULTS}.")
    if lasting_s is not None and not 0.001 <= lasting_s <= 1_000_000:
        raise InputError("--for", f"{lasting_s:g} is out of range. Give from 0.001 to 1,000,000 seconds.")
    if traffic.last_cycle > MAX_CYCLES:
        raise InputError(str(traffic.path), f"is longer than a campaign's limit of {MAX_CYCLES:,} cycles. Shorten it.")
    groups = dict.fromkeys(each.group for each in CATALOGUE.values())
    _check_weights("--class", classes, groups)
    _check_weights("--kind", kinds, CATALOGUE)
    classes = classes or dict.fromkeys([CATALOGUE[kind].group for kind in kinds] or DEFAULT_CLASSES, 1.0)
    for kind in (kind for kind in kinds if CATALOGUE[kind].group not in classes):
        raise InputError("--kind", f"{kind} is of the class {CATALOGUE[kind].group}, which --class leaves out. Add it.")
    plan = Plan(
        traffic.name,
        traffic.program.station.name,
        str(traffic.station_path.resolve()),
        traffic.program.checksum.hex(),
        layout_checksum(traffic.program.station),
        __version__,
        traffic.seed,
        names or (traffic.architecture.name,),
        traffic.architecture.compare,
        traffic.cycle_ms,
        traffic.last_cycle,
        traffic.warm,
        traffic.networks,
        tuple(step.text for step in traffic.steps),
        faults,
        common_cause,
        None if lasting_s is None else round(lasting_s * 1000),
        tuple((group, float(classes[group])) for group in groups if group in classes),
        tuple((kind, float(kinds[kind])) for kind in CATALOGUE if kind in kinds),
    )
    for name in plan.architectures:
        if common_cause and find_architecture(name, "--arch").size == 1:
            raise InputError("--common-cause", f"needs two channels, and {name} has one. Leave that --arch out.")
        if not plan.mix(name):
            raise InputError("--arch", f"{name} can have none of the faults that were chosen. Choose others.")
    return plan, traffic


def layout_checksum(station: Station) -> str:
    """Lengths are no part of the logic, but they decide when the trains come."""
    pieces = [astuple(piece) for piece in station.layout.pieces] if station.layout else []
    return hashlib.sha256(json.dumps(pieces).encode()).hexdigest()


def _check_weights(option: str, weights: Mapping[str, float], known: Mapping[str, object]) -> None:
    for name, weight in weights.items():
        if name not in known:
            raise InputError(option, unknown(option.removeprefix("--") + " of fault", name, known))
        if not 1e-9 <= weight <= 1e9:
            raise InputError(option, f"{name} has the weight {weight:g}. Give a positive one, or leave {name} out.")
