"""The recorder's listing, as text and as CSV."""

import csv
from collections.abc import Collection, Iterator
from typing import TextIO

from rich.cells import cell_len

from interlock.spreadsheet import as_text
from interlock_ui.report.columns import padded
from interlock_ui.report.run.period import Period, Time, millis, period_of
from scenarios.journal.listing.changes import CONTROLS, Change, Listing
from scenarios.journal.reader import Journal

_ITEM_WIDTH = 34


def recorder_listing(
    journal: Journal,
    *,
    from_s: Time = None,
    to_s: Time = None,
    stations: Collection[str] = (),
    kinds: Collection[str] = (),
) -> Listing:
    stations, kinds = ([each] if isinstance(each, str) else each for each in (stations, kinds))
    return listing_of(period_of(journal, from_s, to_s), stations, kinds)


def listing_of(period: Period, stations: Collection[str] = (), kinds: Collection[str] = ()) -> Listing:
    return Listing(period.journal, period.first / 1000, period.last / 1000, stations, kinds)


def kind_words(change: Change) -> str:
    return f"{change.kind} control" if change.kind in CONTROLS.values() else change.kind


def listing_text(period: Period, listing: Listing) -> Iterator[str]:
    """Line by line, since a listing has no limit. So a long item pushes its own line out, and widens no column."""
    head, line = period.journal.head, period.journal.line
    yield _printable(f"Recorder of {head.station}, scenario {head.scenario}, {period}")
    for place, items in listing.standing().items():
        yield _printable(f"At 1 to begin with, {place or 'control centre'}: {', '.join(items)}")
    names = listing.places or ([*line.stations, *line.sections] if line else [head.station])
    widths = max(len(period.stamp(period.last)), 7), 17, max(map(cell_len, [*names, "station"])), _ITEM_WIDTH, 6, 0

    def row(*cells: str) -> str:
        return _printable("  ".join(map(padded, cells, widths)).rstrip())

    yield ""
    yield row(period.heading.lower(), "kind", "station", "item", "change", "note")
    for each in listing:
        time = period.stamp(millis(each.t)).rjust(widths[0])
        yield row(time, kind_words(each), each.station or "-", each.item, each.change, each.note)


def write_listing_csv(file: TextIO, period: Period, listing: Listing, missing: Collection[str]) -> None:
    file.write("\ufeff")
    csv.writer(file).writerow(("t", "time", *Change._fields[1:]))
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    for t, kind, station, item, change, note in listing:
        time = period.stamp(millis(t)) if period.clock_s is not None else ""
        writer.writerow((t, time, kind, as_text(station), as_text(item), change, as_text(note)))
    writer.writerows((period.last / 1000, "", "remark", "", "missing", "", as_text(each)) for each in missing)


def _printable(text: str) -> str:
    """A journal may come from anywhere, and must not work the terminal."""
    return text if text.isprintable() else "".join(it if it.isprintable() else ascii(it)[1:-1] for it in text)
