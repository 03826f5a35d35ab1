"""Reports on trains and their ATS."""

import math

from io_sim.railway import Railway
from io_sim.train import Train
from scenarios.field.timeline import Timeline


class TrainMonitor:
    def __init__(self, railway: Railway, timeline: Timeline) -> None:
        self._railway, self._timeline = railway, timeline
        self._told: dict[Train, tuple[bool, str]] = {}
        self._changes = -1

    def observe(self) -> None:
        trains, state = self._railway.trains, self._timeline.state
        if not trains and not self._told:
            return
        if self._changes != self._railway.changes:
            self._changes = self._railway.changes
            for train in [each for each in self._told if each.gone or len(self._told) > len(trains)]:
                if train not in trains:
                    del self._told[train]
                    state(f"train {train.working.name}", "gone")
        for train in trains:
            now = bool(train.speed), train.ats_state(self._railway.posts)
            if now != self._told.get(train):
                self._told[train], name = now, train.working.name
                state(f"train {name}", "running" if train.speed else "stopped", "" if train.speed else _why(train))
                if self._timeline.state_of(f"ats {name}") != now[1]:
                    state(f"ats {name}", now[1], f"it passed signal {train.overran} at stop" * (now[1] == "braking"))


def _why(train: Train) -> str:
    if train.wrecked:
        return "wrecked"
    if train.overran:
        how = "ATS stopped it beyond signal {}" if train.ats else "it could not stop at signal {}, and halted beyond it"
        return how.format(train.overran)
    if train.obstacle < math.inf:
        return "before a crossing" if train.before_road else "behind another train"
    return f"at signal {train.ahead.end}" if train.ahead.ends_at == "signal" else "at the buffer stop"
