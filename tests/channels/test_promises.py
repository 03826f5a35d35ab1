"""What a cycle promises, over random traffic. A run with a fault is held against the same run without it."""

import copy
import random

import pytest

from channels.wire.frame import KINDS
from channels.wire.nodes import NAMES
from scenarios.faults.fault import Fault
from scenarios.faults.links import links_under
from scenarios.virtual import World
from tests.channels.random_faults import CHANNELS, RELAYS, one_fault
from tests.helpers import load, states

SECONDS = 40
STATION = load("").program.station
# The loop, with its long approaches cut down so that a whole passage is quick.
SHORT = (load("").station_path).read_text().replace("1000]", "30]").replace("400]", "100]").replace("110]", "20]")


def traffic(dice):
    def at():
        return f"at: {dice.randrange(SECONDS * 10) / 10}"

    steps = [f"{at()}, {dice.choice(['set', 'set', 'cancel'])}: {dice.choice(list(STATION.routes))}" for _ in range(20)]
    steps += [f"{at()}, points: {dice.choice(['21', '22'])}, to: reverse"]
    return steps + [f"{at()}, train: T{n}, enter: {dice.choice(['west', 'east'])}, length: 30" for n in range(2)]


def record(steps, architecture, seed=0, duration=SECONDS):
    """The result, and for each cycle the outputs and the inputs that the field really had."""
    scenario = load(steps, station=SHORT, architecture=architecture, duration=duration, seed=seed)
    world, outputs, readings = World(scenario, shortcuts=True), [], []
    while world.cycle <= scenario.last_cycle:
        world.step()
        outputs.append(int.from_bytes(world.field.stage.outputs))
        readings.append(world.field.reading)
    return world.field.result("virtual", 0), outputs, readings, scenario.program


@pytest.mark.parametrize("seed", range(60))
def test_any_one_fault_in_2oo3_costs_at_most_one_channel_and_changes_no_output(seed):
    dice = random.Random(seed)
    steps = traffic(dice)
    result, outputs, *_ = record([*steps, one_fault(dice, "ABC", SECONDS)], "2oo3", seed)
    assert outputs == record(steps, "1oo1")[1]
    assert len({event.subject for event in result.events if event.state == "cut-out"}) <= 1
    assert result.hazards == []


@pytest.mark.parametrize("seed", range(40))
def test_any_one_fault_in_2x2oo2_costs_at_most_one_system_and_no_signal_flickers(seed):
    dice = random.Random(seed)
    steps = traffic(dice)
    result, outputs, *_ = record([*steps, one_fault(dice, "ABCD", SECONDS)], "2x2oo2", seed)
    assert outputs == record(steps, "2x2oo2")[1]
    assert "safe-stop" not in states(result, "system")
    assert result.hazards == []


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("architecture", ["2oo2", "coded", "diverse"])
def test_no_single_fault_is_dangerous_under_the_other_protected_architectures(architecture, seed):
    dice = random.Random(seed)
    assert (
        record([*traffic(dice), one_fault(dice, CHANNELS[architecture], SECONDS)], architecture, seed)[0].hazards == []
    )


@pytest.mark.parametrize("seed", range(40))
def test_crashes_link_faults_and_repairs_give_no_hazard_and_service_returns_after_a_reset(seed):
    dice = random.Random(seed)
    architecture = dice.choice(["2oo2", "2x2oo2", "2x2oo2", "2oo3", "2oo3", "coded", "diverse"])
    channels, steps = CHANNELS[architecture], traffic(dice)

    def at():
        return f"at: {dice.randrange(SECONDS * 10) / 10}"

    for _ in range(3):
        source, target = dice.sample([*channels, "field"], 2)
        link = f"{dice.choice(['drop', 'corrupt', 'delay', 'reorder'])}, from: {source}, to: {target}"
        steps += [f"{at()}, fault: crash, channel: {dice.choice(channels)}"] * dice.randrange(2)
        steps += [f"{at()}, fault: {link}, rate: {dice.choice([1, 0.5])}, for: {dice.choice([0.2, 0.3, 5])}"]
        steps += [f"{at()}, repair: {dice.choice([*channels, 'network'])}", f"{at()}, reset: system"][
            : dice.randint(1, 2)
        ]
    steps += [f"at: {SECONDS}, repair: all", f"at: {SECONDS + 1}, reset: system"]
    steps += [f"at: {SECONDS + 3}, until: {SECONDS + 10}, expect: {{system: normal}}"]
    result, *_ = record(steps, architecture, seed, duration=SECONDS + 10)
    assert (result.hazards, result.failures) == ([], [])


@pytest.mark.parametrize("seed", range(60))
def test_no_output_is_on_unless_healthy_logic_lately_asked_for_it(seed):
    """One memory fault at most, since two alike defeat any comparison, with any number of others."""
    dice = random.Random(seed)
    architecture, channels = dice.choice([("2oo2", "AB"), ("2oo3", "ABC")])
    faults = [one_fault(dice, channels, SECONDS) for _ in range(4)]
    faults = [each for each in faults if "input-" not in each and "two-faced" not in each]
    faults = faults[:1] + [each for each in faults[1:] if "relay" not in each and "wrong-data" not in each]
    repairs = [f"at: {dice.randrange(SECONDS)}, repair: {dice.choice(channels)}"]
    result, outputs, readings, program = record(traffic(dice) + faults + repairs, architecture, seed)
    image = program.warm
    asked = [int.from_bytes(image[program.map.outputs])] * 2
    for reading, given in zip(readings, outputs, strict=True):
        image = program.step(image, reading)
        asked = [*asked[-2:], int.from_bytes(image[program.map.outputs])]
        assert given & ~(asked[0] | asked[1] | asked[2]) == 0
    assert result.hazards == []


@pytest.mark.parametrize("seed", range(20))
def test_a_flipped_bit_is_acted_on_in_its_own_cycle_whatever_the_traffic(seed):
    dice = random.Random(seed)
    at, architecture = dice.randrange(SECONDS * 10) / 10, dice.choice(["2oo2", "2oo3"])
    flip = f"at: {at}, fault: bit-flip, channel: B, relay: {dice.choice(RELAYS)}"
    result, *_ = record([*traffic(dice), flip], architecture)
    assert [(each.t, each.state) for each in result.events if each.subject == "channel B"][-1] == (at, "cut-out")


@pytest.mark.parametrize("seed", range(20))
def test_a_silent_channel_is_cut_out_in_the_third_cycle_whatever_the_traffic(seed):
    dice = random.Random(seed)
    cycle, fault = dice.randrange(390), dice.choice(["crash, channel", "hang, channel", "drop, from", "corrupt, from"])
    result, *_ = record([*traffic(dice), f"at: {cycle / 10}, fault: {fault}: B"], dice.choice(["2oo2", "2oo3"]))
    assert [each.t for each in result.events if each.subject == "channel B" and each.state == "cut-out"] == [
        (cycle + 2) / 10
    ]


PASSAGE = ["at: 0.1, set: 1RB", "at: 0.4, set: 5R", "at: 5, train: T1, enter: west, length: 20, speed: 100"]
PASSAGE_S = 40
HOPS = [
    pytest.param(name, hop, id=f"{name}-{hop[0]}-{NAMES[hop[1]]}-{NAMES[hop[2]]}")
    for name, size in (("2oo2", 2), ("2oo3", 3))
    for hop in links_under(Fault(0, "drop"), size)
]


@pytest.mark.long
@pytest.mark.parametrize(("architecture", "hop"), HOPS)
def test_one_frame_lost_one_way_at_every_cycle_of_a_passage_costs_no_channel_and_no_output(architecture, hop):
    """A loss is over within a cycle or two, so each run loses the frame in every fifth cycle, and five cover all."""
    kind, source, target = hop
    link = f"frame: {('scan', 'inputs', 'snapshot', 'verdict')[kind]}, from: {NAMES[source]}, to: {NAMES[target]}"
    clean, *_ = record(PASSAGE, architecture, duration=PASSAGE_S)
    assert states(clean, "train T1")[-1] == "gone"
    for first in range(5):
        losses = [f"at: {cycle / 10}, fault: drop, {link}, for: 0.1" for cycle in range(first, PASSAGE_S * 10, 5)]
        result, *_ = record(PASSAGE + losses, architecture, duration=PASSAGE_S)
        if architecture == "2oo3":
            assert result.events == clean.events
        # A pair may be a cycle late, and so miss a state that lasts just one, but shows the same aspects.
        for subject in {
            each.subject for each in clean.events if not each.subject.startswith(("route", "lock", "train"))
        }:
            shown, wanted = ([each.state for each in run.events if each.subject == subject] for run in (result, clean))
            assert shown == wanted


def test_a_world_copied_in_mid_run_goes_on_like_the_original():
    scenario = load([*PASSAGE, "at: 9, fault: drop, rate: 0.1"], station=SHORT, architecture="2oo3", duration=30)
    world = World(scenario)
    for _ in range(100):
        world.step()
    twin = copy.deepcopy(world)
    for each in (world, twin):
        while each.cycle <= scenario.last_cycle:
            each.step()
    assert twin.field.result("virtual", 0) == world.field.result("virtual", 0)


@pytest.mark.parametrize("seed", range(150))
def test_every_stop_is_charged_to_a_fault_and_no_fault_to_a_stop_that_never_came(seed):
    dice = random.Random(seed)
    architecture, channels = dice.choice([*CHANNELS.items(), ("2oo3", "ABC"), ("2x2oo2", "ABCD")])
    result, *_ = record([one_fault(dice, channels, SECONDS) for _ in range(4)], architecture, seed)
    stops = {round(each.t * 1000) for each in result.events if each.state == "safe-stop"}
    assert {round(each.at * 1000) + each.safe_ms for each in result.failovers if each.safe_ms is not None} == stops


@pytest.mark.long
@pytest.mark.parametrize("channel", "ABCD")
def test_a_two_faced_channel_at_every_cycle_of_a_passage_changes_nothing_in_the_field(channel):
    for architecture in ["2x2oo2", *["2oo3"] * (channel != "D")]:
        clean = record(PASSAGE, architecture, duration=PASSAGE_S)[1]
        for first in range(5):
            lies = [
                f"at: {cycle / 10}, fault: two-faced, channel: {channel}, for: 0.1" for cycle in range(first, 400, 5)
            ]
            assert record(PASSAGE + lies, architecture, duration=PASSAGE_S)[1] == clean


@pytest.mark.long
@pytest.mark.parametrize("first", range(5))
def test_in_2x2oo2_one_frame_lost_on_any_link_at_any_cycle_costs_nothing(first):
    """A frame is lost in every fifth cycle, on each link in turn."""
    clean, hops = record(PASSAGE, "2x2oo2", duration=PASSAGE_S)[0], list(links_under(Fault(0, "drop"), 4))
    for turn in range(0, len(hops), 4):
        losses = [
            f"at: {cycle / 10}, fault: drop, frame: {KINDS[kind]}, from: {NAMES[source]}, to: {NAMES[target]}, for: 0.1"
            for cycle in range(first, PASSAGE_S * 10, 5)
            for kind, source, target in [hops[(turn + cycle // 5) % len(hops)]]
        ]
        assert record(PASSAGE + losses, "2x2oo2", duration=PASSAGE_S)[0].events == clean.events
