"""A scenario in simulated time, from its first cycle to its result."""

import os
import time

from interlock.arguments import real
from scenarios.files.first_part import with_rest
from scenarios.files.scenario import Scenario
from scenarios.journal.line.recorder import LineRecorder
from scenarios.journal.recorder import Recorder
from scenarios.journal.recording import Recording, record
from scenarios.line.scenario import LineScenario
from scenarios.result import Listener, Result
from scenarios.virtual.line_world import LineWorld
from scenarios.virtual.world import World


def run_virtual(
    scenario: Scenario | LineScenario,
    *,
    listener: Listener | None = None,
    shortcuts: bool = True,
    journal: str | os.PathLike[str] | Recording | None = None,
    speed: float | None = None,
) -> Result:
    """Runs a scenario in simulated time. The listener gets each entry of the timeline as it happens.

    A `speed` (1 is real time) slows it down for someone who watches, and changes no result.
    """
    speed = real(speed, "--speed")
    with record(scenario, "virtual", journal) as recording:
        if isinstance(scenario, LineScenario):
            result = _run_line(scenario, listener, shortcuts, speed, recording)
        else:
            result = _run_station(scenario, listener, shortcuts, speed, recording)
        result = with_rest(result, scenario)
        if recording:
            recording.finish(result)
    return result


def _run_station(
    scenario: Scenario, listener: Listener | None, shortcuts: bool, speed: float | None, recording: Recording | None
) -> Result:
    recorder = Recorder(scenario, recording.hear, every_cycle=recording.watched) if recording else None
    world = World(scenario, listener, shortcuts=shortcuts, recorder=recorder)
    began = time.perf_counter()
    while world.cycle <= scenario.last_cycle:
        if speed:
            _wait_until(began + world.cycle * scenario.cycle_ms / 1000 / speed)
        world.step()
    return world.field.result("virtual", time.perf_counter() - began)


def _run_line(
    scenario: LineScenario, listener: Listener | None, shortcuts: bool, speed: float | None, recording: Recording | None
) -> Result:
    recorder = LineRecorder(scenario, recording.hear, every_cycle=recording.watched) if recording else None
    world = LineWorld(scenario, listener, shortcuts=shortcuts, recorder=recorder)
    began = time.perf_counter()
    while not world.cycle or not world.field.is_over:
        if speed:
            _wait_until(began + world.cycle * scenario.cycle_ms / 1000 / speed)
        world.step()
    return world.field.result("virtual", time.perf_counter() - began)


def _wait_until(moment: float) -> None:
    time.sleep(max(moment - time.perf_counter(), 0))
