"""The terms on which a lever is moved, and a bar is lifted or an area released."""

from interlock.matrix.memory import Memory
from interlock.matrix.scene import Scene
from interlock.station.needs import Input, Lies


def against_move(scene: Scene, memory: Memory, place: int) -> str:
    matrices = scene.matrices
    lever, position = matrices.side_list[place]
    side = lever.sides[position]
    if not lever.usable:
        return "its row of the table is not understood"
    if _unanswered(scene, "LWR", "LKR", place):
        return ""
    if not (scene.inputs["LKEY"] >> place & 1 or matrices.may_move[place] & scene.lately("LR")):
        return "nobody has asked for it"
    if locks := scene.holding(matrices.kept_from[place], memory.locks):
        return f"route {matrices.owner(locks)} holds it"
    leaving = lever.sides[lever.other(position)].locks
    held = tuple(Input(need.name) for need in leaving if isinstance(need, Input) and need.holds)
    return scene.lacking(side.locks + held, waived=Lies)  # it calls its points once it is there


def against_lifting(scene: Scene, memory: Memory, place: int) -> str:
    asked = scene.inputs["BKEY"] >> place & 1 and scene.inputs["LIFT"]
    return "" if asked or _unanswered(scene, "OWR", "OPR", place) else "nobody has asked for it"


def against_releasing(scene: Scene, memory: Memory, place: int) -> str:
    """To shut the bar of an area or an electric lock hands its points to the staff, and a key hands them the line."""
    matrices = scene.matrices
    if (scene.before["BWR"] & scene.inputs["OPR"]) >> place & 1 or not scene.inputs["OPR"] >> place & 1:
        return ""  # it is being driven until it answers, or is shut already
    if not scene.inputs["BKEY"] >> place & 1 or scene.inputs["LIFT"]:
        return "nobody has asked for it"
    found = matrices.barred_routes[place] & scene.surely_set
    return f"route {matrices.routes.first(found)} is set" if found else scene.ends.against_key(1 << place)


def _unanswered(scene: Scene, drive: str, contact: str, place: int) -> bool:
    """A latch is driven until its contact answers."""
    return bool((scene.before[drive] & ~scene.inputs[contact]) >> place & 1)
