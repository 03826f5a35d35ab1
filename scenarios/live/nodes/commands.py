"""Takes the steps that `interlock send` gives a running field, and answers each once it has acted."""

import asyncio
import json
from collections.abc import Callable
from typing import Any

from channels.mqtt.networks import Networks
from interlock.errors import InputError
from scenarios.faults.catalogue import NETWORKS
from scenarios.faults.fault import Fault
from scenarios.field.field import Field
from scenarios.files.scenario import Action, Expectation, Scenario, Step
from scenarios.files.steps import StepReader
from scenarios.files.subjects import satisfies
from scenarios.live.envelope import NONCE_BYTES, Envelope, Label, Post

FRESH_CYCLES = 1000
"""A command names the cycle in which its sender was welcomed, and is good for so long after."""
MAX_REMEMBERED = 10_000
MAX_STEP_BYTES = 2000
MAX_FAULTS = 100
_RELAY_S = 0.05  # for the broker to pass an answer on


class Commands:
    def __init__(self, scenario: Scenario, field: Field, post: Post, bus: Networks) -> None:
        self._field, self._post, self._bus = field, post, bus
        self._reader = StepReader.beside(scenario)
        self._seen: dict[bytes, int] = {}  # by number, the cycle that it named
        self._waiting: list[tuple[bytes, Action]] = []
        self._cycle = 0
        self._networks = set(NETWORKS[: scenario.networks])
        self.not_yet: Callable[[], str] = lambda: ""
        """Why the run has not begun, if it has not."""

    def receive(self, envelope: Envelope) -> None:
        """With no key, anyone could have sent it, so nothing is taken."""
        nonce, text = envelope.body[:NONCE_BYTES], envelope.body[NONCE_BYTES:]
        if not self._post.key or len(nonce) < NONCE_BYTES:
            return
        if envelope.label == Label.HELLO:
            welcome = nonce + self.not_yet().encode()
            self._bus.send(*self._post.wrap(self._post.answers, Label.WELCOME, self._cycle, welcome), spare=True)
        elif (
            envelope.label == Label.COMMAND and envelope.session == self._post.session and self._is_new(nonce, envelope)
        ):
            try:
                step = self._read(text)
            except InputError as error:
                self._answer(nonce, error=[str(error.place), error.message])
                return
            action = step.action
            self._waiting.append((nonce, action))
            if not isinstance(action, Expectation):
                self._field.timeline.refusals.pop(str(action), "")
                self._field.give(action, step.text)

    def after_cycle(self, cycle: int) -> None:
        self._cycle = cycle
        if self._waiting and self._field.settled:
            for nonce, action in self._waiting:
                self._answer(nonce, t=self._field.timeline.t, **self._outcome(action))
            self._waiting = []

    async def answer_now(self) -> None:
        """Before a broker is taken down, faults are answered, for there may be no way to afterwards."""
        for nonce, action in self._waiting:
            if isinstance(action, Fault):
                self._answer(nonce, t=self._field.timeline.t, step=str(action), reason="")
                await self._bus.flush()
                await asyncio.sleep(_RELAY_S)
        self._waiting = [each for each in self._waiting if not isinstance(each[1], Fault)]

    def _is_new(self, nonce: bytes, envelope: Envelope) -> bool:
        """The second network's copy, and any replay, is not."""
        oldest = self._cycle - FRESH_CYCLES
        if nonce in self._seen or not oldest <= envelope.cycle <= self._cycle:
            return False
        self._seen = {each: cycle for each, cycle in self._seen.items() if cycle >= oldest}
        if len(self._seen) >= MAX_REMEMBERED:
            return False
        self._seen[nonce] = envelope.cycle
        return True

    def _read(self, text: bytes) -> Step:
        if len(text) > MAX_STEP_BYTES:
            raise InputError("the step", f"is longer than the limit of {MAX_STEP_BYTES:,} bytes.")
        step = self._reader.read_one(text.decode(errors="replace"))
        action = step.action
        if isinstance(action, Fault) and len(self._field.injector.orders.faults) >= MAX_FAULTS:
            raise InputError("the step", f"{MAX_FAULTS} faults are at work, which is the limit. Send 'repair: all'.")
        if isinstance(action, Fault) and self._ends_all_networks(action):
            raise InputError("the step", "no repair could get through a broker that is down. Add 'for: SECONDS'.")
        return step

    def _ends_all_networks(self, fault: Fault) -> bool:
        waiting = [action for _, action in self._waiting if isinstance(action, Fault)]
        faults = (*self._field.injector.orders.faults, *waiting, fault)
        lost = {each.network for each in faults if each.kind == "broker-crash" and not each.cycles}
        return fault.kind == "broker-crash" and ("" in lost or lost >= self._networks)

    def _outcome(self, action: Action) -> dict[str, Any]:
        if not isinstance(action, Expectation):
            return {"step": str(action), "reason": self._field.timeline.refusals.pop(str(action), "")}
        states = {subject: self._field.state_of(subject) for subject in action.states}
        wrong = [
            f"{each} is {states[each]}" for each, wanted in action.states.items() if not satisfies(states[each], wanted)
        ]
        return {"step": f"expect {', '.join(map(' '.join, action.states.items()))}", "reason": "; ".join(wrong)}

    def _answer(self, nonce: bytes, **answer: object) -> None:
        body = nonce + json.dumps(answer).encode()
        self._bus.send(*self._post.wrap(self._post.answers, Label.ANSWER, self._cycle, body))
