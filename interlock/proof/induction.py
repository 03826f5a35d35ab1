"""Finding an invariant that excludes a bad cycle, by property-directed reachability (IC3).

A cube is a set of states, given by the bits that they share. Frame n holds cubes that n cycles cannot reach. When
none is left in one frame, those above it can never be reached, and that is the invariant.
"""

import heapq
from itertools import count

from interlock.proof.model import Model

Cube = tuple[int, ...]


def never(model: Model, bad: int) -> bool:
    """Whether no run from the cold start has a cycle in which `bad` holds."""
    broken = model.formula.fresh()
    model.following[broken] = bad
    invariant = _Frames(model).exclude((broken,))
    if invariant is None:
        return False
    if not is_inductive(model, [(broken,), *invariant]):
        raise AssertionError("the invariant that was found is not one")
    return True


def is_inductive(model: Model, cubes: list[Cube]) -> bool:
    """The proof itself, which does not trust the search: the cold start is in no cube, and no cycle leads into one."""
    formula = model.formula
    inside = formula.any_of(map(formula.all_of, cubes))
    inside_next = formula.any_of(formula.all_of(_after(model, cube)) for cube in cubes)
    return not any(map(_holds_start, cubes)) and not formula.solve([-inside, inside_next])


def _after(model: Model, cube: Cube) -> list[int]:
    return [model.following[each] if each > 0 else -model.following[-each] for each in cube]


def _holds_start(cube: Cube) -> bool:
    return all(each < 0 for each in cube)


class _Frames:
    def __init__(self, model: Model) -> None:
        self._model, self._formula = model, model.formula
        self._start = [-bit for bit in model.following]
        self._cubes: list[set[Cube]] = [set()]  # each in the last frame that is known to exclude it
        self._switches = [0]  # each frame's clauses count only while its switch is assumed

    def exclude(self, target: Cube) -> list[Cube] | None:
        """None if the target can be reached."""
        self._extend()
        while self._block(target):
            self._extend()
            for frame in range(1, len(self._cubes) - 1):
                for cube in sorted(self._cubes[frame]):
                    if cube in self._cubes[frame] and self._unreached(cube, frame + 1):
                        self._learn(cube, frame + 1)
                if not self._cubes[frame]:
                    return [cube for later in self._cubes[frame:] for cube in later]
        return None

    def _extend(self) -> None:
        self._cubes.append(set())
        self._switches.append(self._formula.fresh())

    def _block(self, target: Cube) -> bool:
        last, turn = len(self._cubes) - 1, count(0, -1)
        owed = [(last, next(turn), target)]
        while owed:
            frame, _, cube = owed[0]
            smaller = self._unreached(cube, frame)
            if smaller:
                heapq.heappop(owed)
                smaller = self._widened(smaller, frame)
                while frame < last and self._unreached(smaller, frame + 1):
                    frame += 1
                self._learn(smaller, frame)
                if frame < last:
                    heapq.heappush(owed, (frame + 1, next(turn), cube))
            elif frame == 1 or _holds_start(before := self._predecessor(cube)):
                return False
            else:
                heapq.heappush(owed, (frame - 1, next(turn), before))
        return True

    def _unreached(self, cube: Cube, frame: int) -> Cube | None:
        """If no cycle leads into the cube from outside it in the frame before: those of its bits that show so."""
        formula, outside, after = self._formula, self._formula.fresh(), _after(self._model, cube)
        formula.add([-outside, *(-each for each in cube)])
        if formula.solve([outside, *(self._switches[frame - 1 :] if frame > 1 else self._start), *after]):
            needed = None
        else:
            core = formula.core()
            needed = tuple(each for each, its in zip(cube, after, strict=True) if its in core)
            needed = (*needed, max(cube)) if _holds_start(needed) else needed
        formula.add([-outside])
        return needed and tuple(sorted(needed))

    def _predecessor(self, cube: Cube) -> Cube:
        """From the last solution: the states that its inputs are sure to lead into the cube."""
        formula, model, misses = self._formula, self._model, self._formula.fresh()
        state, inputs = formula.solution(model.following), formula.solution(model.free)
        formula.add([-misses, *(-each for each in _after(model, cube))])
        formula.solve([misses, *inputs, *state])
        core = formula.core()
        formula.add([-misses])
        return tuple(sorted(each for each in state if each in core))

    def _widened(self, cube: Cube, frame: int) -> Cube:
        for bit in cube:
            wider = tuple(each for each in cube if each != bit)
            if len(wider) < len(cube) and not _holds_start(wider):
                cube = self._unreached(wider, frame) or cube
        return cube

    def _learn(self, cube: Cube, frame: int) -> None:
        bits = set(cube)
        for earlier in self._cubes[1 : frame + 1]:
            earlier -= {each for each in earlier if bits.issubset(each)}
        self._cubes[frame].add(cube)
        self._formula.add([-self._switches[frame], *(-each for each in cube)])
