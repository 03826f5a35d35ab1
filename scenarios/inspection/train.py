"""A train on the test bench: track circuits shunted by hand, in the order of a route."""

from interlock.station.model import Route
from scenarios.inspection.bench import Bench
from scenarios.inspection.conditions import NotApplicableError
from scenarios.inspection.script import PROPER_MS


class HandTrain:
    """It enters when it is made, and then stands on the first track. After each move it waits for that to count."""

    def __init__(self, bench: Bench, route: Route) -> None:
        if not route.tracks:
            raise NotApplicableError("its row names no track, so no train can be seen in it")
        self._bench, neighbours = bench, bench.station.neighbours
        self.settle = bench.cycles(PROPER_MS) + bench.react
        rear = neighbours.rear.get(route.name)
        rear = None if rear in route.tracks else rear
        beyond = (
            track
            for track, ways in neighbours.links[route.tracks[-1]].items()
            if track not in (rear, *route.tracks, *bench.occupied) and any(map(bench.holds, ways))
        )
        self.way = [*route.tracks, *filter(None, [next(beyond, None)])]
        self.head = self.tail = 0
        if rear and rear not in bench.occupied:
            bench.occupy(rear)
            bench.wait()
        self.entered = bench.occupy(self.way[0])
        bench.becomes(bench.at_stop(route))
        if rear:
            bench.clear(rear)
        bench.wait(self.settle)

    @property
    def can_go_on(self) -> bool:
        """It is not at a dead end."""
        return self.tail + 1 < len(self.way) or self.way[-1] in self._bench.station.neighbours.edges

    def draw_up(self) -> None:
        if self.head + 1 < len(self.way):
            self.head += 1
            self._bench.occupy(self.way[self.head])
            self._bench.wait()

    def go_on(self) -> int:
        """Clears the track under its tail, and returns the cycle in which it did."""
        if self.head == self.tail:
            self.draw_up()
        self.tail += 1
        return self._bench.clear(self.way[self.tail - 1])

    def pass_by(self, place: int) -> int | None:
        """Goes on until that track is clear, and returns when. None if it has to stop short."""
        cleared = self._bench.now
        while self.tail <= place:
            if not self.can_go_on:
                return None
            cleared = self.go_on()
            self._bench.wait(self.settle if self.tail <= place else 0)
        return cleared
