"""Short scenarios with traffic, and each flip's fate as the sweep finds it."""

from functools import cache

from scenarios.sweep.follow import follow
from scenarios.sweep.recording import record
from tests.helpers import load

BY_HAND = """
    format: 1
    points: {21: {detector: 21T}}
    inputs: [rockfall]
    levers:
      14R: {signal_control: W1T}
      14L: {signal_control: W1T}
    routes:
      1R: {locks: (21) (14R), signal_control: 21T AT rockfall, route_locking: (21T), approach_locking: W1T ((3))}
      2L: {locks: 21 (14L), signal_control: 21T W1T, route_locking: (21T), approach_locking: AT ((3))}
    equations:
      - (AT.TR/ + SEEN) * rockfall = SEEN
      - SEEN = LATE after 3.5s
      - BLINK/ * (SEEN + W1T.TR/) = BLINK
      - LAG * W1T.TR + SEEN * BLINK = LAG
      - 1R.ZR * 1R.ER/ * AT.TCR + LATE * W1T.TR/ = 1R.HR
"""

_CASES = {
    "loop": (
        """
        at: 1, set: 1RB
        at: 1, set: 4R
        at: 2, train: T1, enter: west, speed: 250
        at: 5, fault: crash, channel: D
        at: 8, repair: D
        at: 9, reset: system
        at: 20, cancel: 4R
        """,
        {"station": "loop", "architecture": "2x2oo2", "duration": 90, "cycle_ms": 500},
    ),
    "junction": (
        """
        at: 1, set: 1RA
        at: 1, set: 3LN
        at: 7, occupy: XT
        at: 8, occupy: 51T
        at: 9, clear: XT
        at: 10, occupy: 53T
        at: 11, clear: 51T
        at: 12, occupy: AT
        at: 13, clear: 53T
        """,
        {"station": "junction", "architecture": "2oo2", "duration": 18, "cycle_ms": 130},
    ),
    "relay-loop": (
        """
        at: 128, set: 1
        at: 128, set: 2B
        at: 129, train: T1, enter: west, speed: 120
        """,
        {"station": "relay-loop", "duration": 190, "cycle_ms": 1000, "start": "cold"},
    ),
    "crossing": (
        """
        at: 1, set: 4R
        at: 3, occupy: AT
        at: 26, obstacle: High-Street, to: on
        """,
        {"station": "crossing-loop", "duration": 30, "cycle_ms": 1000},
    ),
    "by hand": (
        """
        at: 5, set: 1R
        at: 12, occupy: W1T
        at: 13, cancel: 1R
        at: 17, input: rockfall, to: off
        at: 18, input: rockfall, to: on
        at: 19, clear: W1T
        """,
        {"station": BY_HAND, "duration": 22, "cycle_ms": 500, "start": "cold"},
    ),
}
NAMES = list(_CASES)


@cache
def case(name):
    steps, keys = _CASES[name]
    scenario = load(steps, **keys)
    recording = record(scenario)
    return scenario, recording, fates(recording)


def fates(recording, cycles=None, **options):
    found = {}
    for flips in follow(recording, list(recording.program.map.bits), cycles or range(len(recording.images)), **options):
        for cycle in range(flips.first, flips.last + 1):
            assert (flips.relay, cycle) not in found
            found[flips.relay, cycle] = flips.fate, flips.output, flips.after(cycle)
    return found


def of_every_kind(found, dice, each):
    """A plain sample would hold almost nothing but flips that are over at once."""
    kinds = {}
    for flip, (fate, _, after) in sorted(found.items()):
        kinds.setdefault((fate, min(after, 2)), []).append(flip)
    return [flip for flips in kinds.values() for flip in dice.sample(flips, min(each, len(flips)))]
