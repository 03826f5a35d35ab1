"""A check as it is written down before it runs: what is done in which cycle, and what must then be seen."""

from collections.abc import Mapping
from typing import NamedTuple

from channels.vital.architecture import Architecture
from interlock.station.crossings import Crossing
from io_sim.level_crossing import LOWERING_MS
from scenarios.files.moves import Move
from scenarios.files.writer import seconds

ACCEPTED = "accepted"
"""A route's state, if it is anything but free."""
REACTION_MS, REACTION_CYCLES = 1000, 10
"""The logic is given the longer of these to follow a change."""
PROPER_MS, IMPROPER_MS, ENTRY_PROOF_MS, TOO_LONG_MS = 2400, 120_000, 2000, 20 * 60_000
"""The rules' times are not taken from the logic, so that a wrong one there shows."""

States = Mapping[str, str]


class Want(NamedTuple):
    """States that hold in every cycle from the first through the last."""

    words: str
    states: States
    first: int
    last: int
    since: int | None = None  # the cycle from which it is measured how long they took to come
    refusal: str = ""  # the request whose refusal the sheet quotes


class AlarmWant(NamedTuple):
    words: str
    alarm: str  # how its message begins
    first: int
    last: int
    since: int | None = None  # None if it must not come


class Line(NamedTuple):
    cycle: int
    words: str
    moves: tuple[Move, ...]
    wants: list[Want | AlarmWant]


class Script(NamedTuple):
    lines: list[Line]
    shared: int  # the cycle up to which other checks are likely to do the same

    @property
    def last_cycle(self) -> int:
        return max(self.lines[-1].cycle, *(want.last for line in self.lines for want in line.wants))


class Writer:
    def __init__(self, architecture: Architecture, cycle_ms: int) -> None:
        self.architecture, self.cycle_ms = architecture, cycle_ms
        self.react = max(self.cycles(REACTION_MS), REACTION_CYCLES)
        self.now = self.react
        self.lines: list[Line] = []
        self.shared = 0

    def cycles(self, ms: int) -> int:
        return -(-ms // self.cycle_ms)

    def closing(self, crossing: Crossing) -> int:
        """The cycles from its first flash until it is closed."""
        return self.cycles(LOWERING_MS if crossing.barriers else crossing.warning_ms)

    def span(self, cycles: int) -> str:
        return f"{seconds(cycles * self.cycle_ms)} s"

    def do(self, *moves: Move, words: str = "") -> int:
        self.lines.append(Line(self.now, words or "; ".join(str(each.action) for each in moves), moves, []))
        return self.now

    def wait(self, cycles: int | None = None) -> None:
        self.now += self.react if cycles is None else cycles

    def becomes(self, states: States, within: int | None = None, *, since: int | None = None, what: str = "") -> None:
        """The script goes on once the time is up."""
        since, within = self.now if since is None else since, within or self.react
        due, self.now = since + within, max(self.now, since + within + 1)
        self._want(Want(f"{what or _told(states)}, within {self.span(within)}", states, due, due, since))

    def stays(self, states: States, cycles: int | None = None, *, since: int | None = None, what: str = "") -> None:
        since, cycles = self.now if since is None else since, cycles or self.react
        self.now = max(self.now, since + cycles)
        self._want(Want(f"{what or _told(states)}, for {self.span(cycles)}", states, since, since + cycles - 1))

    def all_along(self, states: States, since: int, what: str = "") -> None:
        self._want(Want(f"{what or _told(states)}, all along", states, since, self.now - 1))

    def refused(self, move: Move, states: States) -> None:
        """The next step need not wait: a request that is wrongly taken still shows."""
        self.do(move)
        last = self.now + self.architecture.lag + 1
        self._want(Want(f"refused: {_told(states)}", states, self.now, last, refusal=str(move.action)))
        self.now += 1

    def alarm(self, message: str, since: int, earliest: int = 0) -> None:
        """It comes no sooner than `earliest` cycles after `since`."""
        words = f"alarm: {message}" + (f", after {self.span(earliest)}" if earliest else "")
        self.lines[-1].wants.append(AlarmWant(words, message, since + earliest, since + earliest + self.react, since))
        self.now = max(self.now, since + earliest + self.react)

    def no_alarm(self, message: str, since: int) -> None:
        self.lines[-1].wants.append(AlarmWant(f"no alarm that {message}", message, since, self.now))

    def _want(self, want: Want) -> None:
        if want.states and not self.lines:
            self.lines.append(Line(want.first if want.since is None else want.since, "nothing", (), []))
        if want.states:
            self.lines[-1].wants.append(want)


def _told(states: States) -> str:
    return ", ".join(f"{subject} {state}" for subject, state in states.items())
