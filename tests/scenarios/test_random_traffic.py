"""A careless dispatcher on every bundled layout. Only the referee judges, so a wrong table shows too."""

import random

import pytest

from channels.vital.architecture import ARCHITECTURES
from io_sim.driver import braking_distance
from io_sim.train import Working
from scenarios import load_station
from scenarios.files.bundled import bundled
from scenarios.files.commands import BAR_VERBS, LIFTING, Command
from scenarios.virtual import World
from tests.helpers import load, long

LAYOUTS = [name for name in bundled("station") if load_station(name).layout]
SHIFT_S = 500
RUSH_S = 300


def shift(scenario, dice, used):
    """One run. The dispatcher favours routes that no train has used yet, and between times presses any button."""
    station, world = scenario.program.station, World(scenario)
    field, routes = world.field, list(station.routes.values())

    starters = [name for name, signal in station.signals.items() if signal.kind == "starting"]

    def untried(route):
        return 20 * (route.name not in used) + 20 * any(each.name not in used for each in onward(route.exit))

    def promising(route):
        """By the panel, it would be accepted and would clear."""
        states = field.timeline.states
        free = all(states[f"route {other}"] == "free" for other in station.conflicts[route.name])
        return (0.3 + untried(route)) * (free and field.railway.occupied.isdisjoint(station.checked_tracks(route)))

    def onward(signal):
        on_post = station.layout.on_post_with(signal) if signal in station.signals else ()
        return [route for each in on_post for route in station.routes_from[each]]

    def one_of(things, weight):
        return dice.choices(things, [0.02 + weight(each) for each in things])[0]

    def first_routes(entry):
        return onward(station.layout.path(entry, station.layout.inward(entry), {}.get, shunting=True).end)

    # Two entries at most, so that trains follow each other and the other lines are free to leave by.
    entries = [one_of(station.layout.entries, lambda each: sum(map(untried, first_routes(each)))) for _ in range(2)]
    while world.cycle <= scenario.last_cycle and not field.timeline.hazards:
        trains = field.railway.trains
        if len(trains) + len(field.railway.waiting) < 2 + len(routes) // 30 and dice.random() < 0.05:
            entry = dice.choice(entries)
            field.give(Working(f"T{world.cycle}", entry, dice.choice([40, 60, 90]), dice.choice([40, 120, 120, 300])))
        # With nothing new to try, it leaves the first train standing in its berth for long.
        waits = len(used) == len(routes) and world.cycle < SHIFT_S * 0.7
        for train in trains[1:] if waits and trains and trains[0].ahead.end in starters else trains:
            if (
                train.ahead.ends_at == "signal"
                and field.railway.posts[train.ahead.end] == "stop"
                and dice.random() < 0.2
            ):
                route = one_of(onward(train.ahead.end), promising)
                # It would rather wait a little for a route that is new.
                if untried(route) or not any(map(untried, onward(train.ahead.end))) or dice.random() < 0.1:
                    field.give(Command("set", route.name))
        if dice.random() < 0.2:
            field.give(careless(station, dice, field))
        world.step()
        image = field.stage.verdicts[0].image
        used.update(route.name for route in routes if scenario.program.map.read(image, f"{route.name}.EPR"))
    return field.timeline.hazards


def careless(station, dice, field):
    route, points, track = (dice.choice(list(each)) for each in (station.routes, station.points, station.tracks))
    railway = field.railway
    cleared = [signal for signal, aspect in railway.aspects.items() if aspect != "stop"]
    ways = [*map(railway.path_from, cleared), *(train.ahead for train in railway.trains)]
    # Above all, it tries whatever the panel shows as free in front of a train.
    ahead = [each.points for way in ways for each in way.turnouts]
    points = dice.choice(
        [each for each in ahead if field.timeline.states[f"lock {each}"] == "free"] or [points, *ahead]
    )
    standing = [name for name in station.routes if field.timeline.states.get(f"route {name}", "free") != "free"]
    commands = {
        Command("points", points, dice.choice(["normal", "reverse"])): 40,
        Command("cancel", dice.choice(standing or [route])): 4,
        Command(dice.choice(["set", "set", "maintenance"]), route): 1,
        Command("block", track, "line"): 0.2,
        Command("unblock", track, "line"): 20,
    }
    return dice.choices(list(commands), list(commands.values()))[0]


def work(station, seed):
    """Shift after shift, until every route has had a train or there is a hazard. Returns the hazards and the rest."""
    scenario, dice, used = load("", station=station, duration=SHIFT_S, cycle_ms=1000), random.Random(seed), set()
    routes = set(scenario.program.station.routes)
    for number in range(60):
        if hazards := shift(scenario, dice, used):
            return hazards, routes - used
        if used == routes and number >= 10:
            break
    return [], routes - used


@pytest.mark.parametrize("station", [long(each) if each == "central" else each for each in LAYOUTS])
def test_random_commands_and_trains_give_no_hazard_and_use_every_route(station):
    assert work(station, seed=1) == ([], set())


@pytest.mark.parametrize(
    ("station", "right", "wrong"),
    [
        ("loop", "locks: 21 2L 6LA", "locks: 2L 6LA"),
        ("loop", "locks: (22) 5R 1RB", "locks: 22 5R"),
        ("loop", "locks: 22 6LA, signal_control: 22T E1T E2T", "locks: 22 6LA, signal_control: 22T E2T"),
        ("relay-loop", "signal_control: gates CT ET", "signal_control: gates CT"),
        long("central", "103 101 102 (111) 112 113 4L1", "103 101 102 (111) 112 4L1"),
    ],
    ids=["points left out", "points the wrong way", "a track left out", "a berth left out", "one of 90 rows"],
)
def test_with_an_error_planted_in_the_table_the_same_traffic_finds_a_hazard(station, right, wrong):
    text = bundled("station")[station].read_text()
    assert text.count(right) >= 1
    assert work(text.replace(right, wrong, 1), seed=1)[0]


def rush(station, architecture, seed):
    """One run in which trains queue at every entry, and signals are cleared far ahead and put back in their faces."""
    dice = random.Random(seed)
    scenario = load("", station=station, architecture=architecture, duration=RUSH_S, cycle_ms=1000)
    station, world = scenario.program.station, World(scenario)
    field, railway = world.field, world.field.railway
    while world.cycle <= scenario.last_cycle and not field.timeline.hazards:
        if len(railway.waiting) < len(station.layout.entries) and dice.random() < 0.04:
            speed, metres = dice.randint(20, dice.choice([130, 130, 350])), dice.randint(10, dice.choice([200, 700]))
            field.give(Working(f"T{world.cycle}", dice.choice(station.layout.entries), speed, metres))
        for train in railway.trains:
            for command in for_train(station, dice, field, train):
                field.give(command)
        if dice.random() < 0.15:
            field.give(dice.choice([careless(station, dice, field), any_command(station, dice, field)]))
        world.step()
    return field


def for_train(station, dice, field, train):
    """It sets the first route that the train lacks, and now and then cancels one that it can hardly stop for."""
    railway, path, metres = field.railway, train.ahead, train.ahead.metres
    while path.ends_at == "signal":
        routes = [each.name for signal in station.layout.on_post_with(path.end) for each in station.routes_from[signal]]
        if railway.posts[path.end] == "stop":
            if routes and dice.random() < 0.3:
                yield Command("set", dice.choice(routes))
            return
        if train.distance_to(metres) < 1.2 * braking_distance(train.speed) and dice.random() < 0.05:
            yield from (Command("cancel", each) for each in routes if field.state_of(f"route {each}") != "free")
        path = railway.path_from(path.end)
        metres += path.metres


def any_command(station, dice, field):
    route = dice.choice(list(station.routes.values()))
    kind, name = dice.choice(sorted(field.wiring.barred) or list(station.bars))
    lifts = (kind, name) in field.wiring.barred
    commands = [Command(verb, route.name) for verb in ("set", "cancel", *(("fleet", "unfleet") * route.is_main))]
    commands += [
        Command(verb, name, kind)
        for verb, (kinds, _) in BAR_VERBS.items()
        if kind in kinds and (verb in LIFTING) == lifts
    ]
    commands += [Command("lever", lever.name, dice.choice(list(lever.sides))) for lever in station.levers.values()][:1]
    return dice.choice(commands)


def assert_uneventful(fields):
    """With no fault there is no hazard, no stop and no train that the interlocking loses."""
    for field in fields:
        assert field.timeline.hazards == []
        assert field.stage.state == "normal"
        assert [each.message for each in field.timeline.notices if "vanished" in each.message] == []
    reasons = [event.reason for field in fields for event in field.timeline.events]
    assert any(each.startswith("it could not stop") for each in reasons), "no signal went back in a driver's face"


@pytest.mark.parametrize("architecture", ARCHITECTURES)
def test_with_no_fault_and_obedient_drivers_no_command_gives_a_hazard(architecture):
    # With seeds 16 and 29 a train waits at an entry while a route towards it is cancelled in another's face.
    assert_uneventful(
        [rush("loop", architecture, 16), rush("loop", architecture, 29), rush("relay-loop", architecture, 1)]
    )


@pytest.mark.long
@pytest.mark.parametrize("station", LAYOUTS)
@pytest.mark.parametrize(("number", "architecture"), list(enumerate(ARCHITECTURES)))
def test_nor_does_any_in_many_more_runs(station, number, architecture):
    runs = 5 if station == "central" else 25
    assert_uneventful([rush(station, architecture, 100 * number + seed) for seed in range(runs)])
