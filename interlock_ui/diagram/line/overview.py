"""A line's diagram: drawn once, and then marked with any scene."""

from collections.abc import Iterator

from interlock.station.layout import OTHER_SIDE
from interlock_ui.diagram.diagram import Diagram, Marks, marks_of
from interlock_ui.diagram.drawing import Part
from interlock_ui.diagram.legend import line_legend
from interlock_ui.diagram.line.strip import Strip
from interlock_ui.diagram.markup import text
from interlock_ui.diagram.states import UNKNOWN, States
from interlock_ui.diagram.symbols import LETTERS
from interlock_ui.diagram.trains import train_parts
from scenarios.journal.line.plan import LinePlan
from scenarios.journal.line.scene import LineScene
from scenarios.journal.line.station import StationView, station_scenes
from scenarios.journal.scene import Scene

_SIGNS = {"normal": "✓", "degraded": "▲", "safe-stop": "■"}


class Overview(Diagram):
    def __init__(self, line: LinePlan) -> None:
        super().__init__(line.whole, Strip(line).drawing)
        self._line, self._views = line, [StationView(line, name) for name in line.stations]

    def marks(self, scene: Scene) -> Marks:
        assert self._plan.layout
        scene = scene if isinstance(scene, LineScene) else LineScene()
        places = scene.train_places(self._plan.layout)
        minutes = {name: scene.late_s(self._line, name) // 60 for name in places if name in self._line.services}
        plates = {name: f"{name} +{late}" for name, late in minutes.items() if late > 0}
        lit = self._lit(scene)

        def words(part: Part) -> list[str]:
            if part.kind == "piece":
                return lit[part.name]
            return self._words(part, scene) + ["late"] * (part.kind == "train" and part.name in plates)

        parts = (*self._drawing.parts, *train_parts(self._drawing, places, plates))
        return marks_of(((part, words(part)) for part in parts), "".join(self._readouts(scene)))

    def legend(self) -> str:
        return line_legend(self._drawing)

    def _lit(self, whole: LineScene) -> dict[str, list[str]]:
        """The stations' pieces, by their numbers on the whole line."""
        lit: dict[str, list[str]] = {}
        for view, scene in zip(self._views, station_scenes(self._views, whole), strict=True):
            assert view.plan.layout
            states = States(view.plan, scene, scene.train_places(view.plan.layout))
            lit |= {str(index): states.of(Part("piece", str(own), "")) for index, own in view.pieces.items()}
        return lit

    def _words(self, part: Part, scene: Scene) -> list[str]:
        subjects = {"station": ["system", "mode"], "section": ["direction", "block"], "signal": ["signal", "lamps"]}
        return [scene.states.get(f"{kind} {part.name}", UNKNOWN) for kind in subjects.get(part.kind, [part.kind])]

    def _readouts(self, scene: Scene) -> Iterator[str]:
        for subject, at in self._drawing.readouts.items():
            (kind, _, name), state = subject.partition(" "), scene.states.get(subject, "")
            if kind == "signal":
                yield text("letter", at, LETTERS[state]) if state in LETTERS else ""
            elif state:
                yield text(f"reading is-{state}", at, self._reading(kind, name, state, scene))

    def _reading(self, kind: str, name: str, state: str, scene: Scene) -> str:
        if kind == "system":
            staff = ", staff" * (scene.states.get(f"staff {name}") == "working")
            return f"{_SIGNS.get(state, '…')} {state}{staff}"
        if kind == "mode":
            asked, lost = scene.states.get(f"hand-back {name}") == "asked", scene.states.get(f"link {name}") == "lost"
            return state + ", offered" * asked + ", no link" * lost
        if kind != "direction":
            return state
        section = self._line.sections[name]
        held = [end for end in OTHER_SIDE if scene.states.get(f"key {section.end(end)}") == "in"]
        stopped = any(scene.states.get(f"unit {each.name}") == "stopped" for each in section.units)
        words = "2 keys: line blocked" if len(held) > 1 else f"{held[0]} key in" if held else "unit stopped" * stopped
        return f"{words} ▶▶".strip() if state == "right" else f"◀◀ {words}".strip()
