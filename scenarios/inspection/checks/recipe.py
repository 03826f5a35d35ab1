"""What a family of checks yields."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Concatenate, Generic, NamedTuple, ParamSpec, TypeVar

from scenarios.inspection.script import Writer

_Arguments = ParamSpec("_Arguments")
AnyBench = TypeVar("AnyBench", bound=Writer)


class Recipe(NamedTuple, Generic[AnyBench]):
    code: str
    sheet: str  # the equipment, as a subject: "route 1RA"
    detail: str
    write: Callable[[AnyBench], None]


def recipe(
    code: str,
    sheet: str,
    detail: str,
    write: Callable[Concatenate[AnyBench, _Arguments], None],
    *arguments: _Arguments.args,
    **keys: _Arguments.kwargs,
) -> Recipe[AnyBench]:
    return Recipe(code, sheet, detail, lambda bench: write(bench, *arguments, **keys))


def all_in(state: str, kind: str, names: Iterable[str]) -> dict[str, str]:
    return {f"{kind} {name}": state for name in names}


locked, free = partial(all_in, "locked", "lock"), partial(all_in, "free", "lock")
