"""A period as a value change dump, for waveform viewers: the field's states, the vote, and each channel's relays."""

from collections.abc import Iterator
from string import punctuation
from typing import Any, TextIO
from urllib.parse import quote

from vcd import VCDWriter
from vcd.writer import Variable

from interlock.version import __version__
from interlock_ui.report.run.period import Period, millis
from interlock_ui.report.run.summary import Summary
from scenarios.journal.lines import AGREED, Line
from scenarios.journal.scene import Scene

_Key = tuple[str, ...]  # scopes, and then a name
_Values = Iterator[tuple[_Key, str | int]]
_COUNTS = {"fault": "faults", "hazard": "hazards", "failure": "failed_expectations"}
# A space ends a word, $ begins a keyword, brackets select bits, and a backslash escapes.
# GTKWave's converter takes letters outside ASCII, but its viewer refuses the whole file.
_PLAIN = "".join(each for each in punctuation if each not in "$%[]\\")
_NONE = "none"


def write_vcd(file: TextIO, period: Period, summary: Summary) -> None:
    journal, opening = period.journal, period.opening()
    about = [f"Simulated run of {_word(summary.scenario)} under {_word(summary.architecture)}, {period}."]
    about += [f"Verdict: {summary.verdict}.", *(" ".join(map(_word, each.split())) for each in summary.missing)]
    # With no date, the same journal gives the same file.
    writer = VCDWriter(
        file, "1 ms", date="", comment="\n".join(about), version=f"interlock {__version__}", init_timestamp=period.first
    )
    variables = _declare(writer, period, opening)
    untold = {AGREED, *journal.head.channels} - opening.up.keys()
    for line in period.lines():
        if (ms := millis(line["t"])) > period.first:
            if line["type"] in _COUNTS:
                count = variables["run", _COUNTS[line["type"]]]
                writer.change(count, ms, count.value + 1)
            for key, value in _changes(line, period, untold):
                if key in variables:
                    writer.change(variables[key], ms, value)
    writer.close(period.last + journal.head.cycle_ms)


def _declare(writer: VCDWriter, period: Period, opening: Scene) -> dict[_Key, Variable[Any]]:
    journal = period.journal
    # A scene forgets no subject, so the last has every train.
    subjects = journal.scene_at(period.last / 1000).states
    strings = {_subject(each): _word(opening.states.get(each, _NONE)) for each in subjects}
    counts = len(opening.records), opening.hazards, opening.failures
    declared: list[tuple[_Key, str, int | None, str | int]] = [
        *((key, "string", None, value) for key, value in [*strings.items(), *_vote(opening.vote, period)]),
        *((("run", name), "integer", 32, count) for name, count in zip(_COUNTS.values(), counts, strict=True)),
    ]
    for viewer in (AGREED, *journal.head.channels):
        up = opening.up.get(viewer)
        declared += [
            (("relays", viewer, relay), "wire", 1, "x" if up is None else int(relay in up))
            for relay in journal.equations.relays
        ]
    return {
        key: writer.register_var([*map(_word, key[:-1])], _word(key[-1]), kind, size, value)
        for key, kind, size, value in {each[0]: each for each in declared}.values()
    }


def _changes(line: Line, period: Period, untold: set[str]) -> _Values:
    if line["type"] == "event":
        yield _subject(line["subject"]), _word(line["state"])
    elif line["type"] == "vote":
        yield from _vote(line, period)
    elif line["type"] == "relays":
        for viewer in line["of"]:
            # A viewer's first line names only the relays that are up.
            down = sorted({*period.journal.equations.relays} - {*line["up"]}) if viewer in untold else line["down"]
            untold.discard(viewer)
            yield from ((("relays", viewer, relay), 0) for relay in down)
            yield from ((("relays", viewer, relay), 1) for relay in line["up"])


def _vote(vote: Line, period: Period) -> _Values:
    yield ("vote", "quorum"), _word("+".join(vote["quorum"]) or _NONE)
    for name in period.journal.head.channels:
        yield ("vote", "verdict", name), _word(vote["channels"][name]["mode"] if name in vote["channels"] else _NONE)


def _subject(subject: str) -> _Key:
    return "field", *subject.split(" ", 1)


def _word(text: str) -> str:
    """What the format cannot hold is written as in a URL, so names that differ stay different."""
    return quote(text, safe=_PLAIN, errors="surrogatepass") or "%"
