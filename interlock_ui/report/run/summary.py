"""What a whole journal says of its run: the verdict, the findings and the failover figures."""

from dataclasses import asdict, dataclass, fields
from typing import Any, Literal

from interlock_ui.report.line.trains import total_words
from interlock_ui.report.run.period import millis, seconds
from interlock_ui.report.terminal import counted
from scenarios.journal.line.scene import LineScene
from scenarios.journal.reader import Journal
from scenarios.journal.shapes import fits
from scenarios.result import FORMAT, Check, Failover, Failure, Hazard, LineRecord, Timing, lost_pace


@dataclass(frozen=True)
class Summary:
    scenario: str
    station: str
    architecture: str
    start: float
    stop: float
    verdict: Literal["passed", "failed", "incomplete"]
    missing: list[str]  # sentences on what the journal lacks
    system: str  # its last state. On a line, that of each station that is not normal
    refereed: bool
    hazard_count: int  # with those of earlier parts, which the list lacks
    failure_count: int
    hazards: list[Hazard]
    failures: list[Failure]
    checks: list[Check] | None  # only the end of a finished run has them
    failovers: list[Failover]
    line: LineRecord | None
    timing: Timing | None = None  # only the end of a finished run with real deadlines has it

    @property
    def passed(self) -> bool:
        return self.verdict == "passed"

    @property
    def finished(self) -> bool:
        return self.checks is not None

    @property
    def grounds(self) -> str:
        """The verdict's, as a sentence or two."""
        hazards = counted(self.hazard_count, "hazard") if self.refereed else "no referee (a table alone)"
        if self.checks is None:
            failed = counted(self.failure_count, "failed expectation")
            return f"up to {seconds(millis(self.stop))} s, {failed} and {hazards}. System then: {self.system}."
        held = f"{sum(each.passed for each in self.checks):,} of {counted(len(self.checks), 'expectation')} held"
        pace = f" {lost_pace(self.timing.period_ms)}" if self.timing and self.timing.kept_pace is False else ""
        return f"{held}, {hazards}. System at the end: {self.system}.{pace}"

    @property
    def delay_words(self) -> str:
        """Empty if there is no timetable."""
        return f"Delay in all: {total_words(self.line)}" if self.line and self.line.trains else ""

    def to_json(self) -> dict[str, Any]:
        return {"format": FORMAT, "passed": self.passed, **asdict(self)}


def summarise_run(journal: Journal) -> Summary:
    """A finding fails a run however little of it is there. Only a whole journal of a finished run passes.

    One station of a line has the summary of the whole line.
    """
    journal = journal.part_of or journal
    scene, end = journal.scene_at(journal.stop), journal.end or {}
    marks = journal.marks
    hazards = [Hazard(each["t"], each["kind"], each["message"]) for each in marks if each["type"] == "hazard"]
    failures = [
        Failure(each["t"], each["subject"], each["expected"], each["got"], each.get("line"))
        for each in marks
        if each["type"] == "failure"
    ]
    checks = None
    if end.get("how") == "finished":
        checks = [
            Check(each["t"], each["until"], each["subject"], each["expected"], each.get("line"), each["passed"])
            for each in end["checks"]
        ]
    failovers, system, line = scene.failovers(journal.head.cycle_ms), scene.states.get("system", "unknown"), None
    if journal.line and isinstance(scene, LineScene):
        failovers = [each for _, each in scene.failovers_by_place(journal.line, journal.head.cycle_ms)]
        states = {name: scene.states.get(f"system {name}", "unknown") for name in journal.line.stations}
        system = ", ".join(f"{name} {state}" for name, state in states.items() if state != "normal") or "normal"
        line = scene.line_record(journal.line)
    hazard_count, failure_count = max(scene.hazards, len(hazards)), max(scene.failures, len(failures))
    missing = _missing(journal, failovers, unlisted=hazard_count + failure_count - len(hazards) - len(failures))
    failed = hazard_count or failure_count or end.get("passed") is False
    return Summary(
        scenario=journal.head.scenario,
        station=journal.head.station,
        architecture=journal.head.architecture,
        start=journal.start,
        stop=journal.stop,
        verdict="failed" if failed else "incomplete" if missing else "passed",
        missing=missing,
        system=system,
        refereed=journal.plan.layout is not None,
        hazard_count=hazard_count,
        failure_count=failure_count,
        hazards=hazards,
        failures=failures,
        checks=checks,
        failovers=failovers,
        line=line,
        timing=_timing(end.get("timing")),
    )


def _timing(record: Any) -> Timing | None:
    """A journal that does not say whether the pace was kept leaves that open."""
    figures = [each.name for each in fields(Timing) if each.name != "kept_pace"]
    if not fits(record, dict.fromkeys(figures, float)):
        return None
    kept_pace = record.get("kept_pace")
    return Timing(**{key: record[key] for key in figures}, kept_pace=kept_pace if isinstance(kept_pace, bool) else None)


def _missing(journal: Journal, failovers: list[Failover], unlisted: int) -> list[str]:
    missing, end, stop = list(journal.notes), journal.end, seconds(millis(journal.stop))
    if journal.lacks_beginning:
        findings = f", with {counted(unlisted, 'finding')} that the verdict counts" if unlisted else ""
        missing.append(f"What came before it is missing{findings}. For the whole run, report on the first part.")
    if end is None:
        missing.append("Its last cycle may be there only in part.")
    elif end["how"] == "interrupted":
        missing.append(f"The run was interrupted at {stop} s.")
    elif end["how"] == "failed":
        missing.append(f"The run broke off at {stop} s: {end.get('why', 'the journal does not say why')}")
    duration = journal.head.duration
    if duration is not None and journal.stop < duration and not (journal.line and journal.line.open_ended):
        missing.append(f"The scenario lasts {seconds(millis(duration))} s, and nothing after {stop} s is known.")
    timed = {(each.at, f"{each.fault}: {each.where}") for each in failovers}
    # A station's fault on a line is "Birch: crash: channel B", and its figures are those of "Birch, channel B".
    timed |= {(each.at, each.where.replace(", ", f": {each.fault}: ", 1)) for each in failovers}
    missing += [
        f"The fault at {seconds(millis(each['t']))} s ({each['message']}) has no figures."
        for each in journal.marks
        if end is None and each["type"] == "fault" and each["t"] == journal.stop
        if (each["t"], each["message"]) not in timed
    ]
    return missing
