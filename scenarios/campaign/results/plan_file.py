"""Reads a campaign's plan back. Its runs are drawn from it, so only what `make_plan` could have made is taken."""

import json
from dataclasses import fields
from pathlib import Path
from typing import Any

from channels.vital.architecture import ARCHITECTURES, COMPARISONS
from interlock.errors import InputError
from scenarios.campaign.plan import FORMAT, MAX_CYCLES, MAX_FAULTS, WEIGHT_RANGE, LinePlan, Plan
from scenarios.faults.catalogue import CATALOGUE
from scenarios.files.settings import CYCLE_RANGE_MS, MAX_SEED
from scenarios.journal.shapes import Shape, fits

PLAN = "plan.json"
ANEW = "Give another --out, or delete the folder."

_SHAPES: dict[str, Shape] = {
    "architectures": [set(ARCHITECTURES)],
    "compare": set(COMPARISONS),
    "warm": bool,
    "common_cause": bool,
    "every_channel": bool,
    "steps": [str],
    "trains": [str],
    "classes": [({each.group for each in CATALOGUE.values()}, float)],
    "kinds": [(set(CATALOGUE), float)],
}
_RANGES = {
    "seed": (0, MAX_SEED),
    "cycle_ms": CYCLE_RANGE_MS,
    "last_cycle": (0, MAX_CYCLES),
    "networks": (1, 2),
    "faults": (1, MAX_FAULTS),
} | dict.fromkeys(("lasting_ms", "repair_ms", "limit_ms"), (1, 2 * 10**9))


def read_plan(folder: Path) -> Plan:
    path = folder / PLAN
    try:
        data = json.loads(path.read_bytes())
        if data["format"] > FORMAT:
            raise InputError(
                str(path), f"this version of interlock reads format {FORMAT}, not {data['format']}. Upgrade it."
            )
        kind = LinePlan if "line_keys" in data else Plan
        data, values = {"every_channel": False, "data_checksum": "", **data}, {}
        for key in (each.name for each in fields(kind)):
            if not _is_sound(key, data[key]):
                raise InputError(str(path), f"is not a campaign's plan: its '{key}' has been changed. {ANEW}")
            values[key] = _frozen(data[key])
        plan = kind(**values)
        if not plan.architectures or any(map(plan.why_no_faults, plan.architectures)):
            raise ValueError(plan.architectures)
        return plan
    except OSError as error:
        raise InputError(
            str(path), f"cannot be read: {error.strerror}. Give a folder that 'campaign --out' made."
        ) from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(str(path), f"is not a campaign's plan. {ANEW}") from None


def _is_sound(key: str, value: Any) -> bool:
    if key in _RANGES:
        least, most = _RANGES[key]
        return (type(value) is int and least <= value <= most) or (key, value) == ("lasting_ms", None)
    if not fits(value, _SHAPES.get(key, str)):
        return False
    if key in ("classes", "kinds"):
        return all(WEIGHT_RANGE[0] <= weight <= WEIGHT_RANGE[1] for _, weight in value)
    return key != "line_keys" or fits(json.loads(value), {"line": str})


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
