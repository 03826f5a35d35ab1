"""The field: the railway, the output stage, the scenario's steps and the record. A cycle is `begin`, then `end`."""

from collections import deque
from collections.abc import Sequence

from channels.vital.build import new_stage
from channels.wire.frame import VERDICT, Arrival, Seal
from channels.wire.nodes import FIELD, NAMES
from interlock.logic.circuit import Relay
from interlock.version import __version__
from io_sim.railway import MAX_STEP_MS, Railway
from io_sim.train import Working
from scenarios.failover.failovers import Failovers
from scenarios.failover.joining import JoinMonitor
from scenarios.failover.symptoms import Symptom, find_symptoms
from scenarios.failover.system_monitor import SystemMonitor
from scenarios.failover.threats import Threats
from scenarios.faults.fault import Fault
from scenarios.faults.injector import Injector
from scenarios.faults.input_paths import input_paths
from scenarios.faults.links import Links
from scenarios.faults.outputs import fit_stage
from scenarios.field.desk import Desk, buttons
from scenarios.field.expectations import Expectations
from scenarios.field.judging import Judging
from scenarios.field.logic_monitor import LogicMonitor
from scenarios.field.station_monitor import StationMonitor
from scenarios.field.timeline import Timeline
from scenarios.field.train_monitor import TrainMonitor
from scenarios.field.wiring import Wiring
from scenarios.files.commands import BAR_VERBS, Command
from scenarios.files.orders import RoadOrder, TrainOrder
from scenarios.files.scenario import Action, Expectation, ProcessChange, Repair, Reset, Scenario, Shunt, Step, Switch
from scenarios.journal.recorder import Recorder
from scenarios.journal.step_log import StepLog
from scenarios.result import Listener, Result, Timing


class Field:
    def __init__(
        self, scenario: Scenario, seal: Seal, listener: Listener | None = None, recorder: Recorder | None = None
    ) -> None:
        program, station, architecture = scenario.program, scenario.program.station, scenario.architecture
        self.step_log: StepLog | None = None  # a line keeps one for all its stations
        if recorder and not scenario.on_line:
            self.step_log = StepLog(recorder.by_hand, scenario.cycle_ms, on_line=False)
        listeners = listener, recorder.entry if recorder else None, self.step_log.hear if self.step_log else None
        self.timeline = Timeline([each for each in listeners if each], keep=scenario.path is not None)
        self.railway = Railway(station)
        self.stage = new_stage(architecture, program, seal, warm=scenario.warm)
        self.injector = Injector(architecture.size, scenario.seed, scenario.networks)
        self.threats = Threats(self.stage, architecture.size)
        self.links = Links(FIELD, architecture.size, seal, architecture.sizes(program), program.map)
        self._scenario = scenario
        self._steps = deque(scenario.steps)
        self._given: deque[Step] = deque()
        self._recorder = recorder
        self._cycle = 0
        self.coasted = 0  # the cycles in which the channels stood still, which the frames' numbers leave out
        self.reading = b""
        self.symptoms: list[Symptom] = []
        self._desk = Desk(station)
        self.wiring = Wiring(program, self.railway)
        self.thrown: list[str] = []  # the points that began to move in this cycle
        self._judging: Judging | None = None
        if station.layout and not scenario.on_line:
            self._judging = Judging(station, station.layout, self.railway, self.timeline)
        self._recorded = -1  # the railway's count of changes at the time
        self._train_monitor = TrainMonitor(self.railway, self.timeline)
        self.by_hand: list[str] = []  # the tracks over which staff have promised a train its way
        self.excused: set[str] = set()  # subjects whose next alarm is no news
        self._system_monitor = SystemMonitor(self.stage, self.timeline, dual=architecture.dual)
        self._join_monitor = JoinMonitor(self.stage, dual=architecture.dual)
        named = _named_subjects(scenario)
        self._logic_monitor = LogicMonitor(program, self.stage, self.timeline, named, warm=scenario.warm)
        self._station_monitor = StationMonitor(
            station, self.railway, self.wiring, self._logic_monitor, self.timeline, named
        )
        self._routing_until = 0
        self.failovers = Failovers(scenario, self.stage)
        self._expectations = Expectations(self.timeline, scenario.cycle_ms)

    def give(self, action: Action, text: str = "") -> None:
        """A step that was not in the scenario. It acts in the next cycle."""
        self._given.append(Step(0, action, text))

    @property
    def settled(self) -> bool:
        """Every step so far has acted, or has been refused."""
        given = self._given and any(not isinstance(each.action, ProcessChange) for each in self._given)
        return not given and not self._desk.queue and self._logic_monitor.has_answered

    @property
    def agreed(self) -> tuple[int, bytes]:
        """The last image that had a quorum, and the beat that it belongs to."""
        return self._logic_monitor.agreed

    def state_of(self, subject: str) -> str:
        kind, _, name = subject.partition(" ")
        if kind == "output":
            return f"{self.wiring.is_on(Relay(name)):d}"
        if kind == "relay":
            return f"{self._logic_monitor.is_up(name):d}"
        return self.timeline.state_of(subject)

    def routed_tracks(self) -> list[str]:
        """A station that has stopped frees no route, so there only the trains and the staff count."""
        return [*(() if self.stage.stopped else self.wiring.routed_tracks()), *self.by_hand]

    def begin(self, cycle: int) -> bytes:
        """The virtual driver calls the two halves itself, and may coast in place of the second."""
        self.move(cycle)
        return self.open(cycle)

    def move(self, cycle: int) -> None:
        """Moves the railway on."""
        self._cycle, cycle_ms = cycle, self._scenario.cycle_ms
        self.timeline.t = cycle * cycle_ms / 1000
        for done in range(0, cycle_ms if cycle else 0, MAX_STEP_MS):
            self.railway.advance(min(MAX_STEP_MS, cycle_ms - done))
            if self._judging:
                self._judging.referee.watch_trains(cycle * cycle_ms)

    def open(self, cycle: int) -> bytes:
        """Carries out the steps that are due, and returns the scan."""
        for fault in self.injector.expire(cycle):
            self.timeline.notice("step", f"the fault ends ({fault})")
            self._follow_faults()
        while self._steps and self._steps[0].cycle <= cycle:
            step = self._steps.popleft()
            if self.step_log:
                self.step_log.played(self.timeline.t, step.text, step.action, _fault_number(step.action))
            self._act(step.action)
        while self._given:
            step = self._given.popleft()
            if self.step_log and step.text:
                self.step_log.given(self.timeline.t, step.text, _fault_number(step.action))
            self._act(step.action)
        commands, lag = self._desk.press(), self._scenario.architecture.lag
        self._logic_monitor.commanded(cycle - self.coasted + lag, commands)
        if commands:
            self._routing_until = cycle + lag
        self.reading = self.wiring.read([each for command in commands for each in buttons(command)])
        return self.scan(cycle)

    def scan(self, cycle: int) -> bytes:
        size, where = self._scenario.architecture.size, self._scenario.program.map
        paths = input_paths(self.reading, size, self.injector.input_faults, cycle, where)
        return self.stage.scan(cycle - self.coasted, paths)

    def end(self, sent: Sequence[Arrival]) -> None:
        """Takes the channels' verdicts, drives the railway, and records what happened."""
        counted = self.stage.membership.members
        self.symptoms = self._vote(self._cycle, sent)
        self._record(counted, self.symptoms)
        self.injector.answered(sum(1 << node for node, _ in sent))
        if self._recorder:
            self._recorder.ran(self, self._cycle)
            self._recorder.close_cycle(self.timeline.t, self.railway.trains)

    def is_quiet(self, cycle: int) -> bool:
        """No step is due, and the channels would read what they last did."""
        due = self._given or (self._steps and self._steps[0].cycle <= cycle) or self.injector.next_end == cycle
        return not due and self.wiring.read([]) == self.reading

    def coast(self, symptoms: list[Symptom]) -> None:
        """Ends a cycle in which the channels would have said and done just what they did before."""
        counted = self.stage.membership.members
        if self._recorded != self.railway.changes or self.railway.waiting:
            self._record(counted, symptoms)
        else:
            self._record_waiting(counted, symptoms)
        if self._recorder:
            self._recorder.close_cycle(self.timeline.t, self.railway.trains)

    def repeat(self, cycle: int, sent: Sequence[Arrival]) -> None:
        """Takes the verdicts of such a cycle after all. It is in the record already."""
        self._vote(cycle, sent)
        self._logic_monitor.follow_image()

    def _vote(self, cycle: int, sent: Sequence[Arrival]) -> list[Symptom]:
        stage, counted = self.stage, self.stage.membership.members
        stage.vote(self.links.deliver(cycle, VERDICT, sent))
        found = find_symptoms(stage, cycle - self.coasted, counted, self._scenario.program.map, self.threats.observe())
        return found + self._join_monitor.symptoms(found)

    def _record(self, counted: int, symptoms: list[Symptom]) -> None:
        cycle, self._recorded = self._cycle, self.railway.changes
        self.thrown = self.wiring.apply(self.stage.outputs)
        # After the outputs, so that a train never enters against a route asked for in the same cycle.
        if self.railway.waiting and not self._desk.queue and cycle >= self._routing_until:
            self.railway.admit(self.routed_tracks())
        self.failovers.observe(cycle, self.injector.orders.faults, counted, symptoms)
        self._system_monitor.observe(counted, symptoms)
        alarms = self._logic_monitor.observe()
        self._station_monitor.observe(self.thrown)
        self._train_monitor.observe()
        for alarm in alarms:
            if alarm.subject in self.excused:
                self.excused.remove(alarm.subject)
                continue
            self.timeline.notice("alarm", alarm.words)
            self.failovers.alarmed(cycle, alarm)
        if cycle == 0:
            self._announce_trains()
        if self._judging:
            self._judging.end_cycle(self._cycle * self._scenario.cycle_ms, self.thrown)
        self._expectations.judge(cycle)

    def _record_waiting(self, counted: int, symptoms: list[Symptom]) -> None:
        """What is left of `_record` when no relay, track, points or lamp has changed."""
        self.failovers.observe(self._cycle, self.injector.orders.faults, counted, symptoms)
        if symptoms:
            self._system_monitor.observe(counted, symptoms)
        self._logic_monitor.tell_held()
        self._train_monitor.observe()
        if self._judging:
            self._judging.end_cycle(self._cycle * self._scenario.cycle_ms, self.thrown)
        self._expectations.judge(self._cycle)

    def result(self, driver: str, wall_s: float, timing: Timing | None = None) -> Result:
        scenario, timeline = self._scenario, self.timeline
        return Result(
            scenario=scenario.name,
            station=scenario.program.station.name,
            architecture=scenario.architecture.name,
            compare=scenario.architecture.compare,
            seed=scenario.seed,
            driver=driver,
            version=__version__,
            cycles=self._cycle + 1,
            simulated_s=timeline.t,
            wall_s=wall_s,
            events=timeline.events,
            notices=timeline.notices,
            hazards=timeline.hazards,
            checks=self._expectations.checks,
            failures=timeline.failures,
            failovers=self.failovers.records,
            threats=self.threats.totals,
            timing=timing,
            stops=self.failovers.stops,
        )

    def _act(self, action: Action) -> None:
        if isinstance(action, Expectation):
            self._expectations.add(action)
            return
        if isinstance(action, ProcessChange):
            self._change_process(action)
            return
        if isinstance(action, Reset) and action.if_stopped and not self.stage.stopped:
            return
        self.timeline.notice("fault" if isinstance(action, Fault) else "step", str(action))
        match action:
            case Shunt():
                self.railway.shunt(action.track, on=action.on)
            case Switch():
                self.wiring.switch(action.input, on=action.on)
            case TrainOrder() | RoadOrder():
                if why_not := action.carry_out(self.railway):
                    self.timeline.notice("refused", f"{action}: {why_not}")
            case Working():
                self.railway.waiting.append(action)
                if self._cycle:
                    self.timeline.state(f"train {action.name}", "waiting")
            case Fault():
                self.failovers.injected(self._cycle, self.injector.inject(self._cycle, action))
                self._follow_faults()
            case Repair():
                self._repair(action)
            case Reset() if not self.stage.powered:
                self.timeline.notice("refused", f"{action}: the power is cut")
            case Reset():
                self.stage.start(self._cycle - self.coasted)
            case _:
                self._desk.queue.append(action)

    def _change_process(self, change: ProcessChange) -> None:
        self.timeline.notice("process", str(change))
        self.injector.change_process(NAMES.index(change.channel), change.to)
        if change.to != "running":
            self.failovers.host_failed(self._cycle, str(change))

    def _repair(self, repair: Repair) -> None:
        membership = self.stage.membership
        restarted = self.injector.repair(repair.what, membership.cut_out)
        self.failovers.repaired(self._cycle, str(repair), restarted & membership.members)
        self._follow_faults()

    def _follow_faults(self) -> None:
        if self.injector.failures != self.railway.failures:
            self.railway.fail(self.injector.failures)
        scenario, faults = self._scenario, self.injector.orders.faults
        self.links.seed, self.links.faults = scenario.seed, [fault for fault in faults if fault.has("on frames")]
        fit_stage(self.stage, scenario.program, scenario.architecture.everyone, faults)
        if self.injector.power_cut == self.stage.powered:
            self.stage.powered = not self.stage.powered
            if self.stage.powered:
                self.stage.start(self._cycle - self.coasted)
            else:
                self.stage.drop()
                self.failovers.lost_power(self._cycle)

    def _announce_trains(self) -> None:
        for step in self._scenario.steps:
            if isinstance(step.action, Working) and f"train {step.action.name}" not in self.timeline.states:
                self.timeline.state(f"train {step.action.name}", "waiting")


def _fault_number(action: Action) -> int | None:
    return action.number if isinstance(action, Fault) else None


def _named_subjects(scenario: Scenario) -> set[str]:
    """There are many relays and bars, so a run reports only on those that its steps name."""
    actions = [step.action for step in scenario.steps]
    named = {subject for each in actions if isinstance(each, Expectation) for subject in each.states}
    return (
        named
        | scenario.named
        | {f"{each.to} {each.name}" for each in actions if isinstance(each, Command) and each.verb in BAR_VERBS}
    )
