"""Faults at random, as the steps of a scenario on the `loop` station."""

from channels.vital.architecture import ARCHITECTURES
from tests.helpers import load

_PROGRAM = load("").program
RELAYS = list(_PROGRAM.map.bits)
INPUTS = _PROGRAM.circuit.inputs
CHANNELS = {name: "".join(each.channels) for name, each in ARCHITECTURES.items()}


def one_fault(dice, channels, seconds):
    """Of a channel, a link or an input path, in the first `seconds`."""
    channel, (source, target) = dice.choice(channels), dice.sample([*channels, "field"], 2)
    whole = ["crash", "hang", "wrong-data", "skip-step", "babble", "clock-drift, factor: 3", "two-faced"]
    on_a_link = ["drop", "drop", "corrupt", "delay", "repeat", "reorder", "insert", "masquerade"]
    link = dice.choice([f"from: {source}, to: {target}", f"from: {channel}", f"to: {channel}"])
    fault = dice.choice(
        [
            f"{dice.choice(whole if channels[1:] else whole[:-1])}, channel: {channel}",
            f"bit-flip, channel: {channel}, relay: {dice.choice(RELAYS)}",
            f"stuck-bit, channel: {channel}, relay: {dice.choice(RELAYS)}, value: {dice.randrange(2)}",
            f"{dice.choice(on_a_link)}, {link}, rate: {dice.choice([1, 0.7, 0.2])}",
            f"input-{dice.choice(['stuck', 'chatter'])}, channel: {channel}, {an_input(dice)}",
        ]
    )
    lasts = dice.choice(["", "", ", for: 0.1", ", for: 0.2", ", for: 0.3", ", for: 4"])
    return f"{moment(dice, seconds)}, fault: {fault}{lasts}"


def any_fault(dice, channels, seconds):
    """Of any class. Faults on frames come most often, since they combine in the most ways."""
    channel, (source, target) = dice.choice(channels), dice.sample([*channels, "field"], 2)
    output = dice.choice(_PROGRAM.circuit.outputs)
    ends = dice.choice([f", from: {source}, to: {target}", f", from: {source}", f", to: {target}", ""])
    kinds = ["scan"] if source == "field" else ["verdict"] if target == "field" else ["inputs", "snapshot"]
    frame = dice.choice(["", f", frame: {dice.choice(kinds)}"])
    late = dice.choice(["drop", "reorder", "corrupt", "delay, by: 0.3"])
    others = [
        "broker-crash",
        "power-cut",
        "voter-frozen",
        f"output-stuck, relay: {output}, value: {dice.randrange(2)}",
        f"logic-bug, relay: {dice.choice(['1RA.HR', '6LA.HR', '4R.HR'])}",
        f"{dice.choice(['false-occupancy', 'shunt-loss'])}, track: {dice.choice(_PROGRAM.station.tracks)}",
        f"{dice.choice(['lost-detection', 'points-jam'])}, points: {dice.choice(['21', '22'])}",
        f"{dice.choice(['lamp-out', 'power-cut'])}, signal: {dice.choice(list(_PROGRAM.station.signals))}",
    ]
    if channels[1:]:
        pair = ", ".join(dice.sample(channels, 2))
        others += [f"partition, groups: [[{channel}]]", f"bit-flip, channel: [{pair}], relay: {dice.choice(RELAYS)}"]
        others += [f"two-faced, channel: {channel}"] * 3
    if channels[3:]:
        others += ["changeover-stuck", f"voter-frozen, channel: {channel}", "partition, groups: [[A, B]]"]
    fault = dice.choice([None, None, dice.choice(others), f"{late}{ends}{frame}, rate: {dice.choice([1, 1, 0.5])}"])
    if fault is None:
        return one_fault(dice, channels, seconds)
    lasts = dice.choice(["", f", for: {dice.randint(1, 5) / 10}"])
    return f"{moment(dice, seconds)}, fault: {fault}{lasts}"


def an_input(dice):
    return f"relay: {dice.choice(INPUTS)}, value: {dice.randrange(2)}"


def moment(dice, seconds):
    return f"at: {dice.randrange(round(seconds * 10)) / 10}"
