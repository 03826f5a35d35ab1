"""One station of a line, on the page that a station alone has. Its steps are sent on under the line's names."""

from collections.abc import Iterable

from interlock.errors import InputError
from interlock.line.names import qualified, split
from interlock.readers.yaml_tree import Node
from interlock_ui.panel.desk import Query, Run, StationDesk
from interlock_ui.panel.forms import offered
from interlock_ui.panel.line.detail import about_service, section_facts
from interlock_ui.panel.line.forms import link_fault, station_forms
from interlock_ui.panel.sources import Json
from scenarios.files.orders import TRAIN_VERBS
from scenarios.files.steps import untimed_node
from scenarios.files.writer import flow_text
from scenarios.journal.line.scene import LineScene
from scenarios.journal.line.station import StationView
from scenarios.journal.lines import Line
from scenarios.journal.scene import Scene

_OF_TRAINS = ("train", "delay", "take-out", "put-back", *TRAIN_VERBS)
_PLACED = ("station", "section", "mode")


class StationOnLine(StationDesk):
    def __init__(self, run: Run, name: str) -> None:
        if not run.line:
            raise InputError("station", "this run has one station, and no line. Leave it out of the address.")
        self._line, self._view = run.line, StationView(run.line, name, "station")
        super().__init__(run, name)
        self._entries = [each for each in self._entries if qualified(name, each) not in run.line.joined]
        self._places = {*run.line.stations, *run.line.sections}

    def forms(self) -> Json:
        forms, name = super().forms(), self._view.name
        steps = [*forms["steps"], *offered(station_forms({name: self._plan}))]
        return {"steps": steps, "faults": [*forms["faults"], link_fault([name])]}

    def view(self, scene: Scene, query: Query) -> Json:
        """A train and an entry are told of as the whole line knows them."""
        assert isinstance(scene, LineScene)
        view = super().view(self._view.scene(scene), query)
        kind, name = query.get("kind"), query.get("name", "")
        if kind == "train":
            view["detail"] = about_service(name, self._line, scene).shown(kind, name, scene, None)
        elif kind == "end" and (section := self._line.joined.get(qualified(self._view.name, name))):
            view["detail"]["facts"] = [f"it leads to {section}", *section_facts(self._line, scene, section)]
        return view

    def lines(self, lines: Iterable[Line]) -> Iterable[Line]:
        return self._view.lines(lines)

    def addressed(self, step: str) -> str:
        """A step that says where it acts is left as it is."""
        node, name = untimed_node(step)[0], self._view.name
        keys = {key: each for key, each in node.entries().items() if key != "at"}
        texts = {key: each.value for key, each in keys.items() if isinstance(each.value, str)}
        placed = {key for key, text in texts.items() if split(text)[1] and split(text)[0] in self._places}
        if "fault" not in keys and not keys.keys().isdisjoint(_OF_TRAINS):
            for key in texts.keys() & {"enter", "signal", "as"} - placed:
                keys[key] = Node(node.place, qualified(name, texts[key]))
        elif not placed and keys.keys().isdisjoint(_PLACED) and not _is_the_setters(texts):
            keys["station"] = Node(node.place, name)
        return flow_text(Node(node.place, keys))


def _is_the_setters(texts: dict[str, str]) -> bool:
    return texts.get("repair") == "setter" or texts.get("fault", "").startswith("setter-")
