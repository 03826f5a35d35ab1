"""One flip at a time, with the plain program: what the sweep is checked and timed against."""

from collections.abc import Sequence

from scenarios.sweep.fates import Fate, Output
from scenarios.sweep.recording import Recording


def fate_of(recording: Recording, outputs: Sequence[Output], relay: str, cycle: int) -> tuple[Fate, str, int]:
    """Its fate, the first wrong output, and the cycles that it took. It stops as soon as the fate is known."""
    program, where = recording.program, recording.program.map
    image = where.flip(recording.images[cycle], relay)
    for now in range(cycle, len(recording.images)):
        right = recording.images[now]
        if now > cycle:
            image = program.step(image, right[where.inputs])
        if image == right:
            return Fate.DIED_OUT, "", now - cycle
        if now >= recording.dark and image[where.outputs] != right[where.outputs]:
            wrong = []
            for name, fate, needs in outputs:
                if (on := where.read(image, name)) != where.read(right, name):
                    acts = all(where.read(image, other) == value for other, value in needs)
                    wrong.append((Fate.RESTRICTIVE if not on else fate if acts else Fate.IDLE_DRIVE, name))
            return *min(wrong, key=lambda each: each[0]), now - cycle
    return Fate.LATENT, "", recording.last_cycle - cycle
