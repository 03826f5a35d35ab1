"""The fate of every flip. Most are plain from the fault-free run, and the rest are run in lanes."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from interlock.logic.lanes import Lanes, remembered
from scenarios.sweep.fates import Fate, Flips, Output, outputs_of
from scenarios.sweep.flight import Flight
from scenarios.sweep.recording import Recording

MAX_LANES = 65_536


def follow(
    recording: Recording,
    relays: Sequence[str],
    cycles: range,
    *,
    on_cycle: Callable[[int], None] = lambda cycle: None,
    max_lanes: int = MAX_LANES,
) -> Iterator[Flips]:
    """Gives each flip exactly once, in no set order."""
    program = recording.program
    outputs, kept = {each.name: each for each in outputs_of(program)}, remembered(program)
    dark = range(cycles.start, min(cycles.stop, recording.dark))
    lit = range(max(cycles.start, recording.dark), cycles.stop)
    yield from _seen_at_once(recording, [outputs[name] for name in relays if name in outputs], lit)
    lanes = Lanes(program)
    # While the field is dark, an output is a relay like any other.
    for is_output, span in ((True, dark), (False, cycles)):
        unseen = [name for name in relays if (name in outputs) == is_output]
        yield from _overwritten(recording, [name for name in unseen if name not in kept], span)
        followed = [name for name in unseen if name in kept]
        while followed and span:
            flight = Flight(recording, lanes, followed, max_lanes)
            yield from flight.run(span, on_cycle)
            span = range(flight.next_flip, span.stop)


def _seen_at_once(recording: Recording, outputs: Sequence[Output], cycles: range) -> Iterator[Flips]:
    where, images = recording.program.map, recording.images
    for _, group in groupby(cycles, key=lambda cycle: images[cycle][: where.outputs.stop]):
        same = list(group)
        image = images[same[0]]
        for name, fate, needs in outputs:
            if where.read(image, name):
                fate = Fate.RESTRICTIVE
            elif any(where.read(image, relay) != value for relay, value in needs):
                fate = Fate.IDLE_DRIVE
            yield Flips(name, same[0], same[-1], fate, name, 0, 0)


def _overwritten(recording: Recording, relays: Sequence[str], cycles: range) -> Iterator[Flips]:
    end = recording.last_cycle
    early = range(cycles.start, min(cycles.stop, end))
    for relay in relays:
        if early:
            yield Flips(relay, early[0], early[-1], Fate.DIED_OUT, "", 1, 1)
        if end in cycles:
            yield Flips(relay, end, end, Fate.LATENT, "", 0, 0)
