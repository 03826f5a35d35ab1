"""A block unit's two programs side by side. The second never refuses a healthy first, and each of its terms fires."""

import copy
import random
from functools import cache

import pytest

from interlock.logic.program import come_to_rest
from interlock.logic.unit_program import UnitProgram
from interlock.matrix.line.unit import UnitCheck, UnitMatrices
from scenarios.files.bundled import load_line
from tests.helpers import long
from tests.interlock.matrix.bench import up

AT_REST = (".TR.IN", "ECR.IN", ".AXR.IN", ".FAKR", ".FOR", ".NHR", ".NAR", ".XCR.IN", ".XAR.IN")


@cache
def programs(number, cycle_ms):
    unit = load_line("valley").sections["Birch-Cedar"].units[number - 1]
    return UnitProgram(unit, cycle_ms), UnitMatrices(unit, cycle_ms)


class Bench:
    """The direction is to the right. Unit 2 has the crossing, and unit 3 ends at Cedar."""

    def __init__(self, number, cycle_ms=500, *, warm=True):
        self.program, matrices = programs(number, cycle_ms)
        self.contacts = {each for each in self.program.circuit.inputs if each.endswith(AT_REST)}
        where = self.program.map
        rest = come_to_rest(where, self.program.logic.step, where.reading(self.contacts))
        self.image, self.second = rest if warm else bytes(where.size), UnitCheck(matrices, warm=warm)
        self.forced = set()

    def named(self, ending):
        circuit = self.program.circuit
        (name,) = (each for each in (*circuit.inputs, *circuit.outputs) if each.endswith(ending))
        return name

    def wires(self):
        self.image = self.program.logic.step(self.image, self.program.map.reading(self.contacts))
        return frozenset(self.contacts), up(self.program, self.image, "outputs") | self.forced

    def run(self, script):
        """A step changes an input over, or with `+` holds an output on, or waits so many seconds."""
        for step in ["1", *script.split()]:
            if step.startswith("+"):
                self.forced.add(self.named(step[1:]))
            elif not step.isdecimal():
                self.contacts ^= {self.named(step)}
            for _ in range(2 * int(step) if step.isdecimal() else 1):
                if refusal := self.second.step(*self.wires()):
                    return refusal
        return None


AGAINST = "the stations do not agree on the direction to the"
# fmt: off
CASES = [
    (1, "+left.DIR", f"{AGAINST} left"),
    (1, "+right.DIR right.FAKR", f"{AGAINST} right"),
    (1, "+right.DIR left.FBKR", f"{AGAINST} right"),
    (1, "+BOR 1BT.TR.IN", "track Birch-Cedar/1BT is occupied"),
    (1, "AXLE.IN 2 +BOR AXR.IN", "its axle counter does not read clear"),
    (1, "1AT.TR.IN 1AT.TR.IN 7 +BSR", "what it protects has not been clear for 9 s"),
    (3, "+BSR W1T.TR.IN", "what it protects has not been clear for 9 s"),
    (1, "+1L.HR", f"{AGAINST} left"),
    (1, "+1R.HR 1AT.TR.IN", "track Birch-Cedar/1AT is occupied"),
    (3, "+3R.HR W2T.TR.IN", "track Cedar/W2T is occupied"),
    (1, "+1R.HR right.FOR", "a station's key is not out"),
    (1, "1R.NHR +1R.HR 1R.YECR.IN", "its yellow lamp has failed"),
    (2, "+2R.HR XCR.IN", "an obstacle is on crossing Mill-Lane"),
    (2, "XSR.IN 2 1AT.TR.IN 1BT.TR.IN 2 XSR.IN 10 +2R.HR", "crossing Mill-Lane is not closed yet"),
    (1, "+1R.DR 1R.NHR", "the next signal does not allow clear"),
    (1, "+1L.DR", "its signal is at stop"),
    (1, "+1R.UNR 1R.NAR", "a train may be near"),
    (2, "+XOR XAR.IN", "it is closed by hand"),
    (2, "+XOR 1AT.TR.IN 1BT.TR.IN", "track Birch-Cedar/1BT is occupied"),
    (2, "3AT.TR.IN 3AT.TR.IN 55 +XOR", "track Birch-Cedar/3AT dropped improperly, and does not count as clear yet"),
]
# fmt: on


@pytest.mark.parametrize(("number", "script", "reason"), CASES, ids=[script for _, script, _ in CASES])
def test_a_forced_output_is_refused_with_its_reason(number, script, reason):
    bench = Bench(number)
    assert bench.run(script) == (*bench.forced, reason)


def test_clear_needs_the_green_lamp():
    assert Bench(1).run("+1R.DR 1R.GECR.IN") == ("Birch-Cedar/1R.HR", "its green lamp has failed")


def test_a_train_that_stays_is_seen_though_nothing_changes_and_a_copy_has_its_own_memory():
    bench = Bench(2)
    assert bench.run("1AT.TR.IN 1BT.TR.IN 2AT.TR.IN 1AT.TR.IN 1BT.TR.IN 2BT.TR.IN 2AT.TR.IN 10") is None
    twin, wires = copy.deepcopy(bench.second), bench.wires()
    assert "Mill-Lane.XOR" in wires[1]
    assert [bench.second.step(*wires) for _ in range(2 * 16 * 60)][-1] == (
        "Mill-Lane.XOR",
        "a train has stayed too long on track Birch-Cedar/2BT",
    )
    assert not any(twin.step(*wires) for _ in range(2 * 14 * 60))


def wild_run(number, cycle_ms, seed, cycles):
    """Trains of shunts both ways, the direction turning, and any input upset for any time."""
    dice = random.Random(seed)
    bench, upsets, trains = Bench(number, cycle_ms, warm=dice.random() < 0.7), {}, []
    rest, names, pace = set(bench.contacts), bench.program.circuit.inputs, min(cycle_ms / 1000, 0.5)
    row, noise = sorted(each for each in names if each.endswith(".TR.IN")), dice.choice([0.02, 0.1, 1])
    for cycle in range(cycles):
        if dice.random() < 0.02 * pace:
            rest ^= {bench.named(f"{dice.choice(['left', 'right'])}.{each}") for each in ["FAKR"]}
            rest = {each for each in rest if not each.endswith("FBKR")}
            rest |= {each.replace("FAKR", "FBKR") for each in names if each.endswith("FAKR") and each not in rest}
        if dice.random() < 0.03 * pace:
            trains.append([0, row if dice.random() < 0.7 else row[::-1]])
        for train in trains:
            train[0] += dice.random() < 0.4 * pace
        trains = [each for each in trains if each[0] <= 2 * len(row)]
        while dice.random() < noise * pace:
            upsets[dice.choice(names)] = cycle + dice.choice([1, 1, 2, 3, 4, 5, int(20 / pace)])
        upsets = {name: end for name, end in upsets.items() if end > cycle}
        under = {track for at, way in trains for track in way[max(at - 1, 0) // 2 : at // 2 + 1]}
        bench.contacts = (rest - under) ^ upsets.keys()
        if refusal := bench.second.step(*bench.wires()):
            return cycle, refusal
    return None


@pytest.mark.parametrize(("cycle_ms", "cycles"), [(1000, 500), (330, 500), long(100, 10_000), long(10, 20_000)])
@pytest.mark.parametrize("number", [1, 2, 3])
def test_wild_inputs_are_never_refused(number, cycle_ms, cycles):
    assert wild_run(number, cycle_ms, f"{number} {cycle_ms}", cycles) is None
