"""Reading the coverage and detection times that a fault campaign measured."""

import hashlib
import json
import os
from dataclasses import dataclass
from pathlib import Path

from channels.vital.architecture import Architecture, find_architecture
from interlock.errors import InputError, Place, quoted
from interlock.readers.text import decode, read_bytes
from scenarios.campaign.results.row import HARMFUL
from scenarios.reliability.earlier_campaign import KindCounts, diagnostic_of
from scenarios.reliability.parameters import QUANTITIES
from scenarios.reliability.result import FaultCounts, Interval, Provenance

FORMAT = 1
_AGAIN = "Run the campaign again."


@dataclass(frozen=True)
class Measured:
    """Under one architecture. The coverage and the times are of the faults that count towards diagnostic coverage."""

    counts: FaultCounts
    coverage_interval: Interval
    detection_ms: float | None
    detection_interval: Interval | None
    harmful: dict[str, int]  # the runs with each such outcome, of the whole mix
    detected_of_activated: tuple[int, int]  # of the whole mix
    in_every_channel: bool


@dataclass(frozen=True)
class Campaign:
    provenance: Provenance
    architectures: dict[str, Measured]
    other_program_runs: int = 0  # that were in its folder before this program went on with it

    @property
    def predates_protection_lost(self) -> bool:
        return any("protection-lost" not in each.harmful for each in self.architectures.values())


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

    def children(self, key: str) -> list["_Object"]:
        if not isinstance(value := self.get(key), list):
            raise self.wrong(key, "a list")
        return [_Object(each, self.at(key)) for each in value]

    def truth(self, key: str) -> bool:
        if not isinstance(value := self.get(key), bool):
            raise self.wrong(key, "true or false")
        return value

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


def read_campaign(path: Path, *, common_cause: bool = False) -> Campaign:
    """With `common_cause`, its faults may have been in several channels."""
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
    _check_faults(top, common_cause=common_cause)
    listed = top.child("architectures")
    ran = {name: find_architecture(name, listed.place) for name in listed.data}
    measured = {
        its.name: _measured(listed.child(name), path, its, _channels_struck(top, its)) for name, its in ran.items()
    }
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
        detected_of_activated={name: each.detected_of_activated for name, each in measured.items()},
        diagnostic={name: each.counts for name, each in measured.items()},
    )
    return Campaign(provenance, measured, top.whole("other_program_runs") if "other_program_runs" in top.data else 0)


def _check_faults(top: _Object, *, common_cause: bool) -> None:
    if (faults := top.whole("faults", 1)) > 1:
        cause = "and the models need the coverage of one fault at a time. Run the campaign without --faults."
        raise InputError(top.at("faults"), f"each run had {faults} faults, {cause}")
    if top.truth("common_cause") and not common_cause:
        raise InputError(
            top.at("common_cause"),
            "its faults had a common cause, and --campaign needs one fault in one channel. Give it a campaign without "
            "--common-cause or --every-channel. One with --every-channel goes to --common-campaign.",
        )


def _channels_struck(top: _Object, architecture: Architecture) -> int:
    if "every_channel" in top.data and top.truth("every_channel"):
        return architecture.size
    return 2 if top.truth("common_cause") else 1


def _measured(entry: _Object, path: Path, architecture: Architecture, channels_struck: int) -> Measured:
    whole_mix, outcomes = entry.child("coverage"), entry.child("outcomes")
    activated = whole_mix.whole("of")
    detected = whole_mix.whole("count", 0, activated)
    if "diagnostic_coverage" in entry.data:
        coverage = entry.child("diagnostic_coverage")
    else:
        kinds = map(_kind, entry.children("fmea") if "fmea" in entry.data else ())
        coverage = _Object(diagnostic_of(path, architecture.name, kinds), entry.at("fmea"))
    counts, times = _counts(coverage), coverage.child("detected_ms")
    mean, spread, most = None, None, QUANTITIES["detection_ms"].most
    if times.get("mean") is not None:
        mean = times.number("mean", 0, most)
        if times.get("mean_low") is not None and times.get("mean_high") is not None:
            spread = (times.number("mean_low", -most, mean), times.number("mean_high", mean, most))
    return Measured(
        counts=counts,
        coverage_interval=_interval(coverage, counts),
        detection_ms=mean,
        detection_interval=spread,
        harmful={name: outcomes.whole(name) for name in HARMFUL if name in outcomes.data},
        detected_of_activated=(detected, activated),
        in_every_channel=channels_struck == architecture.size,
    )


def _kind(entry: _Object) -> KindCounts:
    runs = entry.whole("runs")
    detected, dangerous = entry.child("coverage").whole("count", 0, runs), entry.child("outcomes").whole("dangerous")
    return KindCounts(entry.text("kind"), runs, detected, dangerous)


def _counts(coverage: _Object) -> FaultCounts:
    counted = coverage.whole("of")
    covered = coverage.whole("count", 0, counted)
    never = coverage.whole("never", 0, counted - covered)
    return FaultCounts(counted, covered, never, counted - covered - never, coverage.whole("left_out"))


def _interval(coverage: _Object, counts: FaultCounts) -> Interval:
    if not counts.counted:
        return 0.0, 1.0
    share = counts.covered / counts.counted
    # The counts are what is used. A share that contradicts them, beyond rounding, marks an edited file.
    if abs(coverage.number("share", 0, 1) - share) > 1e-3:
        raise coverage.wrong("share", f"{counts.covered} / {counts.counted}")
    if (low := coverage.number("low", 0, share)) == 1:
        raise coverage.wrong("low", "less than 1, since no number of runs proves full coverage")
    return low, coverage.number("high", share, 1)
