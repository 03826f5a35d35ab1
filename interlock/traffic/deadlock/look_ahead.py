"""The look two moves ahead: out of the berth, and into one at the next station."""

from interlock.traffic.deadlock.board import Board


def deadlocked(board: Board) -> list[str]:
    """The units that cannot make those two moves, even once all that can have gone out of the way."""
    rest, count = board.copy(), -1
    while count != len(rest.at):
        count = len(rest.at)
        for unit in list(rest.at):
            if _gets_on(rest, unit):
                rest.lift(unit)
    return list(rest.at)


def _gets_on(board: Board, unit: str) -> bool:
    position, links = board.at[unit], board.paths.network.links
    if not position.spot.place or board.has_ended(position):
        return True
    for spot in board.reach(unit):
        link = links.get(spot.place)
        # On a double line, a train that waits between stations is in the way of none that comes towards it.
        if not link or not link.section or link.section.usual or spot.step > position.spot.step + 1:
            return True
    return False
