"""When each cycle of a live run begins, and how long it may take."""

import asyncio
import time
from collections import Counter
from collections.abc import Callable
from itertools import accumulate

from interlock.errors import InputError
from scenarios.result import Timing, lost_pace

GRACE_S = 10.0
"""At full speed, how long an unexplained silence is waited out."""
START_S = 60.0
"""How long a station's channels may take to come up."""
STANDING_START_S = 3600.0
"""The same for a run that stays up, whose nodes a person may be starting."""


def checked_speed(speed: float) -> float:
    if not 0.01 <= speed <= 1000:
        raise InputError("--speed", f"{speed:g} is out of range. Give a number from 0.01 to 1000, or max.")
    return speed


class Pacer:
    def __init__(self, cycle_ms: int, speed: float | None, tell: Callable[[str], None]) -> None:
        """`tell` hears, in words, when the pace is first lost."""
        self.real = speed is not None
        self.kept_pace = True
        self._tell = tell
        self.budget_s = cycle_ms / 1000 / speed if speed else GRACE_S
        self._due: float | None = None
        self._jitter: Counter[int] = Counter()  # in steps of 10 microseconds
        self._missed = 0
        self._slipped = False

    async def next_cycle(self) -> None:
        if not self.real:
            return
        # Not `monotonic`, which on Windows ticks every 16 ms.
        due = time.perf_counter() if self._due is None else self._due
        await asyncio.sleep(due - time.perf_counter())
        late = max(time.perf_counter() - due, 0.0)
        self._jitter[round(late * 100_000)] += 1
        # After a stall the beat is taken up anew. Catching up would leave the channels no time to answer.
        self._slipped = late > self.budget_s
        self._due = due + self.budget_s + (late if self._slipped else 0)
        if self._slipped:
            self.fall_behind()

    def resume(self) -> None:
        """After a wait for processes to be killed or started, which a fault asked for and is no lateness."""
        if self._due is not None:
            self._due = max(self._due, time.perf_counter() + self.budget_s)

    def fall_behind(self) -> None:
        """A cycle began more than a period late, or a process that was alive answered after its deadline."""
        if self.real and self.kept_pace:
            self.kept_pace = False
            self._tell(lost_pace(self._period_ms))

    def end_cycle(self, *, in_time: bool) -> None:
        self._missed += self._slipped or not in_time

    def timing(self) -> Timing | None:
        if not self.real:
            return None
        steps, total = sorted(self._jitter), self._jitter.total()
        below = accumulate(self._jitter[step] for step in steps)
        p99 = next(step for step, count in zip(steps, below, strict=True) if count >= 0.99 * total)
        mean = sum(step * count for step, count in self._jitter.items()) / total
        return Timing(self._period_ms, round(mean / 100, 2), p99 / 100, steps[-1] / 100, self._missed, self.kept_pace)

    @property
    def _period_ms(self) -> float:
        return round(self.budget_s * 1000, 3)
