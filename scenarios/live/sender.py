"""Gives a running station one step."""

import asyncio
import contextlib
import json
import secrets
from collections.abc import Sequence
from dataclasses import dataclass

from channels.mqtt.address import Address, parse_addresses
from channels.mqtt.credentials import KEY, shared_key
from channels.mqtt.loop import run_to_end
from channels.mqtt.networks import Networks
from interlock.errors import InputError
from scenarios.live.envelope import NONCE_BYTES, Envelope, Label, Post
from scenarios.live.launch.registry import find_station

WELCOME_S = 5.0
ANSWER_S = 30.0
_AGAIN_S = 0.25


@dataclass(frozen=True)
class Answer:
    step: str  # as it was understood
    accepted: bool  # for an expectation, whether it held
    reason: str
    t: float  # the simulated time


def as_yaml(text: str) -> str:
    """`set 1RA`, `fault=crash channel=B` and `expect signal 1R stop` say the same as the YAML."""
    if ":" in text:
        return text
    plain = text.replace("=", " ").split()
    if plain[:1] == ["expect"] and len(plain) > 2:
        return f"expect: {{{' '.join(plain[1:-1])}: {plain[-1]}}}"
    return ", ".join(f"{key}: {value}" for key, value in zip(plain[::2], [*plain[1::2], ""], strict=False))


def send_step(step: str, *, run: str | None = None, broker: str | Sequence[str] | None = None) -> Answer:
    """`step` is written as in a scenario, with no `at`. With no `broker`, it goes to a station that is up here."""
    addresses, key = parse_addresses(broker), shared_key()
    local = not addresses
    if local:
        run, urls, own_key = find_station(run)
        addresses, key = parse_addresses(urls), own_key or key
    if run is None:
        raise InputError("--run", "is needed with --broker. Give the name that 'interlock up' printed.")
    if not key:
        raise InputError(KEY, f"is not set, and only the holder of a run's key can command it. Set it, or {KEY}_FILE.")
    return run_to_end(deliver(step, Post(run, key), addresses, local=local))


async def deliver(step: str, post: Post, addresses: Sequence[Address], *, local: bool) -> Answer:
    nonce = secrets.token_bytes(NONCE_BYTES)
    replies: dict[int, asyncio.Future[Envelope]] = {label: asyncio.Future() for label in (Label.WELCOME, Label.ANSWER)}

    def on_message(network: int, topic: str, data: bytes) -> None:
        reply = post.unwrap(topic, data)
        if reply and reply.body.startswith(nonce) and reply.label in replies and not replies[reply.label].done():
            replies[reply.label].set_result(reply)

    async def ask(label: Label, cycle: int, body: bytes, reply: Label, seconds: float) -> Envelope | None:
        for _ in range(round(seconds / _AGAIN_S)):
            networks.send(*post.wrap(post.commands, label, cycle, nonce + body))
            with contextlib.suppress(TimeoutError):
                return await asyncio.wait_for(asyncio.shield(replies[reply]), _AGAIN_S)
        return None

    networks = Networks(addresses, [post.answers], on_message)
    # The broker of a station that is known to be up may be about to come back from a fault.
    async with networks.open(needed=0 if local else 1):
        welcome = await ask(Label.HELLO, 0, b"", Label.WELCOME, WELCOME_S)
        if welcome is None and not networks.connected:
            raise InputError(
                f"run {post.run}", "is up, and its broker does not take us. It may be down, or need a login."
            )
        if welcome is None:
            raise InputError(f"run {post.run}", "does not answer. Check that it is up, and its name, broker and key.")
        if not_yet := welcome.body[NONCE_BYTES:].decode(errors="replace"):
            raise InputError(f"run {post.run}", not_yet)
        post.session = welcome.session
        reply = await ask(Label.COMMAND, welcome.cycle, step.encode(errors="replace"), Label.ANSWER, ANSWER_S)
    if reply is None:
        raise InputError(f"run {post.run}", "took no step, or its answer was lost. Look at its timeline.")
    answer = json.loads(reply.body[NONCE_BYTES:])
    if "error" in answer:
        raise InputError(*answer["error"])
    return Answer(answer["step"], not answer["reason"], answer["reason"], answer["t"])
