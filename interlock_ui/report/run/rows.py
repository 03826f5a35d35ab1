"""Which rows a timing chart has, in what order, and how each state looks."""

from collections import Counter
from typing import NamedTuple

from interlock_ui.report.run.traces import CONTENT, NO_QUORUM, NO_VERDICT, Change, Traces

MAX_ROWS = 200
SYSTEM, VOTE, COMMANDS = "System and channels", "Vote", "Commands"


class Kind(NamedTuple):
    """A state that is not named here is a pale box."""

    group: str
    at_rest: str = ""  # a line
    dark: str = ""  # a dark box


_KINDS = {
    "system": Kind(SYSTEM, "normal", "safe-stop"),
    "master": Kind(SYSTEM, dark="none"),
    "channel": Kind(SYSTEM, "running", "cut-out"),
    "quorum": Kind(VOTE, dark=NO_QUORUM),
    "verdict": Kind(VOTE, CONTENT, NO_VERDICT),
    "image": Kind(VOTE),
    "track": Kind("Track circuits", "clear", "occupied"),
    "points": Kind("Points", "normal", "reverse"),
    "signal": Kind("Aspects", "stop", "clear"),
    "indicator": Kind("Aspects", "dark"),
    "route": Kind("Locks", "free", "locked"),
    "lock": Kind("Locks", "free", "locked"),
    "area": Kind("Locks", "restored"),
    "electric-lock": Kind("Locks", "restored"),
    "relay": Kind("Relays that an expectation names", "0", "1"),
    "output": Kind("Relays that an expectation names", "0", "1"),
    "line": Kind(COMMANDS, "open"),
    "signal-use": Kind(COMMANDS, "in-use"),
    "points-use": Kind(COMMANDS, "in-use"),
    "lever": Kind(COMMANDS),
    "input": Kind(COMMANDS),
}
_ORDER = {kind: place for place, kind in enumerate(_KINDS)}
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
        """Levers and inputs have no state of rest, so they are idle wherever they stay."""
        if len(self.changes) > 1 or self.group == SYSTEM or self.kind in ("quorum", "verdict"):
            return False
        return self.kind in ("lever", "input") or self.changes[0].state == self._looks.at_rest

    def look(self, state: str) -> str:
        if state == self._looks.at_rest:
            return "rest"
        return "dark" if state == self._looks.dark else "passing" if state in _PASSING else "pale"

    @property
    def _looks(self) -> Kind:
        return _KINDS.get(self.kind, Kind(COMMANDS))


def choose_rows(traces: Traces, *, steady: int = MAX_ROWS) -> tuple[list[Row], list[str]]:
    """The rows in order, and sentences on those left out. Rows that never change fill up to `steady` rows in all."""
    rows = sorted(map(Row, traces.changes, traces.changes.values()), key=lambda row: _ORDER.get(row.kind, len(_ORDER)))
    busy = [row for row in rows if not row.is_idle]
    needed = [row for row in busy if row.group in (SYSTEM, VOTE) or len(row.changes) > 1]
    chosen = {row.subject for row in (busy if len(busy) <= steady else needed[:MAX_ROWS])}
    unchanged = Counter(
        (row.kind, row.changes[0].state if row.kind not in ("lever", "input") else "unmoved")
        for row in rows
        if row.subject not in chosen and len(row.changes) == 1 and row.group != VOTE
    )
    notes = []
    if unchanged:
        counts = ", ".join(f"{count} × {kind} {state}" for (kind, state), count in list(unchanged.items())[:30])
        notes.append(f"Not drawn, since they never change here: {counts}{', and more' * (len(unchanged) > 30)}.")
    if len(needed) > MAX_ROWS:
        notes.append(
            f"{len(needed) - MAX_ROWS:,} more rows change and are left out, from {needed[MAX_ROWS].subject} on. "
            "A shorter period (--from, --to) has fewer, and --vcd has them all."
        )
    return [row for row in rows if row.subject in chosen], notes
