"""Relay equations: contacts in series (`&`) and in parallel (`|`), with `~` for a back contact."""

from collections.abc import Iterable
from dataclasses import dataclass, field


class Expr:
    __slots__ = ()

    def __and__(self, other: "Expr") -> "Expr":
        return all_of((self, other))

    def __or__(self, other: "Expr") -> "Expr":
        return any_of((self, other))

    def __invert__(self) -> "Expr":
        return self.term if isinstance(self, Not) else Not(self)


@dataclass(frozen=True, slots=True)
class Relay(Expr):
    """A relay, and in an equation its front contact."""

    name: str


@dataclass(frozen=True, slots=True)
class Not(Expr):
    term: Expr


@dataclass(frozen=True, slots=True)
class All(Expr):
    terms: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class Any(Expr):
    terms: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class Guard(Expr):
    """A condition, with the words to say when it does not hold. It computes just as its term does.

    With no words, the term is a relay whose own equation has them.
    """

    term: Expr
    otherwise: str = ""


ALWAYS, NEVER = All(()), Any(())


def all_of(terms: Iterable[Expr]) -> Expr:
    flat: list[Expr] = []
    for term in terms:
        flat.extend(term.terms if isinstance(term, All) else (term,))
    return flat[0] if len(flat) == 1 else All(tuple(flat))


def any_of(terms: Iterable[Expr]) -> Expr:
    flat: list[Expr] = []
    for term in terms:
        flat.extend(term.terms if isinstance(term, Any) else (term,))
    return flat[0] if len(flat) == 1 else Any(tuple(flat))


@dataclass(frozen=True, slots=True)
class Equation:
    relay: str
    expr: Expr
    delay: int = 0  # slow to pick up: the cycles for which `expr` must already have held


@dataclass
class Circuit:
    """Equations in the order in which they run.

    A contact of a relay that is wired further down, or of the equation's own relay, reads last cycle's value.
    """

    cycle_ms: int
    inputs: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)

    def input(self, relay: Relay) -> Relay:
        self.inputs.append(relay.name)
        return relay

    def wire(self, relay: Relay, expr: Expr, *, after_ms: int = 0) -> None:
        # Rounded up, so that no time is ever short.
        self.equations.append(Equation(relay.name, expr, -(-after_ms // self.cycle_ms)))

    def output(self, relay: Relay, expr: Expr) -> None:
        self.outputs.append(relay.name)
        self.wire(relay, expr)
