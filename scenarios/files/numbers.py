"""The number of each fault of a scenario. With the seed, it decides which frames the fault hits."""

from interlock.readers.yaml_tree import Node

_MAX_NUMBER = 10**9


class FaultNumbers:
    def __init__(self) -> None:
        self._taken: set[int] = set()

    def read(self, node: Node, usual: int) -> tuple[int, Node]:
        """The step's `number`, or else the `usual` one, and the step without that key."""
        keys = dict(node.entries())
        number = keys.pop("number").whole(1, _MAX_NUMBER) if "number" in keys else usual
        if number in self._taken:
            raise node.error(f"this is fault number {number}, and so is an earlier one. Give it another 'number'.")
        return number, Node(node.place, keys)

    def take(self, number: int) -> None:
        self._taken.add(number)
