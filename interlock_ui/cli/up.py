"""`interlock up` and `interlock send`."""

import shlex
import signal
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from interlock.errors import InputError
from interlock_ui.cli.options import (
    Brokers,
    Cold,
    Compare,
    CycleMs,
    Force,
    JournalFile,
    JournalSize,
    Json,
    Port,
    Seed,
    Speed,
    TimetableName,
    parse_speed,
    print_json,
)

if TYPE_CHECKING:
    from scenarios.files.scenario import Scenario
    from scenarios.line.scenario import LineScenario
    from scenarios.live.launch.station_up import Up

RunName = Annotated[str | None, typer.Option("--run", metavar="NAME", help="The run's name.")]


def up(
    station: Annotated[
        str, typer.Argument(metavar="[STATION|LINE]", help="A station, a table, a line or a bundled name.")
    ] = "loop",
    arch: Annotated[
        str | None, typer.Option(metavar="A", help="The architecture. By default a line's own, or 2oo3.")
    ] = None,
    compare: Compare = None,
    speed: Speed = "1",
    cycle_ms: CycleMs = 100,
    cold: Cold = False,
    timetable: TimetableName = None,
    seed: Seed = None,
    broker: Brokers = None,
    networks: Annotated[int, typer.Option(min=1, max=2, metavar="1|2", help="How many brokers to embed.")] = 1,
    listen: Annotated[
        str | None, typer.Option(metavar="HOST:PORT", help="Where the embedded broker listens, if not on loopback.")
    ] = None,
    by_hand: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A channel, or a line's setter, that you start yourself. Repeatable."),
    ] = None,
    run: RunName = None,
    journal: JournalFile = None,
    journal_size: JournalSize = 64,
    force: Force = False,
    no_panel: Annotated[bool, typer.Option("--no-panel", help="Serve no browser panel.")] = False,
    port: Port = 0,
    json: Json = False,
) -> None:
    """Keep a station or a line running in real time, until Ctrl-C. Work it in a browser, or with 'send'."""
    from interlock_ui.cli.logs import start_logs
    from interlock_ui.panel.opening import opened
    from interlock_ui.report.printers import printer_for
    from scenarios.files.scenario_file import standing_station_or_line
    from scenarios.journal.recording import Recording
    from scenarios.live.launch.station_up import check_name, stay_up

    if port and no_panel:
        raise InputError("--port", "is the panel's. Leave it out, or leave --no-panel out.")
    start_logs("up")
    networks = max(len(broker or ()), networks)
    scenario = standing_station_or_line(
        station, arch, compare, cycle_ms=cycle_ms, cold=cold, seed=seed, networks=networks, timetable=timetable
    )
    printer, pace = printer_for(scenario, quiet=json), parse_speed(speed)
    if pace is None:
        raise InputError("--speed", "a station that stays up needs a pace that a person can follow. Give a number.")

    def started(it: "Up") -> None:
        if panel:
            panel.source.send = it.send
        if json:
            said = {"run": it.run, "brokers": it.brokers, "key_file": it.key_file and str(it.key_file), "pids": it.pids}
            print_json(said | {"panel": panel and panel.address})
        lines = [printer.live_words(" and ".join(it.brokers), it.pids)]
        lines += (_waits_for(name, scenario, station, timetable, it) for name in by_hand or ())
        if by_hand and listen and not any(each.endswith(f"//{listen}") for each in it.brokers):
            lines.append("On another host, put this one's name in place of the loopback address.")
        lines.append(
            f"Run {it.run}. In another terminal:  interlock send {shlex.quote(_example(scenario))}   Ctrl-C ends it."
        )
        if panel:
            lines.append(f"Panel: {panel.address}")
        printer.started("\n".join(lines))

    # A closed terminal must not leave the key behind. Under nohup the signal stays ignored.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
        signal.signal(signal.SIGHUP, lambda number, frame: sys.exit(128 + number))
    # Before the journal is opened, for --force may name that of the station that is up.
    check_name(run, broker)
    recording = None
    if journal or not no_panel:
        recording = Recording(scenario, "live", journal, overwrite=force, part_mb=journal_size, watched=not no_panel)
    with opened(recording, pace, port) as panel:
        stay_up(
            scenario,
            speed=pace,
            broker=broker,
            run=run,
            listen=listen,
            by_hand=by_hand or (),
            listener=printer.entry,
            recording=recording,
            on_start=started,
        )


def _waits_for(name: str, scenario: "Scenario | LineScenario", given: str, timetable: str | None, it: "Up") -> str:
    """With the files as the user named them, for the command may be meant for another host."""
    from interlock.line.names import split
    from scenarios.line.scenario import LineScenario
    from scenarios.live.launch.roster import with_options
    from scenarios.live.launch.tether import SETTER

    if name == SETTER:
        who, command = "the route setter", ["setter", given, *(["--timetable", timetable] if timetable else [])]
    else:
        its = scenario.stations[split(name)[0]] if isinstance(scenario, LineScenario) else scenario
        who, command = f"channel {name}", ["channel", name, "--line" if its.on_line else "--station", given]
        command += ["--arch", its.architecture.name, *[f"--cycle-ms={its.cycle_ms}"] * (its.cycle_ms != 100)]
        command += [f"--compare={its.architecture.compare}"] * (its.architecture.compare != "state")
    command = with_options(command, ["--run", it.run, *(f"--broker={each}" for each in it.brokers)])
    key = f"INTERLOCK_KEY_FILE={shlex.quote(str(it.key_file))} " if it.key_file else ""
    return f"It waits for {who}:  {key}interlock {shlex.join(command)}"


def _example(scenario: "Scenario | LineScenario") -> str:
    from interlock.line.names import qualified
    from scenarios.line.scenario import LineScenario

    if not isinstance(scenario, LineScenario):
        return f"set: {next(iter(scenario.program.station.routes), 'ROUTE')}"
    name, stop = next(iter(scenario.line.stops.items()))
    return f"set: {qualified(name, next(iter(stop.station.routes), 'ROUTE'))}"


def send(
    step: Annotated[
        list[str], typer.Argument(metavar="STEP", help="As in a scenario, with no 'at': 'fault: crash, channel: B'.")
    ],
    run: RunName = None,
    broker: Brokers = None,
    json: Json = False,
) -> None:
    """Give a running station or line one command or fault. A refusal or a failed expectation gives status 1."""
    from interlock_ui.cli.logs import start_logs
    from scenarios.live.sender import as_yaml, send_step

    start_logs("send")
    answer = send_step(as_yaml(" ".join(step)), run=run, broker=broker)
    if json:
        print_json(asdict(answer))
    else:
        yes = "it holds" if answer.step.startswith("expect ") else "done"
        print(f"{answer.t:.10g} s: {answer.step}: {yes if answer.accepted else f'no, {answer.reason}'}")
    raise typer.Exit(0 if answer.accepted else 1)
