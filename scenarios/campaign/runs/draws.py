"""A run's faults. They depend on the seed and the run's number, and on nothing else."""

import random
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import TypeVar

from channels.vital.architecture import Architecture
from channels.wire.nodes import NAMES
from interlock.errors import InputError
from interlock.logic.circuit import contacts
from interlock.logic.program import Program
from interlock.station.lamps import lamps_of
from scenarios.campaign.plan import Plan
from scenarios.faults.catalogue import CATALOGUE
from scenarios.faults.fault import Fault
from scenarios.faults.links import links_under
from scenarios.files.writer import scalar, seconds

CLOCK_FACTORS = (0.5, 0.9, 1.1, 2)
_T = TypeVar("_T")


def links_of(architecture: Architecture) -> list[tuple[str, str]]:
    """Each direction is a link of its own."""
    hops = links_under(Fault(0, "drop"), architecture.size)
    return sorted({(NAMES[source], NAMES[target]) for _, source, target in hops})


class Draws:
    def __init__(self, plan: Plan, program: Program, architecture: Architecture) -> None:
        self._plan, self._station, self._architecture = plan, program.station, architecture
        self._chances = [each for kinds in plan.mix(architecture.name).values() for each in kinds.items()]
        self._links, circuit = links_of(architecture), program.circuit
        self._relays = {"all": list(program.map.bits), "inputs": circuit.inputs, "outputs": circuit.outputs}
        self._equations = {each.relay: its for each in circuit.equations if (its := sorted(set(contacts(each.expr))))}
        for kind, _ in self._chances:
            if "points" in CATALOGUE[kind].required and not self._station.points:
                raise InputError("--class", f"the station has no points for {kind}. Choose other kinds with --kind.")

    def faults(self, run: int) -> list[str]:
        """As steps of a scenario file."""
        dice = random.Random(f"{self._plan.seed}/{run}")
        return _in_order([self.one(dice, {}) for _ in range(self._plan.faults)])

    def one(self, dice: random.Random, where: Mapping[str, str]) -> tuple[int, str]:
        """Its cycle and its step."""
        plan = self._plan
        cycle, chance = _one(dice, range(plan.last_cycle + 1)), dice.random()
        kind = next((kind for kind, its in self._chances if (chance := chance - its) < 0), self._chances[-1][0])
        keys = {"at": seconds(cycle * plan.cycle_ms), **where, "fault": kind, **self._place(dice, kind)}
        if plan.lasting_ms is not None and "momentary" not in CATALOGUE[kind].traits:
            keys["for"] = seconds(plan.lasting_ms)
        return cycle, "{" + ", ".join(f"{key}: {value}" for key, value in keys.items()) + "}"

    def _place(self, dice: random.Random, kind: str) -> dict[str, str]:
        entry, station, channels, keys = CATALOGUE[kind], self._station, self._architecture.channels, {}
        if "channel" in entry.required:
            struck = len(channels) if self._plan.every_channel else 2
            several = [f"[{', '.join(each)}]" for each in combinations(channels, struck)]
            keys["channel"] = _one(dice, several if self._plan.common_cause else channels)
        if entry.group == "link":
            keys["from"], keys["to"] = _one(dice, self._links)
        if entry.relays == "equations":
            relay = _one(dice, list(self._equations))
            keys["relay"] = scalar(relay)
            keys |= {"contact": scalar(_one(dice, self._equations[relay]))} if "contact" in entry.optional else {}
        elif "relay" in entry.required:
            keys["relay"] = scalar(_one(dice, self._relays[entry.relays]))
        choices: dict[str, Sequence[object]] = {
            "value": (0, 1),
            "factor": CLOCK_FACTORS,
            "points": list(station.points),
            "track": station.tracks,
        }
        keys |= {key: scalar(_one(dice, values)) for key, values in choices.items() if key in entry.required}
        if "lamp" in entry.optional:
            lamps = [(signal, lamp) for signal in station.signals for lamp in lamps_of(station, signal)]
            keys["signal"], keys["lamp"] = map(scalar, _one(dice, lamps))
        if "groups" in entry.required:
            groups = [each for size in range(1, len(channels)) for each in combinations(channels, size) if "A" in each]
            keys["groups"] = f"[[{', '.join(_one(dice, groups))}]]"
        return keys


def drawn_on_line(plan: Plan, stations: Mapping[str, Draws], run: int) -> list[str]:
    """Each fault has its own dice, so every architecture is struck at the same stations and the same times."""
    drawn = []
    for number in range(plan.faults):
        dice = random.Random(f"{plan.seed}/{run}/{number}")
        station = _one(dice, list(stations))
        drawn.append(stations[station].one(dice, {"station": scalar(station)}))
    return _in_order(drawn)


def _in_order(drawn: list[tuple[int, str]]) -> list[str]:
    return [text for _, text in sorted(drawn, key=lambda each: each[0])]


def _one(dice: random.Random, things: Sequence[_T]) -> _T:
    """By `random` alone, which is the one method that Python promises to keep the same."""
    return things[int(dice.random() * len(things))]
