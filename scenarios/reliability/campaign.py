"""Reading the coverage and detection times that a fault campaign measured."""

import hashlib
import json
import os
from dataclasses import dataclass
from pathlib import Path

from channels.vital.architecture import find_architecture
from interlock.errors import InputError, Place, quoted
from interlock.readers.text import decode, read_bytes
from scenarios.reliability.parameters import QUANTITIES
from scenarios.reliability.result import Interval, Provenance

FORMAT = 1
_AGAIN = "Run the campaign again."


@dataclass(frozen=True)
class Measured:
    detected: int
    activated: int
    coverage_interval: Interval
    detection_ms: float | None
    detection_interval: Interval | None
    dangerous: int


@dataclass(frozen=True)
class Campaign:
    provenance: Provenance
    architectures: dict[str, Measured]


class _Object:
    """A JSON object that knows its place, for messages."""

    def __init__(self, data: object, place: Place) -> None:
        if not isinstance(data, dict):
            raise InputError(place, "expected a JSON object, as 'interlock campaign --out DIR' writes.")
        self.data: dict[str, object] = data
        self.place = place

    def at(self, key: str) -> Place:
        return self.place.at(f"{self.place.part}.{key}".lstrip("."))

    def get(self, key: str) -> object:
        if key not in self.data:
            raise InputError(self.at(key), "is missing. Give the campaign.json that 'interlock campaign' wrote.")
        return self.data[key]

    def wrong(self, key: str, expected: str) -> InputError:
        return InputError(self.at(key), f"expected {expected}, and got {quoted(str(self.data[key]))}. {_AGAIN}")

    def child(self, key: str) -> "_Object":
        return _Object(self.get(key), self.at(key))

    def text(self, key: str) -> str:
        if not isinstance(value := self.get(key), str):
            raise self.wrong(key, "text")
        return "".join(each if each.isprintable() else " " for each in value)

    def whole(self, key: str, least: int = 0, most: int = 10**12) -> int:
        if type(value := self.get(key)) is not int or not least <= value <= most:
            raise self.wrong(key, f"a whole number from {least:,} to {most:,}")
        return value

    def number(self, key: str, least: float, most: float) -> float:
        value = self.get(key)
        if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= most:
            raise self.wrong(key, f"a number from {least:g} to {most:g}")
        return float(value)


def read_campaign(path: Path) -> Campaign:
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises for a name that is too long
        path /= "campaign.json"
    data, place = read_bytes(path), Place(str(path))
    try:
        top = _Object(json.loads(decode(data, str(path))), place)
    except (ValueError, RecursionError) as error:
        where = Place(str(path), getattr(error, "lineno", None))
        raise InputError(where, "is not JSON. Give a campaign's folder, or its campaign.json.") from None
    if (found := top.whole("format", 1)) > FORMAT:
        raise InputError(top.at("format"), f"is {found}, and this version reads format {FORMAT}. Upgrade interlock.")
    _single_faults_only(top)
    listed = top.child("architectures")
    measured = {find_architecture(name, listed.place).name: _measured(listed.child(name)) for name in listed.data}
    if not measured:
        raise InputError(listed.place, f"is empty. {_AGAIN}")
    if type(seed := top.get("seed")) is not int:
        raise top.wrong("seed", "a whole number")
    provenance = Provenance(
        path=str(path),
        sha256=hashlib.sha256(data).hexdigest(),
        version=top.text("version"),
        scenario=top.text("scenario"),
        station=top.text("station"),
        station_checksum=top.text("station_checksum"),
        seed=seed,
        cycle_ms=top.whole("cycle_ms", 1),
        mix=top.text("mix"),
        detected_of_activated={name: (each.detected, each.activated) for name, each in measured.items()},
    )
    return Campaign(provenance, measured)


def _single_faults_only(top: _Object) -> None:
    why = "and the models need the coverage of one fault in one channel. Run the campaign without"
    if (faults := top.whole("faults", 1)) > 1:
        raise InputError(top.at("faults"), f"each run had {faults} faults, {why} --faults.")
    if not isinstance(common := top.get("common_cause"), bool):
        raise top.wrong("common_cause", "true or false")
    if common:
        raise InputError(top.at("common_cause"), f"its faults had a common cause, {why} --common-cause.")


def _measured(entry: _Object) -> Measured:
    coverage, times, outcomes = entry.child("coverage"), entry.child("detected_ms"), entry.child("outcomes")
    activated = coverage.whole("of")
    detected = coverage.whole("count", 0, activated)
    interval = (0.0, 1.0)
    if activated:
        share = detected / activated
        # The counts are what is used. A share that contradicts them, beyond rounding, marks an edited file.
        if abs(coverage.number("share", 0, 1) - share) > 1e-3:
            raise coverage.wrong("share", f"{detected} / {activated}")
        interval = (coverage.number("low", 0, share), coverage.number("high", share, 1))
        if interval[0] == 1:
            raise coverage.wrong("low", "less than 1, since no number of runs proves full coverage")
    mean, spread, most = None, None, QUANTITIES["detection_ms"].most
    if times.get("mean") is not None:
        mean = times.number("mean", 0, most)
        if times.get("mean_low") is not None and times.get("mean_high") is not None:
            spread = (times.number("mean_low", -most, mean), times.number("mean_high", mean, most))
    dangerous = outcomes.whole("dangerous") if "dangerous" in outcomes.data else 0
    return Measured(detected, activated, interval, mean, spread, dangerous)
