"""Files written inline, and ways to compare what is read from them."""

from dataclasses import replace
from textwrap import dedent

from interlock import summarise
from scenarios import load_station
from tests.helpers import SAMPLES

HEADER = "kind,name,signal,locks,signal_control,route_locking,approach_locking\n"
LOOP = (SAMPLES / "station-1.yaml").read_text(encoding="utf-8")
JUNCTION = (SAMPLES / "table-1.csv").read_text(encoding="utf-8")
JAPANESE = (SAMPLES / "table-ja.csv").read_text(encoding="utf-8")
CHINESE = (SAMPLES / "table-zh.csv").read_text(encoding="utf-8")


def read(folder, text, name="table.csv", encoding="utf-8", **options):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
    return load_station(folder / name, **options)


def read_yaml(folder, text, **options):
    return read(folder, dedent(text), "station.yaml", **options)


def swapped(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def understood(station):
    """All that the logic is given, without the places that it came from."""
    return {
        "routes": {name: replace(route, row=None) for name, route in station.routes.items()},
        "points": {name: replace(points, row=None) for name, points in station.points.items()},
        "conflicts": summarise(station)["conflicts"],
        "levers": station.levers,
        "areas": station.areas,
        "inputs": set(station.inputs),
        "repeaters": station.repeaters,
    }


def findings(station):
    return [f"{each.level}: {str(each.place).split(', ', 1)[-1]}: {each.message}" for each in station.findings]


def barred(station):
    return [name for name, route in station.routes.items() if not route.usable]
