"""Planted errors. The benchmarks score every tool on them, and take in the large station too."""

from collections import Counter

import pytest

from benchmarks.mutants.equations import drops
from benchmarks.mutants.scores import drop_verdict, first_verdict, original
from benchmarks.mutants.tables import slips
from tests.helpers import long


@pytest.mark.parametrize("name", ["loop", "relay-loop", long("junction")])
def test_every_single_error_in_a_table_is_caught_or_harmless(name):
    verdicts = {each.words + each.kind: first_verdict(name, each) for each in slips(original(name).station)}
    assert len(verdicts) > 80
    assert [words for words, found in verdicts.items() if found == ["missed"]] == []


def test_the_errors_are_all_there():
    # Counted in the table: 21 points, 24 + 17 + 4 tracks, 6 detectors among 10 tracks, and 17 groups in 7 rows.
    assert Counter(each.kind for each in slips(original("junction").station)) == {
        "points left out": 21,
        "points the wrong way": 21,
        "track left out": 45,
        "detector missing": 6,
        "detector wrong": 4 * 8 + 2 * 9,
        "groups out of order": 10,
    }


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("1RA.HR without AT.TCR", ["prove", "inspect", "either"]),
        ("21.WLR without 21T.TCR", ["prove", "inspect", "either"]),
        ("1RA.HR without 1RA.CR/", ["redundant"]),
    ],
)
def test_a_dropped_condition_is_caught_or_proved_to_change_nothing(words, found):
    [drop] = [each for each in drops(original("loop").circuit) if each.words == words]
    assert drop_verdict("loop", drop) == found
