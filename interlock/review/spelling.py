"""Names that exist just by being written, and are likely slips.

With no layout, any word in a column of tracks is a track. In any table, any word in square brackets is a neighbour's.
"""

import re
from collections.abc import Collection, Iterator

from interlock.errors import Place, quoted
from interlock.station.model import Station
from interlock.station.needs import Input, all_tracks, uses
from interlock.station.table import Finding

_COLUMNS = ("signal_control", "route_locking", "approach_locking")
_LOOKALIKES = str.maketrans("o口いろавсенкмортхτ", "0ロイロabcehkm0ptxt")
_USUAL = re.compile(r"T(\d+|[A-Zイロハニ])?\]?$")
_MARKED = re.compile(r"^[^\w\[]|[^\w\]']$|[^\w\[\]\-/.']")
_WITH_POSITION = re.compile(r"(.+?)[_-]?[NR]")
_NEIGHBOURS = re.compile(r"(?<!\[)\[[^\[\]「」]*\]")
_WORD = re.compile(r"[^\s,、()\[\]{}「」但]+")


def misspelt_tracks(station: Station) -> Iterator[Finding]:
    """A slip would be a track that no train ever occupies. A `track` row vouches for a name."""
    declared = {row.name for row in station.rows if row.kind == "track"}
    places: dict[str, list[Place]] = {track: [] for track in station.tracks}
    # A cell that others repeat or inherit was typed just once.
    typed = {row.cell(column).text: row.cell(column) for row in reversed(station.rows) for column in _COLUMNS}
    for cell in sorted(typed.values(), key=lambda each: each.place.line or 0):
        for word in places.keys() & _WORD.findall(cell.text):
            places[word].append(cell.place)
    usual: dict[str, str] = {}
    for track in sorted(places, key=lambda each: (-len(places[each]), not each.endswith("T"))):
        usual.setdefault(_plain(track), track)
    by_custom = sum(track.endswith("T") for track in places) >= 0.75 * len(places)
    for track in (each for each in places if places[each] and each not in declared):
        if (other := usual[_plain(track)]) != track:
            message = f"{quoted(track)} is taken for another track than {quoted(other)}. Spell them alike."
            yield Finding("warning", places[track][0], message)
        elif likeness := _likeness(track, station, places):
            message = f"{quoted(track)} is taken for a track, but {likeness}. If it is a track, add a 'track' row."
            yield Finding("warning", places[track][0], message)
        elif by_custom and not _USUAL.search(track) and len(places[track]) == 1:
            message = f"{quoted(track)} is taken for a track, but is not named like one. If it is, add a 'track' row."
            yield Finding("warning", places[track][0], message)


def doubtful_neighbours(station: Station) -> Iterator[Finding]:
    """Other railways mean other things by square brackets, and a neighbour's name locks nothing of ours."""
    ours = {*station.routes, *station.signals, *(track[1:-1] for track in station.tracks if track.startswith("["))}
    for route in (each for each in station.routes.values() if each.usable):
        far = {each.name for each, _ in uses(route.locks + route.control, Input)}
        far |= {*all_tracks(route.locks + route.control), *route.tracks}
        for cell in map(route.row.cell, ("locks", "signal_control", "route_locking")):
            for name in _WORD.findall(" ".join(_NEIGHBOURS.findall(cell.text))):
                is_ours = name in ours and (f"[{name}]" in far or (name in far and name in station.inputs))
                if is_ours or (name.isdecimal() and name in far and name in station.inputs):
                    doubt = "this station has one of that name" if is_ours else "it looks like points with no row"
                    message = f"{quoted(name)} is taken for a neighbour's, but {doubt}. If it is one, write [[{name}]]."
                    yield Finding("warning", cell.place, message)


def _likeness(track: str, station: Station, tracks: Collection[str]) -> str:
    """What else the word may be."""
    parts = re.findall(r"\w+", track)
    if (match := _WITH_POSITION.fullmatch(track)) and match[1] in station.points:
        return f"looks like points {match[1]} and their position"
    if len(parts) > 1 and any(part in tracks for part in parts):
        return "looks like several names with no space between them"
    return "holds a mark that is not read" if _MARKED.search(track) else ""


def _plain(name: str) -> str:
    return name.lower().translate(_LOOKALIKES)
