"""Which faults are at work, cycle by cycle."""

from collections.abc import Callable

from channels.wire.nodes import EACH, NAMES
from scenarios.faults.equipment import failures_under
from scenarios.faults.fault import KILLING, SILENCING, Fault, Orders


class Injector:
    def __init__(self, channels: int, seed: int) -> None:
        self._ends: dict[int, int] = {}  # by fault, the first cycle without it
        self._set(Orders(seed, (), (0,) * channels))

    def inject(self, cycle: int, fault: Fault) -> None:
        if fault.cycles is not None:
            self._ends[fault.number] = cycle + fault.cycles
        self._set(self.orders._replace(faults=(*self.orders.faults, fault)))

    def expire(self, cycle: int) -> list[Fault]:
        """Ends the faults whose time is up, and returns them."""
        ended = [fault for fault in self.orders.faults if self._ends.get(fault.number) == cycle]
        if ended:
            dead = self.dead
            self._keep(lambda fault: None if fault in ended else fault)
            self._start_again(dead & ~self.dead)
        return ended

    def repair(self, what: str) -> None:
        if what == "field" or " " in what:
            dead = self.dead
            self._keep(lambda fault: None if what in (fault.group, fault.equipment) else fault)
            self._start_again(dead & ~self.dead)
        elif what in NAMES:
            node = NAMES.index(what)
            self._keep(lambda fault: None if node in (fault.source, fault.target) else _without(fault, 1 << node))
            self._start_again(1 << node)
        else:
            groups = ("network", "link") if what == "network" else ("network",)
            self._keep(lambda fault: None if fault.group in groups else fault)

    def answered(self, channels: int) -> None:
        """A flip stays ordered until its channel has run a cycle with it."""
        if self._flipping & channels:
            self._keep(lambda fault: _without(fault, channels) if fault.kind == "bit-flip" else fault)

    def _keep(self, what_is_left: Callable[[Fault], Fault | None]) -> None:
        self._set(self.orders._replace(faults=tuple(filter(None, map(what_is_left, self.orders.faults)))))

    def _start_again(self, channels: int) -> None:
        starts = tuple(count + (node in EACH[channels]) for node, count in enumerate(self.orders.starts))
        self._set(self.orders._replace(starts=starts))

    def _set(self, orders: Orders) -> None:
        self.orders = orders
        self.dead = orders.struck(*KILLING)
        self.mute = orders.struck(*SILENCING)
        self.broker_down = any(fault.kind == "broker-crash" for fault in orders.faults)
        self.link_faults = [fault for fault in orders.faults if fault.group == "link"]
        self.power_cut = bool(orders.struck("power-cut"))
        self.failures = failures_under(orders.faults)
        self._flipping = orders.struck("bit-flip")


def _without(fault: Fault, channels: int) -> Fault | None:
    if fault.kind == "power-cut":
        return fault
    return (
        None
        if fault.channels and not fault.channels & ~channels
        else fault._replace(channels=fault.channels & ~channels)
    )
