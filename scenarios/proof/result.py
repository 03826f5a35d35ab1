"""What a proof found."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

from interlock.station.model import Station
from interlock.version import __version__


@dataclass(frozen=True)
class Answer:
    name: str
    kind: str
    subject: str
    result: Literal["proved", "refuted", "unknown"]
    message: str = ""  # what is wrong, or why it is not known
    scenario: str = ""  # the text of one that shows a refuted property


@dataclass(frozen=True)
class Proof:
    station: Station
    checksum: str
    cycle_ms: int
    properties: list[Answer]
    wall_s: float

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
            "properties": [asdict(each) for each in self.properties],
        }
