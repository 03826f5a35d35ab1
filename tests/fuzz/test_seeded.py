"""A few fixed inputs for each target. `python -m tests.fuzz` goes on with new ones."""

import pytest

from tests.fuzz.targets import TARGETS, accepts


@pytest.mark.parametrize("target", TARGETS, ids=lambda target: target.__name__)
def test_each_input_is_understood_or_refused_with_its_place(target, tmp_path):
    assert {accepts(target, seed, tmp_path) for seed in range(TARGETS[target])} == {True, False}
