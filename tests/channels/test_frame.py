import pytest
from hypothesis import given
from hypothesis import strategies as st

from channels.wire.frame import INPUTS, SNAPSHOT, Endpoint, crc32

A, B, C = range(3)
PAYLOAD = b"some readings"


def ends(identity=b"run"):
    return Endpoint(A, b"run", boot=1), Endpoint(B, identity, boot=1)


def receive(receiver, frame, cycle=7, link=A, kind=INPUTS):
    return receiver.open(link, frame, kind, cycle, len(PAYLOAD))


def test_the_crc_has_the_published_check_value_of_crc_32_autosar():
    assert crc32(b"123456789") == 0x1697D06A


@given(st.sets(st.integers(0, (13 + len(PAYLOAD) + 4) * 8 - 1), min_size=1, max_size=5))
def test_up_to_five_wrong_bits_are_always_caught(bits):
    sender, receiver = ends()
    frame = sender.seal(INPUTS, 7, PAYLOAD)
    damaged = (int.from_bytes(frame) ^ sum(1 << bit for bit in bits)).to_bytes(len(frame))
    assert receive(receiver, damaged) is None
    assert receive(receiver, frame) == PAYLOAD
    assert receiver.rejected == {"corruption": 1}


@given(st.binary(max_size=60))
def test_stray_bytes_are_no_frame(data):
    assert receive(ends()[1], data) is None


def test_a_frame_of_another_run_or_station_fails_the_crc():
    sender, receiver = ends(b"other")
    assert receive(receiver, sender.seal(INPUTS, 7, PAYLOAD)) is None


@pytest.mark.parametrize(
    ("wrong", "threat"), [({"cycle": 8}, "delay"), ({"link": C}, "masquerade"), ({"kind": SNAPSHOT}, "insertion")]
)
def test_a_good_frame_in_the_wrong_place_is_rejected_and_counted(wrong, threat):
    sender, receiver = ends()
    assert receive(receiver, sender.seal(INPUTS, 7, PAYLOAD), **wrong) is None
    assert receiver.rejected == {threat: 1}


def test_a_repeated_frame_counts_once():
    sender, receiver = ends()
    frame = sender.seal(INPUTS, 7, PAYLOAD)
    assert [receive(receiver, frame), receive(receiver, frame)] == [PAYLOAD, None]
    assert receiver.rejected == {"repetition": 1}


@pytest.mark.parametrize("lost", [None, 65534, 65535, 65536])
def test_sequence_numbers_wrap_whichever_frame_is_lost(lost):
    sender, receiver = ends()
    for cycle in range(65540):
        frame = sender.seal(INPUTS, cycle, PAYLOAD)
        if cycle > 65530 and cycle != lost:
            assert receive(receiver, frame, cycle) == PAYLOAD
    assert receiver.rejected == ({"deletion": 1} if lost else {})
