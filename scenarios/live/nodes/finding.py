"""A channel's node from its name, at a station or on a line."""

from collections.abc import Sequence

from channels.mqtt.address import Address
from channels.vital.architecture import USUAL, find_architecture
from interlock.errors import InputError, unknown
from interlock.line.names import qualified, split
from interlock.logic.program import Program
from interlock.readers.text import normalise
from scenarios.files.bundled import load_line, load_station, names_line
from scenarios.live.envelope import Post
from scenarios.live.nodes.channel_node import ChannelNode


def find_channel(
    name: str,
    where: str,
    architecture: str | None,
    compare: str | None,
    cycle_ms: int,
    post: Post,
    brokers: Sequence[Address],
) -> ChannelNode:
    """Of a line, only its own station is compiled."""
    own = architecture or USUAL
    if names_line(where):
        line, (place, plain) = load_line(where), split(normalise(name))
        if not plain:
            example = qualified(next(iter(line.stops)), "A")
            raise InputError(name, f"on a line, a channel is named with its station. Write it as {example}.")
        if place not in line.stops:
            raise InputError(name, unknown("station", place, line.stops))
        name, station, post = plain, line.stops[place].station, post.of_station(line.order[place])
        own = architecture or line.stops[place].architecture or USUAL
    else:
        station = load_station(where)
    chosen = find_architecture(own, "--arch", compare or "state")
    if name not in chosen.channels:
        raise InputError(chosen.name, unknown("channel", name, chosen.channels))
    return ChannelNode(chosen.channels.index(name), chosen, Program(station, cycle_ms), post, brokers)
