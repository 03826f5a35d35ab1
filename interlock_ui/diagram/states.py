"""What a scene says of each part of a diagram, as classes for the style sheet and as words."""

from interlock.station.layout import LEGS, OTHER_SIDE, Layout, Piece, Position
from interlock_ui.diagram import lighting
from interlock_ui.diagram.drawing import Part
from scenarios.journal.plan import Plan
from scenarios.journal.scene import Scene, TrainPlace

IN_SERVICE = ("normal", "degraded")
BARS = {"signal": ("signal-use", "out-of-use"), "points": ("points-use", "out-of-use"), "track": ("line", "blocked")}
UNKNOWN = "unknown"


class States:
    def __init__(self, plan: Plan, scene: Scene, trains: dict[str, TrainPlace]) -> None:
        self._plan, self._states = plan, scene.states
        # Out of service the relays are those of some earlier cycle, or there are none yet.
        self._in_service = scene.states.get("system") in IN_SERVICE and bool(scene.agreed)
        routes = plan.routes.values() if self._in_service else ()
        self._locks = [(route, tracks) for route in routes if (tracks := route.locked_tracks(scene.agreed))]
        self._locked_tracks = {track for _, tracks in self._locks for track in tracks}
        self._pieces = plan.layout.pieces if plan.layout else ()
        self._lit = self._light(plan.layout, trains) if plan.layout else {}

    def of(self, part: Part) -> list[str]:
        """Its state first, and then whatever else holds."""
        kind, name = part.kind, part.name
        if kind == "piece":
            return self._lit.get(self._pieces[int(name)], [])
        if kind == "blade" and self._plan.layout:
            return self._blade(self._plan.layout, name)
        if kind == "end":
            return []
        words = [self._states.get(part.key, UNKNOWN) if kind != "route" or self._in_service else UNKNOWN]
        if (kind == "track" and name in self._locked_tracks) or (
            kind == "points" and self._states.get(f"lock {name}") == "locked"
        ):
            words.append("locked")
        if kind in BARS and self._states.get(f"{BARS[kind][0]} {name}") == BARS[kind][1]:
            words.append(BARS[kind][1])
        return words

    def _blade(self, layout: Layout, leg: str) -> list[str]:
        machine = leg.rpartition(".")[0]
        lie = self._lie(layout.machines[machine])
        if lie is None:
            return ["adrift"]
        if leg != machine + LEGS[lie]:
            return ["open"]
        return next(
            (self._lit[piece] for side in OTHER_SIDE if (piece := layout.leaving(leg, side)) in self._lit and piece), []
        )

    def _lie(self, points: str) -> Position | None:
        return next((leg for leg in LEGS if leg == self._states.get(f"points {points}")), None)

    def _light(self, layout: Layout, trains: dict[str, TrainPlace]) -> dict[Piece, list[str]]:
        under_trains = {
            layout.pieces[each.piece] for place in trains.values() for each in place.extents if each.right > each.left
        }
        red: set[Piece] = set()
        for track in layout.tracks:
            if self._states.get(f"track {track}") == "occupied":
                red |= lighting.occupied(layout, track, self._lie, under_trains)
        yellow: set[Piece] = set()
        for route, tracks in self._locks:
            for track in tracks & layout.tracks.keys():
                yellow |= lighting.passable(layout, track, self._lie) & {layout.pieces[each] for each in route.pieces}
        return {piece: ["occupied" if piece in red else "locked"] for piece in red | yellow}
