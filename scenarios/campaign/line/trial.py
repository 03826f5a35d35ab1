"""A line with a judge beside each station, and a maintainer who comes when a fault has shown itself."""

from collections import deque
from collections.abc import Sequence

from scenarios.campaign.plan import RUN_ON_MS
from scenarios.campaign.runs.protection import ProtectionWatch
from scenarios.campaign.runs.trial import Danger, Trial
from scenarios.faults.fault import Fault
from scenarios.field.field import Field
from scenarios.files.scenario import Scenario
from scenarios.files.writer import scalar, seconds
from scenarios.line.files.steps import LineStepReader
from scenarios.line.scenario import AtStation, LineScenario, LineStep
from scenarios.virtual.line_world import LineWorld

Sight = tuple[tuple[bytes, bytes], ...]
"""Each station's outputs and inputs."""


class LineTrial:
    """It is copied from the fault-free run, so its judges have followed the stations from the start."""

    def __init__(self, scenario: LineScenario, *, shortcuts: bool) -> None:
        self.world = LineWorld(scenario, shortcuts=shortcuts)
        self.judges = {
            name: Trial(its, shortcuts=shortcuts, world=self.world.worlds[name])
            for name, its in scenario.stations.items()
        }
        self.judging = list(self.judges)
        self.sight: Sight = ()
        self._cycle_ms = scenario.cycle_ms

    @property
    def danger(self) -> Danger | None:
        for hazard in self.world.field.timeline.hazards[:1]:
            return Danger(round(hazard.t * 1000) // self._cycle_ms, hazard.message)
        found = [
            Danger(it.cycle, f"at {name}, {it.words}", f"{name}/{it.output}")
            for name, judge in self.judges.items()
            if (it := judge.danger)
        ]
        return min(found, default=None)

    def step(self) -> None:
        cycle, fields = self.world.cycle, self.world.field.fields
        members = [fields[name].stage.membership.members for name in self.judging]
        self.world.step()
        for name, its in zip(self.judging, members, strict=True):
            self.judges[name].watch(cycle, its, ran=True)
        self.sight = tuple([(each.stage.outputs, each.reading) for each in fields.values()])


class Site:
    """A station that a run's faults strike."""

    def __init__(self, name: str, place: int, judge: Trial, scenario: Scenario) -> None:
        self.name, self.place, self.judge, self.field = name, place, judge, judge.world.field
        self.protection = ProtectionWatch(scenario, judge)
        self.faults: list[Fault] = []
        self.states: set[str] = set()  # that its system has been in
        self.state_is_wrong = False
        self.visit: int | None = None  # the cycle in which the maintainer comes
        self.seen_to = 0  # of its faults
        self.quiet_from = 0  # the cycle by which its last fault or repair has done all that it will


class Case:
    """One run, from just before its first fault."""

    def __init__(self, trial: LineTrial, faults: Sequence[LineStep], reader: LineStepReader, repair_ms: int) -> None:
        self.trial, self.repairs = trial, list[str]()
        self.restrictive = self.changed = False
        self._faults, self._reader, self._scenario = deque(faults), reader, trial.world.field.scenario
        self._repair, self._run_on = (-(-each // self._scenario.cycle_ms) for each in (repair_ms, RUN_ON_MS))
        struck = {step.action.station for step in faults if isinstance(step.action, AtStation)}
        self.sites = {
            name: Site(name, place, judge, self._scenario.stations[name])
            for place, (name, judge) in enumerate(trial.judges.items())
            if name in struck
        }
        trial.judging = list(self.sites)

    @property
    def is_whole_again(self) -> bool:
        """Nothing is left of its faults, and nothing on the line has differed: the rest is the fault-free run."""
        return not (self.changed or self._faults) and all(
            self.trial.world.cycle > site.quiet_from
            and not (site.field.injector.orders.faults or site.state_is_wrong)
            and site.field.stage.state == "normal"
            and site.visit is None
            for site in self.sites.values()
        )

    def step(self, fault_free: Sight) -> None:
        trial, cycle = self.trial, self.trial.world.cycle
        while self._faults and self._faults[0].cycle == cycle:
            action = self._faults[0].action
            assert isinstance(action, AtStation)
            assert isinstance(action.action, Fault)
            self.sites[action.station].faults.append(action.action)
            self.sites[action.station].quiet_from = cycle + self._run_on
            trial.world.field.give(self._faults.popleft())
        for site in self.sites.values():
            if site.visit == cycle:
                self._mend(site, cycle)
        trial.step()
        differs = trial.sight != fault_free
        self.changed |= differs
        for site in self.sites.values():
            if site.faults:
                outputs, reading = fault_free[site.place]
                site.protection.watch(cycle, reading, int.from_bytes(outputs))
                self._follow(site, cycle, fault_free[site.place] if differs else None)

    def _follow(self, site: Site, cycle: int, fault_free: tuple[bytes, bytes] | None) -> None:
        field, judge = site.field, site.judge
        site.states.add(field.stage.state)
        if fault_free and not self.restrictive:
            self.restrictive = judge.lacks(fault_free[0])
        if not self.changed and not field.injector.orders.faults and judge.is_current:
            site.state_is_wrong = judge.state_is_wrong
        if site.visit is not None:
            return
        differs = fault_free is not None and fault_free != self.trial.sight[site.place]
        fresh = field.failovers.records[site.seen_to :]
        shown = bool(fresh) and (differs or any(each.detected_ms is not None for each in fresh))
        if shown or (cycle >= site.quiet_from and field.stage.state in ("degraded", "safe-stop") and _lost(field)):
            site.visit = cycle + self._repair

    def _mend(self, site: Site, cycle: int) -> None:
        stage = site.field.stage
        # With no sound channel to copy from, only a cold start is sure to clear what a fault has left locked.
        cold = stage.stopped or (
            site.name in self.trial.judging and not stage.membership.members & ~site.judge.differed
        )
        for deed in ["repair: all", *(f"repair: {each}" for each in _lost(site.field)), *["reset: system"] * cold]:
            step = f"station: {scalar(site.name)}, {deed}"
            self.repairs.append(f"{{at: {seconds(cycle * self._scenario.cycle_ms)}, {step}}}")
            self.trial.world.field.give(self._reader.read_one(step))
        if cold and site.name in self.trial.judging:
            # The fault-free logic beside it has had no cold start, so only the referee can judge it from now on.
            self.trial.judging.remove(site.name)
        site.visit, site.seen_to, site.quiet_from = None, len(site.faults), cycle + self._run_on


def _lost(field: Field) -> list[str]:
    states = field.timeline.states
    return [each[-1] for each in states if each.startswith("channel ") and states[each] == "cut-out"]
