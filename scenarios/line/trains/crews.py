"""Timetabled trains: bringing each on to the line, stopping it for its calls, and taking its times."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field

from interlock.line.model import Line
from interlock.line.names import qualified, split
from interlock.traffic.messages import Sighting
from interlock.traffic.timetable import Service
from io_sim.driver import KMH
from io_sim.train import Train, Working
from scenarios.faults.dice import throw
from scenarios.field.field import Field
from scenarios.field.timeline import Timeline
from scenarios.line.rails import Rails
from scenarios.line.scenario import LineScenario
from scenarios.line.trains.yard import Yard
from scenarios.result import CallRecord, TrainRecord, lateness, train_record

AT_PLATFORM_S = 180
"""A train that starts from a platform is put there so long before it leaves."""
_SLOWING_S = 40
_NEVER = 2**31


@dataclass(eq=False)
class Run:
    service: Service
    calls: list[CallRecord]
    due: int  # when it may come on to the line
    train: Train | None = None
    call: int = 0
    near: str = ""  # the berth's signal, once that is the next
    stood_until: int | None = None  # at this call
    leaves: int | None = None  # known once it has arrived
    owed: int = 0  # the seconds for which it is still to be held
    late_s: int = 0
    let_on: str | None = None  # to which berth, if it starts in one
    finished: bool = False
    parts: list["Run"] = field(default_factory=list)  # those that it is formed of

    @property
    def is_done(self) -> bool:
        return self.finished or self.call == len(self.calls)

    @property
    def next_time(self) -> int | None:
        """As planned."""
        if self.is_done:
            return None
        call = self.calls[self.call]
        return call.planned_arrive if call.arrive is None and call.planned_arrive is not None else call.planned_depart


def lead_s(line: Line, service: Service) -> int:
    """How long before its first time a train must come on to the line."""
    call = service.calls[0]
    if service.origin != "outside":
        return AT_PLATFORM_S * (service.origin == "platform")
    ways = line.stops[call.station].ways.arrivals
    metres = max(way.metres for way in ways if way.entry == service.entry)
    return round(metres / (service.kmh * KMH)) + _SLOWING_S * call.stops


class Crews:
    """`tick` is called once a second."""

    def __init__(self, scenario: LineScenario, rails: Rails, fields: Mapping[str, Field], timeline: Timeline) -> None:
        self._scenario, self._railway, self._timeline = scenario, rails.railway, timeline
        self.yard = Yard(scenario.line, rails, fields)
        self.runs = {
            each.name: self._new_run(each) for each in (scenario.timetable.services if scenario.timetable else ())
        }
        for run in self.runs.values():
            for name in run.service.onward.trains if run.service.onward else ():
                self.runs[name].parts.append(run)
        coming = (run for run in self.runs.values() if run.service.origin != "train")
        self._coming = deque(sorted(coming, key=lambda run: run.due))
        self._waiting: list[Run] = []
        self._running: list[Run] = []
        self._now = scenario.clock_s
        self.unfinished = len(self.runs)

    def let_on(self, name: str, track: str = "") -> None:
        """Lets a waiting train come on as soon as there is room: by its entry, or in this berth or its first choice."""
        run = self.runs[name]
        run.let_on = track or run.service.calls[0].tracks[0]

    def hold(self, name: str, seconds: int) -> str:
        """Returns why it cannot be held, if so."""
        run = self.runs[name]
        if run.finished or run.call == len(run.calls):
            return "it has left its last station"
        if run.leaves is not None:
            run.leaves = max(run.leaves, self._now) + seconds
        else:
            run.owed += seconds
        self._set_halts(run)
        return ""

    def sightings(self) -> dict[str, Sighting]:
        """Of every train that is on the line, or waits to come on."""
        ready = (run for run in self._waiting if run.due <= self._now)
        seen = {run.service.name: Sighting("", "", (), True, 0, False, self._lateness(run)) for run in ready}
        for train in self._railway.trains:
            run, tracks = self.runs.get(train.working.name), dict.fromkeys(piece.track for piece, _ in train.pieces)
            signal = train.ahead.end if train.ahead.ends_at == "signal" else ""
            state = (run.call, run.leaves is not None, run.late_s) if run else (0, False, 0)
            if tracks:
                seen[train.working.name] = Sighting(signal, train.passed, tuple(tracks), not train.speed, *state)
        return seen

    def tick(self, now: int) -> None:
        self._now = now
        self.yard.report_emptied()
        while self._coming and self._coming[0].due <= now:
            self._waiting.append(self._coming.popleft())
            self._timeline.state(f"train {self._waiting[-1].service.name}", "waiting")
        for run in self._waiting:
            if run.owed:
                run.due, run.owed = max(run.due, now) + run.owed, 0
            if run.let_on is not None and run.due <= now and not run.train:
                self._bring_on(run, run.let_on)
        self._waiting = [run for run in self._waiting if not (run.train and run.train.pieces)]
        for run in list(self._running):
            if run.train:
                self._follow(run, run.train)

    def records(self) -> list[TrainRecord]:
        return [
            train_record(name, run.service.kind.name, run.service.heading, run.calls, self._now, finished=run.is_done)
            for name, run in self.runs.items()
        ]

    def _new_run(self, service: Service) -> Run:
        calls = [CallRecord(each.station, each.arrive, each.depart) for each in service.calls]
        due = service.begins - lead_s(self._scenario.line, service)
        return Run(service, calls, due + self._chance(service, -1) * (service.origin == "outside"))

    def _chance(self, service: Service, call: int) -> int:
        """The seconds by which it runs late here, which are the same whatever else happens."""
        share, most_s = self._scenario.delays
        dice = throw(share, self._scenario.seed, service.name, call)
        return int.from_bytes(dice) % (most_s + 1) if dice else 0

    def _lateness(self, run: Run) -> int:
        return lateness(run.late_s, run.next_time, self._now)

    def _working(self, service: Service) -> Working:
        entry = qualified(service.calls[0].station, service.entry)
        return Working(service.name, entry, service.kmh, service.metres, ats=True)

    def _bring_on(self, run: Run, track: str) -> None:
        service = run.service
        if service.origin == "outside":
            train = self.yard.enter(self._working(service))
        else:
            train = self.yard.place(self._working(service), service.calls[0].station, track, service.heading)
        if train:
            self._board(run, train)

    def _board(self, run: Run, train: Train) -> None:
        run.train = train
        self._running.append(run)
        if run.service.origin != "outside":
            self._arrive(run, train)
        self._set_halts(run)

    def _set_halts(self, run: Run) -> None:
        if run.train:
            call = run.service.calls[run.call] if run.call < len(run.calls) else None
            halts = self._now < run.leaves if run.leaves is not None else bool(call and (call.stops or run.owed))
            signals = frozenset(self.yard.signals(call.station, run.service.heading) if call and halts else ())
            if signals != run.train.halts_at:
                run.train.halts_at = signals
                run.train.look_ahead(self._railway.lie)

    def _follow(self, run: Run, train: Train) -> None:
        if train.gone:
            self._finish(run)
        if run.finished or run.call == len(run.calls) or train.wrecked:
            return
        if train.overran:
            # It leaves when it is told to go on.
            run.stood_until = run.stood_until and self._now
            return
        call, ahead = run.service.calls[run.call], train.ahead
        berths = self.yard.signals(call.station, run.service.heading)
        if ahead.end in berths or (ahead.ends_at == "buffer" and split(ahead.end)[0] == call.station):
            run.near = ahead.end
            if not train.speed:
                if run.stood_until is None and not call.stops:
                    run.calls[run.call].held = self._now
                run.stood_until = self._now
                # It may also halt on its way in: at a crossing, or beyond a home signal that it could not stop at.
                is_in = train.has_drawn_up or train.is_behind_a_train
                if run.leaves is None and is_in and (train.halts_at or ahead.ends_at == "buffer"):
                    self._arrive(run, train)
                if call.depart is None and not run.service.exit:
                    self._end(run)
                    return
        elif run.near:
            self._depart(run, berths.get(run.near, ""))
        self._set_halts(run)

    def _arrive(self, run: Run, train: Train) -> None:
        service, call, record = run.service, run.service.calls[run.call], run.calls[run.call]
        record.track = split(train.pieces[-1][0].track)[1]
        ready = self._now + service.kind.dwell_s * call.stops
        if call.depart is None and not service.exit:
            run.leaves = _NEVER
        else:
            chance = self._chance(service, run.call) if call.stops or not run.call else 0
            run.leaves = max(ready, call.depart or 0) + run.owed + chance
        run.owed = 0
        if call.arrive is not None:
            record.arrive, run.late_s = self._now, self._now - call.arrive
            self._tell(run, f"arrives at {call.station}, track {record.track}")

    def _depart(self, run: Run, track: str) -> None:
        call, record = run.service.calls[run.call], run.calls[run.call]
        stood = run.leaves is not None and run.stood_until is not None
        record.track, record.depart = record.track or track, run.stood_until if stood else self._now
        if call.depart is not None and record.depart is not None:
            run.late_s = record.depart - call.depart
        self._tell(run, f"{'passes' if run.stood_until is None else 'has left'} {call.station}, track {record.track}")
        run.call, run.near, run.stood_until, run.leaves = run.call + 1, "", None, None

    def _end(self, run: Run) -> None:
        """It stands at its terminus. Once all that are needed have had their dwell, their next workings are formed."""
        onward = [self.runs[name] for name in run.service.onward.trains] if run.service.onward else []
        parts = onward[0].parts if onward else [run]
        arrivals = [(each, each.calls[-1].arrive) for each in parts]
        if any(at is None or self._now < at + each.service.kind.dwell_s or not each.train for each, at in arrivals):
            return
        old = [each.train for each, _ in sorted(arrivals, key=lambda pair: pair[1] or 0) if each.train]
        new = self.yard.remake(old, [(self._working(each.service), each.service.heading) for each in onward])
        for each in parts:
            self._finish(each)
        for each, train in zip(onward, new, strict=True):
            self._board(each, train)

    def _finish(self, run: Run) -> None:
        run.finished, run.train = True, None
        self._running.remove(run)
        self.unfinished -= 1

    def _tell(self, run: Run, words: str) -> None:
        how = "on time" if not run.late_s else f"{abs(run.late_s)} s {'late' if run.late_s > 0 else 'early'}"
        self._timeline.notice("call", f"train {run.service.name} {words}, {how}")
