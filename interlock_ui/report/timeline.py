"""A run in a terminal: a heading, the timeline as it goes, and the verdict. Plain when piped."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping

from rich.text import Text

from interlock.station.table import Finding
from interlock_ui.report.terminal import counted, new_console, print_findings
from scenarios.files.scenario import Scenario
from scenarios.result import Entry, Event, Failover, Failure, Hazard, Notice, Result, Stop, lost_pace

_AT_REST = ("free", "normal", "clear", "stop", "running", "waiting", "on", "off", "dark", "open", "in-use", "restored")
_STYLES = {
    **dict.fromkeys(("stop", "cut-out"), "red"),
    **dict.fromkeys(("call-on", "shunt", "restricted", "low", "slow", "medium", "held"), "yellow"),
    **dict.fromkeys(("caution", "degraded", "joining", "standby", "starting", "alarm", "refused", "process"), "yellow"),
    **dict.fromkeys(("clear", "running", "normal"), "green"),
    "safe-stop": "bold red",
    "fault": "bold magenta",
    "step": "cyan",
    "call": "",
}


class RunPrinter(ABC):
    def __init__(self, cycle_ms: int, findings: Iterable[Finding], *, quiet: bool) -> None:
        self._findings, self._quiet = findings, quiet
        self._console = new_console(quiet=quiet)
        self._decimals = 1 if cycle_ms % 100 == 0 else 2 if cycle_ms % 10 == 0 else 3
        self._columns = "time, s", 12

    @abstractmethod
    def _heading(self) -> tuple[str, str]:
        """What runs, and under what."""

    @abstractmethod
    def _ending(self, result: Result) -> str:
        """Of the verdict's line, from the hazards on."""

    def _shows(self, entry: Event | Notice) -> bool:
        return isinstance(entry, Notice) or _worth_a_line(entry)

    def _time(self, t: float) -> str:
        return f"{t:8.{self._decimals}f}"

    def started(self, how: str) -> None:
        print_findings(new_console(stderr=True), self._findings, running=True)
        heading, about = self._heading()
        self._console.print(heading, style="bold")
        self._console.print(f"{about}\n{how}\n")
        self._console.print(f"{self._columns[0]:>8}  {'what':<{self._columns[1]}}  what happened", style="dim")

    def started_live(self, broker: str, pids: Mapping[str, int]) -> None:
        self.started(self.live_words(broker.replace(" ", " and "), pids))

    def live_words(self, broker: str, pids: Mapping[str, int]) -> str:
        return f"Live, over {broker}. Process ids: {', '.join(f'{name} {pid}' for name, pid in pids.items())}."

    def entry(self, entry: Entry) -> None:
        match entry:
            case _ if self._quiet:
                pass
            case Event() if self._shows(entry):
                vital = entry.subject.partition(" ")[0] in ("system", "master", "channel", "signal")
                style = _STYLES.get(entry.state, "") if vital else "dim"
                text = Text.assemble((entry.state, style), f": {entry.reason}" if entry.reason else "")
                self._line(entry.t, entry.subject, "bold" if vital else "dim", text)
            case Notice() if self._shows(entry):
                style = _STYLES[entry.kind]
                self._line(
                    entry.t,
                    entry.by or entry.kind if entry.kind in ("step", "call") else entry.kind.upper(),
                    style,
                    Text(entry.message, style),
                )
            case Hazard():
                self._line(entry.t, "HAZARD", "bold red", Text(entry.message, "bold red"))
            case Failure():
                self._line(entry.t, "FAILED", "bold red", Text(_failure(entry), "red"))

    def verdict(self, result: Result) -> None:
        console = self._console
        if result.failovers:
            console.print("\nFaults", style="bold")
        for failover in result.failovers:
            console.print(f"{self._time(failover.at)}  {failover.fault}: {failover.where}", style="magenta")
            for line in _outcome(failover):
                console.print(self._wrapped(Text(line), 12, first=" " * 12))
        if result.stops:
            console.print("\nStops", style="bold")
        for stop in result.stops:
            console.print(Text(f"{self._time(stop.t)}  ") + self._wrapped(Text(_charge(stop)), 10))
        met = [
            f"{node}: {', '.join(f'{count:,} {threat}' for threat, count in counts.items() if count)}"
            for node, counts in result.threats.items()
            if any(counts.values())
        ]
        if met:
            console.print("\nFrames rejected or missed", style="bold")
            console.print("\n".join(f"{'':10}{line}" for line in met))
        console.print(
            f"\n{counted(result.cycles, 'cycle')}: {result.simulated_s:.10g} s simulated in {result.wall_s:.2f} s."
        )
        if timing := result.timing:
            console.print(
                f"Cycle jitter: mean {timing.jitter_mean_ms:g} ms, 99% within {timing.jitter_p99_ms:g} ms, "
                f"worst {timing.jitter_max_ms:g} ms. {counted(timing.missed_deadlines, 'missed deadline')}."
            )
        if rest := result.rest:
            console.print(
                f"Cut short by --until: {counted(rest.steps, 'step')} not played, "
                f"{counted(len(rest.checks), 'expectation')} not judged. The verdict is on this part alone.",
                style="yellow",
            )
        if timing and timing.kept_pace is False:
            console.print(lost_pace(timing.period_ms), style="bold yellow")
        held = sum(check.passed for check in result.checks)
        console.print(
            f"{'PASSED' if result.passed else 'FAILED'}: {held} of {counted(len(result.checks), 'expectation')} held, "
            + self._ending(result),
            style="bold green" if result.passed else "bold red",
        )

    def _line(self, t: float, what: str, style: str, text: Text) -> None:
        head = Text.assemble(f"{self._time(t)}  ", (f"{what:<{self._columns[1]}}", style), "  ")
        self._console.print(head + self._wrapped(text, head.cell_len))

    def _wrapped(self, text: Text, indent: int, first: str = "") -> Text:
        """In a terminal, a long line goes on under its own beginning. Piped, it stays one line."""
        room = self._console.width - indent
        if not self._console.is_terminal or room < 20:
            return Text(first) + text
        return Text(first) + Text("\n" + " " * indent).join(text.wrap(self._console, room))


class StationPrinter(RunPrinter):
    def __init__(self, scenario: Scenario, *, quiet: bool) -> None:
        super().__init__(scenario.cycle_ms, scenario.findings, quiet=quiet)
        self._scenario = scenario

    def _heading(self) -> tuple[str, str]:
        scenario = self._scenario
        station, architecture = scenario.program.station.name, scenario.architecture
        seconds = scenario.last_cycle * scenario.cycle_ms / 1000
        under = f"{station} under {architecture.name}{', comparing outputs only' * (architecture.compare == 'outputs')}"
        heading = (
            f"Scenario {scenario.name}: station {under}, {seconds:.10g} s" if scenario.path else f"Station {under},"
        )
        return f"{heading} in cycles of {scenario.cycle_ms} ms", architecture.summary

    def _ending(self, result: Result) -> str:
        system = next(event.state for event in reversed(result.events) if event.subject == "system")
        hazards = counted(len(result.hazards), "hazard")
        refereed = hazards if self._scenario.program.station.layout else "no referee (a table alone)"
        return f"{refereed}. System at the end: {system}."


def _worth_a_line(event: Event) -> bool:
    kind = event.subject.partition(" ")[0]
    if kind in ("route", "lock") and event.reason in ("the station stopped", "cold start"):
        return False
    if event.t == 0 and kind not in ("system", "channel"):
        return (event.state not in _AT_REST and kind != "lever") or (kind, event.state) in (
            ("signal", "clear"),
            ("train", "running"),
        )
    return True


def _failure(failure: Failure) -> str:
    return f"{failure.subject} should be {failure.expected} (line {failure.line}), and is {failure.got}"


def _charge(stop: Stop) -> str:
    charged = {"fault": "charged to a fault", "repair": "charged to a repair", "host": "charged to the host"}
    return f"{stop.station and f'{stop.station}: '}{charged.get(stop.cause, 'not charged')}: {stop.reason}"


def _outcome(failover: Failover) -> list[str]:
    gap = f"{failover.output_gap_ms:,} ms{' (still off when the run ended)' if failover.gap_open else ''}"
    if failover.detected_ms is None:
        return [f"not detected; output gap {gap}"]
    outcome = "no running channel lost"
    if failover.safe_ms is not None:
        outcome = f"safe stop after {failover.safe_ms:,} ms"
    elif failover.cut_out_ms is not None:
        outcome = f"cut out after {failover.cut_out_ms:,} ms"
    return [f"detected after {failover.detected_ms:,} ms: {failover.detected_by}", f"{outcome}; output gap {gap}"]
