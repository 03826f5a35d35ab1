"""The nodes of a live run, each with the command that starts it."""

from collections.abc import Sequence

from interlock.errors import InputError
from interlock.line.names import qualified
from scenarios.files.scenario import Scenario
from scenarios.line.scenario import LineScenario
from scenarios.live.launch.tether import SETTER

FIELD = "field"
MAX_PROCESSES = 64


def check_size(scenario: Scenario | LineScenario) -> None:
    if isinstance(scenario, LineScenario):
        channels = sum(each.architecture.size for each in scenario.stations.values())
        if (count := channels + scenario.networks + 2) > MAX_PROCESSES:
            raise InputError(
                str(scenario.path or scenario.line.path),
                f"live, this needs {count} processes, {channels} of them channels, and the limit is {MAX_PROCESSES}. "
                "Run it with --virtual, or with fewer stations or channels.",
            )


def with_options(command: Sequence[str], options: Sequence[str]) -> list[str]:
    """A station's name may begin with a dash, and its channel must not be taken for an option."""
    if command[0] == "channel" and command[1].startswith("-"):
        return ["channel", *command[2:], *options, "--", command[1]]
    return [*command, *options]


def node_commands(scenario: Scenario | LineScenario, speed: float | None, *, recorded: bool) -> dict[str, list[str]]:
    """The arguments of `interlock` by each node's name, without the broker and the run."""
    check_size(scenario)
    if isinstance(scenario, Scenario):
        stations, where = {"": scenario}, f"--station={scenario.station_path.absolute()}"
    else:
        stations, where = dict(scenario.stations), f"--line={scenario.line.path.absolute()}"
    first = next(iter(stations.values()))
    cycle, compare = f"--cycle-ms={scenario.cycle_ms}", f"--compare={first.architecture.compare}"
    commands = {}
    for place, its in stations.items():
        for name in (qualified(place, each) if place else each for each in its.architecture.channels):
            commands[name] = ["channel", name, where, cycle, compare, f"--arch={its.architecture.name}"]
    what = [str(scenario.path.absolute())] if scenario.path else [where, cycle, *["--cold"] * (not first.warm)]
    if isinstance(scenario, LineScenario):
        trains = (
            [f"--timetable={scenario.timetable.path.absolute()}"] if scenario.timetable and not scenario.path else []
        )
        commands[SETTER] = ["setter", str((scenario.path or scenario.line.path).absolute()), *trains]
        what += trains
    # Architectures that differ are the files' own.
    if len({each.architecture.name for each in stations.values()}) == 1:
        what.append(f"--arch={first.architecture.name}")
    if scenario.cut_short:
        what.append(f"--until={scenario.last_cycle * scenario.cycle_ms / 1000}")
    what += [compare, f"--seed={scenario.seed}", f"--speed={speed or 'max'}", *["--recorded"] * recorded]
    return commands | {FIELD: ["field", *what]}
