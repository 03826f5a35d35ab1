"""Everything in a line's run that is not a channel. A cycle is `begin`, then each station's own cycle, then `end`."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace

from interlock.line.names import qualified, split
from interlock.station.layout import OTHER_SIDE
from interlock.version import __version__
from io_sim.train import Train, Working
from scenarios.field.expectations import Expectations
from scenarios.field.field import Field
from scenarios.field.timeline import Timeline
from scenarios.field.train_monitor import TrainMonitor
from scenarios.files.commands import Command
from scenarios.files.orders import RoadOrder, TrainOrder
from scenarios.files.scenario import Expectation, Scenario
from scenarios.journal.line.recorder import LineRecorder
from scenarios.journal.step_log import StepLog
from scenarios.line.block.instrument import Instrument
from scenarios.line.block.section import SectionField
from scenarios.line.control.control import Control
from scenarios.line.files.steps import fault_number
from scenarios.line.forwarder import Forwarder
from scenarios.line.lagging_setter import LaggingSetter, SetterChange
from scenarios.line.rails import Rails
from scenarios.line.scenario import AtStation, Hold, InSection, LineScenario, LineStep
from scenarios.line.trains.crews import Crews
from scenarios.line.trains.permissive import Permissive
from scenarios.line.trains.staff import Staff
from scenarios.result import LineRecord, Listener, Result, StationRecord, Timing

NewField = Callable[[str, Scenario, Listener], Field]
"""A driver's way to make a station's field, from its name, its scenario and its listener."""


class LineField:
    def __init__(
        self,
        scenario: LineScenario,
        new_field: NewField,
        listeners: list[Listener],
        recorder: LineRecorder | None = None,
    ) -> None:
        self.scenario, line = scenario, scenario.line
        self._recorder, listeners = recorder, list(listeners)
        self.step_log: StepLog | None = None
        if recorder:
            self.step_log = StepLog(recorder.by_hand, scenario.cycle_ms, on_line=True)
            listeners += recorder.entry, self.step_log.hear
        self.timeline = timeline = Timeline(listeners, keep=scenario.path is not None)
        self._forwarders = {name: Forwarder(name, timeline) for name in line.stops}
        self.fields = {name: new_field(name, each, self._forwarders[name]) for name, each in scenario.stations.items()}
        self.sections = {name: SectionField(it, scenario, self.fields, timeline) for name, it in line.sections.items()}
        self.rails = Rails(line, self.fields, self.sections, timeline)
        self.crews = Crews(scenario, self.rails, self.fields, timeline)
        self.control = Control(scenario, timeline, self.crews, self._command)
        listeners.append(self.control.hear)
        self._ends = {name: self._block_ends(name) for name in line.stops}
        self.staff = {
            name: Staff(stop, self.fields[name], self.rails, self._ends[name], timeline, line.hand_signals_after_s)
            for name, stop in line.stops.items()
        }
        for name, forwarder in self._forwarders.items():
            forwarder.staff = self.staff[name]
        self._permissive = Permissive(self.rails.railway, self.sections, timeline)
        self._train_monitor = TrainMonitor(self.rails.railway, timeline)
        self._expectations = Expectations(timeline, scenario.cycle_ms)
        self._steps, self._given = deque(scenario.steps), deque[LineStep]()
        self._cycle, self._cycle_ms, self._second = 0, scenario.cycle_ms, -1
        self._cranked: list[str] = []
        self.real_time = False  # set by a driver whose route setter lags of itself
        for section in self.sections.values():
            section.start()
        self._tell_stations()

    @property
    def now(self) -> int:
        """On the timetable's clock."""
        return self.scenario.clock_s + self._cycle * self._cycle_ms // 1000

    @property
    def is_over(self) -> bool:
        """After a cycle."""
        if self._cycle >= self.scenario.last_cycle:
            return True
        railway = self.rails.railway
        busy = self.crews.unfinished or railway.trains or railway.waiting or self._steps or self._expectations.standing
        return self.scenario.open_ended and not busy

    def give(self, step: LineStep) -> None:
        """A step that was not in the scenario. It acts in the next cycle."""
        self._given.append(step)

    def begin(self, cycle: int) -> None:
        self._cycle, self.timeline.t = cycle, cycle * self._cycle_ms / 1000
        self.rails.move(cycle, self._cycle_ms)
        while self._steps and self._steps[0].cycle <= cycle:
            step = self._steps.popleft()
            if self.step_log:
                self.step_log.played(self.timeline.t, step.text, step.action, fault_number(step.action))
            self._act(step)
        while self._given:
            step = self._given.popleft()
            if self.step_log and step.text:
                self.step_log.given(self.timeline.t, step.text, fault_number(step.action))
            self._act(step)
        # Not before the first cycle, in which the stations tell how they stand.
        if cycle and self._second != cycle * self._cycle_ms // 1000:
            self._second = cycle * self._cycle_ms // 1000
            self._each_second()
        self.rails.spread()

    def end(self) -> None:
        for section in self.sections.values():
            section.step(self._cycle)
        self._tell_stations()
        thrown = [qualified(name, each) for name, field in self.fields.items() for each in field.thrown]
        self.rails.follow(self._cycle * self._cycle_ms, thrown + self._cranked)
        self._cranked = []
        self.rails.spread()
        self._train_monitor.observe()
        self._expectations.judge(self._cycle)
        if self._recorder:
            self._recorder.close_cycle(self)

    def result(self, driver: str, wall_s: float, timing: Timing | None = None) -> Result:
        scenario, timeline, trains = self.scenario, self.timeline, self.crews.records()
        failovers = [
            replace(record, where=f"{name}, {record.where}")
            for name, field in self.fields.items()
            for record in field.failovers.records
        ]
        failovers += [record for section in self.sections.values() for record in section.faults.records.values()]
        failovers += self.control.faults.records
        stops = [replace(stop, station=name) for name, field in self.fields.items() for stop in field.failovers.stops]
        threats = {
            qualified(name, at): it for name, field in self.fields.items() for at, it in field.threats.totals.items()
        }
        stations = [
            StationRecord(name, each.architecture.name, scenario.line.metres[name])
            for name, each in scenario.stations.items()
        ]
        return Result(
            scenario=scenario.name,
            station=scenario.line.name,
            architecture=scenario.architecture,
            compare=next(iter(scenario.stations.values())).architecture.compare,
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
            failovers=sorted(failovers, key=lambda record: record.at),
            threats=threats | {name: section.loop.threats for name, section in self.sections.items()},
            timing=timing,
            stops=sorted(stops, key=lambda stop: stop.t),
            line=LineRecord(scenario.line.name, scenario.clock_s, stations, trains, sum(it.delay_s for it in trains)),
        )

    def _block_ends(self, station: str) -> dict[str, tuple[SectionField, Instrument]]:
        """By the station's entry. It stands at the right end of a section on its left."""
        ends = {}
        for side, end in OTHER_SIDE.items():
            for section in (self.sections[each.name] for each in self.scenario.line.beyond(station, side)):
                ends[section.section.entries[end]] = section, section.instruments[end]
        return ends

    def _each_second(self) -> None:
        now, railway = self.now, self.rails.railway
        self.crews.tick(now)
        if railway.waiting and all(field.settled for field in self.fields.values()):
            railway.admit(self.crews.yard.routed(railway.waiting))
        halted: dict[str, list[Train]] = {}
        for train in railway.trains:
            if train.overran or (not train.speed and train.ahead.ends_at == "signal"):
                halted.setdefault(split(train.overran or train.ahead.end)[0], []).append(train)
        for name, staff in self.staff.items():
            staff.tick(now, halted.pop(name, []))
            if staff.cranked:
                self._cranked, staff.cranked = self._cranked + staff.cranked, []
        self._permissive.tick(now, [train for trains in halted.values() for train in trains if not train.speed])
        self.control.tick(now)

    def _tell_stations(self) -> None:
        for section in self.sections.values():
            if section.news_for_stations:
                section.news_for_stations = False
                for name in section.section.stations.values():
                    ends = self._ends[name].values()
                    changed = frozenset().union(*(instrument.changed_inputs for _, instrument in ends))
                    blocked = frozenset(track for its, it in ends if its.keys == 2 for track in it.end.tracks)
                    self.fields[name].wiring.hear_block(changed, blocked)

    def _command(self, station: str, command: Command, by: str) -> None:
        if not self.staff[station].in_charge:
            self._forwarders[station].givers.append((str(command), by))
            self.fields[station].give(command)
            return
        self.timeline.notice("step", f"{station}: {command}", by)
        if why_not := self.staff[station].take(command):
            self.timeline.notice("refused", f"{station}: {command}: {why_not}")

    def _change_setter(self, change: SetterChange) -> None:
        feed = self.control.feed
        self.timeline.notice("process", str(change))
        if not self.real_time:
            feed.process = feed.process if isinstance(feed.process, LaggingSetter) else LaggingSetter(feed.process)
            feed.process.silent = change.to == "silent"

    def _act(self, step: LineStep) -> None:
        action, railway, why_not = step.action, self.rails.railway, ""
        if isinstance(action, Hold | TrainOrder | RoadOrder | Working):
            self.timeline.notice("step", str(action))
        match action:
            case AtStation(station, Command() as command, by):
                self.control.command(station, command, by)
            case AtStation(station, its_own):
                self.fields[station].give(its_own)
            case InSection():
                self.sections[action.section].act(self._cycle, action)
            case Expectation():
                self._expectations.add(action)
            case Hold():
                why_not = self.crews.hold(action.train, action.seconds)
            case TrainOrder():
                why_not = action.carry_out(railway)
            case RoadOrder():
                action.carry_out(railway)
                self.rails.stir(action.crossing)
            case Working():
                railway.waiting.append(action)
                self.timeline.state(f"train {action.name}", "waiting")
            case SetterChange():
                self._change_setter(action)
            case _:
                self.control.act(action)
        if why_not:
            self.timeline.notice("refused", f"{action}: {why_not}")
