"""Any one name that is left out, turned round or swapped for another is reported, or does no harm."""

import random
import re
from dataclasses import replace

import pytest

from interlock.readers.assembly import assemble
from interlock.review.review import review
from interlock.station.needs import all_tracks
from interlock.station.table import COLUMNS
from scenarios import load_station


def slips(station, text, rng):
    for match in re.finditer(r"(?<!\()\([\w-]+\)(?!\))|(?<![\w(-])[\w-]+(?![\w)-])", text):
        name = match[0].strip("()")
        family = next((each for each in (station.points, station.tracks, station.routes) if name in each), ())
        others = [each for each in family if each != name]
        changes = ["", *(match[0].replace(name, other) for other in rng.sample(others, min(len(others), 3)))]
        changes += [name if name != match[0] else f"({name})"] if name in station.points else []
        # A gate or a block instrument is not in the layout, so nothing can know that it is missing.
        for change in changes if family else ():
            yield (text[: match.start()] + change + text[match.end() :]).strip()


def harmless(wrong, right):
    """It holds all that the right table does. The far end of an approach is the designer's choice."""
    return all(
        route.points.items() <= wrong.routes[name].points.items()
        and set(route.signal_control) <= set(wrong.routes[name].signal_control)
        and right.conflicts[name].keys() <= wrong.conflicts[name].keys()
        and all(
            track in {each for group in wrong.routes[name].groups for each in group.tracks}
            or not right.points_in[track]
            for group in route.groups
            for track in group.tracks
        )
        and (
            wrong.routes[name].stick
            or set(all_tracks(route.approach)[-1:]) <= set(all_tracks(wrong.routes[name].approach))
        )
        for name, route in right.routes.items()
    ) and all(set(points.detector) <= set(wrong.points[name].detector) for name, points in right.points.items())


@pytest.mark.parametrize("name", ["loop", "relay-loop"])
def test_every_planted_error_is_reported_or_harmless(name):
    right, rng, planted = load_station(name), random.Random(1), 0
    for index, row in enumerate(right.rows):
        for column in COLUMNS if row.is_route else ("signal_control",):
            for text in slips(right, row.cell(column).text, rng):
                rows = list(right.rows)
                rows[index] = replace(row, cells={**row.cells, column: replace(row.cell(column), text=text)})
                wrong = assemble(name, rows, right.signals, right.layout)
                found = [*wrong.findings, *review(wrong)]
                assert harmless(wrong, right) or any(each.level == "error" for each in found), (row.name, column, text)
                planted += 1
    assert planted > 200
