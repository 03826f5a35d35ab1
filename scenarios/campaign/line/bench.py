"""Runs the cases of one architecture on a line.

A case starts from a copy of the fault-free line before its first fault. It goes on until its trains have finished, or
until nothing is left of its faults and no difference has been seen.
"""

import copy
import pickle
from collections.abc import Sequence
from dataclasses import replace

from channels.vital.architecture import ARCHITECTURES
from interlock.errors import InputError
from interlock.readers.yaml_tree import parse_yaml
from interlock.version import __version__
from scenarios.campaign.line.trial import Case, LineTrial, Sight
from scenarios.campaign.plan import LinePlan, another_version
from scenarios.campaign.results.row import Cost, Row
from scenarios.campaign.runs.draws import Draws, drawn_on_line
from scenarios.campaign.runs.outcome import Seen, outcome_row, was_active
from scenarios.files.settings import Settings
from scenarios.line.files.scenario_file import standing_on_line
from scenarios.line.files.steps import LineStepReader
from scenarios.line.scenario import LineScenario, LineStep

MAX_CHECKPOINTS = 24
_LEAST_STRIDE_MS = 120_000


def packed(traffic: LineScenario) -> bytes:
    """For a worker, which compiles the programs again."""
    return pickle.dumps(replace(traffic, stations={}, units={}))


class LineBench:
    def __init__(self, plan: LinePlan, traffic: bytes, architecture: str) -> None:
        if plan.version != __version__:
            raise another_version(plan)
        self.plan, self.architecture = plan, architecture
        self._scenario = scenario = _unpacked(plan, pickle.loads(traffic), architecture)
        if scenario.checksum != plan.station_checksum:
            raise another_version(plan)
        self._draws = {name: Draws(plan, its.program, its.architecture) for name, its in scenario.stations.items()}
        self._stride = max(plan.last_cycle // MAX_CHECKPOINTS + 1, _LEAST_STRIDE_MS // plan.cycle_ms)
        self._checkpoints: list[LineTrial] = []
        self._sights: list[Sight] = []
        trial = LineTrial(scenario, shortcuts=True)
        while not self._is_over(trial):
            if trial.world.cycle % self._stride == 0 and trial.world.cycle <= plan.last_cycle:
                # Nothing here reads the record, and it would be most of the copy.
                trial.world.field.timeline.events.clear()
                trial.world.field.timeline.notices.clear()
                self._checkpoints.append(copy.deepcopy(trial))
            trial.step()
            self._sights.append(self._sights[-1] if self._sights[-1:] == [trial.sight] else trial.sight)
        self._fault_free = trial.world.field.crews.records()
        self.fault_free_ms = (trial.world.cycle - 1) * plan.cycle_ms
        self._check(trial)

    def faults(self, run: int) -> list[str]:
        return drawn_on_line(self.plan, self._draws, run)

    def play(self, faults: Sequence[str], *, shortcuts: bool = True, to_danger: bool = False) -> tuple[Case, bool]:
        """Also returns whether it stopped early, because the rest is the fault-free run."""
        plan, reader = self.plan, LineStepReader(self._scenario, self.plan.latest_ms)
        steps = self._read(reader, faults)
        if shortcuts:
            trial = copy.deepcopy(self._checkpoints[steps[0].cycle // self._stride])
        else:
            trial = LineTrial(self._scenario, shortcuts=False)
        case, last = Case(trial, steps, reader, plan.repair_ms), len(self._sights) - 1
        # The route setter reads indications, which a fault in a lone channel, or in two, can falsify unseen.
        outvoted = plan.faults == 1 and not plan.common_cause and ARCHITECTURES[self.architecture].protected
        while not self._is_over(trial) and not (to_danger and trial.world.field.timeline.hazards):
            case.step(self._sights[min(trial.world.cycle, last)])
            if shortcuts and case.is_whole_again and (outvoted or not any(it.differed for it in trial.judges.values())):
                return case, True
        return case, False

    def run(self, number: int, *, shortcuts: bool = True) -> Row:
        texts = self.faults(number)
        case, stopped_early = self.play(texts, shortcuts=shortcuts)
        sites = case.sites.values()
        faults = sorted((each for site in sites for each in site.faults), key=lambda each: each.number)
        seen = Seen(
            [each for site in sites for each in site.field.failovers.records],
            {each for site in sites for each in site.states},
            case.trial.danger,
            next((f"at {site.name}, {site.protection.loss}" for site in sites if site.protection.loss), ""),
            max(each.longest_wrong for site in sites for each in (site.judge, site.protection)) * self.plan.cycle_ms,
            case.restrictive,
            case.changed or any(was_active(each, site.judge) for site in sites for each in site.faults),
            any(site.field.injector.orders.faults or site.state_is_wrong for site in sites),
        )
        trains = self._fault_free if stopped_early else case.trial.world.field.crews.records()
        costs = (
            (its.name, its.delay_s - before.delay_s, its.finished)
            for before, its in zip(self._fault_free, trains, strict=True)
            if its.delay_s != before.delay_s or not its.finished
        )
        cost = Cost(tuple(costs), sum(each.delay_s for each in self._fault_free), " ".join(case.repairs))
        return outcome_row(self.architecture, number, texts, faults, seen)._replace(cost=cost)

    def _read(self, reader: LineStepReader, steps: Sequence[str]) -> tuple[LineStep, ...]:
        return reader.read(
            parse_yaml(f"{{steps: [{', '.join(steps)}]}}", self.plan.scenario).entries()["steps"].items()
        )

    def _is_over(self, trial: LineTrial) -> bool:
        return trial.world.cycle * self.plan.cycle_ms > self.plan.end_ms and trial.world.field.is_over

    def _check(self, trial: LineTrial) -> None:
        down = [name for name, field in trial.world.field.fields.items() if field.stage.state != "normal"]
        late = [each.name for each in self._fault_free if not each.finished]
        if danger := trial.danger:
            cause = f"{danger.words}. Mend the scenario or its line: every run would be dangerous"
        elif down:
            cause = f"station {down[0]} does not stay up under {self.architecture}"
        elif late:
            cause = (
                f"train {late[0]} does not finish, so no delay can be measured. Mend the timetable, or raise --limit"
            )
        else:
            return
        raise InputError(f"scenario {self.plan.scenario}", f"with no fault at all, {cause}.")


def _unpacked(plan: LinePlan, traffic: LineScenario, architecture: str) -> LineScenario:
    settings = Settings(plan.cycle_ms, plan.seed, plan.warm, plan.compare, plan.networks)
    standing = standing_on_line(traffic.line, settings, architecture, (architecture, "--arch"))
    last_cycle = (plan.latest_ms if plan.trains else plan.end_ms) // plan.cycle_ms
    stations = {name: replace(each, last_cycle=last_cycle) for name, each in standing.stations.items()}
    return replace(traffic, stations=stations, units=standing.units, last_cycle=last_cycle, open_ended=True)
