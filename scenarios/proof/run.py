"""A proof of a station or of a line."""

import os
import time

from interlock.errors import InputError
from scenarios.files.bundled import names_line
from scenarios.files.scenario_file import standing_scenario
from scenarios.files.settings import CYCLE_MS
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
    if not time_limit_s > 0:
        raise InputError("--time-limit", f"expected a number of seconds above 0, and got {time_limit_s:g}.")
    if names_line(station):
        return prove_line(station, cycle_ms, time_limit_s, progress)
    began = time.monotonic()
    standing = standing_scenario(station, "2oo3", cycle_ms=cycle_ms)
    loaded, checksum = standing.program.station, standing.program.checksum.hex()
    examiner = Examiner(standing, began + time_limit_s)
    found = {each.name: each for each in examiner.answers(examiner.claims, progress)}
    answers = [found[each.name] for each in examiner.claims]
    return Proof(loaded, checksum, cycle_ms, answers, time.monotonic() - began)
