"""The track diagram, drawn from a station's plan with no coordinates. The names below are the public ones."""

from importlib.resources import files

from interlock_ui.diagram.diagram import Diagram
from interlock_ui.diagram.line.overview import Overview

STYLE = files(__name__).joinpath("diagram.css").read_text(encoding="utf-8")

__all__ = ["STYLE", "Diagram", "Overview"]
