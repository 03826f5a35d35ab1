"""One section in a run. It joins its units, its two instruments and its loop to the equipment beside the track."""

from collections.abc import Mapping

from interlock.line.model import Section
from interlock.line.names import qualified
from interlock.logic.circuit import Relay
from interlock.logic.relays import UNR, XOR
from interlock.station.block_ends import TURN_MS
from interlock.station.layout import Side
from interlock.station.model import Signal, Station
from io_sim.level_crossing import LevelCrossing
from io_sim.railway import Railway
from scenarios.faults.equations import rewired_logic
from scenarios.faults.equipment import failures_under, struck
from scenarios.field.field import Field
from scenarios.field.timeline import Timeline
from scenarios.files.scenario import Expectation
from scenarios.line.block.faults import SectionFaults
from scenarios.line.block.instrument import Instrument
from scenarios.line.block.loop import LINK_FAULTS, Loop
from scenarios.line.block.units import UnitAtWork
from scenarios.line.scenario import BlockFault, InSection, LineScenario

_SETTLING_TURNS = 4


class SectionField:
    """A cycle is `step`, after its two stations have had theirs."""

    def __init__(
        self, section: Section, scenario: LineScenario, fields: Mapping[str, Field], timeline: Timeline
    ) -> None:
        self.section, self._timeline = section, timeline
        signals = {each.name: Signal(each.name, "block") for unit in section.units for each in unit.signals}
        self.railway = Railway(Station(section.name, {}, {}, signals, (), None, (), ()))
        diverse = any(scenario.stations[name].architecture.second_program for name in section.stations.values())
        self.units = [UnitAtWork(scenario.units[each.name], diverse=diverse) for each in section.units]
        self.instruments: dict[Side, Instrument] = {}
        for end, name in section.stations.items():
            station = scenario.line.stops[name].station
            self.instruments[end] = Instrument(station, station.ends[section.entries[end]], fields[name].wiring)
        self.loop = Loop(section.name, len(self.units) + 2, scenario.seed)
        self.faults = SectionFaults(scenario.cycle_ms)
        self.crossings: dict[str, LevelCrossing] = {}  # the line's own, which a double line's sections share
        self.warning: set[str] = set()  # those that it does not hold open
        self.unlit: set[str] = set()
        self.news_for_stations = True
        self._stations = {name: fields[name].railway for name in section.stations.values()}
        self._period = TURN_MS // scenario.cycle_ms
        self._counting = section.units[0].axle_counters
        expected = (step.action.states for step in scenario.steps if isinstance(step.action, Expectation))
        self._named = {subject for states in expected for subject in states if subject.startswith("output ")}
        self._seen: list[object] = []
        self._heard: list[list[int]] = []

    @property
    def direction(self) -> Side:
        """In truth, whatever anybody has heard."""
        return "right" if self.instruments["left"].at_b == self.instruments["right"].at_b else "left"

    @property
    def keys(self) -> int:
        return sum(each.has_key for each in self.instruments.values())

    @property
    def is_empty(self) -> bool:
        """In truth, with the tracks that lead to it in both stations."""
        ends = ((self._stations[self.section.stations[end]], it.end) for end, it in self.instruments.items())
        return not self.railway.occupied and all(railway.occupied.isdisjoint(end.tracks) for railway, end in ends)

    def start(self) -> None:
        """Its loop has been turning, so the stations find it as they expect to."""
        for turn in range(-_SETTLING_TURNS, 0):
            self._read()
            for unit in self.units:
                unit.warm_up()
            self._send(turn)
            self._deliver(0, turn)
        self._read()
        self._show(0)

    def step(self, cycle: int) -> None:
        if cycle == self.faults.next_end:
            for fault in self.faults.expire(cycle):
                self._timeline.notice("step", f"the fault ends ({fault})")
            self._follow_faults()
        left, right = self.instruments.values()
        if left.follow_outputs() | right.follow_outputs():
            self.news_for_stations = True
        turn, phase = divmod(cycle, self._period)
        if phase == 0:
            self._send(turn)
        elif phase == self._period // 2:
            self._deliver(cycle, turn)
        seen: list[object] = [self.railway.changes, *(each.changes for each in self._stations.values())]
        if self.crossings:
            seen += [(each.state, each.mode, each.obstacle) for each in self.crossings.values()]
        if stirred := seen != self._seen:
            self._seen = seen
            self._read()
        if [unit for unit in self.units if unit.step()] or stirred or self.news_for_stations:
            self._show(cycle)

    def act(self, cycle: int, step: InSection) -> None:
        what, name = step.what, self.section.name
        if isinstance(what, BlockFault):
            self._timeline.notice("fault", str(what))
            self.faults.inject(cycle, what)
        elif step.verb == "repair":
            self._timeline.notice("step", f"repair {what if ' ' in what else f'{what} in section {name}'}")
            links = LINK_FAULTS if what == "link" else ()
            self.faults.end(lambda fault: what in ("all", fault.equipment) or fault.kind in links)
            for unit in (each for each in self.units if each.powered and what in ("all", f"unit {each.unit.name}")):
                unit.restart()
        elif step.verb == "detection":
            self._timeline.notice("step", f"prove section {name} clear by {what.replace('-', ' ')}")
            self._counting = what == "axle-counter"
        else:
            on = step.verb == "occupy"
            self._timeline.notice("step", f"{'shunt' if on else 'lift the shunt from'} track {what}")
            self.railway.shunt(what, on=on)
        self._follow_faults()

    def _follow_faults(self) -> None:
        at_work = self.faults.at_work
        unpowered = struck(at_work, "power-cut")
        self.railway.fail(failures_under(at_work))
        self.loop.faults = [each for each in at_work if each.kind in LINK_FAULTS]
        for unit in self.units:
            unit.logic = unit.program.logic
            for bug in (each for each in at_work if each.relay and each.equipment == f"unit {unit.unit.name}"):
                unit.logic = rewired_logic(unit.logic, bug.relay, bug.contact, issued=True)
            unit.disturb(powered=unit.unit.name not in unpowered)

    def _send(self, turn: int) -> None:
        left, right = (each.news for each in self.instruments.values())
        self.loop.send(turn, [left, *(unit.news for unit in self.units), right])

    def _deliver(self, cycle: int, turn: int) -> None:
        self.loop.deliver(turn)
        silent = {f"unit {self.units[node - 1].unit.name}" for node in self.loop.silent}
        dead = (each.number for each in self.faults.at_work if each.kind == "power-cut" and each.equipment in silent)
        for number in (*self.loop.struck, *dead):
            self.faults.noticed(cycle, number, "a frame of the block loop was rejected or missed", "block loop")
        heard = [list(each.news) for each in self.loop.inboxes]
        if heard != self._heard:
            self._heard, self._seen, self.news_for_stations = heard, [], True
            self.instruments["left"].hear(heard[0])
            self.instruments["right"].hear(heard[-1])

    def _read(self) -> None:
        by_cable = {qualified(name, track) for name, its in self._stations.items() for track in its.reads_occupied}
        occupied, miscounted = self.railway.reads_occupied | by_cable, struck(self.faults.at_work, "miscount")
        roads = {qualified(at, name): it for at, its in self._stations.items() for name, it in its.crossings.items()}
        roads |= self.crossings
        for at_work, inbox in zip(self.units, self.loop.inboxes[1:], strict=False):
            empty = self.railway.occupied.isdisjoint(at_work.unit.tracks) and at_work.unit.name not in miscounted
            lamps = self.railway.failures.lamps
            at_work.read(inbox.news, occupied, lamps, roads, counting=self._counting, counts_clear=empty)

    def _show_unit(self, cycle: int, at_work: UnitAtWork) -> None:
        subject, refusal = f"unit {at_work.unit.name}", at_work.refusal
        words = f"the matrix program refused {refusal.output}: {refusal.reason}" if refusal else ""
        self._timeline.state(subject, "running" if at_work.running else "stopped", words)
        for relay in at_work.program.circuit.outputs if self._named else ():
            if (output := at_work.unit.output_subject(relay)) in self._named:
                self._timeline.state(output, f"{at_work.is_up(Relay(relay)):d}")
        for fault in (each for each in self.faults.at_work if words and each.relay and each.equipment == subject):
            self.faults.noticed(cycle, fault.number, words, "matrix program")

    def _show(self, cycle: int) -> None:
        railway, state, name = self.railway, self._timeline.state, self.section.name
        state(f"direction {name}", self.direction, f"towards {self.section.stations[self.direction]}")
        state(f"block {name}", ("open", "keyed", "blocked")[self.keys])
        state(f"detection {name}", "axle-counter" if self._counting else "track-circuit")
        before, self.warning, self.unlit = (self.warning, self.unlit), set(), set()
        for at_work in self.units:
            unit = at_work.unit
            self._show_unit(cycle, at_work)
            for track in unit.tracks:
                state(f"track {track}", "occupied" if track in railway.reads_occupied else "clear")
            for signal in (each.name for each in unit.signals):
                railway.show(signal, at_work.aspect(signal))
                if self._timeline.differs(f"signal {signal}", aspect := railway.aspects[signal]):
                    state(f"signal {signal}", aspect, at_work.why_at_stop(signal) if aspect == "stop" else "")
                if at_work.is_up(UNR(signal)) or not at_work.running:
                    self.unlit.add(signal)
                state(f"lamps {signal}", "dark" if signal in self.unlit or signal in railway.dark else "lit")
            self.warning.update(each.name for each in unit.crossings if not at_work.is_up(XOR(each.name)))
            for alarm in at_work.new_alarms():
                self._timeline.notice("alarm", alarm.words)
                for fault in (each for each in self.faults.at_work if each.equipment == alarm.subject):
                    self.faults.noticed(cycle, fault.number, alarm.words, "field alarm")
        railway.changes += before != (self.warning, self.unlit)
