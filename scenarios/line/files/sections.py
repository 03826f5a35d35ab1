"""The steps that act in a section, and its subjects."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from interlock.line.model import DETECTIONS, Section
from interlock.line.names import qualified
from interlock.logic.circuit import contacts
from interlock.logic.rules.block_units import LAMPS
from interlock.logic.unit_program import UnitProgram
from interlock.readers.yaml_tree import Node
from interlock.station.block_ends import TURN_MS
from scenarios.faults.equations import usual_contact
from scenarios.files.steps import milliseconds
from scenarios.line.block.loop import LINK_FAULTS
from scenarios.line.catalogue import BLOCK_FAULTS
from scenarios.line.scenario import BlockFault, InSection

VERBS = ("fault", "repair", "occupy", "clear", "detection")
_MAX_LATE_S = 3000


def section_subjects(section: Section) -> dict[str, Collection[str]]:
    states = {"track": ("clear", "occupied"), "signal": ("stop", "caution", "clear", "proceed")}
    states |= {"unit": ("running", "stopped"), "lamps": ("lit", "dark")}
    names = _equipment(section) | {"lamps": _equipment(section)["signal"]}
    return {
        f"direction {section.name}": ("left", "right"),
        f"block {section.name}": ("open", "keyed", "blocked"),
        f"detection {section.name}": DETECTIONS,
        **{f"{kind} {qualified(section.name, name)}": states[kind] for kind in names for name in names[kind]},
    }


def read_section_step(
    node: Node, section: Section, units: Mapping[str, UnitProgram], number: int, cycles: Callable[[Node], int]
) -> InSection:
    """Its names are plain, as `1T`."""
    verb = next((each for each in VERBS if each in node.entries()), None)
    if verb is None:
        raise node.error(f"{section.name} is a section, which takes only these steps: {', '.join(VERBS)}.")
    if verb == "fault":
        return InSection(section.name, verb, _fault(node, section, units, number, cycles))
    what, equipment = node.keys(["at", verb])[verb], _equipment(section)
    if verb == "detection":
        return InSection(section.name, verb, what.choice("detection", DETECTIONS))
    if verb != "repair":
        return InSection(section.name, verb, qualified(section.name, what.choice("track", equipment["track"])))
    subjects = {name: f"{kind} {qualified(section.name, name)}" for kind, names in equipment.items() for name in names}
    name = what.choice("thing to repair", ["all", "link", *subjects])
    return InSection(section.name, verb, subjects.get(name, name))


def _equipment(section: Section) -> dict[str, list[str]]:
    names = {
        "track": [piece.track for piece in section.pieces],
        "signal": [signal.name for unit in section.units for signal in unit.signals],
        "unit": [unit.name for unit in section.units],
    }
    return {kind: [each.removeprefix(qualified(section.name, "")) for each in its] for kind, its in names.items()}


def _fault(
    node: Node, section: Section, units: Mapping[str, UnitProgram], number: int, cycles: Callable[[Node], int]
) -> BlockFault:
    kind = node.entries()["fault"].choice("fault in a section", BLOCK_FAULTS)
    required = [key for key in BLOCK_FAULTS[kind].required if key != "section"]
    keys = node.keys(["at", "fault", *required], [*BLOCK_FAULTS[kind].optional, "for"])
    if kind in LINK_FAULTS:
        fault = _on_frames(keys, section, BlockFault(number, kind, ""))
    else:
        thing = required[0]
        name = qualified(section.name, keys[thing].choice(thing, _equipment(section)[thing]))
        lamp = keys["lamp"].choice("lamp", LAMPS) if "lamp" in keys else ""
        where = f"{thing} {name}{lamp and f', {lamp} lamp'}"
        fault = BlockFault(number, kind, where, equipment=f"{thing} {name}", lamp=lamp)
        if kind == "logic-bug":
            fault = _in_an_equation(keys, units[name], fault)
    if "for" in keys and not cycles(keys["for"]):
        raise keys["for"].error("this must be more than 0 s. Or leave it out.")
    return replace(fault, cycles=cycles(keys["for"]) if "for" in keys else None)


def _on_frames(keys: Mapping[str, Node], section: Section, fault: BlockFault) -> BlockFault:
    nodes = [section.stations["left"], *_equipment(section)["unit"], section.stations["right"]]
    source, target = (nodes.index(keys[key].choice("node", nodes)) if key in keys else None for key in ("from", "to"))
    if source == target is not None:
        raise keys["to"].error("a node sends itself no frames. Change 'from' or 'to'.")
    rate = float(keys["rate"].number(0, 1)) if "rate" in keys else 1.0
    late = -(-milliseconds(keys["by"]) // TURN_MS) if "by" in keys and keys["by"].number(0.001, _MAX_LATE_S) else 1
    one, other = (
        "any node" if it is None else f"unit {nodes[it]}" if nodes[it].isdecimal() else nodes[it]
        for it in (source, target)
    )
    where = f"{section.name}, {f'{rate * 100:g}% of ' * (rate < 1)}frames from {one} to {other}"
    return replace(fault, where=where, source=source, target=target, rate=rate, late=late)


def _in_an_equation(keys: Mapping[str, Node], program: UnitProgram, fault: BlockFault) -> BlockFault:
    prefix = qualified(program.unit.section, "")

    def pick(node: Node, what: str, relays: Collection[str]) -> str:
        plain = {each.removeprefix(prefix): each for each in relays}
        return node.text() if node.text() in relays else plain[node.choice(what, plain)]

    wired = {each.relay: each.expr for each in program.circuit.equations if next(contacts(each.expr), None)}
    relay = pick(keys["relay"], "relay with an equation", wired)
    its = list(contacts(wired[relay]))
    contact = pick(keys["contact"], f"contact of {relay}:", its) if "contact" in keys else usual_contact(wired[relay])
    return replace(fault, where=f"{fault.where}, {relay} loses {contact}", relay=relay, contact=contact)
