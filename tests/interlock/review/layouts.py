"""Small layouts with crossings, written with neither routes nor `diamonds`."""

import itertools


def two_lines(middle, points=""):
    """Lines from the north-west and the south-west (joints a and b) to the east (c and d), with a signal on each."""
    pieces = ["nw a NWT 900", "sw b SWT 900", "c ne NET 900", "d se SET 900", *middle.split(",")]
    return (
        "format: 1\ntrack:\n"
        + "".join(f"  - [{', '.join(piece.split())}]\n" for piece in pieces)
        + f"entries: [nw, sw, ne, se]\npoints: {{{points}}}\nsignals:\n"
        + "  1R: {at: a, facing: right}\n  2R: {at: b, facing: right}\n"
        + "  3L: {at: c, facing: left}\n  4L: {at: d, facing: left}\n"
    )


DIAMOND = two_lines("a d XT 80, b c XT 80")
FAR_DIAMOND = two_lines(
    "a e AT 300, e f BT 300, f g XT 40, g h XT 40, h d CT 300, b i DT 300, i j ET 300, j k XT 40, k l XT 40, l c FT 300"
)
SCISSORS = two_lines(
    "a 51A 51T 20, 51A.N 52B.N 51T 120, 52B c 51T 20, b 52A 52T 20, 52A.N 51B.N 52T 120, 51B d 52T 20,"
    "51A.R x 51T 60, x 51B.R 52T 60, 52A.R y 52T 60, y 52B.R 51T 60",
    "51: {ends: [51A, 51B]}, 52: {ends: [52A, 52B]}",
)
SPLIT_SCISSORS = two_lines(
    "a 51 51T 20, 51.N m 51T 60, m 54.N 54T 60, 54 c 54T 20, b 53 53T 20, 53.N n 53T 60, n 52.N 52T 60, 52 d 52T 20,"
    "51.R 52.R 51T 120, 53.R 54.R 53T 120",
    "51: {}, 52: {}, 53: {}, 54: {}",
)
SINGLE_SLIP = two_lines(
    "a 51A XT 20, 51A.N d XT 60, b 51B.N XT 60, 51B c XT 20, 51A.R 51B.R XT 40", "51: {ends: [51A, 51B]}"
)
DOUBLE_SLIP = two_lines(
    "a 51A XT 20, b 51B XT 20, 52A c XT 20, 52B d XT 20,"
    "51A.N 52B.N XT 40, 51B.R 52B.R XT 40, 51A.R 52A.N XT 40, 51B.N 52A.R XT 40",
    "51: {ends: [51A, 51B]}, 52: {ends: [52A, 52B]}",
)
TOE_TO_TOE_SLIP = two_lines("a 51.N XT 40, b 51.R XT 40, 51 52 XT 5, 52.R c XT 40, 52.N d XT 40", "51: {}, 52: {}")
DOUBLE_JUNCTION = """
format: 1
track:
  - [nw, a, NWT, 900]
  - [a, 21, 21T, 20]
  - [21.N, c, 21T, 60]
  - [21.R, e, 21T, 60]
  - [c, ne, NET, 900]
  - [e, branch, BT, 900]
  - [sw, f, SWT, 900]
  - [f, g, 21T, 80]
  - [g, h, GT, 300]
  - [h, d, HT, 300]
  - [d, se, SET, 900]
entries: [nw, ne, sw, se, branch]
points: {21: {}}
signals:
  1R: {at: a, facing: right}
  4L: {at: d, facing: left}
"""
# 2L ends where 1R has two tracks behind it already.
OPPOSED = """
format: 1
track: [[west, a, WT, 900], [a, b, AT, 300], [b, c, BT, 300], [c, d, CT, 300], [d, east, ET, 900]]
entries: [west, east]
signals:
  1R: {at: a, facing: right}
  2L: {at: d, facing: left}
  3L: {at: c, facing: left}
  4R: {at: d, facing: right}
"""


def loops(count):
    """A single line with passing loops, each of which has eight routes."""
    track, points, signals = ["  - [west, w0, L0T, 900]"], [], []
    for n in range(count):
        pieces = (
            f"w{n} {n}W {n}WT 50, {n}W.N a{n} {n}WT 50, {n}W.R b{n} {n}WT 50, a{n} c{n} {n}AT 400,"
            f"b{n} d{n} {n}BT 400, c{n} {n}E.N {n}ET 50, d{n} {n}E.R {n}ET 50, {n}E e{n} {n}ET 50,"
            f"e{n} w{n + 1} L{n + 1}T 1600"
        )
        track += [f"  - [{', '.join(piece.split())}]" for piece in pieces.split(",")]
        points += [f"  {n}W: {{}}", f"  {n}E: {{}}"]
        posts = [
            "home w right",
            "starting a left",
            "starting b left",
            "starting c right",
            "starting d right",
            "home e left",
        ]
        for index, (kind, at, facing) in enumerate(map(str.split, posts)):
            signals.append(f"  {n}{index}{facing[0].upper()}: {{kind: {kind}, at: {at}{n}, facing: {facing}}}")
    return "\n".join(
        ["format: 1", "track:", *track, f"entries: [west, w{count}]", "points:", *points, "signals:", *signals, ""]
    )


def yard(rng):
    """Three lines with crossovers, joints and signals at random. A track circuit may hold several points."""
    track, points, signals, numbers = [], [], [], itertools.count(10)
    at, circuit = {line: f"w{line}" for line in range(3)}, {line: f"W{line}T" for line in range(3)}

    def lay(line, end, onward=None, metres=30):
        track.append(f"  - [{at[line]}, {end}, {circuit[line]}, {metres}]")
        at[line] = onward or end

    def joint(line, facings, kinds=("home", "starting", "shunt")):
        number = next(numbers)
        lay(line, f"j{number}", metres=rng.choice([10, 200, 900]))
        circuit[line] = f"{number}T"
        signals.extend(
            f"  {number}{each[0].upper()}: {{kind: {rng.choice(kinds)}, at: j{number}, facing: {each}}}"
            for each in facings
        )

    for line in at:
        joint(line, ["right"], ["home"])
    for _ in range(10):
        if rng.random() < 0.55:
            joint(rng.randrange(3), rng.choice([[], [], ["left"], ["right"], ["left", "right"]]))
            continue
        (one, other), name = rng.choice([(0, 1), (1, 0), (1, 2), (2, 1)]), next(numbers)
        lay(one, f"{name}A", f"{name}A.N")
        lay(other, f"{name}B.N", f"{name}B")
        track += [f"  - [{name}A.R, x{name}, {circuit[one]}, 15]", f"  - [x{name}, {name}B.R, {circuit[other]}, 15]"]
        points += rng.choice([[f"  {name}: {{ends: [{name}A, {name}B]}}"], [f"  {name}A: {{}}", f"  {name}B: {{}}"]])
    for line in at:
        joint(line, ["left"], ["home"])
        lay(line, f"e{line}", metres=900)
    entries = "entries: [w0, w1, w2, e0, e1, e2]"
    return "\n".join(["format: 1", "track:", *track, entries, "points:", *points, "signals:", *signals, ""])
