"""A started process lives only as long as its standard input is open, so it cannot outlive its launcher."""

import os
import threading
from collections.abc import Callable
from pathlib import Path


def hold_lifeline(on_line: Callable[[bytes], None] = lambda line: None) -> None:
    # On Windows a read that waits on standard input blocks whatever else touches it, as some libraries do on loading.
    moved = os.dup(0)
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)

    def watch() -> None:
        try:
            with os.fdopen(moved, "rb", buffering=0) as pipe:
                for line in pipe:
                    on_line(line)
        finally:
            os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
