"""Layouts that no bundled station has: some typed out, and any number grown at random."""

import random
from itertools import count

from interlock.station.layout import Layout, Piece, Post
from scenarios.journal.plan import Plan


def plan(track, *, signals="", entries="", diamonds=()):
    """`track` is as "west a WT 900; a 21 21T 50", and `signals` as "1R a; 2L b". Points 51 work 51A and 51B."""
    rows = [row.split() for row in track.split(";")]
    pieces = tuple(Piece(*row[:3], float(row[3]) if row[3:] else 50.0) for row in rows)
    machines = {end[:-2]: end[:-2].rstrip("AB") for row in rows for end in row[:2] if end.endswith(".N")}
    standing = [each.split() for each in signals.split(";") if each]
    posts = {name: Post(joint, "right" if name.endswith("R") else "left") for name, joint in standing}
    by_left_end = {piece.left: piece for piece in pieces}
    crossing = tuple((by_left_end[one], by_left_end[other]) for one, other in diamonds)
    layout = Layout(pieces, tuple(entries.split()), machines, posts, diamonds=crossing)
    points, kinds = {name: [] for name in layout.ends}, dict.fromkeys(posts, "starting")
    return Plan("test", list(layout.tracks), points, kinds, {}, {}, [], {}, [], layout, "", {})


def ladder(roads):
    """A terminus whose roads all come off one lead."""
    track = ["west a WT 900; a 1 1T; 1.N j1 1T; 1.R k1 1T"]
    track += [f"k{n - 1} {n} {n}T; {n}.R j{n} {n}T; {n}.N k{n} {n}T" for n in range(2, roads)]
    track += [f"j{n} stop{n} P{n}T 400" for n in range(1, roads)] + [f"k{roads - 1} stop{roads} P{roads}T 400"]
    signals = ["1R a", *(f"{n}L j{n}" for n in range(1, roads)), f"{roads}L k{roads - 1}"]
    return plan(";".join(track), signals=";".join(signals), entries="west")


def passing_loops(loops):
    """Eight routes could run over each."""
    track, signals = [], []
    for n in range(loops):
        track += [f"a{n} b{n} L{n}T 900; b{n} {n}W {n}WT; {n}W.N c{n} {n}WT; {n}W.R d{n} {n}WT"]
        track += [
            f"c{n} e{n} A{n}T 400; d{n} f{n} B{n}T 400; e{n} {n}E.N {n}ET; f{n} {n}E.R {n}ET; {n}E a{n + 1} {n}ET"
        ]
        signals += [f"H{n}R b{n}; A{n}L c{n}; B{n}L d{n}; A{n}R e{n}; B{n}R f{n}; H{n}L a{n + 1}"]
    return plan(";".join(track), signals=";".join(signals), entries=f"a0 a{loops}")


TYPED = {
    "one piece": plan("a b T"),
    "ladder": ladder(6),
    "double track": plan(
        "w1 a U1T 900; a 51A 51T; 51A.N b 51T; b 52B.N 53T; 52B c 53T; c e1 U2T 900; 51A.R x 51T; x 51B.R 52T;"
        "w2 d D1T 900; d 51B.N 52T; 51B f 52T; f 52A 54T; 52A.N g 54T; g e2 D2T 900; 52A.R y 54T; y 52B.R 53T",
        signals="1R a; 2L g; 3L c",
        entries="w1 w2 e1 e2",
    ),
    "scissors": plan(
        "w1 a AT 900; a 1A 1T; 1A.N 2B.N 1T; 2B b 1T; b s1 P1T 300; 1A.R 1B.R 1T;"
        "w2 c BT 900; c 2A 2T; 2A.N 1B.N 2T; 1B d 2T; d s2 P2T 300; 2A.R 2B.R 2T",
        signals="1R a; 2L b; 3L d",
        entries="w1 w2",
        diamonds=[("1A.R", "2A.R")],
    ),
    "double junction": plan(
        "w1 a U1T 900; a 1 1T; 1.N b 1T; b e1 U2T 900; 1.R c 1T; c d XT; d b1 B1T 900;"
        "w2 f D1T 900; f 2 2T; 2.N g 2T; g h XT; h e2 D2T 900; 2.R i 2T; i b2 B2T 900",
        signals="1R a; 2L h; 3L i",
        entries="w1 w2 e1 e2 b1 b2",
    ),
    "flat crossing": plan(
        "w1 a AT 900; a b XT; b e1 BT 900; w2 c CT 900; c d YT; d e2 DT 900",
        signals="1R a; 2L b; 3R c; 4L d",
        entries="w1 w2 e1 e2",
        diamonds=[("a", "c")],
    ),
    "double slip": plan(
        "w1 a AT 500; w2 b BT 500; a 1.N ST; b 1.R ST; 1 2 ST 5; 2.N c ST; 2.R d ST; c e1 CT 500; d e2 DT 500",
        signals="1R a; 2R b; 3L c; 4L d",
        entries="w1 w2 e1 e2",
    ),
    "ring": plan("a b AT 900; b 1 1T; 1.N c 1T; 1.R s ST 200; c a BT 1200", signals="1R b; 2R a"),
    "plain ring and a line": plan("a b AT; b a BT; c d CT", signals="1R a"),
    "long names": plan(
        f"西 a 上り本線軌道回路 900; a 1 {'W' * 64}; 1.N b {'W' * 64}; 1.R c {'W' * 64};"
        f"b 東 <b>=1+1 400; c {'x' * 64} é",
        signals=f"場内信号機R a; {'9' * 63}L b; \"&'L c",
        entries="西 東",
    ),
}


class _Growth:
    """It sweeps from left to right over the open ends, which it keeps in order from top to bottom."""

    def __init__(self, seed):
        self.chance, self.numbers = random.Random(seed), count(1)
        self.track, self.signals, self.open = [], [], []

    def joint(self, end, track):
        self.track.append(f"{end} {(joint := f'j{next(self.numbers)}')} {track} {self.chance.choice((20, 60, 400))}")
        return joint

    def plain(self, at):
        self.open[at] = self.joint(self.open[at], f"{next(self.numbers)}{'X' * self.chance.choice((0, 0, 5))}T")
        self.signals += [f"{next(self.numbers)}{way} {self.open[at]}" for way in "LR" if self.chance.random() < 0.4]

    def begin(self, at):
        self.open.insert(at, f"w{next(self.numbers)}")
        self.plain(at)

    def finish(self, at):
        del self.open[at]

    def fork(self, at):
        points = next(self.numbers)
        self.track.append(f"{self.open[at]} {points} {points}T")
        self.open[at : at + 1] = [self.joint(f"{points}.{leg}", f"{points}T") for leg in self.chance.sample("NR", 2)]

    def merge(self, at):
        points = next(self.numbers)
        legs = zip(self.open[at : at + 2], self.chance.sample("NR", 2), strict=True)
        self.track += [f"{end} {points}.{leg} {points}T" for end, leg in legs]
        self.open[at : at + 2] = [self.joint(points, f"{points}T")]

    def crossover(self, at):
        n, (one, other) = next(self.numbers), self.chance.sample((at, at + 1), 2)
        self.track += [f"{self.open[one]} {n}A {n}T", f"{n}A.R {n}B.R {n}T", f"{self.open[other]} {n}B.N {n}UT"]
        self.open[one], self.open[other] = self.joint(f"{n}A.N", f"{n}T"), self.joint(f"{n}B", f"{n}UT")

    def diamond(self, at):
        track = f"{next(self.numbers)}DT"
        self.open[at : at + 2] = [self.joint(end, track) for end in self.open[at : at + 2]][::-1]

    def fly_over(self, at):
        self.open[at : at + 2] = self.open[at : at + 2][::-1]


def grown(seed, steps=16, *, tangled=False):
    """Unless it is tangled, it can be drawn with no rail over another."""
    growth = _Growth(seed)
    chance = growth.chance
    for _ in range(steps):
        single = [growth.plain] * 3 + [growth.fork] * 3 + [growth.begin, growth.finish]
        double = [growth.merge, growth.crossover] * 2 + [growth.diamond, growth.fly_over] * tangled
        step = chance.choice(single + double * (len(growth.open) > 1)) if growth.open else growth.begin
        step(chance.randrange(max(1, len(growth.open) - (step in double))))
    chance.shuffle(growth.track)
    return plan(";".join(growth.track), signals=";".join(growth.signals))


def wired_at_random(seed):
    """Any right end may be joined to any left end, so it is full of rings and of diamonds that cannot be."""
    chance = random.Random(seed)
    lefts, rights = ["west", "a", "b"], ["east", "a", "b"]
    for machine in range(1, chance.randint(2, 7)):
        toes, legs = (lefts, rights) if machine % 2 else (rights, lefts)
        toes.append(str(machine))
        legs += [f"{machine}.N", f"{machine}.R"]
    lefts += ["stub"] * (len(rights) - len(lefts))
    while any(map(str.__eq__, lefts, rights)) or lefts[0] == "west":
        chance.shuffle(lefts)
    track = (
        f"{left} {right} {chance.randint(1, 6)}T {chance.choice((5, 90, 900))}"
        for left, right in zip(lefts, rights, strict=True)
    )
    return plan(";".join(track), signals="1R a; 2L a; 3L b", entries="west", diamonds=[chance.sample(lefts, 2)])
