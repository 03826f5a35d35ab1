"""`interlock channel` and `interlock field`: one node of a live run each."""

from typing import TYPE_CHECKING, Annotated

import typer

from interlock.errors import InputError, unknown
from interlock_ui.cli.options import Arch, Json, JUnit, ScenarioName, Seed, Speed, parse_speed
from interlock_ui.cli.run import report

if TYPE_CHECKING:
    from interlock_ui.report.terminal import RunPrinter
    from scenarios.result import Result

Broker = Annotated[str, typer.Option(metavar="mqtt://HOST:PORT", help="The broker that all nodes of the run use.")]
Run = Annotated[str, typer.Option(metavar="NAME", help="The run's name: the same on all its nodes, and on no other.")]
Attached = Annotated[bool, typer.Option("--attached", hidden=True)]


def channel(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A, B or C.")],
    station: Annotated[str, typer.Option("--station", metavar="STATION", help="The same station as the field's.")],
    broker: Broker,
    run: Run,
    arch: Annotated[str, typer.Option(metavar="A", help="The same architecture as the field's.")] = "2oo3",
    cycle_ms: Annotated[int, typer.Option(min=10, max=1000, metavar="N", help="The scenario's cycle time.")] = 100,
    attached: Attached = False,
) -> None:
    """Run one channel until the field ends the run. 'run' starts its own with this command."""
    import asyncio

    from channels.mqtt.address import parse_address
    from channels.mqtt.lifeline import hold_lifeline
    from channels.vital.architecture import find_architecture
    from interlock.logic.program import Program
    from interlock_ui.cli.logs import start_logs
    from scenarios import load_station
    from scenarios.live.channel_node import ChannelNode

    if attached:
        hold_lifeline()
    start_logs(name)
    architecture = find_architecture(arch, "--arch")
    if name not in architecture.channels:
        raise InputError(architecture.name, unknown("channel", name, architecture.channels))
    program = Program(load_station(station), cycle_ms)
    node = ChannelNode(architecture.channels.index(name), architecture, program, run, parse_address(broker))
    asyncio.run(node.serve(patient=attached))


def field(
    broker: Broker,
    run: Run,
    scenario: ScenarioName = "failover",
    arch: Arch = None,
    seed: Seed = None,
    speed: Speed = "max",
    json: Json = False,
    junit: JUnit = None,
    attached: Attached = False,
) -> None:
    """Run the railway and the output stage, once the channels are up. 'run' starts its own with this command."""
    import asyncio

    from channels.mqtt.address import parse_address
    from interlock_ui.cli.logs import start_logs
    from scenarios import load_scenario
    from scenarios.live.field_node import FieldNode
    from scenarios.live.tether import tell, tell_entry

    def drive(printer: "RunPrinter") -> "Result":
        node = FieldNode(loaded, run, address, pace, printer.entry)
        printer.started(f"Live, over {address}. The run begins when its channels are up.")
        return asyncio.run(node.serve(attached=False))

    start_logs("field")
    address, pace = parse_address(broker), parse_speed(speed)
    loaded = load_scenario(scenario, architecture=arch, seed=seed)
    if not attached:
        report(loaded, drive, json=json, junit=junit)
        return
    try:
        tell(result=asyncio.run(FieldNode(loaded, run, address, pace, tell_entry).serve(attached=True)).to_json())
    except InputError as error:
        tell(error=[str(error.place), error.message])
