"""Small stations that use every feature of a table, and tables drawn at random."""

import tempfile
from functools import cache
from pathlib import Path

from interlock.logic.program import Program
from interlock.matrix.program import Matrices
from scenarios import load_station
from scenarios.files.bundled import load_line
from tests.interlock.logic.test_crossing_doubts import FAR_OUT

OVERLAPS = """\
format: 1
inputs: [gates]
points:
  21: {detector: 21T, turnout: 16}
  22: {detector: 22T, time_lock: (BT if 20s (1B))}
  23: {detector: 23T}
signals: {1: {kind: home}, 2: {kind: starting}, 3: {kind: starting}, 4: {kind: home}, 9: {kind: block}}
levers:
  61: {kind: overlap}
routes:
  9: {signal_control: VT WT, approach_locking: UT ((10)), exit: 1}
  1A:
    signal: 1
    locks: 21 22 23
    signal_control: gates XT 21T AT 22T
    route_locking: (XT)(21T)(22T if 15s)
    approach_locking: VT WT ((20))
    exit: 2
  1B:
    signal: 1
    locks: (21)
    signal_control: XT 21T BT 22T (22)
    restricted: XT 21T BT
    route_locking: (XT 21T)
    approach_locking: VT WT ((20))
    exit: 3
  2: {locks: 22 4, signal_control: 22T ET FT, route_locking: (22T), approach_locking: ((10)), exit: (line)}
  3: {locks: (22) 4, signal_control: 22T ET FT ((61)), route_locking: (22T), approach_locking: BT ((10))}
  4:
    locks: (22) 1B 23T
    signal_control: 22T BT {23T if (23)}
    route_locking: (22T)((BT))
    approach_locking: FT ET ((20))
    approach_release: ET
"""

YARD = """\
format: 1
points:
  31: {detector: 31T}
  32: {detector: [32T, 33T]}
  34: {detector: 34T, worked: hand}
signals:
  1: {kind: home}
  1Z: {kind: call-on}
  2: {kind: home}
  3: {kind: starting}
  4: {kind: shunt}
  5: {kind: shunt}
  6: {kind: home}
levers:
  7L: {locks: "WT [(8L)]", signal_control: ((3))}
  7R: {locks: "WT [｢8R｣]"}
  81N: {kind: key}
  81R: {kind: key, locks: 4 5}
areas:
  sidings: {tracks: ST, locks: 34}
routes:
  1: {locks: 31 (7R), signal_control: 31T MT, route_locking: (31T)(MT), approach_locking: WT ((20)), exit: 2}
  1Z: {locks: 31 32, signal_control: 31T MT 32T PT, route_locking: (31T)(MT)(32T), approach_locking: ((10))}
  2:
    locks: 32
    signal_control: 32T PT ((1))
    route_locking: (32T)(PT if 10s)
    approach_locking: "{WT if (1)} MT ((20))"
  3: {locks: 32 31 (7L), signal_control: 32T MT 31T WT, route_locking: (32T)(MT)(31T), approach_locking: PT ((15))}
  4: {locks: (32) 34, route_locking: (32T 33T)(34T), approach_locking: MT ((10))}
  5:
    locks: "34 (32) {31 if 1}"
    signal_control: 34T 33T 32T MT
    route_locking: (34T)(33T 32T)
    approach_locking: ST ((10))
  6: {locks: (31) or 32, signal_control: QT (2), route_locking: (QT if 10s), approach_locking: RT ((10))}
"""

LIGHTS = FAR_OUT.replace("{at: h}", "{at: h, barriers: false, overstay: 6}")
SMALL = {"overlaps": OVERLAPS, "yard": YARD, "lights": LIGHTS}
ON_A_LINE = ("Birch",)


@cache
def station(name):
    """By its name here, by its bundled name, or from a file's text."""
    if name in ON_A_LINE:
        return load_line("valley").stops[name].station
    text = SMALL.get(name, name)
    if "\n" not in text:
        return load_station(name)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "station.yaml"
        path.write_text(text, encoding="utf-8")
        return load_station(path)


@cache
def programs(name, cycle_ms):
    return Program(station(name), cycle_ms), Matrices(station(name), cycle_ms)


def random_table(dice):
    """A table that is readable and makes little sense, as a user's may."""
    tracks, points = [f"{letter}T" for letter in "ABCDEFGHIJ"], ["21", "22", "23", "24"]
    kinds = ["home", "home", "starting", "starting", "block", "call-on", "shunt", "shunt-permission"]
    signals = {f"{number}R": dice.choice(kinds) for number in range(1, 6)}
    routes = [signal + end for signal in signals for end in "AB"[: dice.randint(1, 2)]]

    def maybe(chance, text):
        return text if dice.random() < chance else ""

    def either_way(names):
        return dice.choice(["{}", "({})"]).format(dice.choice(names))

    def condition():
        return either_way(dice.choice([points, points, routes, ["7L", "7R"]]))

    def sometimes(*needs):
        """Some of these, each plain, on a condition or as one of two."""
        forms = ["{0}", "{0}", "{0}", "{{{0} if {1}}}", "{{{0} or {2}}}"]
        return " ".join(maybe(0.15, dice.choice(forms).format(need, condition(), dice.choice(needs))) for need in needs)

    def row(name):
        start, way = dice.randrange(len(tracks)), dice.choice([1, -1])
        line = [tracks[(start + way * step) % len(tracks)] for step in range(7)]
        path = line[2 : 2 + dice.randint(1, 4)]
        forms = ["({})"] * 7 + ["({} if 8s)", "(({}))", "({} {{{} if {}}})"]
        groups = [dice.choice(forms).format(each, dice.choice(tracks), condition()) for each in path]
        if path[2:] and dice.random() < 0.3:
            groups[:2] = [f"({path[0]} {path[1]})"]
        own = dice.sample(points, 4)
        lies = " ".join(either_way([each]) for each in own[: dice.randint(0, 2)])
        locks = sometimes(
            either_way(own[2:3]), dice.choice(routes), either_way(routes), dice.choice(tracks), "(7L)", "7R"
        )
        control = sometimes("gates", dice.choice(tracks), f"(({dice.choice(routes)}))", f"({dice.choice(routes)})")
        overlap = maybe(0.2, dice.choice([either_way(own[3:]), "((61))"]))
        cells = {
            "signal": name[:2],
            "locks": f"{lies} {locks}",
            "signal_control": f"{maybe(0.9, ' '.join(path[dice.random() < 0.1 :]))} {control} {overlap}",
            "route_locking": "".join(groups[dice.random() < 0.1 : dice.randint(0, 4)]),
            "approach_locking": f"{sometimes(line[0], line[0])} {maybe(0.7, line[1])} (({dice.choice([5, 12])}))",
            "approach_release": maybe(0.1, line[1]),
            "exit": maybe(0.6, dice.choice([*signals, "(line)"])),
            "aspect": maybe(0.3, dice.choice(["clear", "medium", "low", "restricted"])),
        }
        return ", ".join(f'{key}: "{text.strip()}"' for key, text in cells.items() if text.strip())

    def machine():
        detector = ", ".join(dice.sample(tracks, dice.randint(1, 2)))
        time_lock = maybe(0.3, f', time_lock: "({dice.choice(tracks)} if 9s {maybe(0.6, condition())})"')
        locks = maybe(0.2, f', locks: "{sometimes(dice.choice(routes), "(7L)", "gates")} {dice.choice(tracks)}"')
        return f"detector: [{detector}]{time_lock}{locks}{maybe(0.1, ', worked: hand')}"

    def side():
        locks = sometimes(dice.choice(tracks), dice.choice(routes), "[(8L)]", "[｢8R｣]", either_way(points))
        setter = dice.choice(["(({}))", "(({}))", "{{(({})) if {}}}", "[((9R))]"]).format(
            dice.choice(routes), condition()
        )
        return f'locks: "{locks} {dice.choice(tracks)}", signal_control: "{setter}"'

    lines = ["format: 1", "inputs: [gates]", f"areas: {{yard: {{tracks: {dice.choice(tracks)}}}}}"]
    lines += ["levers:", f"  7L: {{{side()}}}", f"  7R: {{{side()}}}", f"  61: {{kind: overlap, {side()}}}"]
    lines += ["points:", *(f"  {name}: {{{machine()}}}" for name in points)]
    lines += ["signals:", *(f"  {name}: {{kind: {kind}}}" for name, kind in signals.items())]
    lines += ["routes:", *(f"  {name}: {{{row(name)}}}" for name in routes)]
    return "\n".join(lines) + "\n"
