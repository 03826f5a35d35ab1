import pytest
from hypothesis import given
from hypothesis import strategies as st

from channels.wire.endpoint import BUDGET, Endpoint
from channels.wire.frame import INPUTS, SNAPSHOT, Seal, crc32

A, B, C = range(3)
PAYLOAD = b"some readings"
KEY = b"sixteen bytes or more"
KEYS = st.sampled_from([b"", KEY])


def ends(identity=b"run", key=b"", their_key=None):
    sender = Endpoint(A, Seal(b"run", key if their_key is None else their_key), boot=1)
    return sender, Endpoint(B, Seal(identity, key), boot=1)


def receive(receiver, *frames, cycle=7, link=A, kind=INPUTS, due=0):
    return receiver.receive([(link, frame) for frame in frames], kind, cycle, len(PAYLOAD), due).get(link)


def met(receiver):
    return {threat: count for threat, count in receiver.met.items() if count}


def test_the_crc_has_the_published_check_value_of_crc_32_autosar():
    assert crc32(b"123456789") == 0x1697D06A


@given(st.data(), KEYS)
def test_up_to_five_wrong_bits_are_always_caught(data, key):
    sender, receiver = ends(key=key)
    frame = sender.seal(INPUTS, 7, PAYLOAD)
    bits = data.draw(st.sets(st.integers(0, 8 * len(frame) - 1), min_size=1, max_size=5))
    damaged = (int.from_bytes(frame) ^ sum(1 << bit for bit in bits)).to_bytes(len(frame))
    assert receive(receiver, damaged) is None
    assert receive(receiver, frame) == PAYLOAD
    assert met(receiver) == {"corruption": 1}


@given(st.integers(0, 60), st.integers(0, 60), st.binary(max_size=40), KEYS)
def test_no_frame_with_a_stretch_cut_out_put_in_or_overwritten_is_accepted(start, length, filler, key):
    sender, receiver = ends(key=key)
    frame = sender.seal(INPUTS, 7, PAYLOAD)
    damaged = frame[:start] + filler + frame[start + length :]
    assert receive(receiver, damaged) == (PAYLOAD if damaged == frame else None)


@given(st.binary(max_size=80), KEYS)
def test_stray_bytes_are_no_frame(data, key):
    assert receive(ends(key=key)[1], data) is None


@pytest.mark.parametrize(
    "sides",
    [{"identity": b"other"}, {"key": KEY, "their_key": b""}, {"key": KEY, "their_key": b"a guess at the key"}],
    ids=["another run", "no key", "another key"],
)
def test_a_whole_frame_from_elsewhere_is_a_masquerade(sides):
    sender, receiver = ends(**sides)
    assert receive(receiver, sender.seal(INPUTS, 7, PAYLOAD)) is None
    assert met(receiver) == {"masquerade": 1}


@pytest.mark.parametrize(
    ("wrong", "threat"),
    [
        ({"cycle": 8}, "delay"),
        ({"cycle": 6}, "insertion"),
        ({"link": C}, "masquerade"),
        ({"kind": SNAPSHOT}, "insertion"),
    ],
)
def test_a_good_frame_in_the_wrong_place_is_rejected_and_counted(wrong, threat):
    sender, receiver = ends()
    assert receive(receiver, sender.seal(INPUTS, 7, PAYLOAD), **wrong) is None
    assert met(receiver) == {threat: 1}


def test_a_flood_costs_its_own_link_and_no_other():
    sender, receiver = ends()
    other = Endpoint(C, Seal(b"run"), boot=1).seal(INPUTS, 7, PAYLOAD)
    flood = [(A, b"noise")] * BUDGET + [(A, sender.seal(INPUTS, 7, PAYLOAD)), (C, other)]
    assert receiver.receive(flood, INPUTS, 7, len(PAYLOAD), 0) == {C: PAYLOAD}


def near_the_wrap(cycles):
    """The sequence number of cycle 65,535 is 0."""
    sender, receiver = ends()
    frames = [sender.seal(INPUTS, cycle, PAYLOAD) for cycle in range(cycles.stop)]
    return receiver, frames


WRAP = range(65_531, 65_540)


@pytest.mark.parametrize("due", [0, 1 << A], ids=["by the gap", "by the time-out"])
@pytest.mark.parametrize("lost", [(), (65_534,), (65_535,), (65_536,), (65_534, 65_535, 65_536)])
def test_each_frame_lost_across_the_wrap_is_counted_once(lost, due):
    receiver, frames = near_the_wrap(WRAP)
    for cycle in WRAP:
        arriving = [] if cycle in lost else [frames[cycle]]
        assert receive(receiver, *arriving, cycle=cycle, due=due) == (None if cycle in lost else PAYLOAD)
    assert met(receiver) == ({"deletion": len(lost)} if lost else {})


@pytest.mark.parametrize(("age", "threat"), [(0, "repetition"), (1, "re-sequencing"), (3, "re-sequencing")])
def test_an_old_frame_is_known_across_the_wrap(age, threat):
    receiver, frames = near_the_wrap(WRAP)
    for cycle in WRAP:
        assert receive(receiver, frames[cycle], frames[cycle - age], cycle=cycle) == PAYLOAD
    assert met(receiver) == {threat: len(WRAP)}


def test_a_frame_from_a_whole_wrap_ago_is_stale_although_its_number_is_due():
    receiver, frames = near_the_wrap(WRAP)
    assert receive(receiver, frames[65_537], cycle=65_537) == PAYLOAD
    assert receive(receiver, frames[2], cycle=65_538) is None
