"""Every target, with the number of inputs that the tests give it."""

import random

from interlock import InputError
from tests.fuzz import records, texts

TARGETS = {
    texts.notation: 300,
    texts.equation: 200,
    texts.yaml_text: 100,
    texts.table: 20,
    texts.workbook: 20,
    texts.station: 20,
    texts.scenario: 20,
    texts.line: 20,
    texts.line_scenario: 30,
    texts.timetable: 20,
    records.frame: 500,
    records.block_frame: 500,
    records.journal: 30,
    records.line_journal: 15,
    records.campaign_plan: 30,
    records.campaign_summary: 50,
}


def accepts(target, seed, folder):
    """Any exception but the project's own gets out."""
    try:
        target(random.Random(seed), folder)
    except InputError as error:
        assert str(error.place) and error.message
        return False
    return True
