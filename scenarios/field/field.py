"""The field: the railway, the output stage, the scenario's steps and the record. A cycle is `begin`, then `end`."""

from collections import deque
from collections.abc import Sequence

from channels.vital.output_stage import OutputStage
from channels.wire.frame import VERDICT, Arrival
from channels.wire.nodes import FIELD
from interlock.station.model import Station
from interlock.station.needs import all_tracks
from interlock.version import __version__
from io_sim.railway import MAX_STEP_MS, Railway
from io_sim.referee import Referee
from io_sim.train import Working
from scenarios.faults.fault import Fault
from scenarios.faults.injector import Injector
from scenarios.faults.links import deliver
from scenarios.field.desk import Desk, buttons
from scenarios.field.expectations import Expectations
from scenarios.field.failovers import Failovers
from scenarios.field.logic_monitor import LogicMonitor
from scenarios.field.station_monitor import StationMonitor
from scenarios.field.symptoms import find_symptoms
from scenarios.field.system_monitor import SystemMonitor
from scenarios.field.timeline import Timeline
from scenarios.field.wiring import Wiring
from scenarios.files.commands import BAR_VERBS, Command
from scenarios.files.scenario import Action, Expectation, Repair, Reset, Reverse, Scenario, Shunt, Switch
from scenarios.result import Hazard, Listener, Result, Timing


class Field:
    def __init__(self, scenario: Scenario, run: str, listener: Listener | None = None) -> None:
        program, station = scenario.program, scenario.program.station
        self.timeline = Timeline(listener)
        self.railway = Railway(station)
        self.stage = OutputStage(scenario.architecture, program, run, warm=scenario.warm)
        self.injector = Injector(scenario.architecture.size, scenario.seed)
        self._scenario = scenario
        self._steps = deque(scenario.steps)
        self._given: deque[Action] = deque()
        self._cycle = 0
        self._desk = Desk(station)
        self._wiring = Wiring(program, self.railway)
        self._referee = Referee(self.railway, station.layout, _unchecked(station)) if station.layout else None
        self._system_monitor = SystemMonitor(self.stage, self.timeline)
        named = _named_subjects(scenario)
        self._logic_monitor = LogicMonitor(program, self.stage, self.timeline, named)
        self._station_monitor = StationMonitor(
            station, self.railway, self._wiring, self._logic_monitor, self.timeline, named
        )
        self._powered = True
        self._failovers = Failovers(scenario, self.stage)
        self._expectations = Expectations(self.timeline, scenario.cycle_ms)

    def give(self, action: Action) -> None:
        """A step that was not in the scenario. It acts in the next cycle."""
        self._given.append(action)

    def begin(self, cycle: int) -> bytes:
        """Moves the railway on, carries out the steps that are due, and returns the scan."""
        self._cycle, cycle_ms = cycle, self._scenario.cycle_ms
        self.timeline.t = cycle * cycle_ms / 1000
        for done in range(0, cycle_ms if cycle else 0, MAX_STEP_MS):
            self.railway.advance(min(MAX_STEP_MS, cycle_ms - done))
            if self._referee:
                self._referee.watch_trains(cycle * cycle_ms)
        for fault in self.injector.expire(cycle):
            self.timeline.notice("step", f"the fault ends ({fault})")
            self._follow_faults()
        while self._steps and self._steps[0].cycle <= cycle:
            self._act(self._steps.popleft().action)
        while self._given:
            self._act(self._given.popleft())
        commands = self._desk.press()
        self._logic_monitor.commanded(cycle, commands)
        reading = self._wiring.read([each for command in commands for each in buttons(command)])
        return self.stage.scan(cycle, [reading] * self._scenario.architecture.size)

    def end(self, sent: Sequence[Arrival]) -> None:
        """Takes the channels' verdicts, drives the railway, and records what happened."""
        cycle, stage, injector, scenario = self._cycle, self.stage, self.injector, self._scenario
        counted = stage.membership.members
        stage.vote(deliver(injector.link_faults, scenario.seed, cycle, VERDICT, FIELD, sent))
        thrown = self._wiring.apply(stage.outputs)
        # After the outputs, so that a train never enters against a route asked for in the same cycle.
        if self.railway.waiting and not self._desk.queue:
            self.railway.admit(self._wiring.routed_tracks())
        symptoms = find_symptoms(stage, cycle, counted, scenario.program.map)
        self._failovers.observe(cycle, injector.orders.faults, counted, symptoms)
        injector.answered(sum(1 << node for node, _ in sent))
        self._system_monitor.observe(counted, symptoms)
        alarms = self._logic_monitor.observe()
        self._station_monitor.observe(thrown)
        for alarm in alarms:
            self.timeline.notice("alarm", alarm.words)
            self._failovers.alarmed(cycle, alarm)
        if cycle == 0:
            self._announce_trains()
        if self._referee:
            self._judge(self._referee, thrown)
        self._expectations.judge(cycle)

    def result(self, driver: str, wall_s: float, timing: Timing | None = None) -> Result:
        scenario, timeline = self._scenario, self.timeline
        return Result(
            scenario=scenario.name,
            station=scenario.program.station.name,
            architecture=scenario.architecture.name,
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
            failovers=self._failovers.records,
            timing=timing,
        )

    def _act(self, action: Action) -> None:
        if isinstance(action, Expectation):
            self._expectations.add(action)
            return
        self.timeline.notice("fault" if isinstance(action, Fault) else "step", str(action))
        match action:
            case Shunt():
                self.railway.shunt(action.track, on=action.on)
            case Switch():
                self._wiring.switch(action.input, on=action.on)
            case Reverse():
                if why_not := self.railway.reverse(action.train):
                    self.timeline.notice("refused", f"{action}: {why_not}")
            case Working():
                self.railway.waiting.append(action)
            case Fault():
                self.injector.inject(self._cycle, action)
                self._failovers.injected(self._cycle, action)
                self._follow_faults()
            case Repair():
                self.injector.repair(action.what)
                self._follow_faults()
            case Reset() if not self._powered:
                self.timeline.notice("refused", f"{action}: the power is cut")
            case Reset():
                self.stage.start(self._cycle)
            case _:
                self._desk.queue.append(action)

    def _follow_faults(self) -> None:
        if self.injector.failures != self.railway.failures:
            self.railway.fail(self.injector.failures)
        if self.injector.power_cut == self._powered:
            self._powered = not self._powered
            if self._powered:
                self.stage.start(self._cycle)
            else:
                self.stage.drop()
                self._failovers.lost_power()

    def _announce_trains(self) -> None:
        for step in self._scenario.steps:
            if isinstance(step.action, Working) and f"train {step.action.name}" not in self.timeline.states:
                self.timeline.state(f"train {step.action.name}", "waiting")

    def _judge(self, referee: Referee, thrown: list[str]) -> None:
        ms = self._cycle * self._scenario.cycle_ms
        for points in thrown:
            referee.watch_throw(ms, points)
        referee.watch_signals(ms)
        for hazard in referee.hazards[len(self.timeline.hazards) :]:
            self.timeline.add(Hazard(hazard.ms / 1000, hazard.kind, hazard.message))


def _unchecked(station: Station) -> dict[str, set[str]]:
    """Shunting permission checks no track, and closed-track locking checks its tracks only once."""
    tracks: dict[str, set[str]] = {signal: set() for signal in station.signals}
    for route in station.routes.values():
        closed = set(all_tracks(route.locks)) - set(route.signal_control)
        tracks[route.signal].update(station.tracks if route.is_permission else closed)
    return tracks


def _named_subjects(scenario: Scenario) -> set[str]:
    """There are many relays and bars, so a run reports only on those that its steps name."""
    actions = [step.action for step in scenario.steps]
    named = {subject for each in actions if isinstance(each, Expectation) for subject in each.states}
    return named | {
        f"{each.to} {each.name}" for each in actions if isinstance(each, Command) and each.verb in BAR_VERBS
    }
