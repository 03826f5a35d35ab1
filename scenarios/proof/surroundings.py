"""The field and the desk as relay equations, which drive the inputs in a search. A replay shows if they were right."""

from collections import defaultdict
from collections.abc import Sequence

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Equation, Expr, Relay, any_of
from interlock.logic.program import Program
from interlock.logic.relays import (
    BWR,
    HR,
    LKR,
    LWR,
    NKR,
    NWR,
    OPR,
    OWR,
    RGPR,
    RKR,
    RWR,
    TR,
    XAR,
    XCR,
    XKR,
    XOR,
    XSR,
    sample,
    side,
)
from interlock.proof.watchers import watcher
from io_sim.level_crossing import LOWERING_MS
from io_sim.point_machine import THROW_MS
from scenarios.faults.fault import Fault
from scenarios.field.desk import buttons
from scenarios.files.commands import BAR_VERBS, Command
from scenarios.files.orders import RoadOrder
from scenarios.files.scenario import Repair, Shunt, Switch
from scenarios.proof.choices import Choice


def chosen(number: int) -> Relay:
    """Up for the cycle in which that choice is made."""
    return watcher("chosen", str(number))


def surroundings(program: Program, choices: Sequence[Choice]) -> list[Equation]:
    """They run before the logic, and their own relays all start at 0."""
    station, circuit = program.station, Circuit(program.circuit.cycle_ms)
    drive: dict[str, Expr] = {}
    pressed: dict[str, list[Expr]] = defaultdict(list)
    broken: dict[str, list[Expr]] = defaultdict(list)
    mended: dict[str, list[Expr]] = defaultdict(list)
    faulty, repairs = set[str](), list[Expr]()
    for number, choice in enumerate(choices):
        for move in choice:
            match action := move.action:
                case Command():
                    for button in buttons(action):
                        pressed[button.name].append(chosen(number))
                    if action.verb in BAR_VERBS:
                        owner = station.bars[action.to, action.name].owner
                        drive[OPR(owner).name] = ~_latch(circuit, owner, BWR(owner), OWR(owner))
                case Shunt():
                    (broken if action.on else mended)[sample(TR(action.track)).name].append(chosen(number))
                case Switch():
                    (mended if action.on else broken)[sample(Relay(action.input)).name].append(chosen(number))
                case RoadOrder(road, mode, obstacle):
                    contact, opens = (XAR, mode == "closed") if mode else (XCR, obstacle)
                    (broken if opens else mended)[sample(contact(road)).name].append(chosen(number))
                case Fault():
                    points = action.equipment.removeprefix("points ")
                    for name in [action.relay] if action.relay else [sample(it(points)).name for it in (NKR, RKR)]:
                        broken[name].append(chosen(number))
                        faulty.add(name)
                case Repair():
                    repairs.append(chosen(number))
    drive |= _equipment(program, circuit) | _crossings(program, circuit, choices)
    for name in dict.fromkeys([*drive, *pressed, *broken]):
        rest = ALWAYS if program.map.read(program.warm, name) else NEVER
        press = any_of(pressed[name])
        value = drive.get(name, rest & ~press | ~rest & press)
        if broken[name]:
            value &= ~_latch(circuit, name, any_of(broken[name]), any_of(repairs if name in faulty else mended[name]))
        circuit.wire(Relay(name), value)
    return list({each.relay: each for each in circuit.equations}.values())


def _latch(circuit: Circuit, name: str, up: Expr, down: Expr) -> Relay:
    relay = watcher("latch", name)
    circuit.wire(relay, (relay | up) & ~down)
    return relay


def _crossings(program: Program, circuit: Circuit, choices: Sequence[Choice]) -> dict[str, Expr]:
    contacts: dict[str, Expr] = {}
    orders = [(it.action, n) for n, choice in enumerate(choices) for it in choice if isinstance(it.action, RoadOrder)]
    for name, crossing in program.station.crossings.items():
        modes = [(order.mode, chosen(number)) for order, number in orders if order.crossing == name and order.mode]
        on, off = (any_of(made for mode, made in modes if (mode == "shunting") == wanted) for wanted in (True, False))
        contacts[sample(XSR(name)).name] = _latch(circuit, XSR(name).name, on, off)
        if crossing.barriers:
            contacts[sample(XKR(name)).name] = down = watcher(name, "down")
            circuit.wire(down, ~XOR(name), after_ms=LOWERING_MS)
    return contacts


def _equipment(program: Program, circuit: Circuit) -> dict[str, Expr]:
    station, contacts = program.station, {}
    for name in station.points:
        moving, arrives, reverse = (watcher(name, each) for each in ("moving", "arrives", "reverse"))
        driven = NWR(name) & ~RWR(name) & reverse | RWR(name) & ~NWR(name) & ~reverse
        circuit.wire(arrives, moving, after_ms=THROW_MS)
        circuit.wire(moving, (moving | driven) & ~arrives)
        circuit.wire(reverse, reverse & ~arrives | ~reverse & arrives)
        contacts[sample(NKR(name)).name], contacts[sample(RKR(name)).name] = ~moving & ~reverse, ~moving & reverse
    for signal, routes in station.routes_from.items():
        contacts[sample(RGPR(signal)).name] = ~any_of(HR(route.name) for route in routes)
    for name, lever in station.levers.items():
        first, second = (side(name, each) for each in lever.sides)
        over = _latch(circuit, second, LWR(second), LWR(first))
        contacts[LKR(first).name], contacts[LKR(second).name] = ~over, over
    return contacts
