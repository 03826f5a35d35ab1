"""A proof of a station or of a line."""

import os
import time

from channels.vital.architecture import USUAL
from interlock.arguments import real, whole
from interlock.errors import InputError
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import standing_station_or_line
from scenarios.files.settings import CYCLE_MS
from scenarios.line.scenario import LineScenario
from scenarios.proof.examiner import Examiner, Progress
from scenarios.proof.line.run import prove_line
from scenarios.proof.result import Proof

TIME_LIMIT_S = 300.0


def prove(
    station: str | os.PathLike[str],
    *,
    cycle_ms: int = CYCLE_MS,
    time_limit_s: float = TIME_LIMIT_S,
    progress: Progress | None = None,
) -> Proof:
    """Proves or refutes each safety property of a station or a line. What is open at the time limit is unknown."""
    standing = load_for_proof(station, whole(cycle_ms, "--cycle-ms"))
    return prove_standing(standing, real(time_limit_s, "--time-limit"), progress)


def load_for_proof(station: str | os.PathLike[str], cycle_ms: int) -> Scenario | LineScenario:
    """A proof is of the equations, so the runs that refute are on the usual channels, whatever a line says."""
    return standing_station_or_line(station, USUAL, cycle_ms=cycle_ms)


def prove_standing(standing: Scenario | LineScenario, time_limit_s: float, progress: Progress | None) -> Proof:
    if not time_limit_s > 0:
        raise InputError("--time-limit", f"expected a number of seconds above 0, and got {time_limit_s:g}.")
    if isinstance(standing, LineScenario):
        return prove_line(standing, time_limit_s, progress)
    began, program = time.monotonic(), standing.program
    examiner = Examiner(standing, began + time_limit_s)
    found = {each.name: each for each in examiner.answers(examiner.claims, progress)}
    answers = [found[each.name] for each in examiner.claims]
    return Proof(program.station, program.checksum.hex(), standing.cycle_ms, answers, time.monotonic() - began)
