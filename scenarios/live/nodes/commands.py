"""Takes the steps that `interlock send` gives a running field, and answers each once it has acted."""

import asyncio
import json
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from channels.mqtt.networks import Networks
from interlock.errors import InputError
from scenarios.faults.catalogue import NETWORKS
from scenarios.faults.fault import Fault
from scenarios.field.field import Field
from scenarios.files.scenario import Action, Expectation, Scenario
from scenarios.files.steps import StepReader
from scenarios.files.subjects import satisfies
from scenarios.live.envelope import NONCE_BYTES, Envelope, Label, Post

FRESH_CYCLES = 1000
"""A command names the cycle in which its sender was welcomed, and is good for so long after."""
MAX_REMEMBERED = 10_000
MAX_STEP_BYTES = 2000
MAX_FAULTS = 100
_RELAY_S = 0.05  # for the broker to pass an answer on


class Commands(ABC):
    def __init__(self, post: Post, bus: Networks) -> None:
        self._post, self._bus = post, bus
        self._seen: dict[bytes, int] = {}  # by number, the cycle that it named
        self._cycle = 0
        self.not_yet: Callable[[], str] = lambda: ""
        """Why the run has not begun, if it has not."""

    @abstractmethod
    def _take(self, nonce: bytes, text: str) -> None:
        """Raises InputError for a step that cannot be used."""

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
                if len(text) > MAX_STEP_BYTES:
                    raise InputError("the step", f"is longer than the limit of {MAX_STEP_BYTES:,} bytes.")
                self._take(nonce, text.decode(errors="replace"))
            except InputError as error:
                self._answer(nonce, error=[str(error.place), error.message])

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

    def _answer(self, nonce: bytes, **answer: object) -> None:
        body = nonce + json.dumps(answer).encode()
        self._bus.send(*self._post.wrap(self._post.answers, Label.ANSWER, self._cycle, body))


class StationCommands(Commands):
    def __init__(self, scenario: Scenario, field: Field, post: Post, bus: Networks) -> None:
        super().__init__(post, bus)
        self._field, self._reader = field, StepReader.beside(scenario)
        self._waiting: list[tuple[bytes, Action]] = []
        self._networks = set(NETWORKS[: scenario.networks])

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

    def _take(self, nonce: bytes, text: str) -> None:
        step = self._reader.read_one(text)
        action = step.action
        if isinstance(action, Fault):
            check_room(len(self._field.injector.orders.faults), "'repair: all'")
            if self._ends_all_networks(action):
                raise InputError("the step", "no repair could get through a broker that is down. Add 'for: SECONDS'.")
        self._waiting.append((nonce, action))
        if not isinstance(action, Expectation):
            self._field.timeline.refusals.pop(str(action), "")
            self._field.give(action, step.text)

    def _ends_all_networks(self, fault: Fault) -> bool:
        waiting = [action for _, action in self._waiting if isinstance(action, Fault)]
        faults = (*self._field.injector.orders.faults, *waiting, fault)
        lost = {each.network for each in faults if each.kind == "broker-crash" and not each.cycles}
        return fault.kind == "broker-crash" and ("" in lost or lost >= self._networks)

    def _outcome(self, action: Action) -> dict[str, Any]:
        if not isinstance(action, Expectation):
            return {"step": str(action), "reason": self._field.timeline.refusals.pop(str(action), "")}
        return judged(action, self._field.state_of)


def check_room(faults: int, repair: str) -> None:
    if faults >= MAX_FAULTS:
        raise InputError("the step", f"{MAX_FAULTS} faults are at work, which is the limit. Send {repair}.")


def judged(expectation: Expectation, state_of: Callable[[str], str]) -> dict[str, Any]:
    wanted = expectation.states
    wrong = [f"{each} is {state_of(each)}" for each in wanted if not satisfies(state_of(each), wanted[each])]
    return {"step": f"expect {', '.join(map(' '.join, wanted.items()))}", "reason": "; ".join(wrong)}
