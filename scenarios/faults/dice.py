"""Chance in a run. A throw is a hash of what it is for, so every process and machine gets the same."""

import hashlib


def throw(chance: float, *purpose: object) -> bytes | None:
    """With this chance, eight random bytes."""
    dice = hashlib.blake2b(repr(purpose).encode(), digest_size=16).digest()
    return dice[8:] if int.from_bytes(dice[:8]) < chance * 2**64 else None
