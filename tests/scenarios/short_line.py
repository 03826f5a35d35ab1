"""A line of two stations, for the tests of `diverse`, inspection and proof.

-- Alder ---- 1 ---- 2 X ---- Birch X--
                  Mill-Lane    High-Street
"""

from pathlib import Path

from scenarios import load_scenario, run_virtual
from scenarios.files.bundled import find

SHORT = """\
format: 1
name: short
stations: {Alder: loop, Birch: birch.yaml}
sections:
  - {from: Alder, to: Birch, metres: 2400, blocks: 2, crossings: {Mill-Lane: {at: 1400}}}
"""
BIRCH = find("station", "crossing-loop").read_text(encoding="utf-8")
ROAD_BEFORE_HOME = BIRCH.replace("High-Street: {at: g}", "High-Street: {at: a}")


def write_line(folder, text=SHORT, birch=BIRCH):
    (Path(folder) / "birch.yaml").write_text(birch, encoding="utf-8")
    (Path(folder) / "short.yaml").write_text(text, encoding="utf-8")
    return Path(folder) / "short.yaml"


def play(line, steps, **keys):
    """`steps` are without braces."""
    keys = {"format": 1, "line": line.name, "architecture": "diverse", "cycle_ms": 500, **keys}
    text = [f"{key}: {value}" for key, value in keys.items()] + ["steps:", *(f"  - {{{each}}}" for each in steps)]
    path = line.with_name("scenario.yaml")
    path.write_text("\n".join(text) + "\n", encoding="utf-8")
    return run_virtual(load_scenario(path))
