"""Relay equations: contacts in series (`&`) and in parallel (`|`), with `~` for a back contact."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple


class Expr:
    """Never changed once made. The classes are not frozen only because that doubles the time to wire a station."""

    __slots__ = ()

    def __and__(self, other: "Expr") -> "Expr":
        return all_of((self, other))

    def __or__(self, other: "Expr") -> "Expr":
        return any_of((self, other))

    def __invert__(self) -> "Expr":
        if self is ALWAYS or self is NEVER:
            return NEVER if self is ALWAYS else ALWAYS
        return self.term if isinstance(self, Not) else Not(self)


@dataclass(slots=True)
class Relay(Expr):
    """A relay, and in an equation its front contact."""

    name: str


@dataclass(slots=True)
class Not(Expr):
    term: Expr


@dataclass(slots=True)
class All(Expr):
    terms: tuple[Expr, ...]


@dataclass(slots=True)
class Any(Expr):
    terms: tuple[Expr, ...]


ALWAYS, NEVER = All(()), Any(())


@dataclass(slots=True)
class Guard(Expr):
    """A condition, with the words to say when it does not hold. It computes just as its term does.

    With no words, the term has them: it is another guard, or a relay with an equation of its own.
    """

    term: Expr
    otherwise: str = ""
    person: Expr | None = None  # while this holds, it will not pass by itself
    instead: tuple[Expr, str] | None = None  # other words, or none, for when that holds


def all_of(terms: Iterable[Expr]) -> Expr:
    flat: list[Expr] = []
    for term in terms:
        if type(term) is All:
            flat += term.terms
        elif term is NEVER:
            return NEVER
        else:
            flat.append(term)
    return ALWAYS if not flat else flat[0] if len(flat) == 1 else All(tuple(flat))


def any_of(terms: Iterable[Expr]) -> Expr:
    flat: list[Expr] = []
    for term in terms:
        if type(term) is Any:
            flat += term.terms
        elif term is ALWAYS:
            return ALWAYS
        else:
            flat.append(term)
    return NEVER if not flat else flat[0] if len(flat) == 1 else Any(tuple(flat))


def contacts(expr: Expr) -> Iterator[str]:
    if isinstance(expr, Relay):
        yield expr.name
    elif isinstance(expr, Not | Guard):
        yield from contacts(expr.term)
    elif isinstance(expr, All | Any):
        for term in expr.terms:
            yield from contacts(term)


def holds(expr: Expr, up: Callable[[str], bool]) -> bool:
    if isinstance(expr, Relay):
        return up(expr.name)
    if isinstance(expr, Guard | Not):
        return holds(expr.term, up) == isinstance(expr, Guard)
    assert isinstance(expr, All | Any)
    return (all if isinstance(expr, All) else any)(holds(term, up) for term in expr.terms)


class Equation(NamedTuple):
    relay: str
    expr: Expr
    delay: int = 0  # slow to pick up: the cycles for which `expr` must already have held


class Alarm(NamedTuple):
    """Not vital: the monitor reads it off the image."""

    subject: str
    words: str
    expr: Expr


@dataclass
class Circuit:
    """Equations in the order in which they run.

    A contact of a relay that is wired further down, or of the equation's own relay, reads last cycle's value.
    """

    cycle_ms: int
    inputs: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    alarms: list[Alarm] = field(default_factory=list)

    def input(self, relay: Relay) -> Relay:
        self.inputs.append(relay.name)
        return relay

    def cycles(self, ms: int) -> int:
        """Rounded up, so that no time is ever short."""
        return max(0, -(-ms // self.cycle_ms))

    def wire(self, relay: Relay, expr: Expr, *, after_ms: int = 0) -> None:
        self.equations.append(Equation(relay.name, expr, self.cycles(after_ms) if after_ms else 0))

    def output(self, relay: Relay, expr: Expr) -> None:
        self.outputs.append(relay.name)
        self.wire(relay, expr)

    def alarm(self, subject: str, words: str, expr: Expr) -> None:
        self.alarms.append(Alarm(subject, words, expr))
