"""A period as a value change dump, for waveform viewers: the field's states, the vote, and each channel's relays."""

from collections.abc import Collection, Iterator, Mapping
from string import punctuation
from typing import Any, NamedTuple, TextIO
from urllib.parse import quote

from vcd import VCDWriter
from vcd.writer import Variable

from interlock.line.names import split
from interlock.version import __version__
from interlock_ui.report.run.period import Period, millis
from interlock_ui.report.run.summary import Summary
from scenarios.journal.line.scene import LineScene
from scenarios.journal.lines import AGREED, Line
from scenarios.journal.listing.items import located
from scenarios.journal.reader import Journal
from scenarios.journal.scene import Scene

_Key = tuple[str, ...]  # scopes, and then a name
_Values = Iterator[tuple[_Key, str | int]]
_COUNTS = {"fault": "faults", "hazard": "hazards", "failure": "failed_expectations"}
# A space ends a word, $ begins a keyword, brackets select bits, and a backslash escapes.
# GTKWave's converter takes letters outside ASCII, but its viewer refuses the whole file.
_PLAIN = "".join(each for each in punctuation if each not in "$%[]\\")
_NONE = "none"


class _Logic(NamedTuple):
    """A station's interlocking, or a block unit."""

    scope: _Key
    channels: list[str]
    relays: Collection[str]


def write_vcd(file: TextIO, period: Period, summary: Summary) -> None:
    journal, opening = period.journal, period.opening()
    about = [f"Simulated run of {_word(summary.scenario)} under {_word(summary.architecture)}, {period}."]
    about += [f"Verdict: {summary.verdict}.", *(" ".join(map(_word, each.split())) for each in summary.missing)]
    # With no date, the same journal gives the same file.
    writer = VCDWriter(
        file, "1 ms", date="", comment="\n".join(about), version=f"interlock {__version__}", init_timestamp=period.first
    )
    logics = _logics(journal)
    scenes = {at: opening.place(at) if isinstance(opening, LineScene) else opening for at in logics}
    variables = _declare(writer, period, opening, logics, scenes)
    told = {(at, viewer) for at, scene in scenes.items() for viewer in scene.up}
    for line in period.lines():
        if (ms := millis(line["t"])) > period.first:
            if line["type"] in _COUNTS:
                count = variables["run", _COUNTS[line["type"]]]
                writer.change(count, ms, count.value + 1)
            for key, value in _changes(line, journal, logics, told):
                if key in variables:
                    writer.change(variables[key], ms, value)
    writer.close(period.last + journal.head.cycle_ms)


def _logics(journal: Journal) -> dict[str, _Logic]:
    """By the place that their lines are `at`."""
    if not journal.line:
        return {"": _Logic((), journal.head.channels, journal.equations.relays)}
    stations = {name: (("line", name), each.head.channels) for name, each in journal.line.stations.items()}
    units = {name: ("line", split(name)[0], "units", split(name)[1]) for name in journal.line.units}
    return {
        **{name: _Logic(*each, journal.equations_at(name).relays) for name, each in stations.items()},
        **{name: _Logic(scope, [], journal.equations_at(name).relays) for name, scope in units.items()},
    }


def _declare(
    writer: VCDWriter, period: Period, opening: Scene, logics: Mapping[str, _Logic], scenes: Mapping[str, Scene]
) -> dict[_Key, Variable[Any]]:
    journal = period.journal
    # A scene forgets no subject, so the last has every train.
    subjects = journal.scene_at(period.last / 1000).states
    strings = [(_subject(journal, each), _word(opening.states.get(each, _NONE))) for each in subjects]
    votes = [each for at, logic in logics.items() if logic.channels for each in _vote(scenes[at].vote, logic)]
    places = opening.places.values() if isinstance(opening, LineScene) else ()
    counts = sum(len(each.records) for each in (opening, *places)), opening.hazards, opening.failures
    declared: list[tuple[_Key, str, int | None, str | int]] = [
        *((key, "string", None, value) for key, value in [*strings, *votes]),
        *((("run", name), "integer", 32, count) for name, count in zip(_COUNTS.values(), counts, strict=True)),
    ]
    for at, logic in logics.items():
        for viewer in (AGREED, *logic.channels):
            up = scenes[at].up.get(viewer)
            declared += [
                ((*logic.scope, "relays", viewer, relay), "wire", 1, "x" if up is None else int(relay in up))
                for relay in logic.relays
            ]
    return {
        key: writer.register_var([*map(_word, key[:-1])], _word(key[-1]), kind, size, value)
        for key, kind, size, value in {each[0]: each for each in declared}.values()
    }


def _changes(line: Line, journal: Journal, logics: Mapping[str, _Logic], told: set[tuple[str, str]]) -> _Values:
    logic = logics.get(at := line.get("at", ""))
    if line["type"] == "event":
        yield _subject(journal, line["subject"]), _word(line["state"])
    elif logic and line["type"] == "vote":
        yield from _vote(line, logic)
    elif logic and line["type"] == "relays":
        for viewer in line["of"]:
            # A viewer's first line names only the relays that are up.
            down = line["down"] if (at, viewer) in told else sorted({*logic.relays} - {*line["up"]})
            told.add((at, viewer))
            yield from (((*logic.scope, "relays", viewer, relay), 0) for relay in down)
            yield from (((*logic.scope, "relays", viewer, relay), 1) for relay in line["up"])


def _vote(vote: Line, logic: _Logic) -> _Values:
    yield (*logic.scope, "vote", "quorum"), _word("+".join(vote["quorum"]) or _NONE)
    for name in logic.channels:
        mode = vote["channels"][name]["mode"] if name in vote["channels"] else _NONE
        yield (*logic.scope, "vote", "verdict", name), _word(mode)


def _subject(journal: Journal, subject: str) -> _Key:
    place, plain = located(journal.line, subject)
    return *(("line", place) if place else ()), "field", *plain.split(" ", 1)


def _word(text: str) -> str:
    """What the format cannot hold is written as in a URL, so names that differ stay different."""
    return quote(text, safe=_PLAIN, errors="surrogatepass") or "%"
