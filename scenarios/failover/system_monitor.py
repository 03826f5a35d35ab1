"""Reports on the system and its channels, and raises alarms."""

from channels.vital.architecture import SYSTEMS
from channels.vital.stage.membership import AGREEING_CYCLES, Standing
from channels.vital.stage.output_stage import OutputStage
from channels.wire.nodes import FIELD, NAMES, listed
from scenarios.failover.symptoms import OF_JOINING, STOPPING, Symptom, against, fatal, in_words, starts_again
from scenarios.field.timeline import Timeline
from scenarios.files.subjects import MASTERS

ALARM_QUIET_S = 10
"""A symptom is alarmed again only after it has been away this long."""
_SECOND_ALONE = "system I was lost before system II had joined it, so system II starts alone"


class SystemMonitor:
    def __init__(self, stage: OutputStage, timeline: Timeline, *, dual: bool) -> None:
        self._stage, self._timeline, self._dual = stage, timeline, dual
        self._last: tuple[str, list[Standing], int] = ("", [], 0)
        self._seen: dict[tuple[str, int, int], float] = {}

    def observe(self, counted: int, symptoms: list[Symptom]) -> None:
        stage = self._stage
        if symptoms and not stage.stopped:
            self._alarm(symptoms)
        now = stage.state, stage.membership.standing, stage.master
        if now == self._last:
            return
        self._last = now[0], list(now[1]), now[2]
        for node, standing in enumerate(stage.membership.standing):
            state = "starting" if stage.state == "starting" and standing is Standing.COUNTED else standing.value
            subject, reason = f"channel {NAMES[node]}", self._channel_reason(node, state, counted, symptoms)
            if state == "cut-out" and self._timeline.states.get(subject) == "joining" and not stage.stopped:
                self._timeline.notice("alarm", f"{NAMES[node]} cannot join: {reason}")
            self._timeline.state(subject, state, reason)
        if starts_again(stage, counted):
            self._timeline.notice("alarm", _SECOND_ALONE)
        if self._dual:
            self._timeline.state("master", MASTERS[(*SYSTEMS, 0).index(stage.master)])
        self._timeline.state("system", stage.state, self._system_reason(counted, symptoms))

    def _alarm(self, symptoms: list[Symptom]) -> None:
        t, out, alarms = self._timeline.t, ~self._stage.survivors & 0xF, []
        for symptom in symptoms:
            # Whatever has just cost a channel is told as that channel's event.
            if symptom.kind in OF_JOINING or not out & (1 << symptom.by | 1 << symptom.about):
                if t - self._seen.get(symptom[:3], -ALARM_QUIET_S) >= ALARM_QUIET_S:
                    alarms.append(in_words([symptom]))
                self._seen[symptom[:3]] = t
        for words in dict.fromkeys(alarms):
            self._timeline.notice("alarm", words)

    def _channel_reason(self, node: int, state: str, counted: int, symptoms: list[Symptom]) -> str:
        before = self._timeline.states.get(f"channel {NAMES[node]}")
        if state in ("cut-out", "standby"):
            return self._why_out(node, state, counted, symptoms)
        if state == "joining" and self._stage.membership.members:
            return f"it copies the state from {listed(self._stage.membership.members)}, with no vote yet"
        if state == "running" and before == "joining":
            return f"it agreed for {AGREEING_CYCLES} cycles"
        return "it waits for a reset" if state == "starting" and self._stage.stopped else ""

    def _why_out(self, node: int, state: str, counted: int, symptoms: list[Symptom]) -> str:
        stage = self._stage
        if not stage.powered:
            return "the power is cut"
        if stage.survivors >> node & 1:
            return "the station stopped"
        if evidence := against(node, symptoms, dual=self._dual):
            return in_words(evidence)
        if stage.stopped and counted:
            return "the station stopped"
        # What is left is a channel that did not count. One of 2x2oo2 that is joining compares with the other system.
        own = [each for each in symptoms if each.kind == "differs" and each.by == node]
        if evidence := own or [each for each in symptoms if each[:3] == ("silent", FIELD, node)]:
            return in_words(evidence)
        if state == "standby":
            return in_words([Symptom("unconfirmed", FIELD, node)])
        return "it gave up by itself"

    def _system_reason(self, counted: int, symptoms: list[Symptom]) -> str:
        stage = self._stage
        if stage.state == "degraded":
            return f"minor alarm: {listed(stage.membership.members)} carry on as a pair"
        if stage.state == "safe-stop" and counted:
            lost = fatal(stage, counted, symptoms, dual=self._dual)
            if own := [each for each in lost if each.kind in STOPPING and each.about == FIELD]:
                return f"major alarm: {in_words(own)}"
            return f"major alarm: {f'{in_words(lost)}; ' if lost else ''}no quorum is left"
        if starts_again(stage, counted):
            return f"cold start: {_SECOND_ALONE}"
        return {"starting": "cold start", "safe-stop": "major alarm: the power is cut"}.get(stage.state, "")
