"""On a line, equipment is named with its station or section: `Birch/1R`."""


def qualified(place: str, name: str) -> str:
    return f"{place}/{name}"


def split(name: str) -> tuple[str, str]:
    """The place and the plain name. No place has a stroke in its own."""
    place, _, plain = name.partition("/")
    return place, plain


def subject_at(place: str, subject: str) -> str:
    """`signal 1R` is `signal Birch/1R`, and `system` is `system Birch`."""
    kind, _, name = subject.partition(" ")
    return f"{kind} {qualified(place, name) if name else place}"
