"""Two lines that cross on the flat, 500 m from each entry.

west -- AT --1R>--.   .-- BT -- east
                   XT
north - CT --2R>--'   '-- DT -- south
"""

import pytest

from tests.helpers import notices, play

DIAMOND = """
    format: 1
    track: [[west, a, AT, 450], [a, b, XT, 100], [b, east, BT, 200],
            [north, c, CT, 450], [c, d, XT, 100], [d, south, DT, 200]]
    entries: [west, east, north, south]
    signals: {1R: {at: a, facing: right}, 2R: {at: c, facing: right}}
    routes:
      1R: {signal_control: XT BT, route_locking: (XT), approach_locking: AT ((30))}
      2R: {signal_control: XT DT, route_locking: (XT), approach_locking: CT ((30))}
"""
TWO_CIRCUITS = (
    DIAMOND.replace("[c, d, XT", "[c, d, YT").replace("XT DT, route_locking: (XT)", "YT DT, route_locking: (YT)")
    + "    diamonds: [[a, c]]\n"
)


@pytest.mark.parametrize("station", [DIAMOND, TWO_CIRCUITS], ids=["one circuit", "two circuits"])
@pytest.mark.parametrize(("later", "found"), [(0, [30]), (7, [37]), (8, [])])
def test_trains_collide_only_if_both_cover_the_crossing(station, later, found):
    # Each reaches it after 30 s, and is on it for 7.2 s.
    steps = f"at: 0, train: T1, enter: west, obeys: false \n at: {later}, train: T2, enter: north, obeys: false"
    hazards = play(steps, station=station, duration=45).hazards
    assert [each.t for each in hazards] == pytest.approx(found, abs=0.11)
    assert all(each.kind == "collision" and "the diamond" in each.message for each in hazards)


def test_routes_over_a_shared_circuit_exclude_each_other():
    result = play("at: 0, set: 1R \n at: 1, set: 2R", station=DIAMOND, duration=4)
    assert notices(result, "refused") == ["set route 2R: route 1R is not free, and they share track XT"]
    assert result.hazards == []


def test_the_referee_finds_a_table_that_lets_both_signals_clear():
    hazards = play("at: 0, set: 1R \n at: 1, set: 2R", station=TWO_CIRCUITS, duration=4).hazards
    assert hazards[0].message == "signal 1R shows proceed into the same path as signal 2R"
