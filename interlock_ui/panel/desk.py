"""What the page shows of one station."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from functools import cached_property

from interlock.errors import InputError, unknown
from interlock_ui.diagram import Diagram
from interlock_ui.panel.detail import Details
from interlock_ui.panel.forms import fault_forms, step_forms
from interlock_ui.panel.relays import age_of_view, relay_list
from interlock_ui.panel.sources import Json
from interlock_ui.panel.system import system_view
from scenarios.journal.equations import Equations
from scenarios.journal.lines import AGREED, Line
from scenarios.journal.reader import Journal
from scenarios.journal.recording import Recording
from scenarios.journal.scene import Scene

Run = Recording | Journal
Query = Mapping[str, str]


class StationDesk:
    def __init__(self, run: Run, name: str = "") -> None:
        """It has a name on a line."""
        self._head, self._plan = run.line.stations[name][:2] if run.line else (run.head, run.plan)
        self._equations = run.equations_at(name)  # now, since a large station's take seconds to read
        self._entries = list(self._plan.layout.entries if self._plan.layout else ())

    @cached_property
    def diagram(self) -> Diagram:
        return Diagram(self._plan)

    def setup(self) -> Json:
        routes = [
            {"name": name, "signal": route.signal, "end": route.end, "kind": route.kind}
            for name, route in self._plan.routes.items()
        ]
        viewers = [AGREED, *self._head.channels]
        return {"head": asdict(self._head), "routes": routes, "bench": self._plan.layout is None, "viewers": viewers}

    def forms(self) -> Json:
        head, plan = self._head, self._plan
        return {"steps": step_forms(head, plan, self._entries), "faults": fault_forms(head, plan)}

    def view(self, scene: Scene, query: Query) -> Json:
        viewer, viewers = query.get("viewer", AGREED), [AGREED, *self._head.channels]
        if viewer not in viewers:
            raise InputError("viewer", unknown("view", viewer, viewers))
        view: Json = {"states": scene.states, "system": system_view(self._head, scene)}
        view |= {"marks": self.diagram.marks(scene), "old": age_of_view(scene, viewer)}
        if "kind" in query:
            details = Details(self._plan, self._equations, scene, viewer, self._entries)
            view["detail"] = details.of(query["kind"], query.get("name", ""))
        if "relays" in query:
            view["relays"] = relay_list(self._equations, scene.up.get(viewer, set()), query["relays"])
        return view

    def equations(self, query: Query) -> Equations:
        return self._equations

    def lines(self, lines: Iterable[Line]) -> Iterable[Line]:
        """Those of the run's that belong in its history."""
        return lines

    def addressed(self, step: str) -> str:
        """As the run must be given it."""
        return step
