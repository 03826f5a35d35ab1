"""The nodes on the bus. A set of nodes is a bit mask."""

NAMES = ("A", "B", "C", "D", "field")
FIELD = NAMES.index("field")

EACH: tuple[tuple[int, ...], ...] = tuple(
    tuple(node for node in range(len(NAMES)) if mask >> node & 1) for mask in range(256)
)
"""The nodes in each mask."""


def listed(mask: int) -> str:
    """A mask in words: `A`, `A and C`, `A, B and C`."""
    *first, last = ("the field" if node == FIELD else NAMES[node] for node in EACH[mask])
    return f"{', '.join(first)} and {last}" if first else last
