"""Bundled stations with something changed, as files."""

from scenarios.files.bundled import bundled
from tests.interlock.readers.files import swapped


def changed(folder, station, *swaps, equations=()):
    source = bundled("station")[station]
    text = source.read_text(encoding="utf-8")
    for old, new in swaps:
        text = swapped(text, old, new)
    if equations:
        text += "equations:\n" + "".join(f"  - {each}\n" for each in equations)
    (path := folder / f"changed{source.suffix}").write_text(text, encoding="utf-8")
    return path
