"""A small line for live runs. One-second cycles and one-channel stations keep it quick."""

from tests.scenarios.line.lines import pair

TIMES = """train,class,station,arrive,depart,track
T1,local,A,,7:00,
T1,local,B,7:08,,
"""


def write_line(folder, steps="", architectures=("1oo1", "1oo1"), *, line=None, **keys):
    """The route setter sets routes at both stations within 10 s, and its train passes A/1R at 83 s."""
    stations = [f"{{file: loop, architecture: {each}}}" for each in architectures]
    (folder / "pair.yaml").write_text(line or pair(stations=stations), encoding="utf-8")
    (folder / "times.csv").write_text(TIMES, encoding="utf-8")
    keys = {"format": 1, "line": "pair.yaml", "timetable": "times.csv", "cycle_ms": 1000, "clock": "'6:59'", **keys}
    text = [f"{key}: {value}" for key, value in keys.items() if value is not None] + ["steps:"]
    text += [f"  - {{{each.strip()}}}" for each in steps.strip().splitlines()]
    (folder / "trial.yaml").write_text("\n".join(text) + "\n", encoding="utf-8")
    return folder / "trial.yaml"
