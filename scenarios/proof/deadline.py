"""The time limit of a proof."""

import time
from collections.abc import Iterable, Iterator

from interlock.proof.properties import Property
from scenarios.proof.result import Answer


class _OutOfTimeError(Exception):
    pass


class Deadline:
    """As a context, it ends the work inside it at the first `tick` that comes too late."""

    def __init__(self, at: float) -> None:
        self._at, self.reached = at, False

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        return kind is _OutOfTimeError

    def tick(self) -> None:
        if time.monotonic() > self._at:
            self.reached = True
            raise _OutOfTimeError


def unknown_answers(claims: Iterable[Property], deadline: Deadline) -> Iterator[Answer]:
    in_vain = "it could not be proved, and no scenario was found that breaks it"
    why = "the time limit was reached" if deadline.reached else in_vain
    return (Answer(each.name, each.kind, each.subject, "unknown", why) for each in claims)
