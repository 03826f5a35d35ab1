"""Opens a run's recording, and its panel if it is watched."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import NamedTuple

from interlock_ui.panel.sources import Live
from scenarios.journal.recording import Recording


class Panel(NamedTuple):
    address: str
    source: Live


@contextmanager
def opened(recording: Recording | None, speed: float | None, port: int) -> Iterator[Panel | None]:
    if not (recording and recording.watched):
        with recording or nullcontext():
            yield None
        return
    # A run with no panel does not wait for aiohttp to load.
    from interlock_ui.panel.server import serving

    source = Live(recording, speed)
    # The panel is outermost: a port in use costs no journal, and an open page gets to see the end.
    with serving(source, port) as address, recording:
        yield Panel(address, source)
