"""Lines and timetables drawn by seed, as the files that a user would write."""

import random
from itertools import pairwise

from interlock.readers.lines.timetable_file import read_timetable
from interlock.traffic.timetable import clock
from scenarios.files.bundled import load_line

CLASSES = {"express": (100, 200), "local": (90, 120), "freight": (70, 380)}


def ladder(berths, west=1, east=1):
    """A station with berths of the given lengths, and no, one or two lines on each side."""
    track, points, signals, routes, entries = [], [], [], [], []
    names = [f"P{number}T" for number in range(1, len(berths) + 1)]
    for side, lines, inward, outward in (("W", west, "right", "left"), ("E", east, "left", "right")):

        def lay(outer, inner, circuit, metres, side=side):
            track.append([outer, inner, circuit, metres] if side == "W" else [inner, outer, circuit, metres])

        throat, joint, machines = f"{side}T", f"{side}j", [f"{side}{number}" for number in range(1, len(berths))]
        points += [f"{each}: {{detector: {throat}}}" for each in (machines + [f"{side}0"] * (lines == 2)) * bool(lines)]
        for line, leg in list(zip("ab", "NR", strict=True))[:lines]:
            entries.append(f"{side}{line}")
            lay(f"{side}{line}", f"{side}{line}h", f"{side}{line}T", 700)
            lay(f"{side}{line}h", f"{side}0.{leg}" if lines == 2 else joint, throat, 60)
            signals.append(f"H{side}{line}: {{kind: home, at: {side}{line}h, facing: {inward}}}")
        if lines == 2:
            lay(f"{side}0", joint, throat, 20)
        for number, berth in enumerate(names if lines else ()):
            lies = [*machines[:number], *(f"({each})" for each in machines[number : number + 1])]
            if number < len(machines):
                lay(joint, machines[number], throat, 20)
                lay(f"{machines[number]}.R", f"{side}{berth}", throat, 40)
                joint = f"{machines[number]}.N"
            else:
                lay(joint, f"{side}{berth}", throat, 40)
            signals.append(f"S{side}{number}: {{kind: starting, at: {side}{berth}, facing: {outward}}}")
            for line, lie in list(zip("ab", (f"{side}0", f"({side}0)"), strict=True))[:lines]:
                locks = " ".join([lie] * (lines == 2) + lies)
                row = f"locks: '{locks}', route_locking: ({throat}), approach_locking: ((30))"
                routes.append(
                    f"H{side}{line}{number}: {{signal: H{side}{line}, signal_control: {throat} {berth}, {row}}}"
                )
                out = f"signal: S{side}{number}, signal_control: {throat} {side}{line}T"
                routes.append(f"S{side}{number}{line}: {{{out}, {row}}}")
    track += [[f"W{name}", f"E{name}", name, metres] for name, metres in zip(names, berths, strict=True)]
    text = f"format: 1\nentries: {entries}\ntrack: {track}\n"
    for key, rows in (("points", points), ("signals", signals), ("routes", routes)):
        text += f"{key}:\n" + "".join(f"  {row}\n" for row in rows) if rows else ""
    return text


def write_line(folder, draw, count):
    """Returns the length of each station's longest berth, and whether each end of the line is open."""
    double = [draw.random() < 0.2 for _ in range(count - 1)]
    sides = [draw.choice([0, 1, 1]), *(1 + each for each in double), draw.choice([0, 1, 1])]
    stations, longest, entries = [], [], []
    for number, (west, east) in enumerate(pairwise(sides)):
        kind = draw.choice(["relay-loop", "loop", "crossing-loop", *[""] * 7]) if west == east == 1 else ""
        kind = "central" if west == east == 2 and draw.random() < 0.5 else kind
        berths = [draw.choice([250, 420, 420]) for _ in range(draw.choice([1, 2, 2, 2, 3]))]
        if not kind:
            (folder / f"s{number}.yaml").write_text(ladder(berths, west, east))
        overtaking = "true" if draw.random() < 0.8 else "false"
        stations.append(f"  S{number}: {{file: {kind or f's{number}.yaml'}, overtaking: {overtaking}}}\n")
        longest.append(400 if kind else max(berths))
        entries.append((["west1", "west2"], ["east1", "east2"]) if kind else (["Wa", "Wb"], ["Ea", "Eb"]))
    text = "format: 1\nstations:\n" + "".join(stations) + "sections:\n"
    for number, is_double in enumerate(double):
        blocks, (down, up) = draw.randint(1, 3), zip(entries[number][1], entries[number + 1][0], strict=True)
        lines = f", down: {list(down)}, up: {list(up)}" if is_double else ""
        text += f"  - {{from: S{number}, to: S{number + 1}, metres: {blocks * 800}, blocks: {blocks}{lines}}}\n"
    text += "classes:\n"
    for name, (kmh, metres) in CLASSES.items():
        text += f"  {name}: {{speed: {kmh}, length: {metres}, freight: {str(name == 'freight').lower()}}}\n"
    (folder / "line.yaml").write_text(text)
    return longest, (sides[0], sides[-1])


def write_timetable(folder, draw, longest, open_ends, trains, span_s):
    """Its times pay no heed to each other, so every train is in some other's way."""
    rows, last = ["train,class,station,arrive,depart,track,next"], len(longest) - 1
    for number in range(trains):
        kind = draw.choice(list(CLASSES))
        halts = [place for place, metres in enumerate(longest) if metres >= CLASSES[kind][1]]
        ends = sorted({*halts, *(place for place, is_open in zip((0, last), open_ends, strict=True) if is_open)})
        if len(ends) < 2:
            continue
        first, end = draw.sample(ends if draw.random() < 0.5 else [ends[0], ends[-1]], 2)
        now, trips = 7 * 3600 + draw.randrange(span_s), draw.choice([1, 1, 1, 2, 3])
        trips = trips if {first, end} <= set(halts) else 1
        for trip in range(trips):
            name, onward = f"T{number}{'abc'[trip]}", f"T{number}{'abc'[trip + 1]}" if trip + 1 < trips else ""
            for place in range(first, end + (step := 1 if end > first else -1), step):
                outside = place in (0, last) and open_ends[place == last]
                stops = place in halts and draw.random() < 0.5
                arrive, depart = clock(now) * stops, clock(now + 60 * stops)
                if place == first and (trip or not outside):
                    arrive = "" if trip else "start"
                elif place == end and (onward or not outside):
                    arrive, depart = clock(now), ""
                rows.append(f"{name},{kind},S{place},{arrive},{depart},,{onward * (place == end)}")
                now += 60 * stops + 200
            first, end = end, first
    (folder / "trains.csv").write_text("\n".join(rows) + "\n")


def drawn(folder, seed, stations=(3, 7), trains=(6, 14), span_s=1200):
    draw = random.Random(seed)
    longest, open_ends = write_line(folder, draw, draw.randint(*stations))
    write_timetable(folder, draw, longest, open_ends, draw.randint(*trains), span_s)
    line = load_line(folder / "line.yaml")
    return line, read_timetable(folder / "trains.csv", line)
