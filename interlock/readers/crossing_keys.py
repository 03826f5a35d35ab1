"""Level crossings, from a station file or a line file."""

from collections.abc import Mapping
from dataclasses import replace

from interlock.errors import unknown
from interlock.readers.yaml_tree import Node
from interlock.review.against_layout import meant_paths
from interlock.station.crossings import (
    MAX_STEPS,
    OVERSTAY_MINUTES,
    Crossing,
    Flank,
    Near,
    TooWideError,
    entered_from,
    metres_to,
    reach,
)
from interlock.station.layout import OTHER_SIDE, Layout, Path
from interlock.station.model import Station
from interlock.station.table import Finding

KEYS = ("warning", "barriers", "overstay")
DEFAULT_KMH = 100.0


def plain_crossing(name: str, keys: Mapping[str, Node], kmh: float) -> Crossing:
    """With its settings, and no place yet."""
    minutes = keys["overstay"].choice("time in minutes", list(map(str, OVERSTAY_MINUTES))) if "overstay" in keys else 15
    warning_s = keys["warning"].whole(20, 120) if "warning" in keys else 30
    barriers = "barriers" not in keys or keys["barriers"].truth()
    return Crossing(name, (), warning_s * 1000, kmh, barriers, int(minutes) * 60_000)


def read_crossings(node: Node, station: Station, layout: Layout) -> tuple[dict[str, Crossing], list[Finding]]:
    paths = {name: path for name, path in meant_paths(station, layout).items() if path}
    crossings, findings = {}, []
    for name, each in node.named_entries().items():
        keys = each.keys(["at"], [*KEYS, "speed"])
        plain = plain_crossing(name, keys, float(keys["speed"].number(5, 350)) if "speed" in keys else DEFAULT_KMH)
        try:
            crossings[name], short = _placed(replace(plain, joints=_joints(keys["at"], layout)), station, layout, paths)
        except TooWideError:
            raise each.error(f"the ways to it pass the limit of {MAX_STEPS:,} pieces. Lower its 'speed'.") from None
        if short is not None:
            message = (
                f"a train from outside is seen {short:g} m before crossing {name}, and its warning needs "
                f"{plain.metres:.0f} m at {plain.kmh:g} km/h. Lengthen the track, or lower its 'speed'."
            )
            findings.append(Finding("error", each.place, message, unsafe=True))
    return crossings, findings


def _joints(node: Node, layout: Layout) -> tuple[str, ...]:
    usable = [
        piece.right
        for piece in layout.pieces
        if (onward := layout.leaving(piece.right, "right")) and onward.track != piece.track
    ]
    for joint in node.names() or [""]:
        if joint not in usable:
            raise node.error(f"a crossing lies where two track circuits meet: {unknown('such joint', joint, usable)}")
    return tuple(dict.fromkeys(node.names()))


def _placed(
    crossing: Crossing, station: Station, layout: Layout, paths: Mapping[str, Path]
) -> tuple[Crossing, float | None]:
    flanks, shorts = {}, []
    close: dict[str, tuple[Near, ...] | None] = {}
    for joint in crossing.joints:
        for side, heading in OTHER_SIDE.items():
            zone, short = reach(layout, joint, side, crossing.metres, to_signals=True)
            shorts += [short] if short is not None else []
            over = []
            for name, path in paths.items():
                post = layout.posts[station.routes[name].signal]
                if post.facing == heading and (metres := metres_to(path, joint, heading)) is not None:
                    over.append(name)
                    if metres < crossing.metres:
                        behind = reach(layout, post.joint, side, crossing.metres - metres, to_signals=False)
                        close[name] = behind.zone if behind.short is None else None
            adjacent = layout.leaving(joint, side)
            assert adjacent
            flanks[joint, side] = Flank(adjacent.track, zone, tuple(over))
    beside = {near.track: entered_from(layout, near.track) for flank in flanks.values() for near in flank.zone}
    return replace(crossing, flanks=flanks, close=close, beside=beside), min(shorts, default=None)
