"""A section as the circuits that are proved apart: its two ends, each unit, and the two stations joined."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from channels.wire.block_frames import MISSES
from interlock.line.model import Section
from interlock.line.names import split, subject_at
from interlock.line.whole import whole_line
from interlock.logic.circuit import Circuit
from interlock.logic.image import ImageMap
from interlock.proof.line.agreement import agreement_properties, joined_circuit
from interlock.proof.line.ends import end_properties
from interlock.proof.line.units import unit_properties
from interlock.proof.properties import Property
from interlock.station.block_ends import TURN_MS
from interlock.station.model import Station
from scenarios.line.field import LineField
from scenarios.line.scenario import LineScenario

Relays = tuple[bytes, ...]


class Part(NamedTuple):
    circuit: Circuit
    station: Station | None  # if it is one station's
    claims: list[Property]
    relays: Callable[[LineField], Relays]  # as they stand in a run
    read: Callable[[Relays, str], bool]


def oldest_news_ms(cycle_ms: int) -> int:
    """Half a turn on the way, the turns for which a missed frame is borne, and a cycle at each end."""
    turn = TURN_MS // cycle_ms
    return (turn // 2 + MISSES * turn + 2) * cycle_ms


def parts_of(standing: LineScenario, section: Section) -> Iterator[Part]:
    line, news_ms = standing.line, oldest_news_ms(standing.cycle_ms)
    programs = {name: standing.stations[name].program for name in section.stations.values()}

    def images(names: list[str], field: LineField) -> Relays:
        return tuple(field.fields[name].agreed[1][: programs[name].map.relay_bytes] for name in names)

    for end, name in section.stations.items():
        program = programs[name]
        claims = end_properties(line.stops[name], section.entries[end], program.circuit, news_ms)
        placed = [_placed(name, each) for each in claims]
        yield Part(program.circuit, program.station, placed, partial(images, [name]), partial(_read, program.map))
    whole = whole_line(line)
    for place, unit in enumerate(section.units):
        its = standing.units[unit.name]
        image = partial(_unit_image, section.name, place, its.map)
        yield Part(
            its.circuit, None, [*unit_properties(unit, whole, its.circuit, news_ms)], image, partial(_read, its.map)
        )

    def read_either(relays: Relays, relay: str) -> bool:
        name, plain = split(relay)
        return programs[name].map.read(relays[list(programs).index(name)], plain)

    stops = {end: line.stops[name] for end, name in section.stations.items()}
    circuit = joined_circuit(section, {end: programs[name].circuit for end, name in section.stations.items()})
    both = [*agreement_properties(section, stops, standing.cycle_ms)]
    yield Part(circuit, None, both, partial(images, list(programs)), read_either)


def _unit_image(section: str, place: int, where: ImageMap, field: LineField) -> Relays:
    return (field.sections[section].units[place].image[: where.relay_bytes],)


def _read(where: ImageMap, relays: Relays, relay: str) -> bool:
    """A contact that has no cable to this processor is taken to be at rest, so it shows nothing."""
    return relay not in where.bits or where.read(relays[0], relay)


def _placed(station: str, claim: Property) -> Property:
    """Its words and expectations under the line's names. Its relays keep the station's own."""
    cases = [
        case._replace(
            words=f"at {station}, {case.words}",
            expect=[(subject_at(station, subject), state) for subject, state in case.expect],
        )
        for case in claim.cases
    ]
    return replace(claim, subject=subject_at(station, claim.subject), cases=cases)
