"""A line and a timetable as they were understood, ready for JSON."""

from collections.abc import Mapping
from typing import Any

from interlock.line.model import Line, Stop
from interlock.summary import findings_json
from interlock.traffic.timetable import Service, Timetable, clock


def summarise_line(line: Line) -> dict[str, Any]:
    return {
        "name": line.name,
        "speed": line.kmh,
        "stations": {name: _stop(stop) for name, stop in line.stops.items()},
        "sections": {
            name: {
                "from": section.stations["left"],
                "to": section.stations["right"],
                "metres": section.metres,
                "blocks": len(section.units),
                "headings": list(section.headings),
                "crossings": [each.name for unit in section.units for each in unit.crossings],
            }
            for name, section in line.sections.items()
        },
        "classes": {
            name: {"speed": each.kmh, "length": each.metres, "dwell": each.dwell_s, "freight": each.freight}
            for name, each in line.classes.items()
        },
        "findings": findings_json(line.findings),
    }


def summarise_timetables(by_days: Mapping[str, Timetable]) -> dict[str, Any]:
    return {
        "days": {name: {each.name: _service(each) for each in its.services} for name, its in by_days.items()},
        "findings": findings_json(dict.fromkeys(each for its in by_days.values() for each in its.findings)),
    }


def _stop(stop: Stop) -> dict[str, Any]:
    berths = {way.berth.track: way.berth.metres for way in (*stop.ways.arrivals, *stop.ways.departures)}
    return {
        "station": stop.station.name,
        "architecture": stop.architecture or None,
        "berths": dict(sorted(berths.items())),
        "crossings": list(stop.station.crossings),
    }


def _service(train: Service) -> dict[str, Any]:
    return {
        "class": train.kind.name,
        "heading": train.heading,
        "speed": train.kmh,
        "length": train.metres,
        "origin": train.origin,
        "entry": train.entry or None,
        "exit": train.exit or None,
        "next": train.onward and {"how": train.onward.how, "trains": list(train.onward.trains)},
        "calls": [
            {
                "station": call.station,
                "arrive": None if call.arrive is None else clock(call.arrive),
                "depart": None if call.depart is None else clock(call.depart),
                "tracks": list(call.tracks),
            }
            for call in train.calls
        ],
    }
