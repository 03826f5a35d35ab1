"""The route setter as a run in real time has it: no beat waits for it, so each answer is taken a second later."""

from dataclasses import dataclass

from interlock.traffic.messages import Indications, Requests
from scenarios.line.control.control import SILENCE_S
from scenarios.line.control.feed import SetterProcess
from scenarios.line.scenario import ControlStep

SETTER_STATES = {
    "lagging": "answers a second later, as in real time",
    "silent": "is silent",
    "running": "answers again",
}


@dataclass(frozen=True)
class SetterChange(ControlStep):
    """What the host did to the route setter's process in a live run."""

    to: str  # one of SETTER_STATES

    def __str__(self) -> str:
        return f"the route setter's process {SETTER_STATES[self.to]}"


def unless_stale(requests: Requests, age_s: int) -> Requests:
    """The route setter asks again for whatever it still wants."""
    return requests._replace(commands=(), admitted={}) if age_s >= SILENCE_S else requests


class LaggingSetter:
    def __init__(self, process: SetterProcess) -> None:
        self.silent = False
        self._process = process
        self._answer: Requests | None = None
        self._asked_at = 0

    @property
    def has_died(self) -> bool:
        return self._process.has_died

    def start(self) -> None:
        self._answer = None
        self._process.start()

    def kill(self) -> None:
        self._answer = None
        self._process.kill()

    def ask(self, indications: Indications) -> Requests | None:
        if self._answer and self.silent:
            return None
        earlier = self._answer and unless_stale(self._answer, indications.now - self._asked_at)
        self._answer, self._asked_at = self._process.ask(indications), indications.now
        return earlier
