"""A timing chart as inline SVG. A tall one comes in sheets, so that each printed page has the time axis."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from interlock_ui.diagram.geometry import Point
from interlock_ui.diagram.markup import number, tag, text, text_width, title
from interlock_ui.report.run.rows import COMMANDS, Row, choose_rows
from interlock_ui.report.run.spacing import GAP, Axis, Block, abbreviated, blocks, labels, opening_words, shortened
from interlock_ui.report.run.traces import Flag, Traces
from interlock_ui.report.terminal import counted

WIDTH, MARGIN, ROW, BOX = 960, 24, 19, 15
NAME_WIDTHS = 140, 240
SHEET_ROWS, MAX_MARK_LINES = 48, 40
MARK_LANES, COMMAND_LANES, COMMAND_WIDTH = 4, 8, 330


class Chart(NamedTuple):
    sheets: list[Markup]
    notes: list[str]  # on what is left out


def timing_chart(traces: Traces, marks: Sequence[Flag], *, brief: bool = False) -> Chart:
    """`marks` are faults, hazards and failed expectations, with a short label for words."""
    rows, notes = choose_rows(traces, brief=brief)
    widest = max((text_width(row.subject) + 4 * GAP for row in rows), default=0)
    axis = Axis(traces.period, min(max(widest, NAME_WIDTHS[0]), NAME_WIDTHS[1]), WIDTH - MARGIN)
    marks = [each for each in marks if traces.period.first <= each.ms <= traces.period.last]
    count = max(1, -(-len(rows) // SHEET_ROWS))
    sheets = [_Sheet(axis, marks) for _ in range(count)]
    for index, row in enumerate(rows):
        sheets[index * count // len(rows)].add_row(row)
    unlabelled = {"mark": sheets[0].unlabelled_marks, "command": sheets[-1].add_commands(traces.commands)}
    notes += [
        f"There is no room to label {counted(left_out, what)}: see a shorter period (--from, --to), or --csv."
        for what, left_out in unlabelled.items()
        if left_out
    ]
    return Chart([sheet.svg() for sheet in sheets], notes)


class _Sheet:
    """Drawn from the top down."""

    def __init__(self, axis: Axis, marks: Sequence[Flag]) -> None:
        self._axis, self._marks = axis, marks
        self._parts: list[str] = []
        self._y, self._group = 0.0, ""
        self.unlabelled_marks = self._add_labels([(each, each.words) for each in marks], MARK_LANES)
        self._add_times()
        self._top = self._rows_end = self._y

    def add_row(self, row: Row) -> None:
        self._begin_group(row.group)
        name = self._words("name", 2 * GAP, shortened(row.subject, self._axis.left - 4 * GAP))
        states = (self._block(row, block) for block in blocks(self._axis, row.changes))
        self._parts.append(tag("g", "row", title(row.subject) + name + "".join(states)))
        self._y = self._rows_end = self._y + ROW

    def add_commands(self, commands: Sequence[Flag]) -> int:
        """Returns how many have no label."""
        if not commands:
            return 0
        self._begin_group(COMMANDS)
        places = dict.fromkeys(number(self._axis.x(each.ms)) for each in commands)
        arrows = "".join(f"M{x} {number(self._y + 5)}l4 9h-8z" for x in places)
        self._parts += [self._words("name", 2 * GAP, "given"), tag("path", "arrows", d=arrows)]
        self._y = self._rows_end = self._y + ROW
        return self._add_labels([(each, opening_words(each.words, COMMAND_WIDTH)) for each in commands], COMMAND_LANES)

    def svg(self) -> Markup:
        axis = self._axis
        self._y += GAP
        lines = [self._uprights("grid", [axis.period.first, *axis.grid(), axis.period.end], self._y + 3)]
        self._add_times()
        for kind in dict.fromkeys(each.kind for each in self._marks):
            times = [each.ms for each in self._marks if each.kind == kind]
            # So many lines down the whole chart would hide it.
            foot = self._rows_end if len(times) <= MAX_MARK_LINES else self._top + 2
            lines.append(self._uprights(f"mark {kind}", times, foot))
        return Markup(
            tag(
                "svg",
                "timing",
                "".join(lines + self._parts),
                viewBox=f"0 0 {WIDTH} {number(self._y)}",
                role="img",
                aria_label=f"Timing chart, {axis.period}",
            )
        )

    def _begin_group(self, group: str) -> None:
        if group != self._group:
            self._group, self._y = group, self._y + GAP * bool(self._group)
            self._parts.append(tag("path", "rule", d=f"M0 {number(self._y)}H{self._axis.right}"))
            self._parts.append(self._words("group", 0, group))
            self._y += ROW - 2

    def _add_times(self) -> None:
        period = self._axis.period
        self._parts.append(self._words("time", 0, period.heading.lower()))
        for ms in self._axis.ticks():
            width = text_width(period.time(ms))
            self._parts.append(self._words("time", min(self._axis.x(ms) - width / 2, WIDTH - width), period.time(ms)))
        self._y += ROW

    def _add_labels(self, flags: Sequence[tuple[Flag, str]], lanes: int) -> int:
        placed = list(labels(self._axis, flags, lanes))
        for flag, words, left, lane in placed:
            down = lane * (BOX + 1)
            post = tag("path", "post", d=f"M{number(self._axis.x(flag.ms))} {number(self._y + down + 3)}v13")
            tip = title(f"{self._axis.period.at(flag.ms)}: {flag.words}")
            self._parts.append(tag("g", f"flag {flag.kind}", tip + post + self._words("", left, words, down)))
        self._y += max((each.lane + 1 for each in placed), default=0) * (BOX + 1)
        return len(flags) - len(placed)

    def _block(self, row: Row, block: Block) -> str:
        state, width, top = block.states[0], block.right - block.left, self._y + (ROW - BOX) / 2
        look = row.look(state) if len(block.states) == 1 else "several"
        if look == "rest":
            shape = tag("path", "", d=f"M{number(block.left)} {number(top + BOX)}H{number(block.right)}")
        else:
            shape = tag("rect", "", x=block.left, y=top, width=width, height=BOX)
        label = "" if look == "several" else abbreviated(state, width - 3)
        inset = min(GAP, (width - text_width(label)) / 2)
        words = label and self._words("", block.left + inset, label, -1 if look == "rest" else 0)
        return tag(
            "g",
            look,
            title(f"{row.subject}: {block.words(self._axis.period)}") + shape + words,
            data_state=_hue(row, block),
        )

    def _uprights(self, classes: str, times: Sequence[int], foot: float) -> str:
        places = dict.fromkeys(number(self._axis.x(ms)) for ms in times)
        return tag("path", classes, d="".join(f"M{x} {number(self._top - 3)}V{number(foot)}" for x in places))

    def _words(self, classes: str, left: float, words: str, down: float = 0) -> str:
        return text(classes, Point(left + text_width(words) / 2, self._y + down + ROW / 2), words)


def _hue(row: Row, block: Block) -> str:
    """For the style sheet, which colours some states."""
    return f"{row.kind} {block.states[0]}" if len(block.states) == 1 else ""
