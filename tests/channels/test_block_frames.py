"""The frames of a block loop."""

from itertools import combinations

from channels.wire.block_frames import Inbox, crc16, seal


def heard(*turns, start=0):
    inbox = Inbox("A-B", 0, 2)
    for turn, frames in enumerate(turns, start):
        inbox.take(turn, frames)
    return inbox.news[1], dict(inbox.met)


def test_the_crc_has_its_published_check_value():
    assert crc16(b"123456789") == 0x906E


def test_the_first_byte_holds_four_bits_of_sequence_and_four_of_node():
    assert seal("A-B", 16 + 5, 3, 0x42)[:2] == b"\x53\x42"


def test_no_error_of_up_to_three_bits_passes():
    good = int.from_bytes(seal("A-B", 0, 1, 0x55))
    for bits in (each for count in (1, 2, 3) for each in combinations(range(32), count)):
        assert heard([(good ^ sum(1 << bit for bit in bits)).to_bytes(4)])[0] == 0


def test_news_outlives_one_missing_frame_and_not_two():
    assert heard([seal("A-B", 0, 1, 7)], []) == (7, {"missed": 1})
    assert heard([seal("A-B", 0, 1, 7)], [], []) == (0, {"missed": 2})


def test_a_frame_counts_only_in_its_own_turn_even_when_its_number_has_come_round():
    assert heard([seal("A-B", 15, 1, 7)], start=16) == (0, {"stale": 1, "missed": 1})
    assert heard([seal("A-B", 0, 1, 7)], start=16) == (0, {"corrupt": 1, "missed": 1})


def test_strangers_copies_and_scraps_change_nothing():
    good = seal("A-B", 0, 1, 7)
    frames = [seal("B-C", 0, 1, 255), seal("A-B", 0, 9, 255), b"", good[:3], good + b"\0", good, good]
    assert heard(frames) == (7, {"corrupt": 4, "inserted": 1, "repeated": 1})
