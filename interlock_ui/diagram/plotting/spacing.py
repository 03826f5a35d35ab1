"""Places on one axis that keep given distances, and are otherwise drawn together."""

from collections.abc import Hashable, Iterable
from typing import Generic, NamedTuple, TypeVar

Thing = TypeVar("Thing", bound=Hashable)


class Gap(NamedTuple, Generic[Thing]):
    before: Thing
    after: Thing
    least: float
    pull: float = 0  # what each unit of its length costs


def space(gaps: Iterable[Gap[Thing]]) -> dict[Thing, int]:
    """The gaps must form no ring. Each is taken in whole units, which makes every place whole too."""
    # SciPy takes long to load, and a bench view does without it.
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    index: dict[Thing, int] = {}
    least: dict[tuple[int, int], int] = {}
    costs: dict[int, float] = {}
    for gap in gaps:
        pair = index.setdefault(gap.before, len(index)), index.setdefault(gap.after, len(index))
        if pair[0] != pair[1]:
            least[pair] = max(round(gap.least), least.get(pair, round(gap.least)))
            costs[pair[0]] = costs.get(pair[0], 0) - gap.pull
            costs[pair[1]] = costs.get(pair[1], 0) + gap.pull
    if not least:
        return dict.fromkeys(index, 0)
    cells = [row // 2 for row in range(2 * len(least))], [column for pair in least for column in pair]
    places = linprog(
        [costs.get(column, 0) for column in index.values()],
        A_ub=coo_array(([1, -1] * len(least), cells), shape=(len(least), len(index))),
        b_ub=[-each for each in least.values()],
        method="highs-ds",
    ).x
    return {thing: round(places[column]) for thing, column in index.items()}
