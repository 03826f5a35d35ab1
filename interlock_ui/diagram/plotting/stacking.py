"""An order from top to bottom that best meets wishes of the form: this line is, or is not, between those two."""

import heapq
import random
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

ATTEMPTS = 40
EFFORT = 12_000
"""Attempts times wishes. A large station gets one attempt."""
SIFTINGS = 3


class Between(NamedTuple):
    middle: int
    one: int
    other: int
    cost: int  # of its being so: less than 0 if it is wished for


def stack(
    lengths: Mapping[int, float], neighbours: Mapping[int, list[int]], wishes: Sequence[Between], good: int
) -> list[int]:
    """The lines must all join. It stops at an order whose cost is `good`, and is the same every time."""
    about: dict[int, list[Between]] = defaultdict(list)
    for wish in wishes:
        for line in wish[:3]:
            about[line].append(wish)
    chance = random.Random(0)
    found = []
    for attempt in range(max(1, min(ATTEMPTS, EFFORT // (len(wishes) + len(lengths))))):
        urgency = {line: length * (chance.random() ** 3 if attempt else 1) for line, length in lengths.items()}
        order = _arrange(_outwards(urgency, neighbours), about)
        place = {line: index for index, line in enumerate(order)}
        cost = sum(
            each.cost
            for each in wishes
            if (place[each.one] < place[each.middle]) == (place[each.middle] < place[each.other])
        )
        found.append((cost, attempt, order))
        if cost <= good:
            break
    return min(found)[2]


def _outwards(urgency: Mapping[int, float], neighbours: Mapping[int, list[int]]) -> list[int]:
    """The most urgent first, and then always the most urgent that joins those before it."""
    first = max(urgency, key=urgency.__getitem__)
    waiting, reached, lines = [(0.0, first)], {first}, []
    while waiting:
        lines.append(line := heapq.heappop(waiting)[1])
        for each in neighbours[line]:
            if each not in reached:
                reached.add(each)
                heapq.heappush(waiting, (-urgency[each], each))
    return lines


def _arrange(lines: list[int], about: Mapping[int, list[Between]]) -> list[int]:
    order: list[int] = []
    for line in lines:
        order.insert(_best_slot(line, order, about[line], len(order)), line)
    for _ in range(SIFTINGS):
        before = order.copy()
        for line in lines:
            del order[slot := order.index(line)]
            order.insert(_best_slot(line, order, about[line], slot), line)
        if order == before:
            break
    return order


def _best_slot(line: int, order: list[int], wishes: list[Between], present: int) -> int:
    """Going down the order, a wish's cost comes or goes as each of its other two lines is passed."""
    place = dict(zip(order, range(len(order)), strict=True))
    steps: dict[int, int] = defaultdict(int)
    for middle, one, other, cost in wishes:
        if line == middle:
            if one in place and other in place:
                steps[min(place[one], place[other]) + 1] += cost
                steps[max(place[one], place[other]) + 1] -= cost
        elif middle in place and (far := other if line == one else one) in place:
            steps[place[middle] + 1] += cost if place[far] < place[middle] else -cost
    total, slots = 0, []
    for slot in sorted({0, present, *steps}):
        total += steps[slot]
        slots.append((total, abs(slot - present), slot))
    return min(slots)[2]
