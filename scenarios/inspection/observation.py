"""What the field showed while a check ran, held against what its script wants."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from interlock.station.bars import BAR_KINDS
from scenarios.files.subjects import satisfies
from scenarios.files.writer import seconds
from scenarios.inspection.script import ACCEPTED, AlarmWant, Want
from scenarios.result import Entry, Event, Hazard, Notice

_MISSING = "missing from the station"
_QUOTED = 4  # states. More would bury the sheet


@dataclass(frozen=True, slots=True)
class Observed:
    expected: str
    observed: str
    passed: bool
    measured_s: float | None = None


class Record:
    """Only outputs, indications and alarms: what a tester at the bench can see."""

    def __init__(self, entries: Iterable[Entry], cycle_ms: int) -> None:
        self._cycle_ms = cycle_ms
        self._changes: dict[str, list[tuple[int, str]]] = defaultdict(list)
        self._notices: dict[str, list[tuple[int, str]]] = defaultdict(list)
        self.hazards: list[Hazard] = []
        for entry in entries:
            cycle = round(entry.t * 1000 / cycle_ms)
            if isinstance(entry, Event):
                self._changes[entry.subject].append((cycle, entry.state))
            elif isinstance(entry, Notice):
                self._notices[entry.kind].append((cycle, entry.message))
            elif isinstance(entry, Hazard):
                self.hazards.append(entry)

    def judge(self, want: Want | AlarmWant) -> Observed:
        if isinstance(want, AlarmWant):
            return self._alarm(want)
        came, seen = 0, {}
        for subject, expected in want.states.items():
            changes = self._history(subject)
            first, end = (bisect_right(changes, each, key=lambda it: it[0]) for each in (want.first, want.last))
            seen[subject] = changes[first - 1 : end]
            for cycle, state in seen[subject]:
                if not _meets(state, expected):
                    return Observed(want.words, f"{subject} {state} at {self._time(max(cycle, want.first))}", False)
            while first > 1 and _meets(changes[first - 2][1], expected):
                first -= 1
            came = max(came, changes[first - 1][0])
        words = _quoted(seen)
        if want.since is None or came < want.since:
            return Observed(want.words, self._refusal(want) or words, True)
        return self._measured(want.words, words, came - want.since, passed=True)

    def _history(self, subject: str) -> list[tuple[int, str]]:
        """A bar is reported only once it has been worked."""
        kind = subject.partition(" ")[0]
        return [(-1, BAR_KINDS[kind].open if kind in BAR_KINDS else _MISSING), *self._changes.get(subject, ())]

    def _refusal(self, want: Want) -> str:
        told = (text for cycle, text in self._notices["refused"] if want.refusal and want.first <= cycle <= want.last)
        return next(("refused" + it.removeprefix(want.refusal) for it in told if it.startswith(want.refusal + ":")), "")

    def _alarm(self, want: AlarmWant) -> Observed:
        since = want.first if want.since is None else want.since
        alarms = (
            cycle
            for cycle, text in self._notices["alarm"]
            if since <= cycle <= want.last and text.startswith(want.alarm)
        )
        if (cycle := next(alarms, None)) is None:
            return Observed(want.words, "no alarm", want.since is None)
        return self._measured(want.words, "alarm", cycle - since, passed=want.since is not None and cycle >= want.first)

    def _measured(self, expected: str, what: str, cycles: int, *, passed: bool) -> Observed:
        return Observed(expected, what, passed, cycles * self._cycle_ms / 1000)

    def _time(self, cycle: int) -> str:
        return f"{seconds(cycle * self._cycle_ms)} s"


def _quoted(seen: Mapping[str, list[tuple[int, str]]]) -> str:
    if len(seen) > _QUOTED:
        return f"all {len(seen)} as expected"
    return ", ".join(f"{subject} {' then '.join(state for _, state in its)}" for subject, its in seen.items())


def _meets(state: str, expected: str) -> bool:
    return state != _MISSING and (state != "free" if expected == ACCEPTED else satisfies(state, expected))
