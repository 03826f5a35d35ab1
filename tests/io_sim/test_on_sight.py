"""A driver who is let into an occupied track.

west -- XT --11R>-- AT --]        AT is 175 m long, so a train of 120 m leaves 5 m between its tail and the signal.
"""

from tests.helpers import holds

SIDING = """
    format: 1
    track: [[west, a, XT, 300], [a, z, AT, 175]]
    entries: [west]
    signals: {11R: {kind: shunt, at: a, facing: right}}
    routes: {11R: {route_locking: (AT if 10s), approach_locking: XT ((30))}}
"""


def test_a_driver_stops_for_a_train_that_stands_just_beyond_the_signal():
    steps = """
        at: 0, set: 11R
        at: 0, train: T1, enter: west
        at: 60, set: 11R
        at: 60, train: T2, enter: west
        at: 62, expect: {signal 11R: shunt, train T2: running}
        at: 110, expect: {train T1: stopped, train T2: stopped}
    """
    result = holds(steps, station=SIDING, duration=110, cycle_ms=500)
    assert result.events[-1].reason == "behind another train"
