"""With no layout, any word in a column of tracks is a track. These are the ones that are likely slips."""

import re
from collections.abc import Iterator

from interlock.errors import Place, quoted
from interlock.station.model import Station
from interlock.station.table import Finding

_COLUMNS = ("signal_control", "route_locking", "approach_locking")
_LOOKALIKES = str.maketrans("o口いろ", "0ロイロ")
_USUAL = re.compile(r"T(\d+|[A-Zイロハニ])?\]?$")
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
        elif by_custom and not _USUAL.search(track) and len(places[track]) == 1:
            message = f"{quoted(track)} is taken for a track, but is not named like one. If it is, add a 'track' row."
            yield Finding("warning", places[track][0], message)


def _plain(name: str) -> str:
    return name.lower().translate(_LOOKALIKES)
