"""A careless dispatcher on every bundled layout. Only the referee judges, so a wrong table shows too."""

import random

import pytest

from io_sim.train import Working
from scenarios import load_station
from scenarios.files.bundled import bundled
from scenarios.files.commands import Command
from scenarios.virtual import World
from tests.helpers import load, long

LAYOUTS = [name for name in bundled("station") if load_station(name).layout]
SHIFT_S = 500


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
