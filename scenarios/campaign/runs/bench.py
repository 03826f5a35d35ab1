"""Runs the cases of one architecture.

A case starts from a copy of the fault-free world just before its first fault. It stops as soon as it has settled
into a state from which an earlier case went on to the end with nothing more to tell.
"""

from collections import deque
from collections.abc import Hashable, Sequence
from dataclasses import astuple

from channels.vital.processor.channel import COMPUTING
from interlock.errors import InputError
from interlock.logic.program import Program
from scenarios.campaign.plan import Plan
from scenarios.campaign.results.row import Row
from scenarios.campaign.runs.copies import Copies
from scenarios.campaign.runs.draws import Draws
from scenarios.campaign.runs.outcome import Seen, outcome_row, was_active
from scenarios.campaign.runs.protection import ProtectionWatch, has_protection
from scenarios.campaign.runs.trial import Trial
from scenarios.faults.fault import Fault
from scenarios.files.scenario import Step

MAX_CHECKPOINTS = 400
MAX_ENDINGS = 20_000
_NEVER = 2**31


class Bench:
    def __init__(self, plan: Plan, program: Program, architecture: str) -> None:
        self._plan, self._program = plan, program
        self._scenario = scenario = plan.scenario_with(program, architecture, plan.steps)
        self.draws = Draws(plan, program, scenario.architecture)
        self._copies, self._stride = Copies(), max(-(-plan.last_cycle // MAX_CHECKPOINTS), 4)
        self._checkpoints: list[bytes] = []
        self._outputs: list[int] = []
        self._readings: list[bytes] = []
        self._endings: dict[Hashable, int] = {}  # by state, the earliest cycle from which it is known to stay so
        trial = Trial(scenario, shortcuts=True)
        for cycle in range(scenario.last_cycle + 1):
            if cycle % self._stride == 0 and cycle <= plan.last_cycle:
                self._checkpoints.append(self._copies.freeze(trial))
            trial.step()
            self._outputs.append(self._outputs[-1] if self._outputs[-1:] == [trial.outputs] else trial.outputs)
            self._readings.append(trial.world.field.reading)
        self._distinct_readings = list(dict.fromkeys(self._readings))
        self._has_protection = has_protection(program, self._distinct_readings)
        if danger := trial.danger:
            cause = (
                f"with no fault at all, {danger.words}. Mend the scenario or its station: every run would be dangerous."
            )
            raise InputError(f"scenario {plan.scenario}", cause)
        if trial.world.field.stage.state != "normal":
            raise InputError(
                f"scenario {plan.scenario}", f"with no fault at all, it does not stay up under {architecture}."
            )

    def run(self, number: int, *, shortcuts: bool = True) -> Row:
        texts = self.draws.faults(number)
        faults = self._plan.scenario_with(self._program, self._scenario.architecture.name, texts).steps
        if shortcuts:
            trial = self._copies.thaw(self._checkpoints[faults[0].cycle // self._stride])
        else:
            trial = Trial(self._scenario, shortcuts=False)
        protection = ProtectionWatch(self._scenario, trial)
        restrictive, changed = self._play(trial, deque(faults), protection)
        return self._row(number, texts, faults, trial, protection, restrictive=restrictive, changed=changed)

    def _play(self, trial: Trial, faults: deque[Step], protection: ProtectionWatch) -> tuple[bool, bool]:
        """Whether the field ever lacked an output that it has with no fault, and whether it saw any difference."""
        world, field, coasting = trial.world, trial.world.field, trial.world.coasting
        restrictive = changed = False
        states: dict[Hashable, int] = {}
        last_seen, told, known = None, None, _NEVER
        watched_from = faults[0].cycle if self._has_protection else _NEVER
        for cycle in range(world.cycle, self._scenario.last_cycle + 1):
            while faults and faults[0].cycle == cycle:
                field.give(faults.popleft().action)
            trial.step()
            if cycle >= watched_from:
                protection.watch(cycle, self._readings[cycle], self._outputs[cycle])
            if trial.outputs != self._outputs[cycle] or field.reading != self._readings[cycle]:
                restrictive, changed = restrictive or bool(self._outputs[cycle] & ~trial.outputs), True
            if changed or faults or not coasting or coasting.settled is None:
                continue
            if coasting.settled is not last_seen:
                last_seen, known = coasting.settled, _NEVER
                if state := self._state(trial):
                    states.setdefault(state, cycle)
                    told, known = told or self._told(trial), self._endings.get(state, _NEVER)
            if known <= cycle:
                # It would have gone on as that case did, so its own states are endings too.
                break
        if not changed and told == self._told(trial) and len(self._endings) < MAX_ENDINGS:
            self._endings |= {state: min(cycle, self._endings.get(state, _NEVER)) for state, cycle in states.items()}
        return restrictive, changed

    def _state(self, trial: Trial) -> Hashable:
        """All that its future depends on, beside the fault-free run's. None if that cannot be said so briefly."""
        world, field = trial.world, trial.world.field
        injector, stage = field.injector, field.stage
        awake = [rig for rig in world.rigs if not injector.mute >> rig.node & 1]
        computing = sum(1 << rig.node for rig in awake if rig.channel.mode in COMPUTING)
        if not world.coasting or trial.differed & computing or trial.misled or injector.next_end >= 0:
            return None
        # What is wrong inside a channel that has given up no longer matters.
        inside = ("channel", "input")
        faults = [
            each
            for each in injector.orders.faults
            if each.has("on frames") or each.group not in inside or each.channels & computing
        ]
        # These are found by tests that remember.
        if any(fault.has("in the state") or fault.has("active when seen") for fault in faults):
            return None
        undetected = tuple(record.detected_ms is None for record in field.failovers.records)
        if any(undetected) and not (len(undetected) == len(faults) == 1 and faults[0].group == "input"):
            return None
        modes = tuple((rig.node, rig.channel.mode) for rig in awake)
        standing = tuple(stage.membership.standing), stage.master
        return (
            tuple(map(self._essence, faults)),
            any(undetected) and (trial.misread,),
            modes,
            standing,
            world.coasting.settled,
        )

    def _essence(self, fault: Fault) -> Hashable:
        """Input circuits treat every bit alike, so inputs whose true values never differ are alike to them."""
        fault = fault._replace(number=0, since=fault.since % 2 * fault.has("alternates"))
        if fault.group != "input":
            return fault
        where = self._program.map
        return fault._replace(relay=""), tuple(where.read(reading, fault.relay) for reading in self._distinct_readings)

    def _told(self, trial: Trial) -> Hashable:
        field = trial.world.field
        return (
            tuple(map(astuple, field.failovers.records)),
            field.stage.state,
            trial.danger,
            trial.longest_wrong,
            trial.differed,
            trial.misled,
            trial.misread,
        )

    def _row(
        self,
        number: int,
        texts: Sequence[str],
        steps: Sequence[Step],
        trial: Trial,
        protection: ProtectionWatch,
        *,
        restrictive: bool,
        changed: bool,
    ) -> Row:
        field = trial.world.field
        faults = [step.action for step in steps if isinstance(step.action, Fault)]
        seen = Seen(
            field.failovers.records,
            {each.state for each in field.timeline.events if each.subject == "system"},
            trial.danger,
            protection.loss,
            max(trial.longest_wrong, protection.longest_wrong) * self._plan.cycle_ms,
            restrictive,
            changed or any(was_active(each, trial) for each in faults),
            bool(field.injector.orders.faults) or trial.state_is_wrong,
        )
        return outcome_row(self._scenario.architecture.name, number, texts, faults, seen)
