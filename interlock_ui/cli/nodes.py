"""`interlock channel`, `interlock field` and `interlock setter`: one node of a live run each."""

import gc
from contextlib import nullcontext
from typing import TYPE_CHECKING, Annotated

import typer

from interlock.errors import InputError
from interlock_ui.cli.options import (
    Arch,
    Cold,
    Compare,
    CycleMs,
    Force,
    JournalFile,
    JournalSize,
    Json,
    JUnit,
    Seed,
    TimetableName,
    Until,
    parse_speed,
)
from interlock_ui.cli.run import report

if TYPE_CHECKING:
    from channels.mqtt.address import Address
    from interlock_ui.report.timeline import RunPrinter
    from scenarios.live.envelope import Post
    from scenarios.live.nodes.session import Follower
    from scenarios.result import Result

Brokers = Annotated[
    list[str], typer.Option("--broker", metavar="mqtt://HOST:PORT", help="The run's broker. Twice for two networks.")
]
Run = Annotated[str, typer.Option(metavar="NAME", help="The run's name: the same on all its nodes, and on no other.")]
Attached = Annotated[bool, typer.Option("--attached", hidden=True)]
Contested = Annotated[bool, typer.Option("--contested", hidden=True)]


def channel(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A, B, C or D. On a line, with its station: Birch/B.")],
    station: Annotated[
        str, typer.Option("--station", "--line", metavar="STATION|LINE", help="The same as the field's.")
    ],
    broker: Brokers,
    run: Run,
    arch: Annotated[
        str | None, typer.Option(metavar="A", help="The same as the field's. By default the line's, or 2oo3.")
    ] = None,
    compare: Compare = None,
    cycle_ms: CycleMs = 100,
    attached: Attached = False,
    contested: Contested = False,
) -> None:
    """Run one channel until the field ends the run. 'run' and 'up' start their own with this command."""
    from scenarios.live.nodes.finding import find_channel

    post, addresses = _begin(name, run, broker, attached=attached)
    node = find_channel(name, station, arch, compare, cycle_ms, post, addresses)
    _follow(node, f"Channel {name} of run {run}", addresses, attached=attached, contested=contested)


def setter(
    scenario: Annotated[
        str, typer.Argument(metavar="SCENARIO|LINE", help="The field's scenario, or the line that it keeps up.")
    ],
    broker: Brokers,
    run: Run,
    timetable: TimetableName = None,
    attached: Attached = False,
    contested: Contested = False,
) -> None:
    """Run a line's route setter until the field ends the run. 'run' and 'up' start theirs with this command."""
    from scenarios.live.line.setter_node import SetterNode, line_and_trains

    post, addresses = _begin("setter", run, broker, attached=attached)
    node = SetterNode(line_and_trains(scenario, timetable), post, addresses)
    _follow(node, f"The route setter of run {run}", addresses, attached=attached, contested=contested)


def _begin(node: str, run: str, brokers: list[str], *, attached: bool) -> tuple["Post", list["Address"]]:
    from channels.mqtt.address import parse_addresses
    from channels.mqtt.credentials import shared_key
    from channels.mqtt.lifeline import hold_lifeline
    from interlock_ui.cli.logs import start_logs
    from scenarios.live.envelope import Post

    if attached:
        hold_lifeline()
    start_logs(node)
    return Post(run, shared_key()), parse_addresses(brokers)


def _settle() -> None:
    """Keeps the collector from searching a large station's equations, which takes longer than a cycle."""
    gc.freeze()


def _follow(node: "Follower", who: str, addresses: list["Address"], *, attached: bool, contested: bool) -> None:
    from channels.mqtt.loop import run_to_end
    from scenarios.live.claim import IfTaken

    if not attached:
        print(f"{who}, over {' and '.join(map(str, addresses))}. Ctrl-C ends it.", flush=True)
    _settle()
    if_taken = IfTaken.REFUSE if not attached else IfTaken.WAIT if contested else IfTaken.CANNOT_BE
    run_to_end(node.serve(patient=attached, if_taken=if_taken))


def field(
    broker: Brokers,
    run: Run,
    scenario: Annotated[
        str | None, typer.Argument(metavar="[SCENARIO]", help="A scenario file or bundled name.")
    ] = None,
    station: Annotated[
        str | None, typer.Option("--station", "--line", metavar="STATION|LINE", help="Keep this up, with no scenario.")
    ] = None,
    arch: Arch = None,
    compare: Compare = None,
    cycle_ms: CycleMs = 100,
    cold: Cold = False,
    timetable: TimetableName = None,
    seed: Seed = None,
    until: Until = None,
    speed: Annotated[str | None, typer.Option(metavar="N|max", help="As for 'run', or with --station 'up'.")] = None,
    json: Json = False,
    junit: JUnit = None,
    journal: JournalFile = None,
    journal_size: JournalSize = 64,
    force: Force = False,
    attached: Attached = False,
    contested: Contested = False,
    recorded: Annotated[bool, typer.Option("--recorded", hidden=True)] = False,
) -> None:
    """Run the railway and the output stage, once the channels are up. 'run' and 'up' start theirs with this command."""
    from scenarios.files.scenario_file import load_scenario, standing_station_or_line
    from scenarios.journal.recording import Recording
    from scenarios.live.claim import IfTaken, check_no_field
    from scenarios.live.launch.tether import tell, tell_entry, tell_lines
    from scenarios.live.line.line_node import new_field_node

    def drive(printer: "RunPrinter") -> "Result":
        if journal and force:
            # It may be the journal of a field that is up.
            check_no_field(post, addresses)
        wanted = journal and Recording(loaded, "live", journal, overwrite=force, part_mb=journal_size)
        with wanted or nullcontext() as recording:
            node = new_field_node(loaded, post, addresses, pace, printer.entry, recording.hear if recording else None)
            printer.started(f"Live, over {' and '.join(map(str, addresses))}. The run begins when its channels are up.")
            _settle()
            result = node.run(attached=False)
            if recording:
                recording.finish(result)
        return result

    # The field holds its lifeline itself, because it also reads what comes by it.
    post, addresses = _begin("field", run, broker, attached=False)
    pace = parse_speed(speed or ("1" if station else "max"))
    if station and scenario:
        raise InputError("--station", "a scenario names its own station. Give one or the other.")
    if station and until:
        raise InputError("--until", "cuts a scenario short. Give one, in place of --station.")
    if station:
        loaded = standing_station_or_line(
            station,
            arch,
            compare,
            cycle_ms=cycle_ms,
            cold=cold,
            seed=seed,
            networks=len(addresses),
            timetable=timetable,
        )
    elif cold or cycle_ms != 100 or timetable is not None:
        fix = "A scenario gives its own 'start', 'cycle_ms' and 'timetable'."
        raise InputError("--cold, --cycle-ms and --timetable", f"are for --station or --line. {fix}")
    else:
        loaded = load_scenario(scenario or "failover", architecture=arch, seed=seed, compare=compare, until=until)
    if not attached:
        report(loaded, drive, json=json, junit=junit, journal=journal)
        return
    try:
        node = new_field_node(loaded, post, addresses, pace, tell_entry, tell_lines if recorded else None)
        _settle()
        tell(result=node.run(attached=True, if_taken=IfTaken.REFUSE if contested else IfTaken.CANNOT_BE).to_json())
    except InputError as error:
        tell(error=[str(error.place), error.message])
