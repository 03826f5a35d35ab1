"""The route setter as the field sees it: a process that may be slow, cut off or dead, and that no real beat waits for.

One question is open at a time, and is repeated until it is answered. Indications that come meanwhile can be dropped,
because the feed gives them whole after any second with no answer.
"""

import asyncio
import json
from collections.abc import Callable, Sequence

from channels.mqtt.address import Address
from interlock.traffic.messages import Indications, Requests
from scenarios.field.timeline import Timeline
from scenarios.line.lagging_setter import unless_stale
from scenarios.live.envelope import Envelope, Label, Post
from scenarios.live.launch.tether import SETTER, Tether
from scenarios.live.nodes.pacing import GRACE_S, START_S
from scenarios.live.nodes.session import Leader
from scenarios.live.nodes.station_link import unasked


class RemoteSetter(Leader):
    def __init__(
        self, post: Post, brokers: Sequence[Address], runner: asyncio.Runner, timeline: Timeline, *, real: bool
    ) -> None:
        super().__init__(post, 1, brokers)
        self.tether: Tether | None = None
        self._runner, self._timeline, self._real = runner, timeline, real
        self.on_change: Callable[[str], None] = lambda to: None
        """In real time, hears when it falls `silent`, and when it is `running` again."""
        self.on_late: Callable[[], None] = lambda: None
        self._question, self._asked_at = b"", 0
        self._answer = b""
        self._afresh = True  # the next question is to a setter that knows nothing
        self._whole = True  # the next indications hold everything
        self._crashed = self._silent = False
        self._starting = True  # it has not answered since it was started

    @property
    def has_died(self) -> bool:
        return bool(self.absent) and not self._crashed

    def start(self) -> None:
        self._question, self._afresh, self._whole, self._crashed = b"", True, True, False
        self._starting = True
        if self.tether and self.absent:
            self.absent = 0
            self.tether.ask("start", SETTER)
            if not self._real:
                self._runner.run(self.tether.done())
                networks = [index for index, bus in enumerate(self.bus.buses) if bus.connected]
                self._runner.run(self.roll_call(1, networks, START_S))

    def kill(self) -> None:
        """One that was started by hand cannot be killed from afar, so it is no longer asked."""
        self._crashed = True
        if self.tether:
            self.absent = 1
            self.tether.ask("kill", SETTER)
            if not self._real:
                self._runner.run(self.tether.done())

    def died(self, how: str) -> None:
        self._timeline.notice("process", unasked("the route setter", how))
        self.absent = 1
        self._wake()

    def ask(self, indications: Indications) -> Requests | None:
        """At full speed, its answer to these. In real time, its answer to the last that it was given."""
        requests = None if self._crashed or self.absent else self._ask(indications)
        self._whole = requests is None
        return requests

    def _ask(self, indications: Indications) -> Requests | None:
        if self._real and self._question:
            self._follow_silence()
        if self._question and not self._answer:
            self._tell(Label.INDICATIONS, self._cycle, self._question)
            return None
        earlier = self._take(indications.now)
        if earlier and not self._real:
            # It missed its grace, and what it showed then is lost with this answer.
            earlier, self._afresh = None, True
        if self._afresh and not self._whole:
            return None
        self._question, self._answer = json.dumps([self._afresh, indications.to_json()]).encode(), b""
        self._cycle, self._asked_at, self._afresh = self._cycle + 1, indications.now, False
        self._tell(Label.INDICATIONS, self._cycle, self._question)
        if self._real:
            return earlier
        if not self._runner.run(self._wait_out(self._is_settled, GRACE_S)):
            self._timeline.notice("process", f"the route setter did not answer within {GRACE_S:g} s of wall time")
        return self._take(indications.now)

    def _follow_silence(self) -> None:
        if self._silent != (not self._answer):
            self._silent = not self._answer
            self.on_change("silent" if self._silent else "running")
            if self._answer and not self._starting:
                self.on_late()
        self._starting &= not self._answer

    def _is_settled(self) -> bool:
        return bool(self._answer or self.absent or not self.bus.connected)

    def _take(self, now: int) -> Requests | None:
        if not (self._question and self._answer):
            return None
        self._question = b""
        if (answer := json.loads(self._answer)) is None:
            self._afresh = True
            return None
        return unless_stale(Requests.from_json(answer), now - self._asked_at)

    def _hear(self, node: int, envelope: Envelope) -> None:
        if envelope.label == Label.REQUESTS and envelope.cycle == self._cycle:
            self._answer = self._answer or envelope.body
