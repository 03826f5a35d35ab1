"""What a proof found."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from interlock.proof.properties import Property
from interlock.station.model import Station
from interlock.version import __version__
from scenarios.files import moves
from scenarios.proof.replay import Sighting

_AFTER_MS = 3000  # for the referee to speak, or a signal to clear


@dataclass(frozen=True)
class Answer:
    name: str
    kind: str
    subject: str
    result: Literal["proved", "refuted", "unknown"]
    message: str = ""  # what is wrong, or why it is not known
    scenario: str = ""  # the text of one that shows a refuted property


def refuted(
    claim: Property, sighting: Sighting, cycle_ms: int, write: Callable[[list[str], int, list[str]], str]
) -> Answer:
    """`write` makes a scenario's text from its comments, its duration and its steps."""
    words, ms = sighting.case.words, sighting.cycle * cycle_ms
    sentence = f"{words[0].upper()}{words[1:]}."
    steps = [move.line(cycle * cycle_ms) for cycle, move in sighting.moves]
    steps.append(f"{moves.expect_line(sighting.expect, ms, ms)}  # this fails")
    return Answer(claim.name, claim.kind, claim.subject, "refuted", sentence, write([sentence], ms + _AFTER_MS, steps))


@dataclass(frozen=True)
class Proof:
    station: Station  # or a whole line, as one railway
    checksum: str
    cycle_ms: int
    properties: list[Answer]
    wall_s: float
    alike: Mapping[str, str] = field(default_factory=dict)  # a line's stations that are proved as another one
    overrides: bool = False  # its runs were on the usual architecture, and the line gives another

    @property
    def proved(self) -> bool:
        return all(each.result == "proved" for each in self.properties)

    def to_json(self) -> dict[str, Any]:
        return {
            "proved": self.proved,
            "version": __version__,
            "station": self.station.name,
            "paths": "layout" if self.station.layout else "table",
            **{key: getattr(self, key) for key in ("checksum", "cycle_ms", "wall_s")},
            **({"alike": dict(self.alike)} if self.alike else {}),
            "properties": [asdict(each) for each in self.properties],
        }
