"""A form for each step and fault of the sections and the control centre."""

from collections.abc import Collection, Iterator, Mapping

from interlock.line.model import DETECTIONS
from interlock.line.names import qualified
from interlock.logic.rules.block_units import LAMPS
from interlock.station.table import MAIN_KINDS
from interlock.traffic.modes import MODES, OPERATORS
from interlock_ui.panel.forms import choice, form, number, offered, train_forms, typed
from interlock_ui.panel.sources import Json
from scenarios.journal.line.plan import LinePlan
from scenarios.journal.plan import Plan

_ON_FRAMES = {
    "drop": "Block frames are lost.",
    "corrupt": "Block frames are damaged.",
    "delay": "Block frames come late.",
    "repeat": "Old block frames come again.",
    "reorder": "Block frames change places.",
    "insert": "Frames that nobody sent arrive.",
    "masquerade": "Frames come under another's name.",
}
_OPTIONAL = {"optional": True}
_FOR = number("for", "s") | _OPTIONAL


def line_steps(line: LinePlan) -> list[Json]:
    layout, equipment = line.whole.layout, _equipment(line)
    assert layout
    things = [qualified(name, what) for name in line.sections for what in ("all", "link")]
    things += [*(qualified(name, "all") for name in line.stations), *(it for its in equipment.values() for it in its)]
    section, tracks = choice("section", line.sections), equipment["track"]
    held = typed("delay"), number("by", "s", 120)
    return offered(
        [
            *station_forms({name: each.plan for name, each in line.stations.items()}),
            *([form("delay", "trains", "Hold a timetabled train at its next stop.", *held)] if line.services else []),
            *train_forms(layout.entries, line.whole.signals, line.whole.crossings),
            form("occupy", "sections", "Put a vehicle on a track by hand.", choice("occupy", tracks)),
            form("clear", "sections", "Take it off again.", choice("clear", tracks)),
            form("detection", "sections", "Select how it is proved clear.", section, choice("detection", DETECTIONS)),
            form("insert-key", "sections", "With both keys in, it is blocked.", choice("insert-key", line.joined)),
            form("remove-key", "sections", "Take a key out.", choice("remove-key", line.joined)),
            form("repair", "repairs", "End faults.", choice("repair", [*things, "setter"])),
        ]
    )


def station_forms(plans: Mapping[str, Plan]) -> Iterator[Json]:
    """What passes between the control centre and these stations."""
    main = [
        (qualified(at, name), qualified(at, route.signal))
        for at, plan in plans.items()
        for name, route in plan.routes.items()
        if route.kind in MAIN_KINDS
    ]
    routes, signals = dict(main), dict.fromkeys(signal for _, signal in main)
    by, group = choice("by", OPERATORS) | _OPTIONAL, "control centre"
    yield form("mode", group, "Change who holds a station.", choice("mode", plans), choice("to", MODES), by)
    yield form("store", group, "Store a route, to be set once it is free.", choice("store", routes))
    yield form("unstore", group, "Drop a stored route.", choice("unstore", routes))
    yield form("release-signal", group, "Give a signal back to automatic working.", choice("release-signal", signals))
    yield form("take-out", group, "Take a train out of automatic working.", typed("take-out"))
    yield form("put-back", group, "Put a train back in automatic working.", typed("put-back"))
    mend = form("repair ctc-link", group, "Mend a station's link.", choice("station", plans))
    yield mend | {"fixed": {"repair": "ctc-link"}}


def line_faults(line: LinePlan) -> list[Json]:
    track, signal, unit = (choice(kind, names) for kind, names in _equipment(line).items())
    frames = [choice("section", line.sections), *(typed(key) | _OPTIONAL for key in ("from", "to"))]
    frames.append(number("rate", "0 to 1") | _OPTIONAL)
    late, lamp, group = [number("by", "s") | _OPTIONAL], choice("lamp", LAMPS) | _OPTIONAL, "block equipment"
    wiring = typed("relay"), typed("contact") | _OPTIONAL
    return offered(
        [
            *(_fault(it, "block frames", words, *frames, *late * (it == "delay")) for it, words in _ON_FRAMES.items()),
            _fault("shunt-loss", group, "A track circuit does not see a train.", track),
            _fault("false-occupancy", group, "A track circuit drops with no train.", track),
            _fault("lamp-out", group, "A block signal's lamp fails.", signal, lamp),
            _fault("miscount", group, "An axle counter loses count.", unit),
            _fault("power-cut", group, "A block unit loses its supply.", unit),
            _fault("logic-bug", group, "One of a block unit's equations loses a contact.", unit, *wiring),
            link_fault(line.stations),
            _fault("setter-crash", "control centre", "The route setter dies."),
            _fault("setter-nonsense", "control centre", "It asks at random.", number("rate", "a second") | _OPTIONAL),
        ]
    )


def link_fault(stations: Collection[str]) -> Json:
    words = "Nothing passes between a station and the control centre."
    return _fault("ctc-link", "control centre", words, choice("station", stations))


def _fault(name: str, group: str, summary: str, *fields: Json) -> Json:
    return form(name, group, summary, *fields, _FOR) | {"fixed": {"fault": name}}


def _equipment(line: LinePlan) -> dict[str, list[str]]:
    units = line.units.values()
    tracks, signals = [it for unit in units for it in unit.tracks], [it for unit in units for it in unit.signals]
    return {"track": tracks, "signal": signals, "unit": list(line.units)}
