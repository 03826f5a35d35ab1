"""A sweep from start to end."""

import time
from collections.abc import Callable, Sequence

from interlock.arguments import real
from interlock.version import __version__
from scenarios.files.left_out import left_out_of_steps
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import at_a_station
from scenarios.sweep.follow import follow
from scenarios.sweep.recording import record
from scenarios.sweep.result import Sweep
from scenarios.sweep.space import choose
from scenarios.sweep.tally import tally

Progress = Callable[[str, int, int], None]
"""Takes the name of a phase, the cycles done in it, and the cycles of the scenario."""


def run_sweep(
    scenario: Scenario,
    *,
    relays: Sequence[str] = (),
    from_s: float | None = None,
    to_s: float | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Flips each relay at each cycle, one flip to a run, and follows it to its first wrong output.

    The scenario runs under `1oo1`, without its own faults, repairs, resets and expectations. `relays` takes names,
    owners and patterns. `from_s` and `to_s` narrow when flips are made; each is still followed to the scenario's end.
    Raises `InputError` for a space that is empty or too large.
    """
    began, scenario = time.perf_counter(), at_a_station(scenario)
    from_s, to_s = real(from_s, "--from"), real(to_s, "--to")
    chosen, cycles = choose(scenario, [relays] if isinstance(relays, str) else relays, from_s, to_s)
    tell, length = progress or (lambda phase, done, total: None), scenario.last_cycle + 1
    recording = record(scenario, lambda cycle: tell("fault-free run", cycle + 1, length))
    found = follow(recording, chosen, cycles, on_cycle=lambda cycle: tell("flips", cycle + 1, length))
    counts, ranking = tally(scenario, found)
    assert [each.counts.faults for each in ranking] == [len(cycles)] * len(chosen), "a flip was lost or counted twice"
    tell("flips", length, length)
    program = scenario.program
    return Sweep(
        scenario=scenario.name,
        station=program.station.name,
        station_checksum=program.checksum.hex(),
        seed=scenario.seed,
        version=__version__,
        cycle_ms=scenario.cycle_ms,
        cycles=cycles,
        last_cycle=scenario.last_cycle,
        station_relays=len(program.map.bits),
        fault_free_hazards=recording.hazards,
        counts=counts,
        ranking=ranking,
        wall_s=time.perf_counter() - began,
        left_out=left_out_of_steps(scenario.steps),
    )
