"""Reports on tracks, routes, points, signals and trains, with the reasons that the relay equations give."""

from collections import deque
from collections.abc import Iterable

from channels.vital.output_stage import OutputStage
from channels.wire.nodes import EACH
from interlock.logic.circuit import Relay
from interlock.logic.explain import Explainer
from interlock.logic.program import Program
from interlock.logic.relays import CALLED, FR, HR, LR, QR, UR, WLR
from interlock.station.layout import OTHER_POSITION
from io_sim.railway import Railway
from io_sim.train import Train
from scenarios.field.timeline import Timeline
from scenarios.field.wiring import Wiring
from scenarios.files.scenario import Command, PointsCommand


class StationMonitor:
    def __init__(
        self, program: Program, stage: OutputStage, railway: Railway, wiring: Wiring, timeline: Timeline
    ) -> None:
        self._program, self._station, self._explainer = program, program.station, Explainer(program)
        self._stage, self._railway, self._wiring, self._timeline = stage, railway, wiring, timeline
        self._before = self._image = program.warm
        self._image_cycle = -1
        self._unanswered: deque[tuple[int, Command]] = deque()
        self._changes, self._outputs = -1, b""
        self._trains: list[Train] = []

    def commanded(self, cycle: int, commands: Iterable[Command]) -> None:
        self._unanswered.extend((cycle, command) for command in commands)

    def observe(self, thrown: Iterable[str]) -> None:
        # Points may end one throw and begin the next in the same cycle.
        for points in thrown:
            if not self._timeline.differs(f"points {points}", "moving"):
                self._timeline.state(f"points {points}", OTHER_POSITION[self._railway.points[points].target])
        self._follow_image()
        while self._unanswered and (self._stage.stopped or self._unanswered[0][0] <= self._image_cycle):
            cycle, command = self._unanswered.popleft()
            if reason := self._refusal(command, skipped=cycle != self._image_cycle):
                self._timeline.notice("refused", f"{command}: {reason}")
        railway_changed = self._changes != self._railway.changes
        self._changes = self._railway.changes
        if railway_changed:
            for track in self._station.tracks:
                self._timeline.state(f"track {track}", "occupied" if track in self._railway.occupied else "clear")
        if self._outputs != self._wiring.outputs:
            self._outputs = self._wiring.outputs
            self._observe_locks()
        if railway_changed:
            self._observe_lineside()
        if self._trains or self._railway.trains:
            self._observe_trains()

    def _follow_image(self) -> None:
        for node in EACH[self._stage.quorum]:
            verdict = self._stage.verdicts[node]
            if verdict.image_cycle > self._image_cycle:
                self._before, self._image, self._image_cycle = self._image, verdict.image, verdict.image_cycle

    def _why_down(self, relay: Relay) -> list[str]:
        return self._explainer.why_down(relay, self._before, self._image)

    def _refusal(self, command: Command, *, skipped: bool) -> str:
        if self._stage.stopped:
            return "the station is stopped"
        if isinstance(command, PointsCommand):
            return "; ".join(self._why_down(CALLED[command.to](command.points))[:3])
        accepted = self._program.map.read(self._image, (LR if skipped else QR)(command.route).name)
        return "" if command.verb == "cancel" or accepted else "; ".join(self._why_down(QR(command.route))[:3])

    def _outputs_off(self) -> str:
        return {"safe-stop": "the station stopped", "starting": "cold start"}.get(self._stage.state, "")

    def _observe_locks(self) -> None:
        is_on, reason = self._wiring.is_on, self._outputs_off()
        for route in self._station.routes:
            state = "free" if is_on(FR(route)) else "setting" if is_on(UR(route)) else "locked"
            self._timeline.state(f"route {route}", state, reason)
        for points in self._station.points:
            if is_on(WLR(points)):
                self._timeline.state(f"lock {points}", "free")
            elif self._timeline.differs(f"lock {points}", "locked"):
                self._timeline.state(f"lock {points}", "locked", self._why_off(WLR(points)))

    def _observe_lineside(self) -> None:
        for name, machine in self._railway.points.items():
            self._timeline.state(f"points {name}", machine.lie or "moving")
        for signal, aspect in self._railway.aspects.items():
            if self._timeline.differs(f"signal {signal}", aspect):
                route = self._wiring.shown.get(signal)
                reason = "" if not route else self._why_off(HR(route)) if aspect == "stop" else f"for route {route}"
                self._timeline.state(f"signal {signal}", aspect, reason)

    def _why_off(self, output: Relay) -> str:
        return self._outputs_off() or next(iter(self._why_down(output)), "a channel turned the output off")

    def _observe_trains(self) -> None:
        for train in self._trains:
            if train.gone:
                self._timeline.state(f"train {train.working.name}", "gone")
        self._trains = list(self._railway.trains)
        for train in self._trains:
            subject, state = f"train {train.working.name}", "running" if train.speed else "stopped"
            if self._timeline.differs(subject, state):
                self._timeline.state(subject, state, "" if train.speed else _why_stopped(train))


def _why_stopped(train: Train) -> str:
    if train.wrecked:
        return "wrecked"
    if train.overran:
        return f"it could not stop at signal {train.overran}, and halted beyond it"
    return f"at signal {train.ahead.end}" if train.ahead.ends_at == "signal" else "at the buffer stop"
