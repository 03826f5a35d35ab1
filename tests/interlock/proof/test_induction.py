"""The prover against a plain walk through every state of small random circuits."""

import itertools
import random

import pytest

from interlock.logic.circuit import Equation, Relay, all_of, any_of, holds
from interlock.proof.formula import EffortSpentError, Formula
from interlock.proof.induction import is_inductive, never
from interlock.proof.model import Model

INPUTS, RELAYS = ["x", "y"], [f"r{number}" for number in range(7)]


def model_of(equations, kept=None, effort=float("inf")):
    order = {each.relay: place for place, each in enumerate(equations)}
    return Model(Formula(lambda: None, effort), order, equations if kept is None else kept)


def series(dice, names, size):
    return all_of(~Relay(name) if dice.random() < 0.4 else Relay(name) for name in dice.sample(names, size))


def circuit(dice, delays):
    def expr():
        return any_of(series(dice, INPUTS + RELAYS, dice.randint(2, 3)) for _ in range(dice.randint(1, 2)))

    return [Equation(name, expr(), dice.choice(delays)) for name in RELAYS]


def reachable(equations, bad):
    """A timer counts the cycles for which its condition has already held."""
    states = [((False,) * len(equations), (0,) * len(equations))]
    seen = set(states)
    for relays, counts in states:
        for inputs in itertools.product([False, True], repeat=len(INPUTS)):
            up, after = dict(zip([each.relay for each in equations] + INPUTS, relays + inputs, strict=True)), []
            for (relay, expr, delay), count in zip(equations, counts, strict=True):
                runs = holds(expr, up.__getitem__)
                up[relay] = runs and count >= delay
                after.append(min(count + 1, delay) if runs else 0)
            if holds(bad, up.__getitem__):
                return True
            if (state := (tuple(up[each.relay] for each in equations), tuple(after))) not in seen:
                seen.add(state)
                states.append(state)
    return False


def test_with_no_timer_it_proves_exactly_what_never_happens():
    dice, answers = random.Random(1), []
    for _ in range(200):
        equations, bad = circuit(dice, [0]), series(dice, RELAYS, 2)
        model = model_of(equations)
        answers.append(never(model, model.literal(bad)))
        assert answers[-1] != reachable(equations, bad)
    assert 40 < sum(answers) < 160


def test_with_timers_watchers_and_equations_left_out_it_proves_nothing_false():
    dice, proved = random.Random(2), 0
    for _ in range(300):
        equations = circuit(dice, [0, 0, 1, 3])
        watcher = Equation("w", series(dice, INPUTS + RELAYS, 1), dice.choice([0, 1, 2, 4]))
        bad = series(dice, RELAYS, 1) & series(dice, ["w"], 1)
        model = model_of(equations, [each for each in equations if dice.random() < 0.8])
        model.watch([watcher])
        if never(model, model.literal(bad)):
            proved += 1
            assert not reachable([*equations, watcher], bad)
    assert proved > 30


@pytest.mark.parametrize(("delay", "proved"), [(89, False), (90, True), (91, True)])
def test_a_wait_is_proved_long_enough_only_if_it_is(delay, proved):
    model = model_of([Equation("released", Relay("x"), delay)])
    model.watch([Equation("waited", Relay("x"), 90)])
    assert never(model, model.literal(Relay("released") & ~Relay("waited"))) == proved


def chain(length):
    """Each relay picks up a cycle after the one before it."""
    return [Equation(f"r{n}", Relay(f"r{n - 1}" if n else "x") | Relay(f"r{n}")) for n in reversed(range(length))]


def test_what_takes_many_cycles_to_come_is_not_proved_away():
    model = model_of(chain(40))
    assert not never(model, model.literal(Relay("r39")))


def test_it_gives_up_when_its_effort_is_spent():
    model = model_of(chain(40), effort=10)
    with pytest.raises(EffortSpentError):
        never(model, model.literal(Relay("r39")))


def test_the_last_check_takes_an_invariant_and_nothing_else():
    model = model_of(chain(2))
    second, first = model.following
    assert is_inductive(model, [(second, -first)])
    assert not is_inductive(model, [(second,)]), "a cycle leads there"
    assert not is_inductive(model, [(-first,)]), "the cold start is there"
