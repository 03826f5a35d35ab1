"""A form for every kind of step, and for every fault in the catalogue that this run can have."""

from collections.abc import Collection, Iterable, Iterator

from channels.vital.architecture import ARCHITECTURES, Architecture
from channels.wire.frame import KINDS
from channels.wire.nodes import FIELD, NAMES
from interlock.station.aspects import LAMPS
from interlock.station.bars import BAR_KINDS
from interlock.station.layout import LEGS
from interlock_ui.panel.sources import Json
from io_sim.level_crossing import MODES
from scenarios.faults.catalogue import CATALOGUE, NETWORKS, why_not
from scenarios.faults.injector import REPAIRS
from scenarios.files.commands import BAR_VERBS, LIFTING, ROUTE_VERBS
from scenarios.journal.lines import Head
from scenarios.journal.plan import Plan

_BAR_SUMMARIES = {
    "block": "Put a line block on a track.",
    "unblock": "Lift a line block.",
    "out-of-use": "Take a signal or points out of use.",
    "in-use": "Put a signal or points back in use.",
    "release": "Release an area, or the electric lock of hand points.",
    "restore": "Take back an area or an electric lock.",
    "insert-key": "Put in this end's key. With both in, the section is blocked.",
    "remove-key": "Take this end's key out.",
}


def offered(forms: Iterable[Json]) -> list[Json]:
    """Those that there is nothing for are left out."""
    return [it for it in forms if all(each.get("choices", True) for each in it["fields"])]


def step_forms(head: Head, plan: Plan, entries: Collection[str]) -> list[Json]:
    """`entries` are those at which a train can be sent in."""
    return offered(_step_forms(head, plan, entries))


def fault_forms(head: Head, plan: Plan) -> list[Json]:
    architecture = ARCHITECTURES[head.architecture]
    forms = []
    for name, kind in CATALOGUE.items():
        fields = _fault_fields(name, architecture, head.networks, plan)
        required = [fields[key] for key in kind.required]
        optional = [fields[key] | {"optional": True} for key in (*kind.optional, "for") if key in fields]
        if not why_not(name, architecture) and all(each.get("choices", True) for each in required):
            forms.append(form(name, kind.group, kind.summary, *required, *optional) | {"fixed": {"fault": name}})
    return forms


def bar_step(kind: str, name: str, *, lift: bool) -> tuple[str, str]:
    """The verb that puts a bar on or lifts it, and the bar as that verb names it."""
    verb = next(verb for verb, (kinds, _) in BAR_VERBS.items() if kind in kinds and (verb in LIFTING) == lift)
    return verb, name if kind == "line" else f"{BAR_KINDS[kind].thing.split()[-1]} {name}"


def train_forms(entries: Collection[str], signals: Collection[str], crossings: Collection[str]) -> Iterator[Json]:
    enter, obeys = choice("enter", entries), choice("obeys", ["true", "false"])
    speed, length = number("speed", "km/h", 60), number("length", "m", 120)
    ats = choice("ats", ["true", "false"]) | {"optional": True}
    yield form("train", "trains", "Send a train.", {"key": "train", "type": "train"}, enter, speed, length, obeys, ats)
    yield form("reverse", "trains", "Turn a standing train round.", typed("reverse"))
    yield form("go-on", "trains", "Tell a train that has halted beyond a signal at stop to go on.", typed("go-on"))
    yield form("ats", "trains", "Cut a train's ATS in or out.", typed("ats"), choice("to", ["off", "on"]))
    own, other = choice("signal", signals), choice("as", signals)
    yield form("misread", "trains", "The driver reads another signal as his own.", typed("misread"), own, other)
    yield form("crossing", "crossings", "Work a crossing by hand.", choice("crossing", crossings), choice("to", MODES))
    on_off = choice("to", ["on", "off"])
    yield form("obstacle", "crossings", "Put an obstacle on, or take it off.", choice("obstacle", crossings), on_off)


def _step_forms(head: Head, plan: Plan, entries: Collection[str]) -> Iterator[Json]:
    if plan.layout:
        yield from train_forms(entries, plan.signals, plan.crossings)
    for verb, words in ROUTE_VERBS.items():
        summary = words.replace("route {}", "a route").capitalize()
        yield form(verb, "routes", f"{summary}.", choice(verb, plan.routes))
    yield form("points", "equipment", "Throw points singly.", choice("points", plan.points), choice("to", LEGS))
    yield form("occupy", "equipment", "Shunt a track circuit by hand.", choice("occupy", plan.tracks))
    yield form("clear", "equipment", "Lift the shunt from a track circuit.", choice("clear", plan.tracks))
    on_off = choice("to", ["off", "on"])
    yield form("input", "equipment", "Turn an input on or off.", choice("input", plan.inputs), on_off)
    positions = choice("to", dict.fromkeys(each for sides in plan.levers.values() for each in sides))
    yield form("lever", "equipment", "Move a lever.", choice("lever", plan.levers), positions)
    for verb, (kinds, _) in BAR_VERBS.items():
        bars = [bar_step(kind, name, lift=False)[1] for kind, name in plan.bars if kind in kinds]
        yield form(verb, "bars", _BAR_SUMMARIES[verb], choice(verb, bars))
    equipment = [f"{kind} {name}" for kind, names in _equipment(plan).items() for name in names]
    what = choice("repair", [*head.channels, *REPAIRS, *equipment])
    yield form("repair", "system", "End faults. A channel is started again.", what)
    yield form("reset", "system", "A cold start, the only way out of safe-stop.", choice("reset", ["system"]))


def _fault_fields(fault: str, architecture: Architecture, networks: int, plan: Plan) -> dict[str, Json]:
    nodes = [*architecture.channels, NAMES[FIELD]]
    fields: list[Json] = [
        {"key": "relay", "type": "relay", "among": CATALOGUE[fault].relays},
        {"key": "contact", "type": "relay", "among": "all"},
        {"key": "groups", "type": "groups", "choices": nodes},
        choice("value", ["1", "0"]),
        choice("from", nodes),
        choice("to", nodes),
        choice("frame", KINDS),
        choice("lamp", LAMPS),
        number("rate", "0 to 1"),
        number("factor", "×", 2),
        number("by", "s"),
        number("for", "s"),
        *(choice(kind, names) for kind, names in _equipment(plan).items()),
    ]
    if networks > 1:
        fields.append(choice("network", NETWORKS))
    if architecture.dual or fault != "voter-frozen":
        fields.append({"key": "channel", "type": "several", "choices": architecture.channels})
    return {field["key"]: field for field in fields}


def _equipment(plan: Plan) -> dict[str, Iterable[str]]:
    return {"points": plan.points, "track": plan.tracks, "signal": plan.signals}


def form(name: str, group: str, summary: str, *fields: Json) -> Json:
    return {"name": name, "group": group, "summary": summary, "fields": fields, "fixed": {}}


def choice(key: str, choices: Iterable[str]) -> Json:
    return {"key": key, "type": "choice", "choices": list(choices)}


def typed(key: str) -> Json:
    return {"key": key, "type": "text"}


def number(key: str, unit: str, usual: int | None = None) -> Json:
    return {"key": key, "type": "number", "unit": unit, "usual": usual}
