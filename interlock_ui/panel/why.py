"""Why a signal is at stop, and why points are locked, in the words of the equations."""

from collections.abc import Collection

from interlock.logic.relays import ASR, CR, DETECTED, FR, HR, LR, WLR
from scenarios.journal.equations import Equations
from scenarios.journal.plan import Plan
from scenarios.journal.scene import Scene

NOT_SHOWN = "the logic allows proceed, and the lamps do not show it"
_CANCELLED = "the route was cancelled"
_OUTPUTS_OFF = {
    "safe-stop": "the station has stopped, so every output is off",
    "starting": "the station is starting, so every output is off",
}


def routes_in_use(routes: Collection[str], up: Collection[str]) -> list[str]:
    """Those that are set, and then those that only hold their locks."""
    used = [name for name in routes if LR(name).name in up or FR(name).name not in up]
    return sorted(used, key=lambda name: LR(name).name not in up)


def why_at_stop(plan: Plan, equations: Equations, scene: Scene, up: Collection[str], routes: list[str]) -> list[str]:
    """`routes` are the signal's, or just one of them."""
    if off := _OUTPUTS_OFF.get(scene.states.get("system", "starting")):
        return [off]
    used = routes_in_use(routes, up)
    reasons = [f"route {name}: {words}" for name in used for words in _why_held(plan, equations, up, name)]
    return reasons if used else ["no route is set"]


def why_locked(equations: Equations, scene: Scene, up: Collection[str], points: str) -> list[str]:
    off = _OUTPUTS_OFF.get(scene.states.get("system", "starting"))
    return [off] if off else [each.words for each in equations.why_down(WLR(points).name, up)]


def _why_held(plan: Plan, equations: Equations, up: Collection[str], route: str) -> list[str]:
    if HR(route).name in up:
        return [NOT_SHOWN]
    reasons = [each.words for each in equations.why_down(HR(route).name, up)]
    if LR(route).name not in up and CR(route).name not in up:
        # The equation has the same words whether a cancel or a train ended the request.
        reasons = ["it is no longer set" if words == _CANCELLED else words for words in reasons]
    elif ASR(route).name in up:
        astray = [name for name, lie in plan.routes[route].points.items() if DETECTED[lie](name).name not in up]
        reasons += [
            f"points {name} cannot move: {each.words}"
            for name in astray
            for each in equations.why_down(WLR(name).name, up)
        ]
    return reasons or [f"relay {HR(route).name} is down"]
