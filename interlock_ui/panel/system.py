"""The redundant system at one moment: its channels, their vote, its alarms and its faults."""

from channels.vital.architecture import SYSTEMS
from channels.wire.nodes import EACH, FIELD, NAMES
from interlock_ui.panel.sources import Json
from scenarios.files.subjects import MASTERS
from scenarios.journal.lines import Head
from scenarios.journal.scene import Scene

SHOWN_RELAYS = 12
_SYSTEM_OF = {NAMES[node]: name for name, nodes in zip(MASTERS, SYSTEMS, strict=False) for node in EACH[nodes]}
_OPINIONS = {"agrees": "agrees with {}", "differs": "differs from {}", "silent": "hears no {}", "behind": "{} lags"}


def system_view(head: Head, scene: Scene) -> Json:
    frames = scene.frames(head.cycle_ms)
    return {
        "state": scene.states.get("system", "starting"),
        "reason": scene.reasons.get("system", ""),
        "master": scene.states.get("master"),
        "cycle": round(scene.t * 1000) // head.cycle_ms,
        "quorum": scene.vote["quorum"],
        "channels": [_channel(scene, name) | {"frames": frames.get(name, 0)} for name in head.channels],
        "field_threats": _threats(scene, NAMES[FIELD]),
        "faults": scene.faults,
        **alarm_view(scene),
    }


def alarm_view(scene: Scene) -> Json:
    return {
        "alarms": [{"t": line["t"], "message": line["message"]} for line in reversed(scene.alarms)],
        "hazards": scene.hazards,
        "failures": scene.failures,
    }


def _channel(scene: Scene, name: str) -> Json:
    return {
        "name": name,
        "system": _SYSTEM_OF.get(name) if "master" in scene.states else None,
        "state": scene.states.get(f"channel {name}", "starting"),
        "reason": scene.reasons.get(f"channel {name}", ""),
        "counted": name in scene.vote["quorum"],
        "verdict": _verdict(scene, name),
        "threats": _threats(scene, name),
        "differed": _difference(scene, name),
    }


def _verdict(scene: Scene, name: str) -> str:
    verdict = scene.vote["channels"].get(name)
    if verdict is None:
        return "silent"
    if len(verdict["agrees"]) > 2:  # three names would take a second line
        return "agrees with all"
    opinions = [words.format(", ".join(verdict[key])) for key, words in _OPINIONS.items() if verdict[key]]
    return "; ".join(opinions) or ("alone" if name in scene.vote["quorum"] else "no vote")


def _threats(scene: Scene, node: str) -> dict[str, int]:
    return {threat: count for threat, count in scene.threats.get(node, {}).items() if count}


def _difference(scene: Scene, name: str) -> Json | None:
    line = scene.differences.get(name)
    if not line:
        return None
    relays = list(line["relays"].items())
    return {
        "t": line["t"],
        "over": "ended" in line,
        "against": line["against"],
        "relays": relays[:SHOWN_RELAYS],
        "more": len(relays[SHOWN_RELAYS:]),
    }
