"""Bundled stations with something changed, as files."""

from scenarios.files.bundled import bundled


def changed(folder, station, *swaps, equations=()):
    source = bundled("station")[station]
    text = source.read_text(encoding="utf-8")
    for old, new in swaps:
        assert old in text
        text = text.replace(old, new, 1)
    if equations:
        text += "equations:\n" + "".join(f"  - {each}\n" for each in equations)
    (path := folder / f"changed{source.suffix}").write_text(text, encoding="utf-8")
    return path
