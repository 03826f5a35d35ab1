"""A line or a timetable in a terminal, as it was understood."""

from collections.abc import Mapping
from typing import Any

from rich.console import Console

from interlock_ui.report.columns import print_columns
from interlock_ui.report.terminal import counted

MAX_LISTED = 40
_ORIGINS = {"outside": "from outside", "platform": "from the platform", "train": "of another train"}
_ONWARD = {"turn-back": "turns back as", "continue": "continues as", "split": "splits into", "join": "joins into"}


def print_line(console: Console, line: Mapping[str, Any]) -> None:
    stations, sections = line["stations"], line["sections"]
    sizes = f"{counted(len(stations), 'station')}, {counted(len(sections), 'section')}, {line['speed']:g} km/h"
    console.print(f"{line['name']} (a line): {sizes}.")
    rows = []
    for name, its in stations.items():
        berths = ", ".join(f"{track} {metres:g} m" for track, metres in its["berths"].items())
        rows.append([name, _with_crossings(f"{its['station']}: {berths or 'no berth'}", its)])
        for section, each in sections.items():
            if each["from"] == name:
                ways = "both ways" if len(each["headings"]) > 1 else f"{each['headings'][0]}wards only"
                about = f"{each['metres']:,g} m, {counted(each['blocks'], 'block')}, {ways}"
                rows.append([f"  {section}", _with_crossings(about, each)])
    print_columns(console, [], rows, "<")


def _with_crossings(words: str, its: Mapping[str, Any]) -> str:
    return "; ".join([words, *(f"crossing {each}" for each in its["crossings"])])


def print_timetables(console: Console, name: str, line: str, summary: Mapping[str, Any]) -> None:
    for days, trains in summary["days"].items():
        console.print(f"{name} on {line}, {days}: {counted(len(trains), 'train')}.", style="bold")
        rows = [_row(*each) for each in list(trains.items())[:MAX_LISTED]]
        print_columns(console, ["train", "class", "first", "last", "comes", "then"] * bool(rows), rows, "<")
        if len(trains) > MAX_LISTED:
            console.print(f"  and {len(trains) - MAX_LISTED:,} more. --json gives every call of every train.")


def _row(name: str, train: Mapping[str, Any]) -> list[str]:
    first, last, onward = train["calls"][0], train["calls"][-1], train["next"]
    then = f"{_ONWARD[onward['how']]} {' and '.join(onward['trains'])}" if onward else "is taken off"
    return [
        name,
        train["class"],
        f"{first['arrive'] or first['depart']} {first['station']}",
        f"{last['depart'] or last['arrive']} {last['station']}",
        _ORIGINS[train["origin"]],
        "leaves the line" if train["exit"] else then,
    ]
