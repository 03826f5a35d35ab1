"""The control centre's steps, and its subjects."""

from collections.abc import Callable, Collection, Mapping

from interlock.line.model import Line
from interlock.readers.yaml_tree import Node
from scenarios.line.scenario import ControlStep

MODES = ("local", "manual", "automatic")
OPERATORS = ("station", "dispatcher")
VERBS: tuple[str, ...] = ()


def read_control_step(
    node: Node, line: Line, trains: Collection[str], cycles: Callable[[Node], int]
) -> ControlStep | None:
    """None if it is not the control centre's. It is asked before any other reader."""
    return None


def control_subjects(line: Line, trains: Collection[str]) -> Mapping[str, Collection[str]]:
    return {}
