"""A form for every kind of step, and for every fault in the catalogue that this run can have."""

from collections.abc import Iterable, Iterator

from channels.vital.architecture import ARCHITECTURES, Architecture
from channels.wire.frame import KINDS
from channels.wire.nodes import FIELD, NAMES
from interlock.station.aspects import LAMPS
from interlock.station.bars import BAR_KINDS
from interlock.station.layout import LEGS
from interlock_ui.panel.sources import Json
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
}
_RELAYS_FOR = {"input-stuck": "inputs", "input-chatter": "inputs", "output-stuck": "outputs"}
_RELAYS_FOR |= {"wrong-data": "equations", "logic-bug": "equations"}


def step_forms(head: Head, plan: Plan) -> list[Json]:
    """Those that this station has nothing for are left out."""
    return [form for form in _step_forms(head, plan) if all(each.get("choices", True) for each in form["fields"])]


def fault_forms(head: Head, plan: Plan) -> list[Json]:
    architecture = ARCHITECTURES[head.architecture]
    forms = []
    for name, kind in CATALOGUE.items():
        fields = _fault_fields(name, architecture, head.networks, plan)
        required = [fields[key] for key in kind.required]
        optional = [fields[key] | {"optional": True} for key in (*kind.optional, "for") if key in fields]
        if not why_not(name, architecture) and all(each.get("choices", True) for each in required):
            forms.append(_form(name, kind.group, kind.summary, *required, *optional) | {"fixed": {"fault": name}})
    return forms


def bar_step(kind: str, name: str, *, lift: bool) -> tuple[str, str]:
    """The verb that puts a bar on or lifts it, and the bar as that verb names it."""
    verb = next(verb for verb, (kinds, _) in BAR_VERBS.items() if kind in kinds and (verb in LIFTING) == lift)
    return verb, name if kind == "line" else f"{BAR_KINDS[kind].thing.split()[-1]} {name}"


def _step_forms(head: Head, plan: Plan) -> Iterator[Json]:
    if plan.layout:
        train = {"key": "train", "type": "train"}
        enter, obeys = _choice("enter", plan.layout.entries), _choice("obeys", ["true", "false"])
        speed, length = _number("speed", "km/h", 60), _number("length", "m", 120)
        yield _form("train", "trains", "Send a train.", train, enter, speed, length, obeys)
        yield _form("reverse", "trains", "Turn a standing train round.", {"key": "reverse", "type": "text"})
    for verb, words in ROUTE_VERBS.items():
        summary = words.replace("route {}", "a route").capitalize()
        yield _form(verb, "routes", f"{summary}.", _choice(verb, plan.routes))
    yield _form("points", "equipment", "Throw points singly.", _choice("points", plan.points), _choice("to", LEGS))
    yield _form("occupy", "equipment", "Shunt a track circuit by hand.", _choice("occupy", plan.tracks))
    yield _form("clear", "equipment", "Lift the shunt from a track circuit.", _choice("clear", plan.tracks))
    on_off = _choice("to", ["off", "on"])
    yield _form("input", "equipment", "Turn an input on or off.", _choice("input", plan.inputs), on_off)
    positions = _choice("to", dict.fromkeys(each for sides in plan.levers.values() for each in sides))
    yield _form("lever", "equipment", "Move a lever.", _choice("lever", plan.levers), positions)
    for verb, (kinds, _) in BAR_VERBS.items():
        bars = [bar_step(kind, name, lift=False)[1] for kind, name in plan.bars if kind in kinds]
        yield _form(verb, "bars", _BAR_SUMMARIES[verb], _choice(verb, bars))
    equipment = [f"{kind} {name}" for kind, names in _equipment(plan).items() for name in names]
    what = _choice("repair", [*head.channels, *REPAIRS, *equipment])
    yield _form("repair", "system", "End faults. A channel is started again.", what)
    yield _form("reset", "system", "A cold start, the only way out of safe-stop.", _choice("reset", ["system"]))


def _fault_fields(fault: str, architecture: Architecture, networks: int, plan: Plan) -> dict[str, Json]:
    nodes = [*architecture.channels, NAMES[FIELD]]
    fields: list[Json] = [
        {"key": "relay", "type": "relay", "among": _RELAYS_FOR.get(fault, "all")},
        {"key": "contact", "type": "relay", "among": "all"},
        {"key": "groups", "type": "groups", "choices": nodes},
        _choice("value", ["1", "0"]),
        _choice("from", nodes),
        _choice("to", nodes),
        _choice("frame", KINDS),
        _choice("lamp", LAMPS),
        _number("rate", "0 to 1"),
        _number("factor", "×", 2),
        _number("by", "s"),
        _number("for", "s"),
        *(_choice(kind, names) for kind, names in _equipment(plan).items()),
    ]
    if networks > 1:
        fields.append(_choice("network", NETWORKS))
    if architecture.dual or fault != "voter-frozen":
        fields.append({"key": "channel", "type": "several", "choices": architecture.channels})
    return {field["key"]: field for field in fields}


def _equipment(plan: Plan) -> dict[str, Iterable[str]]:
    return {"points": plan.points, "track": plan.tracks, "signal": plan.signals}


def _form(name: str, group: str, summary: str, *fields: Json) -> Json:
    return {"name": name, "group": group, "summary": summary, "fields": fields, "fixed": {}}


def _choice(key: str, choices: Iterable[str]) -> Json:
    return {"key": key, "type": "choice", "choices": list(choices)}


def _number(key: str, unit: str, usual: int | None = None) -> Json:
    return {"key": key, "type": "number", "unit": unit, "usual": usual}
