"""Which faults are at work, cycle by cycle."""

from collections.abc import Callable, Mapping

from channels.wire.nodes import EACH, FIELD, NAMES
from scenarios.faults.catalogue import NETWORKS
from scenarios.faults.equipment import failures_under
from scenarios.faults.fault import Fault, Orders

REPAIRS: Mapping[str, Callable[[Fault], bool]] = {
    "broker": lambda fault: fault.kind == "broker-crash",
    "network": lambda fault: fault.group in ("network", "link"),
    "outputs": lambda fault: fault.group == "output",
    "logic": lambda fault: fault.group == "common",
    "field": lambda fault: fault.group == "field",
    "all": lambda fault: True,
}
"""What can be repaired besides a channel and one piece of equipment, and the faults that then end."""


class Injector:
    def __init__(self, channels: int, seed: int, networks: int) -> None:
        self._networks = NETWORKS[:networks]
        self._silent = 0  # the channels whose process the host keeps silent
        self._set(Orders(seed, (), (0,) * channels))

    def inject(self, cycle: int, fault: Fault) -> Fault:
        fault = fault._replace(since=cycle)
        self._set(self.orders._replace(faults=(*self.orders.faults, fault)))
        return fault

    def expire(self, cycle: int) -> list[Fault]:
        """Ends the faults whose time is up, and returns them."""
        if cycle != self.next_end:
            return []
        ended = [fault for fault in self.orders.faults if fault.cycles and fault.since + fault.cycles == cycle]
        self._end(ended.__contains__)
        return ended

    def repair(self, what: str, cut_out: int) -> int:
        """Returns the bit mask of the channels that it starts again. Of those in `cut_out`, `all` starts every one."""
        if what in NAMES[:FIELD]:
            node = NAMES.index(what)
            self._keep(lambda fault: None if node in (fault.source, fault.target) else _without(fault, 1 << node))
            return self._start_again(1 << node)
        ends = REPAIRS.get(what, lambda fault: fault.equipment == what)
        return self._end(ends, also_start=cut_out if what == "all" else 0)

    def change_process(self, node: int, to: str) -> None:
        self._silent = self._silent & ~(1 << node) | (to == "silent") << node
        self._start_again((to == "restarted") << node)

    def answered(self, channels: int) -> None:
        """A flip stays ordered until its channel has run a cycle with it."""
        if self._flipping & channels:
            self._keep(lambda fault: _without(fault, channels) if fault.has("momentary") else fault)

    def _end(self, ends: Callable[[Fault], bool], also_start: int = 0) -> int:
        dead = self.dead
        self._keep(lambda fault: None if ends(fault) else fault)
        return self._start_again(dead & ~self.dead | also_start)

    def _keep(self, what_is_left: Callable[[Fault], Fault | None]) -> None:
        self._set(self.orders._replace(faults=tuple(filter(None, map(what_is_left, self.orders.faults)))))

    def _start_again(self, channels: int) -> int:
        starts = tuple(count + (node in EACH[channels]) for node, count in enumerate(self.orders.starts))
        self._set(self.orders._replace(starts=starts))
        return channels

    def _set(self, orders: Orders) -> None:
        self.orders = orders
        self.dead = orders.struck("kills")
        self.mute = orders.struck("silences") | self._silent
        crashed = {fault.network for fault in orders.faults if fault.kind == "broker-crash"}
        self.networks_down = frozenset(NETWORKS if "" in crashed else crashed)
        self.broker_down = self.networks_down.issuperset(self._networks)
        self.input_faults = [fault for fault in orders.faults if fault.group == "input"]
        self.power_cut = bool(orders.struck("power-cut"))
        self.failures = failures_under(orders.faults)
        self.next_end = min((each.since + each.cycles for each in orders.faults if each.cycles), default=-1)
        self._flipping = orders.struck("momentary")


def _without(fault: Fault, channels: int) -> Fault | None:
    if fault.kind == "power-cut" or not fault.channels & channels:
        return fault
    return fault._replace(channels=fault.channels & ~channels) if fault.channels & ~channels else None
