"""What the page shows of a whole line."""

from collections.abc import Iterable
from dataclasses import asdict
from functools import cached_property

from interlock.errors import InputError, unknown
from interlock_ui.diagram import Overview
from interlock_ui.panel.desk import Query, Run
from interlock_ui.panel.line.detail import LineDetails
from interlock_ui.panel.line.forms import line_faults, line_steps
from interlock_ui.panel.relays import relay_list
from interlock_ui.panel.sources import Json
from interlock_ui.panel.system import alarm_view
from scenarios.journal.equations import Equations
from scenarios.journal.line.scene import LineScene
from scenarios.journal.lines import Line
from scenarios.journal.scene import Scene

LISTED_TRAINS = 200
_WORST_FIRST = ("safe-stop", "starting", "degraded", "normal")


class LineDesk:
    """Its viewers are the block units."""

    def __init__(self, run: Run) -> None:
        assert run.line
        self._run, self._line = run, run.line

    @cached_property
    def diagram(self) -> Overview:
        return Overview(self._line)

    def setup(self) -> Json:
        return {"head": asdict(self._run.head), "routes": [], "bench": False, "viewers": list(self._line.units)}

    def forms(self) -> Json:
        return {"steps": line_steps(self._line), "faults": line_faults(self._line)}

    def view(self, scene: Scene, query: Query) -> Json:
        assert isinstance(scene, LineScene)
        view: Json = {"system": self._system(scene), "marks": self.diagram.marks(scene), "old": "", "states": {}}
        if "kind" in query:
            details = LineDetails(self._run, self._line, scene, self._unit(query))
            view["detail"] = detail = details.of(query["kind"], query.get("name", ""))
            view["states"] = {f"{detail['kind']} {detail['name']}": detail["state"]}
        if "relays" in query:
            view["relays"] = relay_list(self.equations(query), scene.place(self._unit(query)).agreed, query["relays"])
        if "trains" in query:
            view["trains"] = self._trains(scene)
        return view

    def equations(self, query: Query) -> Equations:
        if not self._line.units:
            raise InputError("viewer", "this line has no block unit. Open its station.")
        return self._run.equations_at(self._unit(query))

    def lines(self, lines: Iterable[Line]) -> Iterable[Line]:
        return lines

    def addressed(self, step: str) -> str:
        return step

    def _unit(self, query: Query) -> str:
        unit = query.get("viewer") or next(iter(self._line.units), "")
        if unit and unit not in self._line.units:
            raise InputError("viewer", unknown("block unit", unit, self._line.units))
        return unit

    def _system(self, scene: LineScene) -> Json:
        line, states = self._line, scene.states
        stations = [
            {
                "name": name,
                "architecture": each.head.architecture,
                "state": states.get(f"system {name}", "starting"),
                "reason": scene.reasons.get(f"system {name}", ""),
                "mode": states.get(f"mode {name}", ""),
            }
            for name, each in line.stations.items()
        ]
        wrong = [f"{each['name']}: {each['state']}" for each in stations if each["state"] != "normal"]
        wrong += [f"{name}: no link" for name in line.stations if states.get(f"link {name}") == "lost"]
        wrong += [f"unit {name} is stopped" for name in line.units if states.get(f"unit {name}") == "stopped"]
        wrong += ["the route setter is stopped"] * (states.get("setter") == "stopped")
        faults = [f"{name}: {fault}" for name in line.stations for fault in scene.place(name).faults]
        return {
            "state": next(state for state in _WORST_FIRST if any(each["state"] == state for each in stations)),
            "reason": ", ".join(wrong),
            "stations": stations,
            "faults": [*faults, *(it for name in line.sections for it in scene.place(name).faults), *scene.faults],
            **alarm_view(scene),
        }

    def _trains(self, scene: LineScene) -> Json:
        """Those that are on the line or wait to come on."""
        line, layout = self._line, self._line.whole.layout
        assert layout
        states = {it.removeprefix("train "): state for it, state in scene.states.items() if it.startswith("train ")}
        places, names = scene.train_places(layout), [name for name, state in states.items() if state != "gone"]
        heads = {name: layout.pieces[it.piece].track for name, place in places.items() for it in place.extents}
        late = {name: max(scene.late_s(line, name), 0) for name in line.services}
        rows = [
            {
                "name": name,
                "state": states[name],
                "track": heads.get(name, ""),
                "late_s": late.get(name),
                "why": scene.reasons.get(f"hold {name}") or scene.reasons.get(f"train {name}", ""),
            }
            for name in names[:LISTED_TRAINS]
        ]
        # One that is still on its way may make up time, so it has no delay yet.
        finished = [late[name] for name, each in scene.times.items() if each["finished"] and name in late]
        timetable = {"trains": len(late), "finished": len(finished), "delay_s": sum(finished)} if late else None
        return {"rows": rows, "more": len(names[LISTED_TRAINS:]), "timetable": timetable}
