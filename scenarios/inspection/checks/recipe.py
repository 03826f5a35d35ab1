"""What a family of checks yields."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Concatenate, NamedTuple, ParamSpec

from scenarios.inspection.bench import Bench

_Arguments = ParamSpec("_Arguments")


class Recipe(NamedTuple):
    code: str
    sheet: str  # the equipment, as a subject: "route 1RA"
    detail: str
    write: Callable[[Bench], None]


def recipe(
    code: str,
    sheet: str,
    detail: str,
    write: Callable[Concatenate[Bench, _Arguments], None],
    *arguments: _Arguments.args,
    **keys: _Arguments.kwargs,
) -> Recipe:
    return Recipe(code, sheet, detail, lambda bench: write(bench, *arguments, **keys))


def all_in(state: str, kind: str, names: Iterable[str]) -> dict[str, str]:
    return {f"{kind} {name}": state for name in names}


locked, free = partial(all_in, "locked", "lock"), partial(all_in, "free", "lock")
