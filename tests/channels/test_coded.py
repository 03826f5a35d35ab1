"""The coded processor's arithmetic. Each way of going wrong must spoil a check word by itself."""

import random

import pytest

from channels.vital.coding.evaluator import Evaluator
from channels.vital.coding.words import codes, signature_of
from interlock.logic.codegen import Block
from interlock.logic.program import Logic, Program
from scenarios import load_station
from tests.interlock.test_program import wild_images

LOOP = Program(load_station("loop"), 1000)
AT_REST, SIGNATURE = LOOP.warm[LOOP.map.inputs], signature_of(LOOP.circuit.equations)


def running():
    evaluator = Evaluator(LOOP)
    evaluator.begin(LOOP.warm, -1)
    evaluator.step(AT_REST, 0)
    return evaluator


def accepted(evaluator, cycle, outputs=None):
    outputs = outputs or evaluator.image()[LOOP.map.outputs]
    first, second = (code.expected(cycle, outputs, SIGNATURE) for code in codes(LOOP.map))
    return evaluator.check_words() == first << 32 | second


def test_it_computes_what_the_plain_logic_does_and_its_words_are_right():
    evaluator = running()
    for cycle, (_, image) in enumerate(wild_images(LOOP, 3, 300), 1):
        assert evaluator.step(image[LOOP.map.inputs], cycle) == image
        assert accepted(evaluator, cycle)


def test_words_fit_32_bits_and_differ_by_relay_path_and_cycle():
    evaluator = running()
    words = [*evaluator.words[0], *evaluator.words[1]]
    evaluator.step(AT_REST, 1)
    words += [*evaluator.words[0], *evaluator.words[1]]
    assert len(set(words)) == len(words)
    assert max(words) < 2**32


@pytest.mark.parametrize("overwritten", [False, True], ids=["after the logic", "while it lies in memory"])
def test_any_flipped_bit_of_any_word_spoils_them(overwritten):
    dice = random.Random(0)
    for _ in range(60):
        evaluator = running()
        dice.choice(evaluator.words)[dice.randrange(len(evaluator.words[0]))] ^= 1 << dice.randrange(32)
        if overwritten:
            evaluator.step(AT_REST, 1)
        assert not accepted(evaluator, int(overwritten))


def test_a_stale_word_spoils_them():
    evaluator, bit = running(), LOOP.map.bits["21.WLR"]
    stale = evaluator.words[1][bit]
    evaluator.step(AT_REST, 1)
    evaluator.words[1][bit] = stale
    assert not accepted(evaluator, 1)


def test_a_valid_word_on_which_the_paths_disagree_spoils_them():
    evaluator, bit, code = running(), LOOP.map.bits["1RA.ISR"], codes(LOOP.map)[0]
    evaluator.words[0][bit] -= code.steps[bit]
    evaluator.upset("1RB.ER")
    evaluator.upset("1RB.ER")  # twice, so that it only decodes anew
    assert not accepted(evaluator, 0)


def test_the_words_of_another_cycle_or_other_outputs_are_wrong():
    evaluator = running()
    assert accepted(evaluator, 0)
    assert not accepted(evaluator, 1)
    assert not accepted(evaluator, 0, LOOP.map.flip(LOOP.warm, "1RA.HR")[LOOP.map.outputs])


@pytest.mark.parametrize(
    "change",
    [
        lambda each: each[:9] + each[10:],
        lambda each: [*each[:8], each[9], each[8], *each[10:]],
        lambda each: each + each[-1:],
    ],
    ids=["skipped", "reordered", "repeated"],
)
def test_an_equation_out_of_its_place_spoils_them_although_no_relay_changes(change):
    evaluator, (first, *rest) = running(), LOOP.logic.blocks
    evaluator.load(Logic(LOOP.map, [Block(change(list(first.equations)), LOOP.map, {}), *rest]), {})
    evaluator.step(AT_REST, 1)
    assert not accepted(evaluator, 1)
