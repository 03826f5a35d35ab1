"""A started process lives only as long as its standard input is open, so it cannot outlive its launcher."""

import os
import threading
from collections.abc import Callable


def hold_lifeline(on_line: Callable[[bytes], None] = lambda line: None) -> None:
    def watch() -> None:
        try:
            # Unbuffered: a daemon thread that holds sys.stdin's lock would abort the interpreter at exit.
            with open(0, "rb", buffering=0, closefd=False) as pipe:
                for line in pipe:
                    on_line(line)
        finally:
            os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
