"""`python -m tests.fuzz SECONDS [TARGET ...]` gives each target new inputs for so much processor time."""

import random
import signal
import sys
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

from tests.fuzz.targets import TARGETS, accepts

HANG_S = 5


def fuzz(target, seconds, folder):
    """Prints each place that fails once, with the seed that `accepts` needs to fail there again."""
    counts, end = Counter(), time.process_time() + seconds
    while time.process_time() < end:
        seed = random.getrandbits(32)
        signal.setitimer(signal.ITIMER_VIRTUAL, HANG_S)
        try:
            counts["accepted" if accepts(target, seed, folder) else "refused"] += 1
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            last = [each for each in frames if each.filename.startswith(str(Path.cwd()))][-1]
            counts[where := f"{Path(last.filename).relative_to(Path.cwd())}:{last.lineno}"] += 1
            if counts[where] == 1:
                print(f"  seed {seed}: {where}: {error!r:.200}", flush=True)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    print(f"{target.__name__}: {dict(counts)}", flush=True)
    return counts.keys() <= {"accepted", "refused"}


def hung(number, frame):
    raise AssertionError(f"one input took more than {HANG_S} s")


signal.signal(signal.SIGVTALRM, hung)
by_name = {each.__name__: each for each in TARGETS}
with tempfile.TemporaryDirectory() as scratch:
    sys.exit(not all([fuzz(by_name[name], float(sys.argv[1]), Path(scratch)) for name in sys.argv[2:] or by_name]))  # noqa: C419
