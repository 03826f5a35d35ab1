"""All that fixes a campaign's rows. With it, any process on any machine makes the same row for a run."""

import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict, astuple, dataclass, field
from pathlib import Path
from typing import Any

from channels.vital.architecture import find_architecture
from interlock.changes import data_checksum
from interlock.errors import InputError, unknown
from interlock.logic.program import Program
from interlock.readers.yaml_tree import parse_yaml
from interlock.station.model import Station
from interlock.version import __version__
from scenarios.campaign.line.traffic import last_cycle_of, line_keys, read_keys, traffic_checksum
from scenarios.faults.catalogue import CATALOGUE, why_not
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import NOT_TRAFFIC, load_without
from scenarios.files.steps import StepReader
from scenarios.files.writer import seconds
from scenarios.line.scenario import LineScenario

FORMAT = 1
RUN_ON_MS = 13_000
"""Each run goes on so long after its scenario, which is longer than any detector takes."""
DEFAULT_CLASSES = ("channel", "link", "input")
MAX_FAULTS = 20
MAX_CYCLES = 2_000_000
WEIGHT_RANGE = (1e-9, 1e9)
REPAIR_S = 1800
OVERTIME_S = 7200
"""By default, trains on a line have the repair time and this much more to finish in."""
MAX_TRAIN_LETTERS = 100_000
"""A cell of runs.csv may list every train."""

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
    every_channel: bool = field(default=False, kw_only=True)  # a common cause strikes all the channels, and not two
    data_checksum: str = field(default="", kw_only=True)  # of a station's data; the first release kept none

    @property
    def end_ms(self) -> int:
        return (self.last_cycle + -(-RUN_ON_MS // self.cycle_ms)) * self.cycle_ms

    @property
    def _lasting_words(self) -> str:
        return "to the end"

    def settings(self, architecture: str, end_ms: int) -> dict[str, object]:
        """As keys of a scenario file."""
        keys: dict[str, object] = {"architecture": architecture, "duration": seconds(end_ms), "seed": self.seed}
        keys |= {"cycle_ms": self.cycle_ms, "compare": self.compare}
        return keys | {"start": "warm" if self.warm else "cold", "networks": self.networks}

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

    def why_no_faults(self, name: str) -> InputError | None:
        if self.common_cause and find_architecture(name, "--arch").size == 1:
            option = "--every-channel" if self.every_channel else "--common-cause"
            return InputError(option, f"needs two channels, and {name} has one. Leave that --arch out.")
        if not self.mix(name):
            return InputError("--arch", f"{name} can have none of the faults that were chosen. Choose others.")
        return None

    def mix_in_words(self) -> str:
        def listed(weights: Sequence[tuple[str, float]]) -> str:
            even = len({weight for _, weight in weights}) == 1
            return ", ".join(name if even else f"{name} ({weight:g})" for name, weight in weights)

        drawn = {group for each in self.architectures for group in self.mix(each)}
        lasting = self._lasting_words if self.lasting_ms is None else f"{self.lasting_ms / 1000:g} s"
        shared = ", each in every channel" if self.every_channel else ", each in two channels" * self.common_cause
        return (
            f"{self.faults} fault{'s' * (self.faults > 1)} a run{shared}, "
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


@dataclass(frozen=True)
class LinePlan(Plan):
    """Its station is the line, and its layout's checksum covers the timetable too."""

    line_keys: str  # of a scenario file, as JSON
    trains: tuple[str, ...]
    repair_ms: int
    limit_ms: int

    @property
    def latest_ms(self) -> int:
        return self.end_ms + self.limit_ms

    @property
    def _lasting_words(self) -> str:
        return "until repaired"

    def keys(self, architecture: str, end_ms: int) -> dict[str, object]:
        return {**json.loads(self.line_keys), **self.settings(architecture, end_ms)}

    def mix_in_words(self) -> str:
        repair = f"repaired {self.repair_ms / 1000:,g} s after it shows, with a reset if the station has stopped"
        return f"{super().mix_in_words()} of a station drawn evenly; {repair}"


def another_version(plan: Plan) -> InputError:
    return InputError("a worker", f"has another interlock than this one, {plan.version}. Install the same on all.")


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
    repair_s: float | None = None,
    limit_s: float | None = None,
    every_channel: bool = False,
) -> tuple[Plan, Scenario | LineScenario]:
    names = tuple(dict.fromkeys(find_architecture(each, "--arch").name for each in architectures))
    traffic = load_without(scenario, next(iter(names), None), seed, compare, NOT_TRAFFIC)
    if not 1 <= faults <= MAX_FAULTS:
        raise InputError("--faults", f"{faults} is out of range. Give a number from 1 to the limit of {MAX_FAULTS}.")
    for option, given in (("--for", lasting_s), ("--repair", repair_s), ("--limit", limit_s)):
        if given is not None and not 0.001 <= given <= 1_000_000:
            raise InputError(option, f"{given:g} is out of range. Give from 0.001 to 1,000,000 seconds.")
        if given is not None and option != "--for" and isinstance(traffic, Scenario):
            raise InputError(option, "is for a scenario on a line, where a fault costs delay. Leave it out.")
    last_cycle = traffic.last_cycle if isinstance(traffic, Scenario) else last_cycle_of(traffic)
    if last_cycle > MAX_CYCLES:
        raise InputError(str(traffic.path), f"is longer than a campaign's limit of {MAX_CYCLES:,} cycles. Shorten it.")
    groups = dict.fromkeys(each.group for each in CATALOGUE.values())
    _check_weights("--class", classes, groups)
    _check_weights("--kind", kinds, CATALOGUE)
    classes = classes or dict.fromkeys([CATALOGUE[kind].group for kind in kinds] or DEFAULT_CLASSES, 1.0)
    for kind in (kind for kind in kinds if CATALOGUE[kind].group not in classes):
        raise InputError("--kind", f"{kind} is of the class {CATALOGUE[kind].group}, which --class leaves out. Add it.")
    station = traffic if isinstance(traffic, Scenario) else next(iter(traffic.stations.values()))
    plan = Plan(
        traffic.name,
        station.program.station.name,
        str(station.station_path.resolve()),
        station.program.checksum.hex(),
        layout_checksum(station.program.station),
        __version__,
        traffic.seed,
        names or (station.architecture.name,),
        station.architecture.compare,
        traffic.cycle_ms,
        last_cycle,
        station.warm,
        station.networks,
        tuple(step.text for step in traffic.steps),
        faults,
        common_cause or every_channel,
        None if lasting_s is None else round(lasting_s * 1000),
        tuple((group, float(classes[group])) for group in groups if group in classes),
        tuple((kind, float(kinds[kind])) for kind in CATALOGUE if kind in kinds),
        every_channel=every_channel,
        data_checksum=data_checksum(station.program.station) if isinstance(traffic, Scenario) else "",
    )
    for name in plan.architectures:
        if error := plan.why_no_faults(name):
            raise error
    if isinstance(traffic, Scenario):
        return plan, traffic
    if not names and "+" in traffic.architecture:
        raise InputError("--arch", f"is needed, because the line's stations differ ({traffic.architecture}). Give one.")
    return _on_line(plan, traffic, REPAIR_S if repair_s is None else repair_s, limit_s)


def _on_line(plan: Plan, loaded: LineScenario, repair_s: float, limit_s: float | None) -> tuple[Plan, LineScenario]:
    """The traffic is read again from the keys that `export` will write, so that a replay has the very same."""
    keys, path = line_keys(loaded), loaded.path or Path()
    traffic = read_keys(keys | plan.settings(plan.architectures[0], plan.end_ms), plan.steps, path)
    trains = tuple(each.name for each in traffic.timetable.services) if traffic.timetable else ()
    if sum(len(each) + 10 for each in trains) > MAX_TRAIN_LETTERS:
        raise InputError(str(path), "has more trains than a campaign's rows can list. Take fewer, with 'last_train'.")
    own: dict[str, Any] = {
        "station": traffic.line.name,
        "station_path": str(traffic.line.path.resolve()),
        "station_checksum": traffic.checksum,
        "layout_checksum": traffic_checksum(traffic),
        "line_keys": json.dumps(keys),
        "trains": trains,
        "repair_ms": round(repair_s * 1000),
        "limit_ms": round((repair_s + OVERTIME_S if limit_s is None else limit_s) * 1000),
    }
    return LinePlan(**asdict(plan) | own), traffic


def layout_checksum(station: Station) -> str:
    """Lengths are no part of the logic, but they decide when the trains come."""
    pieces = [astuple(piece) for piece in station.layout.pieces] if station.layout else []
    return hashlib.sha256(json.dumps(pieces).encode()).hexdigest()


def _check_weights(option: str, weights: Mapping[str, float], known: Mapping[str, object]) -> None:
    for name, weight in weights.items():
        if name not in known:
            raise InputError(option, unknown(option.removeprefix("--") + " of fault", name, known))
        if not WEIGHT_RANGE[0] <= weight <= WEIGHT_RANGE[1]:
            raise InputError(option, f"{name} has the weight {weight:g}. Give a positive one, or leave {name} out.")
