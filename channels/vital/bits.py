"""Bit-by-bit logic on strings of bytes."""


def both(one: bytes, other: bytes) -> bytes:
    return one if one == other else (int.from_bytes(one) & int.from_bytes(other)).to_bytes(len(one))


def either(one: bytes, other: bytes) -> bytes:
    return one if one == other else (int.from_bytes(one) | int.from_bytes(other)).to_bytes(len(one))


def first_bit(bits: int, size: int) -> int:
    """The place of the first 1 in so many bytes."""
    return 8 * size - bits.bit_length()
