"""Workings that share their coaches. A train that turns back has not left the line, so its next working counts too."""

from interlock.traffic.timetable import Timetable


class Units:
    """A unit is a run of workings with no split or join between them. It has the name of the first."""

    def __init__(self, timetable: Timetable) -> None:
        self.of: dict[str, tuple[str, int]] = {}  # each working's unit, and its place in that
        self.next: dict[str, str] = {}
        self.parts: dict[str, list[str]] = {}  # those that join to form each
        self.needed: dict[str, list[str]] = {}
        """For a working that leads to a join, those from off the line without which that cannot be made."""
        services = {each.name: each for each in timetable.services}
        before: dict[str, list[str]] = {}
        for each in timetable.services:
            for name in (name for name in each.onward.trains if name in services) if each.onward else ():
                before.setdefault(name, []).append(each.name)
                if each.onward and each.onward.how == "join":
                    self.parts.setdefault(name, []).append(each.name)
                elif each.onward and each.onward.how != "split":
                    self.next[each.name] = name
        followers = set(self.next.values())
        for first in (name for name in services if name not in followers):
            name, count = first, 0
            while name:
                self.of[name] = first, count
                name, count = self.next.get(name, ""), count + 1
        # The last join of a chain has all the workings of the earlier ones before it.
        for joined in reversed([name for name in services if name in self.parts]):
            if joined not in self.needed:
                family = [joined]
                known = {joined}
                for name in family:
                    family += (more := [each for each in before.get(name, ()) if each not in known])
                    known.update(more)
                roots = [name for name in family if name not in before]
                for name in family[1:]:
                    self.needed[name] = [*self.needed[name], *roots] if name in self.needed else roots

    def __deepcopy__(self, memo: object) -> "Units":
        return self
