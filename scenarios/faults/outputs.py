"""What the output faults do to the output stage."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from channels.vital.stage.output_stage import OutputStage
from interlock.logic.program import Program
from scenarios.faults.equations import logic_under
from scenarios.faults.fault import Fault


def fit_stage(stage: OutputStage, program: Program, everyone: int, faults: Sequence[Fault]) -> None:
    stage.fit(
        logic_under(program, faults, 0),
        frozen=reduce(or_, (fault.channels or everyone for fault in faults if fault.kind == "voter-frozen"), 0),
        stuck={fault.relay: fault.value or 0 for fault in faults if fault.kind == "output-stuck"},
        changeover_stuck=any(fault.kind == "changeover-stuck" for fault in faults),
    )
