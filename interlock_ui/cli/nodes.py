"""`interlock channel` and `interlock field`: one node of a live run each."""

from contextlib import nullcontext
from typing import TYPE_CHECKING, Annotated

import typer

from interlock.errors import InputError, unknown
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
    parse_speed,
)
from interlock_ui.cli.run import report

if TYPE_CHECKING:
    from interlock_ui.report.terminal import RunPrinter
    from scenarios.result import Result

Brokers = Annotated[
    list[str], typer.Option("--broker", metavar="mqtt://HOST:PORT", help="The run's broker. Twice for two networks.")
]
Run = Annotated[str, typer.Option(metavar="NAME", help="The run's name: the same on all its nodes, and on no other.")]
Attached = Annotated[bool, typer.Option("--attached", hidden=True)]


def channel(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A, B, C or D.")],
    station: Annotated[str, typer.Option("--station", metavar="STATION", help="The same station as the field's.")],
    broker: Brokers,
    run: Run,
    arch: Annotated[str, typer.Option(metavar="A", help="The same architecture as the field's.")] = "2oo3",
    compare: Compare = None,
    cycle_ms: CycleMs = 100,
    attached: Attached = False,
) -> None:
    """Run one channel until the field ends the run. 'run' and 'up' start their own with this command."""
    import asyncio

    from channels.mqtt.address import parse_addresses
    from channels.mqtt.credentials import shared_key
    from channels.mqtt.lifeline import hold_lifeline
    from channels.vital.architecture import find_architecture
    from interlock.logic.program import Program
    from interlock_ui.cli.logs import start_logs
    from scenarios import load_station
    from scenarios.live.envelope import Post
    from scenarios.live.nodes.channel_node import ChannelNode

    if attached:
        hold_lifeline()
    start_logs(name)
    architecture = find_architecture(arch, "--arch", compare or "state")
    if name not in architecture.channels:
        raise InputError(architecture.name, unknown("channel", name, architecture.channels))
    post, addresses = Post(run, shared_key()), parse_addresses(broker)
    program = Program(load_station(station), cycle_ms)
    node = ChannelNode(architecture.channels.index(name), architecture, program, post, addresses)
    if not attached:
        print(f"Channel {name} of run {run}, over {' and '.join(map(str, addresses))}. Ctrl-C ends it.", flush=True)
    asyncio.run(node.serve(patient=attached))


def field(
    broker: Brokers,
    run: Run,
    scenario: Annotated[
        str | None, typer.Argument(metavar="[SCENARIO]", help="A scenario file or bundled name.")
    ] = None,
    station: Annotated[
        str | None, typer.Option("--station", metavar="STATION", help="Keep this station up, with no scenario.")
    ] = None,
    arch: Arch = None,
    compare: Compare = None,
    cycle_ms: CycleMs = 100,
    cold: Cold = False,
    seed: Seed = None,
    speed: Annotated[str | None, typer.Option(metavar="N|max", help="As for 'run', or with --station 'up'.")] = None,
    json: Json = False,
    junit: JUnit = None,
    journal: JournalFile = None,
    journal_size: JournalSize = 64,
    force: Force = False,
    attached: Attached = False,
    recorded: Annotated[bool, typer.Option("--recorded", hidden=True)] = False,
) -> None:
    """Run the railway and the output stage, once the channels are up. 'run' and 'up' start theirs with this command."""
    import asyncio

    from channels.mqtt.address import parse_addresses
    from channels.mqtt.credentials import shared_key
    from interlock_ui.cli.logs import start_logs
    from scenarios.files.scenario_file import at_a_station, load_scenario, standing_scenario
    from scenarios.journal.recording import Recording
    from scenarios.live.envelope import Post
    from scenarios.live.launch.tether import tell, tell_entry, tell_lines
    from scenarios.live.nodes.field_node import FieldNode

    def drive(printer: "RunPrinter") -> "Result":
        wanted = journal and Recording(loaded, "live", journal, overwrite=force, part_mb=journal_size)
        with wanted or nullcontext() as recording:
            node = FieldNode(loaded, post, addresses, pace, printer.entry, recording.hear if recording else None)
            printer.started(f"Live, over {' and '.join(map(str, addresses))}. The run begins when its channels are up.")
            result = asyncio.run(node.serve(attached=False))
            if recording:
                recording.finish(result)
        return result

    start_logs("field")
    post, addresses = Post(run, shared_key()), parse_addresses(broker)
    pace = parse_speed(speed or ("1" if station else "max"))
    if station and scenario:
        raise InputError("--station", "a scenario names its own station. Give one or the other.")
    if station:
        loaded = standing_scenario(
            station, arch or "2oo3", compare, cycle_ms=cycle_ms, cold=cold, seed=seed, networks=len(addresses)
        )
    elif cold or cycle_ms != 100:
        raise InputError("--cold and --cycle-ms", "are for --station. A scenario gives its own 'start' and 'cycle_ms'.")
    else:
        loaded = at_a_station(load_scenario(scenario or "failover", architecture=arch, seed=seed, compare=compare))
    if not attached:
        report(loaded, drive, json=json, junit=junit, journal=journal)
        return
    try:
        node = FieldNode(loaded, post, addresses, pace, tell_entry, tell_lines if recorded else None)
        tell(result=asyncio.run(node.serve(attached=True)).to_json())
    except InputError as error:
        tell(error=[str(error.place), error.message])
