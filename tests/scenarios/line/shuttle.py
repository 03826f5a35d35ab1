"""The shortest timetable on which a fault can cost delay, in long cycles so that it runs quickly."""

TIMETABLE = """train,class,station,arrive,depart,track,next
{down},local,West,start,7:00,AT
,,East,7:05:30,,AT only,Up
Up,local,East,,7:07,AT
,,West,7:12:30,,AT only
"""


def write_shuttle(folder, *steps, east="loop", down="Down", **keys):
    sections = "[{from: West, to: East, metres: 800}]"
    line = f"{{format: 1, stations: {{West: loop, East: {east}}}, sections: {sections}}}"
    keys = {"line": "line.yaml", "timetable": "shuttle.csv", "architecture": "2oo2", "cycle_ms": 1000, **keys}
    keys["steps"] = f"[{', '.join(f'{{{each}}}' for each in steps)}]"
    scenario = "".join(f"{key}: {value}\n" for key, value in {"format": 1, **keys}.items())
    for name, text in {"line.yaml": line, "shuttle.csv": TIMETABLE.format(down=down), "shuttle.yaml": scenario}.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder / "shuttle.yaml"
