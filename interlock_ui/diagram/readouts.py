"""What classes cannot show: the letters in the lamps, and the readings of inputs and levers."""

from interlock_ui.diagram.drawing import Drawing
from interlock_ui.diagram.markup import text
from interlock_ui.diagram.symbols import LETTERS
from scenarios.journal.scene import Scene


def readouts(drawing: Drawing, scene: Scene) -> str:
    written = []
    for subject, at in drawing.readouts.items():
        kind, state = subject.split(" ", 1)[0], scene.states.get(subject, "")
        if words := LETTERS.get(state) if kind == "signal" else state:
            written.append(text("letter" if kind == "signal" else "reading", at, words))
    return "".join(written)
