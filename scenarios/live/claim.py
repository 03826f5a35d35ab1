"""Keeps a second node of one name out of a run, because the two would spoil each other's frames.

A node that starts asks, with a fresh number, whether its name is taken. The holder of the name sends that number back.
A dead node does not answer, so one that is started again after a crash gets its name, and a recording proves nothing.
"""

import asyncio
import contextlib
import secrets
from collections.abc import AsyncIterator, Sequence
from enum import Enum, auto

from channels.mqtt.address import Address
from channels.mqtt.loop import run_to_end
from channels.mqtt.networks import Networks
from interlock.errors import InputError
from scenarios.live.envelope import NONCE_BYTES, Envelope, Label, Post

FIELD = "field"
_QUESTIONS, _EVERY_S = 10, 0.1


class IfTaken(Enum):
    """What a node does about another of its name."""

    REFUSE = auto()
    WAIT = auto()  # for a launcher's channel or route setter, whose field decides whether the run goes on
    CANNOT_BE = auto()  # the name is known to be free, so it does not ask


class _Claim:
    def __init__(self, post: Post, name: str, brokers: Sequence[Address]) -> None:
        self._post, self._topic = post, f"{post.root}/claims/{name}"
        self.bus = Networks(brokers, [self._topic], self._on_message)
        self.held = False
        self._nonce, self._taken = secrets.token_bytes(NONCE_BYTES), False

    async def is_free(self) -> bool:
        self._nonce, self._taken, asked = secrets.token_bytes(NONCE_BYTES), False, 0
        while asked < _QUESTIONS and not self._taken:
            asked += self.bus.connected
            self.bus.send(*self._post.wrap(self._topic, Label.CLAIM, 0, self._nonce))
            await asyncio.sleep(_EVERY_S)
        return not self._taken

    def _on_message(self, network: int, topic: str, data: bytes) -> None:
        match self._post.unwrap(topic, data):
            case Envelope(label=Label.TAKEN, body=self._nonce):
                self._taken = True
            # Of two that start together, the one with the lower number gets the name.
            case Envelope(label=Label.CLAIM, body=nonce) if self.held or self._nonce < nonce:
                self.bus.send(*self._post.wrap(topic, Label.TAKEN, 0, nonce), spare=True)


@contextlib.asynccontextmanager
async def claimed(post: Post, name: str, who: str, brokers: Sequence[Address], rule: IfTaken) -> AsyncIterator[None]:
    """Holds `name` in the run, by a connection that no injected fault puts out of use. `who` is the node in words."""
    claim = _Claim(post, name, brokers)
    async with claim.bus.open(needed=1 if rule is IfTaken.REFUSE else 0):
        while rule is not IfTaken.CANNOT_BE and not await claim.is_free():
            if rule is IfTaken.REFUSE:
                cause = f"{who} is already up under the name {post.run}, on this broker and with this key."
                raise InputError("--run", f"{cause} End that one first, or choose another name.")
        claim.held = True
        yield


def field_claimed(
    post: Post, brokers: Sequence[Address], rule: IfTaken
) -> contextlib.AbstractAsyncContextManager[None]:
    return claimed(post, FIELD, "a station or a line", brokers, rule)


def check_no_field(post: Post, brokers: Sequence[Address]) -> None:
    """Raises InputError if the run has a field, before anything is started or overwritten."""

    async def ask() -> None:
        async with field_claimed(post, brokers, IfTaken.REFUSE):
            pass

    run_to_end(ask())
