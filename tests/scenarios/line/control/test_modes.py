"""Who holds a station, and whose commands it takes."""

import pytest

from interlock import InputError
from tests.helpers import notices
from tests.scenarios.line.lines import holds, load, pair

OFFER = "mode: A, to: manual, by: station"
LOCAL = "mode: A, to: local"
MANUAL = "mode: A, to: manual"
AUTOMATIC = "mode: A, to: automatic"
CUT = "fault: ctc-link, station: A"


def after(mode, steps, expected):
    """A step every second, and 6 s for the last to act. Returns what was refused."""
    timed = [f"at: {second}, {step}" for second, step in enumerate(steps, 1)]
    end = len(steps) + 6
    result = holds([*timed, f"at: {end}, expect: {{{expected}, mode B: {mode}}}"], mode=mode, duration=end)
    return notices(result, "refused")


@pytest.mark.parametrize(
    ("mode", "steps", "ends", "hand_back"),
    [
        ("automatic", [LOCAL], "local", "none"),
        ("manual", [LOCAL], "local", "none"),
        ("local", [OFFER], "local", "asked"),
        ("local", [OFFER, LOCAL], "local", "none"),
        ("local", [OFFER, MANUAL], "manual", "none"),
        ("automatic", [LOCAL, OFFER, MANUAL], "manual", "none"),
        ("manual", [AUTOMATIC], "automatic", "none"),
        ("automatic", [MANUAL], "manual", "none"),
        ("automatic", [CUT], "manual", "none"),
        ("automatic", [f"{CUT}, for: 3"], "automatic", "none"),
        ("automatic", [CUT, LOCAL], "local", "none"),
        ("local", [OFFER, CUT], "local", "none"),
    ],
)
def test_each_change_of_mode(mode, steps, ends, hand_back):
    assert after(mode, steps, f"mode A: {ends}, hand-back A: {hand_back}") == []


@pytest.mark.parametrize(
    ("mode", "steps", "why"),
    [
        ("local", [MANUAL], "the station has not asked"),
        ("local", [OFFER, LOCAL, MANUAL], "the station has not asked"),
        ("local", [AUTOMATIC], "ends in manual"),
        ("local", [OFFER, AUTOMATIC], "ends in manual"),
        ("local", [OFFER, OFFER], "asked already"),
        ("local", [OFFER, CUT, MANUAL], "is down"),
        ("manual", [f"{AUTOMATIC}, by: station"], "only the dispatcher"),
        ("manual", [f"{LOCAL}, by: dispatcher"], "only the station"),
        ("manual", [CUT, AUTOMATIC], "is down"),
        ("automatic", [OFFER], "only the dispatcher"),
        ("automatic", [AUTOMATIC], "automatic already"),
    ],
)
def test_any_other_change_is_refused(mode, steps, why):
    (refused,) = after(mode, steps, f"mode A: {mode}")
    assert why in refused


@pytest.mark.parametrize("by", ["station", "dispatcher"])
@pytest.mark.parametrize("mode", ["local", "manual", "automatic"])
def test_a_station_takes_commands_only_from_whoever_holds_it_and_its_mode_stays(mode, by):
    taken = (mode == "local") == (by == "station")
    refused = after(mode, [f"set: A/1RA, by: {by}"], f"mode A: {mode}, route A/1RA: {'locked' if taken else 'free'}")
    assert len(refused) == (not taken)


def test_a_local_station_needs_no_link():
    assert after("local", [CUT, "set: A/1RA"], "route A/1RA: locked") == []


@pytest.mark.parametrize(
    ("mode", "then", "state"),
    [("automatic", [], "manual"), ("automatic", ["release-signal: A/1R"], "automatic"), ("manual", [], "automatic")],
)
def test_a_signal_leaves_automatic_working_only_if_it_is_cancelled_in_automatic(mode, then, state):
    assert after(mode, ["set: A/1RA", "cancel: A/1RA", *then], f"signal-mode A/1R: {state}") == []


def test_a_lost_link_passes_no_command_and_the_station_stays_in_manual_once_it_is_back():
    result = holds(
        f"""
        at: 1, {CUT}, for: 10
        at: 2, set: A/1RA
        at: 4, expect: {{link A: up, mode A: automatic}}
        at: 6, expect: {{link A: lost, mode A: manual, route A/1RA: free}}
        at: 12, set: A/1RA
        at: 15, expect: {{link A: up, mode A: manual, route A/1RA: locked}}
        """,
        mode="automatic",
        duration=15,
    )
    assert notices(result, "alarm") == ["A has not answered the control centre for 5 s"]
    assert result.failovers[0].detector == "timeout"


@pytest.mark.parametrize(
    ("mode", "steps", "expected"),
    [
        ("manual", ["store: A/1RA"], "route A/1RA: locked, stored A/1RA: no"),
        ("local", ["store: A/1RA"], "route A/1RA: free, stored A/1RA: no"),
        ("manual", ["set: A/6LA", "store: A/1RA"], "route A/1RA: free, stored A/1RA: stored"),
        ("manual", ["set: A/6LA", "store: A/1RA", "cancel: A/6LA"], "route A/1RA: locked"),
        ("manual", ["set: A/6LA", "store: A/1RA", "unstore: A/1RA", "cancel: A/6LA"], "route A/1RA: free"),
        ("manual", ["set: A/6LA", "store: A/1RA", "store: A/1RB"], "stored A/1RA: no"),
        ("manual", ["set: A/6LA", "store: A/1RA", LOCAL], "stored A/1RA: no"),
    ],
)
def test_a_stored_route_waits_until_it_is_set_or_dropped(mode, steps, expected):
    assert len(after(mode, steps, expected)) == (mode == "local")


@pytest.mark.long
def test_a_stored_route_has_its_lever_turned_in_manual_too():
    line = pair("joins: [east, west1]", ("loop", "central"))
    # The lever takes a second, and then points 103 and 111 take 5 s to go over.
    steps = ["at: 1, store: B/11LC", "at: 8, expect: {lever B/31: L, route B/11LC: locked}"]
    assert notices(holds(steps, line=line, mode="manual", duration=8), "refused") == []


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("mode: manual", "name the station here"),
        ("mode: A, to: remote", "remote"),
        ("mode: A, to: manual, by: setter", "setter"),
        ("store: A/1R", "main route"),
        ("release-signal: A/1RA", "main signal"),
        ("take-out: T9", "T9"),
        ("fault: ctc-link", "'station' is missing"),
        ("fault: setter-crash, rate: 1", "rate"),
        ("fault: setter-crash, for: 0", "more than 0 s"),
    ],
)
def test_a_bad_step_is_refused_with_its_place(step, cause):
    with pytest.raises(InputError, match=rf"scenario\.yaml, line \d+.*{cause}"):
        load([f"at: 1, {step}"], duration=5)


@pytest.mark.parametrize(
    ("steps", "why"),
    [
        (["unstore: A/1RA"], "it is not stored"),
        (["release-signal: A/1R"], "it is in automatic working already"),
        (["put-back: L1"], "it is in automatic working already"),
        (["take-out: L1", "take-out: L1"], "it is out of automatic working already"),
    ],
)
def test_an_order_that_would_change_nothing_is_refused(steps, why):
    timed = [f"at: {second}, {step}" for second, step in enumerate(steps, 1)]
    expected = f"at: 4, expect: {{train-mode L1: {'manual' if steps[1:] else 'automatic'}}}"
    timetable = "train,class,station,arrive,depart\nL1,local,A,,7:00\n,,B,7:10,"
    (refused,) = notices(holds([*timed, expected], timetable=timetable, mode="automatic", duration=4), "refused")
    assert why in refused
