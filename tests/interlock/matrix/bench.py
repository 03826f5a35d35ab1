"""Both programs side by side on a test bench, with a toy field that answers the outputs."""

from functools import cache

from interlock.matrix.program import MatrixProgram
from interlock.station.needs import all_tracks
from tests.interlock.matrix.stations import programs

_ANSWERS = {"NWR": ("NKR", "RKR"), "RWR": ("RKR", "NKR")}


@cache
def _names(program, section):
    return program.circuit.inputs if section == "inputs" else program.circuit.outputs


def up(program, image, section):
    """The names of the inputs or the outputs that are 1."""
    data = image[getattr(program.map, section)]
    digits = f"{int.from_bytes(data):0{8 * len(data)}b}"
    return frozenset(name for name, digit in zip(_names(program, section), digits, strict=False) if digit == "1")


class Bench:
    def __init__(self, name, cycle_ms=500, *, warm=True):
        self.program, matrices = programs(name, cycle_ms)
        self.station, self.cycle_ms = self.program.station, cycle_ms
        self.logic, self.image = self.program.step, self.program.warm if warm else self.program.cold
        self.second = MatrixProgram(matrices, warm=warm)
        self.contacts = set(up(self.program, self.program.warm, "inputs"))
        self.inputs = self.outputs = self.forced = frozenset()
        self.cycle, self.refusal, self.jammed = 0, None, set()
        self._reading, self._asked, self._moving = self.program.map.reading(()), b"", {}

    def step(self, changed=()):
        """One cycle, with these inputs changed over for just that long, and the `forced` outputs on."""
        inputs = frozenset(self.contacts.symmetric_difference(changed))
        if inputs != self.inputs:
            self.inputs, self._reading = inputs, self.program.map.reading(inputs)
        self.image = self.logic(self.image, self._reading)
        if self.image[self.program.map.outputs] != self._asked:
            self._asked = self.image[self.program.map.outputs]
            before, self.outputs = self.outputs, up(self.program, self.image, "outputs")
            self._answer(self.outputs ^ before)
        self.refusal = self.second.step(self.inputs, self.outputs | self.forced if self.forced else self.outputs)
        self.cycle += 1
        for points, (cycle, contact) in list(self._moving.items()):
            if cycle <= self.cycle and points not in self.jammed:
                self.contacts.add(contact)
                del self._moving[points]
        return self.refusal

    def switch(self, name, on):
        (self.contacts.add if on else self.contacts.discard)(name)

    def _answer(self, changes):
        for output in sorted(changes):
            owner, _, kind = output.rpartition(".")
            if kind == "HR":
                signal = self.station.routes[owner].signal
                shown = any(f"{each.name}.HR" in self.outputs for each in self.station.routes_from[signal])
                self.switch(f"{signal}.RGPR.IN", not shown)
            elif kind == "XOR":
                self.switch(f"{owner}.XKR.IN", False)
                self._moving.pop(owner, None)
                if output not in self.outputs and self.station.crossings[owner].barriers:
                    self._moving[owner] = self.cycle + 20_000 // self.cycle_ms, f"{owner}.XKR.IN"
            elif output not in self.outputs:
                continue
            elif kind in _ANSWERS:
                self.contacts -= {f"{owner}.{each}.IN" for each in _ANSWERS[kind]}
                self._moving[owner] = self.cycle + 2 + 2000 // self.cycle_ms, f"{owner}.{_ANSWERS[kind][0]}.IN"
            elif kind in ("BWR", "OWR"):
                self.switch(f"{owner}.OPR", kind == "OWR")
            elif kind in ("DAWR", "DBWR"):
                self.switch(f"{owner}.DAKR", kind == "DAWR")
                self.switch(f"{owner}.DBKR", kind == "DBWR")
            elif kind == "LWR":
                lever, _, side = owner.rpartition(".")
                self.contacts.add(f"{owner}.LKR")
                self.contacts.discard(f"{lever}.{self.station.levers[lever].other(side)}.LKR")


class Mischief:
    """Works a bench at random: any button, trains of shunts that may vanish, and noise on every input."""

    def __init__(self, bench, dice, noise):
        self.bench, self.dice, self.noise = bench, dice, noise
        self._pace = min(bench.cycle_ms / 1000, 0.5) * dice.choice([0.3, 1, 2])
        self._trains, self._upsets, self._shunted = [], {}, set()
        self._keys = [each for each in bench.program.circuit.inputs if each.endswith(("NKEY", "RKEY", "LKEY"))]

    def step(self):
        bench, dice, pace, changed = self.bench, self.dice, self._pace, set()
        while dice.random() < 0.2 * pace:
            changed.update(self._command())
        if dice.random() < 0.1 * pace and len(self._trains) < 3:
            self._send_train()
        for train in list(self._trains):
            if dice.random() < 0.3 * pace:
                self._move(train)
        while dice.random() < self.noise * pace:
            name = dice.choice(bench.program.circuit.inputs)
            name = f"{dice.choice(bench.station.tracks)}.TR.IN" if dice.random() < 0.2 else name
            self._upsets[name] = bench.cycle + dice.choice([1, 1, 2, 3, 4, 5, 8, int(20 / pace)])
        if bench.station.points and dice.random() < 0.01 * pace:
            bench.jammed = {dice.choice(list(bench.station.points))} if dice.random() < 0.4 else set()
        if bench.station.ends and dice.random() < 0.1 * pace:
            self._far_station(dice.choice(list(bench.station.ends)))
        self._upsets = {name: end for name, end in self._upsets.items() if end > bench.cycle}
        return bench.step(changed | self._shunted | self._upsets.keys())

    def _far_station(self, end):
        """It asks for the direction or ceases to, or turns its latch."""
        self.bench.contacts ^= {f"{end}.FQR"} if self.dice.random() < 0.6 else {f"{end}.FAKR", f"{end}.FBKR"}
        self.bench.contacts |= {f"{end}.BDR", f"{end}.NHR"}

    def _routes(self, kind, *, on):
        return [each for each in self.bench.station.routes if (f"{each}.{kind}" in self.bench.outputs) == on]

    def _command(self):
        dice, station = self.dice, self.bench.station
        route, bar = dice.choice(list(station.routes)), dice.choice(list(station.bars.values())).owner
        standing = dice.choice(self._routes("FR", on=False) or [route])
        shut = [each.owner for each in station.bars.values() if f"{each.owner}.OPR" not in self.bench.contacts]
        commands = {
            (f"{route}.SET",): 8,
            (f"{standing}.SET", f"{standing}.SET"): 1,
            (f"{standing}.KEEP",): 4,
            (f"{dice.choice([route, standing])}.SET", "station.FLEET"): 1,
            (f"{standing}.SET", "station.FLEET", "station.LIFT"): 1,
            (f"{route}.SET", "station.MAINTAIN"): 0.5,
            (f"{bar}.BKEY",): 1,
            (f"{dice.choice(shut or [bar])}.BKEY", "station.LIFT"): 2,
            (dice.choice(self._keys or [f"{route}.KEEP"]),): 4,
        }
        return dice.choices(list(commands), list(commands.values()))[0]

    def _send_train(self):
        dice, station = self.dice, self.bench.station
        names = self._routes("HR", on=True) or (self._routes("UR", on=False) if dice.random() < 0.3 else [])
        if names:
            route = station.routes[dice.choice(names)]
            way = [*all_tracks(route.approach)[-2:], *route.path]
            self._trains.append(([], way))

    def _move(self, train):
        (under, way), dice, links = train, self.dice, self.bench.station.neighbours.links
        if not way and under and dice.random() < 0.8 and under[-1] not in self.bench.station.neighbours.edges:
            way += dice.choices([each for each in links[under[-1]] if each not in train[0]] or under[-1:])
        if dice.random() < 0.2 * min(self.noise, 0.3):
            under.clear()
            way.clear()
        elif way and (len(under) < 2 or dice.random() < 0.2):
            under.append(way.pop(0))
        elif under:
            under.pop(0)
        if not under and not way:
            self._trains = [each for each in self._trains if each is not train]
        self._shunted = {f"{track}.TR.IN" for tracks, _ in self._trains for track in tracks}
