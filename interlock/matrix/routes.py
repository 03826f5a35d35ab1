"""The terms on which a route's outputs have consent. Each function gives the reason against, or nothing."""

from interlock.matrix.bits import ones
from interlock.matrix.matrices import Row
from interlock.matrix.memory import Memory
from interlock.matrix.scene import Scene
from interlock.matrix.wires import LAMPS
from interlock.station.aspects import ASPECTS
from interlock.station.lamps import better_aspect, plain_aspect
from interlock.station.model import LINE
from interlock.station.needs import LeverAt, Track, uses


def against_request(scene: Scene, memory: Memory, place: int) -> str:
    matrices, inputs = scene.matrices, scene.inputs
    row = matrices.rows[place]
    if not inputs["KEEP"] & row.bit:
        return "it is cancelled"
    if memory.requested & row.bit:
        ended = memory.overdue & row.bit and not inputs["SET"] & row.family
        return "a train has ended its request" if ended else ""
    if not row.route.usable:
        return "its row of the table is not understood"
    pressed = inputs["SET"] & row.bit and not inputs["LIFT"]
    if not (pressed or scene.outputs["LR"] & row.setters or memory.self_setting & row.bit):
        return "nobody has asked for it"
    if found := matrices.conflicts[place] & (scene.opposing | scene.outputs["LR"]):
        return f"it conflicts with route {matrices.routes.first(found)}"
    return _barred(scene, place, matrices.line_blocks if inputs["MAINTAIN"] else 0) or _closed_track(scene, row)


def against_unlocked(scene: Scene, memory: Memory, place: int) -> str:
    row = scene.matrices.rows[place]
    if memory.locks & row.approach_lock:
        return "it is approach locked"
    for section in row.sections:
        if memory.locks & section.lock:
            return f"track {scene.matrices.tracks.first(section.tracks)} is route locked"
    return "its overlap is locked"


def against_free(scene: Scene, memory: Memory, place: int) -> str:
    return against_unlocked(scene, memory, place) if place in memory.passages else "it is requested"


def against_proceed(scene: Scene, memory: Memory, place: int) -> str:
    matrices = scene.matrices
    row = matrices.rows[place]
    if not memory.requested & row.bit:
        return "it is not requested"
    if memory.maintenance & row.bit:
        return "it is set for a maintenance vehicle"
    if found := matrices.conflicts[place] & scene.opposing:
        return f"it conflicts with route {matrices.routes.first(found)}"
    return (
        _out_of_position(scene, row)
        or scene.occupied(row.control)
        or scene.lacking(row.other_control, exempt=row.family, waived=Track if row.route.is_permission else ())
        or scene.lacking(row.other_locks, exempt=row.family, waived=Track)
        or _barred(scene, place, 0)
        or scene.ends.against_sending(row.bit)
        or scene.roads.against_proceed(row.bit, scene.counts, clears=not scene.before["HR"] & row.bit)
        or _not_due(scene, memory, row)
        or _unlit(scene, row, _aspect(scene, row))
    )


def against_unrestricted(scene: Scene, memory: Memory, place: int) -> str:
    row = scene.matrices.rows[place]
    if not scene.outputs["HR"] & row.bit:
        return "its signal is at stop"
    # A route that would set an overlap lever does its work, once that route is locked.
    stands_in = row.stand_ins & ~(scene.outputs["UR"] & scene.before["UR"])
    return scene.lacking(row.route.optional_overlap, exempt=row.family, waived=LeverAt if stands_in else ())


def against_best(scene: Scene, memory: Memory, place: int) -> str:
    matrices = scene.matrices
    row = matrices.rows[place]
    route, aspect = row.route, better_aspect(row.route)
    if not scene.outputs["HR"] & row.bit:
        return "its signal is at stop"
    if aspect is None:
        return "its turnouts allow nothing better"
    if route.optional_overlap and not scene.outputs["OHR"] & row.bit:
        return "it has no overlap"
    onward = matrices.station.routes_from.get(route.exit, ())
    fit = (each.name for each in onward if each.is_main and (aspect == "medium" or each.best == "clear"))
    if route.exit == LINE:
        return scene.ends.against_best(row.bit)
    if not matrices.routes.mask(fit) & scene.lately("HR"):
        return f"the next signal does not allow {aspect}"
    return ""


def _closed_track(scene: Scene, row: Row) -> str:
    """A track in the locks column is checked once, at setting."""
    tracks = uses(row.route.locks, Track)
    counted = (track.name for track, terms in tracks if terms.choice is None and scene.counts(terms.condition))
    return scene.occupied(scene.matrices.tracks.mask(counted))


def _out_of_position(scene: Scene, row: Row) -> str:
    inputs, outputs, points = scene.inputs, scene.outputs, scene.matrices.points
    for position, wanted, detected, other, away in (
        ("normal", row.normal, "NKR", "RKR", "RWR"),
        ("reverse", row.reverse, "RKR", "NKR", "NWR"),
    ):
        if found := wanted & (~inputs[detected] | inputs[other]):
            return f"points {points.first(found)} are not detected {position}"
        if found := wanted & outputs[away]:
            return f"points {points.first(found)} are being driven"
    return ""


def _barred(scene: Scene, place: int, passable: int) -> str:
    matrices = scene.matrices
    for bar in ones(matrices.bars_on[place] & ~scene.inputs["OPR"] & ~passable):
        return matrices.bar_list[bar].words(barred=True)
    for side, condition in matrices.shut_out[place]:
        if scene.inputs["LKR"] >> side & 1 and scene.counts(condition):
            lever, position = matrices.side_list[side]
            return f"lever {lever.name} is at {position}"
    return ""


def _not_due(scene: Scene, memory: Memory, row: Row) -> str:
    if memory.spent & row.bit:
        return "a train has passed its signal"
    if memory.unapproached & row.bit:
        return "no train has approached it"
    return ""


def _aspect(scene: Scene, row: Row) -> str:
    """What the outputs would have its signal show."""
    route = row.route
    if route.is_main and route.optional_overlap and not scene.outputs["OHR"] & row.bit:
        return "restricted"
    return (scene.outputs["DR"] & row.bit and better_aspect(route)) or plain_aspect(route)


def _unlit(scene: Scene, row: Row, aspect: str) -> str:
    for lamp in ASPECTS[aspect].lamps:
        if not (scene.inputs[LAMPS[lamp]] | scene.earlier[LAMPS[lamp]]) & row.signal:  # stepping down takes a cycle
            return f"its {lamp} lamp has failed"
    return ""
