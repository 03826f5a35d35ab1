"""Reads the channels' agreed image: refusals, held signals and alarms, with the reasons that the equations give."""

from collections import deque
from collections.abc import Collection, Iterable

from channels.vital.stage.output_stage import OutputStage
from channels.wire.nodes import EACH
from interlock.logic.circuit import Alarm, Relay, holds
from interlock.logic.explain import Reason
from interlock.logic.program import Program
from interlock.logic.relays import ASR, DETECTED, DRIVEN, ER, HR, IR, LR, MVR, STARTED, VR, WLR
from interlock.logic.rules.conditions import wanted
from interlock.logic.rules.signals import VANISHED_IN_ROUTE
from interlock.logic.rules.tracking import lost
from interlock.station.needs import Lies, uses
from scenarios.field.desk import answer
from scenarios.field.timeline import Timeline
from scenarios.files.commands import Command

HELD_S = 1.0
"""A signal's reason for staying at stop is told once it has stood this long."""


class LogicMonitor:
    def __init__(
        self, program: Program, stage: OutputStage, timeline: Timeline, named: Collection[str], *, warm: bool
    ) -> None:
        self._program, self._stage, self._timeline = program, stage, timeline
        self._before = self._image = program.warm if warm else program.cold
        self._image_cycle, self._relays, self._was_started = -1, b"", False
        self._unanswered: deque[tuple[int, Command]] = deque()
        self._watched = sorted(each.removeprefix("relay ") for each in named if each.startswith("relay "))
        self._raised: set[int] = set()
        self._held: dict[str, tuple[list[Reason], float]] = {}  # by route: why, and when to tell
        self._told: dict[str, list[Reason]] = {}

    def commanded(self, cycle: int, commands: Iterable[Command]) -> None:
        self._unanswered.extend((cycle, command) for command in commands)

    def follow_image(self) -> None:
        for node in EACH[self._stage.quorum]:
            verdict = self._stage.verdicts[node]
            if verdict.image_cycle > self._image_cycle:
                self._before, self._image, self._image_cycle = self._image, verdict.image, verdict.image_cycle

    def observe(self) -> list[Alarm]:
        """Returns the alarms that have just been raised."""
        stage, alarms = self._stage, []
        self.follow_image()
        while self._unanswered and (stage.stopped or self._unanswered[0][0] <= self._image_cycle):
            cycle, command = self._unanswered.popleft()
            if reason := self._refusal(command, skipped=cycle != self._image_cycle):
                self._timeline.notice("refused", f"{command}: {reason}")
        if (relays := self._image[: self._program.map.relay_bytes]) != self._relays:
            changed, self._relays = int.from_bytes(relays) ^ int.from_bytes(self._relays), relays
            alarms = self._new_alarms(changed)
            self._find_held()
            for name in self._watched:
                self._timeline.state(f"relay {name}", f"{self.is_up(name):d}")
        self.tell_held()
        return alarms

    @property
    def agreed(self) -> tuple[int, bytes]:
        return self._image_cycle, self._image

    @property
    def has_answered(self) -> bool:
        return not self._unanswered

    def why_off(self, output: Relay) -> str:
        if words := self.outputs_off():
            return words
        if self._is_commanded(output):
            return "its output driver turned it off"
        if reasons := self._why_down(output):
            return reasons[0].words
        if self._program.explainer.is_fed(output, self._before, self._image):
            return "a channel turned the output off"
        return f"relay {output.name} is down"  # an equation given by hand has no words of its own

    def outputs_off(self) -> str:
        return {"safe-stop": "the station stopped", "starting": "cold start"}.get(self._stage.state, "")

    def is_up(self, relay: str) -> bool:
        return self._program.map.read(self._image, relay)

    def _is_commanded(self, output: Relay) -> bool:
        """The channels that renewed the outputs ask for it. With no quorum, none that counts has turned it off."""
        stage = self._stage
        voters = (node for node in EACH[stage.quorum or stage.membership.members] if node in stage.verdicts)
        return all(self._program.map.read_output(stage.verdicts[node].outputs, output.name) for node in voters)

    def _is_withheld(self, output: Relay) -> bool:
        """A quorum asks for it, and it is off all the same."""
        stage = self._stage
        is_off = not self._program.map.read_output(stage.outputs, output.name)
        return is_off and bool(stage.quorum) and not self.outputs_off() and self._is_commanded(output)

    def _why_down(self, relay: Relay) -> list[Reason]:
        return self._program.explainer.why_down(relay, self._before, self._image)

    def _refusal(self, command: Command, *, skipped: bool) -> str:
        if self._stage.stopped:
            return "the station is stopped"
        relay = answer(command)
        # A request's own relay is up for one cycle only, which a pair that is catching up may not show.
        if (
            relay is None
            or self.is_up(relay.name)
            or (skipped and command.verb == "set" and self.is_up(LR(command.name).name))
        ):
            return ""
        # An equation given by hand has no words of its own.
        words = "; ".join(each.words for each in self._why_down(relay)[:3])
        return words or ("" if skipped else f"relay {relay.name} is down")

    def _new_alarms(self, changed: int) -> list[Alarm]:
        was_started, self._was_started = self._was_started, self.is_up(STARTED.name)
        if not self._was_started:
            return []
        alarms, raised = self._program.circuit.alarms, []
        for number in self._alarms_touched(changed) if was_started else range(len(alarms)):
            if not holds(alarms[number].expr, self.is_up):
                self._raised.discard(number)
            elif number not in self._raised:
                self._raised.add(number)
                raised.append(alarms[number])
        return raised

    def _alarms_touched(self, changed: int) -> list[int]:
        reading = self._program.alarms_reading
        return sorted({number for relay in self._program.map.relays_in(changed) for number in reading.get(relay, ())})

    def _find_held(self) -> None:
        up, held = self.is_up, {}
        for name in self._program.station.routes:
            proceeds = up(HR(name).name) and self._program.map.read_output(self._stage.outputs, HR(name).name)
            if not up(LR(name).name) or proceeds or up(MVR(name).name):
                self._told.pop(name, None)
            elif not up(ER(name).name) or up(VR(name).name):
                why = self._why_held(name)
                before = self._held.get(name)
                if why != self._told.get(name):
                    held[name] = before if before and before[0] == why else (why, self._timeline.t + HELD_S)
        self._held = held

    def _why_held(self, route: str) -> list[Reason]:
        if self.is_up(HR(route).name):
            return [_not_passed(HR(route))]
        relays, undriven = [HR(route)], []
        if self.is_up(ASR(route).name):
            station = self._program.station
            for lies, terms in uses(station.routes[route].locks, Lies):
                if holds(wanted(station, terms) & ~DETECTED[lies.position](lies.points), self.is_up):
                    relays.append(WLR(lies.points))
                    undriven += [each for each in [DRIVEN[lies.position](lies.points)] if self._is_withheld(each)]
        why = [each for relay in relays for each in self._program.explainer.why_down(relay, self._image, self._image)]
        why += map(_not_passed, undriven)
        if self._has_lost_a_train(route):
            why.append(Reason(VANISHED_IN_ROUTE, needs_person=True))
        return list(dict.fromkeys(why)) or [Reason(f"relay {HR(route).name} is down", needs_person=True)]

    def _has_lost_a_train(self, name: str) -> bool:
        """The train that it was set again behind has vanished, which the logic concludes only after 120 s."""
        tracks = self._program.station.routes[name].locked_tracks
        return self.is_up(IR(name).name) and any(holds(lost(track), self.is_up) for track in tracks)

    def tell_held(self) -> None:
        for name, (why, due) in list(self._held.items()) if self._held else ():
            if self._timeline.t >= due - 1e-6:
                del self._held[name]
                self._told[name] = why
                if not self._stage.stopped:
                    signal, words = self._program.station.routes[name].signal, "; ".join(each.words for each in why[:3])
                    outlook = (
                        "It needs a person" if any(each.needs_person for each in why) else "It will pass by itself"
                    )
                    self._timeline.notice("held", f"signal {signal} stays at stop for route {name}: {words}. {outlook}")


def _not_passed(output: Relay) -> Reason:
    return Reason(f"the output stage does not pass {output.name} on", needs_person=True)
