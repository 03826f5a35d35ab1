"""One station of a line, as if it had a journal of its own: plain names, and trains on its own layout."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from interlock.errors import InputError, unknown
from interlock.line.names import qualified, split
from scenarios.journal.line.plan import LinePlan
from scenarios.journal.line.scene import LineScene
from scenarios.journal.lines import Line
from scenarios.journal.scene import Scene

_EVERYWHERE = ("hand", "tick", "end")


class StationView:
    def __init__(self, line: LinePlan, name: str, place: str = "--station") -> None:
        if name not in line.stations:
            raise InputError(place, unknown("station", name, line.stations))
        self.name, self._prefix = name, qualified(name, "")
        self.head, self.plan, _ = line.stations[name]
        assert line.whole.layout
        # The whole line has each station's pieces in the station's own order.
        own = [index for index, piece in enumerate(line.whole.layout.pieces) if split(piece.track)[0] == name]
        self.pieces = {index: number for number, index in enumerate(own)}

    def scene(self, whole: Scene) -> Scene:
        assert isinstance(whole, LineScene)
        scene = whole.place(self.name)
        subjects = {plain: subject for subject in whole.states if (plain := self._subject(subject))}
        trains = {
            name: line | {"pieces": pieces}
            for name, line in whole.trains.items()
            if (pieces := [[self.pieces[index], at] for index, at in line["pieces"] if index in self.pieces])
        }
        return replace(
            scene,
            states={plain: whole.states[subject] for plain, subject in subjects.items()},
            reasons={plain: whole.reasons[subject] for plain, subject in subjects.items()},
            trains=trains,
            alarms=list(self.lines(scene.alarms)),
        )

    def lines(self, lines: Iterable[Line]) -> Iterator[Line]:
        for line in lines:
            if line.get("at") == self.name:
                yield self._plain(line)
            elif line["type"] in _EVERYWHERE:
                yield line

    def _plain(self, line: Line) -> Line:
        own = {key: value for key, value in line.items() if key != "at"}
        if "subject" in own:
            own["subject"] = self._subject(own["subject"]) or own["subject"]
        if "message" in own:
            own["message"] = own["message"].removeprefix(f"{self.name}: ")
        return own

    def _subject(self, subject: str) -> str:
        """Empty if it is another place's. Trains are everybody's."""
        kind, _, name = subject.partition(" ")
        if kind in ("train", "ats"):
            return subject
        if name.startswith(self._prefix):
            return f"{kind} {name.removeprefix(self._prefix)}"
        return kind if name == self.name else ""


def station_scenes(views: Sequence[StationView], whole: LineScene) -> Iterator[Scene]:
    """Without their trains' states. It goes through the line's once, and not once for each station."""
    states: dict[str, dict[str, str]] = {}
    for subject, state in whole.states.items():
        states.setdefault(split(subject.partition(" ")[2])[0], {})[subject] = state
    return (view.scene(replace(whole, states=states.get(view.name, {}))) for view in views)
