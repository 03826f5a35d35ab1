"""Which rows a timing chart has, in what order, and how each state looks."""

from collections import Counter
from itertools import islice
from typing import NamedTuple

from interlock_ui.report.run.traces import CONTENT, NO_QUORUM, NO_VERDICT, Change, Traces

MAX_ROWS, SMALL_STATION_ROWS, BRIEF_ROWS = 200, 40, 28
SYSTEM, CONTROL, VOTE, COMMANDS = "System and channels", "Control", "Vote", "Commands"


class Kind(NamedTuple):
    """A state that is not named here is a pale box."""

    group: str
    at_rest: str = ""  # a line
    dark: str = ""  # a dark box


_KINDS = {
    "system": Kind(SYSTEM, "normal", "safe-stop"),
    "master": Kind(SYSTEM, dark="none"),
    "channel": Kind(SYSTEM, "running", "cut-out"),
    "unit": Kind(SYSTEM, "running", "stopped"),
    "setter": Kind(SYSTEM, "running", "stopped"),
    "mode": Kind(CONTROL),
    "hand-back": Kind(CONTROL, "none"),
    "link": Kind(CONTROL, "up", "lost"),
    "staff": Kind(CONTROL, "none", "working"),
    "direction": Kind("Block"),
    "block": Kind("Block", "open", "blocked"),
    "detection": Kind("Block", "track-circuit"),
    "quorum": Kind(VOTE, dark=NO_QUORUM),
    "verdict": Kind(VOTE, CONTENT, NO_VERDICT),
    "image": Kind(VOTE),
    "describer": Kind("Train describer", "empty"),
    "track": Kind("Track circuits", "clear", "occupied"),
    "points": Kind("Points", "normal", "reverse"),
    "signal": Kind("Aspects", "stop", "clear"),
    "indicator": Kind("Aspects", "dark"),
    "lamps": Kind("Aspects", "dark"),
    "crossing": Kind("Level crossings", "open", "closed"),
    "route": Kind("Locks", "free", "locked"),
    "lock": Kind("Locks", "free", "locked"),
    "area": Kind("Locks", "restored"),
    "electric-lock": Kind("Locks", "restored"),
    "relay": Kind("Relays that an expectation names", "0", "1"),
    "output": Kind("Relays that an expectation names", "0", "1"),
    "line": Kind(COMMANDS, "open"),
    "signal-use": Kind(COMMANDS, "in-use"),
    "points-use": Kind(COMMANDS, "in-use"),
    "key": Kind(COMMANDS, "out"),
    "stored": Kind(COMMANDS, "no"),
    "signal-mode": Kind(COMMANDS, "automatic"),
    "lever": Kind(COMMANDS),
    "input": Kind(COMMANDS),
}
_ORDER = {kind: place for place, kind in enumerate(_KINDS)}
_POSITIONED = ("lever", "input")  # with no state of rest, so idle wherever they stay
_PASSING = ("moving", "setting", "joining", "starting")


class Row(NamedTuple):
    subject: str
    changes: list[Change]

    @property
    def kind(self) -> str:
        return self.subject.partition(" ")[0]

    @property
    def group(self) -> str:
        return self._looks.group

    @property
    def is_idle(self) -> bool:
        if len(self.changes) > 1 or self.group == SYSTEM or self.kind in ("quorum", "verdict"):
            return False
        return self.kind in _POSITIONED or self.changes[0].state == self._looks.at_rest

    def look(self, state: str) -> str:
        if state == self._looks.at_rest:
            return "rest"
        return "dark" if state == self._looks.dark else "passing" if state in _PASSING else "pale"

    @property
    def _looks(self) -> Kind:
        return _KINDS.get(self.kind, Kind(COMMANDS))


def choose_rows(traces: Traces, *, brief: bool) -> tuple[list[Row], list[str]]:
    """The rows in order, and sentences on those left out."""
    rows = sorted(map(Row, traces.changes, traces.changes.values()), key=lambda row: _ORDER.get(row.kind, len(_ORDER)))
    needed = [row for row in rows if len(row.changes) > 1 or (row.group in (SYSTEM, VOTE) and not row.is_idle)]
    # A signal that stays at proceed is the point of a failover, so it comes before all else that stays.
    steady = sorted((row for row in rows if not row.is_idle), key=lambda row: row.kind != "signal")
    if not brief and len(rows) <= SMALL_STATION_ROWS:
        steady = rows
    wanted = dict.fromkeys(row.subject for row in (*needed, *steady))
    chosen = set(islice(wanted, min(max(len(needed), BRIEF_ROWS), MAX_ROWS) if brief else MAX_ROWS))
    notes = _unchanged([row for row in rows if row.subject not in chosen and len(row.changes) == 1])
    if len(needed) > MAX_ROWS:
        notes.append(
            f"{len(needed) - MAX_ROWS:,} more rows change and are left out, from {needed[MAX_ROWS].subject} on. "
            "A shorter period (--from, --to) has fewer, and --vcd has them all."
        )
    return [row for row in rows if row.subject in chosen], notes


def _unchanged(rows: list[Row]) -> list[str]:
    counts = Counter(
        row.kind if row.kind in _POSITIONED else f"{row.kind} {row.changes[0].state}"
        for row in rows
        if row.group != VOTE
    )
    listed = ", ".join(f"{what} ({count:,})" for what, count in counts.items())
    return [f"Not drawn, since they never change here: {listed}."] if counts else []
