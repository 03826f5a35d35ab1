"""The field's process at a single station: it sets the beat."""

import time
from collections.abc import Sequence
from functools import partial

from channels.mqtt.address import Address
from channels.mqtt.loop import run_to_end
from channels.mqtt.trial import try_brokers
from scenarios.field.field import Field
from scenarios.files.first_part import with_rest
from scenarios.files.scenario import Scenario
from scenarios.journal.lines import Sink
from scenarios.journal.recorder import Recorder
from scenarios.live.claim import IfTaken, field_claimed
from scenarios.live.envelope import Post
from scenarios.live.launch.tether import BROKERS, Tether
from scenarios.live.nodes.commands import StationCommands
from scenarios.live.nodes.pacing import STANDING_START_S, START_S, Pacer
from scenarios.live.nodes.session import ROLL_CALL_S
from scenarios.live.nodes.station_link import StationLink, broker_words, never_came, not_begun, unasked
from scenarios.result import Listener, Result


class FieldNode:
    def __init__(
        self,
        scenario: Scenario,
        post: Post,
        brokers: Sequence[Address],
        speed: float | None,
        listener: Listener | None,
        sink: Sink | None = None,
    ) -> None:
        self._scenario, self._post, self._brokers = scenario, post, brokers
        recorder = Recorder(scenario, sink, every_cycle=speed is not None) if sink else None
        seal = scenario.architecture.seal(post.scope, scenario.program, post.key)
        self._field = Field(scenario, seal, listener, recorder)
        self._pacer = Pacer(scenario.cycle_ms, speed, partial(self._field.timeline.notice, "process"))
        self._link = StationLink(scenario, self._field, post, brokers, self._pacer)
        self._commands = StationCommands(scenario, self._field, post, self._link.exchange.bus)

    def run(self, *, attached: bool, if_taken: IfTaken = IfTaken.REFUSE) -> Result:
        return with_rest(run_to_end(self._serve(if_taken, attached=attached)), self._scenario)

    async def _serve(self, if_taken: IfTaken, *, attached: bool) -> Result:
        link, commands, pacer = self._link, self._commands, self._pacer
        link.tether, link.before_broker_dies = Tether(self._on_death) if attached else None, commands.answer_now
        link.exchange.on_command, commands.not_yet = commands.receive, lambda: not_begun(link.unheard)
        await try_brokers(self._brokers, self._post.root, link.longest_message)
        claim = field_claimed(self._post, self._brokers, if_taken)
        async with claim, link.exchange.bus.open(needed=len(self._brokers)):
            await link.come_up(START_S if self._scenario.path else STANDING_START_S, ROLL_CALL_S)
            if link.unheard:
                raise never_came(self._post.run, link.unheard)
            commands.not_yet = lambda: ""
            began = time.perf_counter()
            for cycle in range(self._scenario.last_cycle + 1):
                await pacer.next_cycle()
                scan = self._field.begin(cycle)
                if link.has_work:
                    paused = time.perf_counter()
                    await link.carry_out_faults()
                    began += 0 if pacer.real else time.perf_counter() - paused
                    pacer.resume()
                answers = await link.cycle(cycle, scan)
                pacer.end_cycle(in_time=not answers.missed)
                link.end_cycle(answers)
                commands.after_cycle(cycle)
            wall_s = time.perf_counter() - began
            await link.exchange.end()
        return self._field.result("live", wall_s, pacer.timing())

    def _on_death(self, name: str, how: str) -> None:
        if name in BROKERS:
            self._field.timeline.notice("process", unasked(broker_words(BROKERS.index(name), len(self._brokers)), how))
        else:
            self._link.died(name, how)
