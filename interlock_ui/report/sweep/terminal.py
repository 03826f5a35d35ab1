"""A sweep in a terminal. Plain when piped."""

from collections.abc import Mapping, Sequence

from rich.console import Console

from interlock_ui.report.columns import print_columns
from interlock_ui.report.terminal import counted
from scenarios.sweep.fates import AT_THE_LINESIDE, PERMISSIVE, Fate
from scenarios.sweep.result import Counts, RankedRelay, Sweep

_WORDS: Mapping[Fate, str] = {
    Fate.SIGNAL_CLEARED: "signal cleared",
    Fate.POINTS_DRIVEN: "points driven",
    Fate.POINTS_FREED: "points freed",
    Fate.CROSSING_OPENED: "crossing opened",
    Fate.ROUTE_REQUESTED: "route requested",
    Fate.LATCH_DRIVEN: "bar or lever driven",
    Fate.INDICATION: "indication",
    Fate.IDLE_DRIVE: "drive with nothing to move",
    Fate.RESTRICTIVE: "restrictive output",
    Fate.LATENT: "latent at the end",
    Fate.DIED_OUT: "died out",
}


def print_sweep(console: Console, sweep: Sweep, top: int) -> None:
    first, last, end = (_seconds(n * sweep.cycle_ms) for n in (sweep.cycles[0], sweep.cycles[-1], sweep.last_cycle))
    relays = counted(len(sweep.ranking), "relay")
    if len(sweep.ranking) < sweep.station_relays:
        relays += f" (of {sweep.station_relays:,})"
    console.print(f"Sweep of {sweep.scenario}: station {sweep.station} under 1oo1, {end} s", style="bold")
    console.print(
        f"{counted(sweep.counts.faults, 'flip')}: {relays} at {counted(len(sweep.cycles), 'cycle')} "
        f"of {sweep.cycle_ms} ms, from {first} to {last} s. It took {sweep.wall_s:.1f} s.\n"
    )
    for note in sweep.notes:
        console.print(f"{note}\n", style="yellow")
    if sweep.fault_free_hazards:
        console.print(
            f"With no flip at all, this run has {counted(sweep.fault_free_hazards, 'hazard')}.\n", style="red"
        )
    header = ["what came first", "flips", "share", "after, s: least", "mean", "most"]
    print_columns(console, header, _totals(sweep), "<>", indent="")
    roads = bool(sweep.counts.by_fate[Fate.CROSSING_OPENED])
    worst = [each for each in sweep.ranking if each.counts.of(AT_THE_LINESIDE)]
    direct = sum(each.counts.of(AT_THE_LINESIDE) for each in worst if each.kind == "output")
    console.print(
        f"\nA {_reached(roads=roads)} came first for {counted(sweep.counts.of(AT_THE_LINESIDE), 'flip')} of "
        f"{counted(len(worst), 'relay')}. Of these flips, {direct:,} were of an output relay.\n"
        "This is not a count of hazards. Each flip is followed only to its first wrong output, and one that\n"
        "first requests a route, for example, may go on to drive points."
    )
    if sweep.counts.bars_dropped:
        console.print(
            f"Of the restrictive flips, {sweep.counts.bars_dropped:,} dropped the drive of a line block or other\n"
            "bar. That may lose its protection, which only a campaign follows far enough to see."
        )
    ranked = list(enumerate(sweep.ranking, 1))
    _ranking(console, "The most dangerous relays", ranked[:top], roads=roads)
    # An output is wrong as soon as it is flipped, so the outputs crowd out the relays that need explaining.
    inner = [(rank, each) for rank, each in ranked[top:] if each.kind != "output" and each.example.fate in PERMISSIVE]
    _ranking(console, "The next that are not outputs", inner[:top], roads=roads)
    if top:
        console.print("\nTo replay an example, put it in place of the scenario's faults, repairs, resets and")
        console.print("expectations, and use 'interlock run --arch 1oo1'.")


def _totals(sweep: Sweep) -> list[list[str]]:
    counts = sweep.counts
    rows = [["permissive output", *_share(counts.of(PERMISSIVE), counts), "", "", ""]]
    for fate in Fate:
        delay = counts.delays.get(fate)
        times = map(_seconds, (delay.min_ms, delay.mean_ms, delay.max_ms)) if delay else ("", "", "")
        rows.append(["  " * (fate in PERMISSIVE) + _WORDS[fate], *_share(counts.by_fate[fate], counts), *times])
    return rows


def _reached(*, roads: bool) -> str:
    return "signal, points or a crossing" if roads else "signal or points"


def _ranking(console: Console, title: str, ranked: Sequence[tuple[int, RankedRelay]], *, roads: bool) -> None:
    if not ranked:
        return
    console.print(f"\n{title}, by their flips that reach a {_reached(roads=roads)} first", style="bold")
    rows = []
    for rank, each in ranked:
        counts, example = each.counts, each.example
        numbers = (
            counts.by_fate[Fate.SIGNAL_CLEARED],
            counts.of((Fate.POINTS_DRIVEN, Fate.POINTS_FREED)),
            *[counts.by_fate[Fate.CROSSING_OPENED]] * roads,
            counts.of(PERMISSIVE) - counts.of(AT_THE_LINESIDE),
        )
        words = _WORDS[example.fate] + (f": {example.output}" if example.output else "")
        words += "" if example.after_ms is None else f" after {_seconds(example.after_ms)} s"
        rows.append([str(rank), each.relay, *(f"{number:,}" for number in numbers), words, example.step_text])
    columns = ["signal", "points", *["crossing"] * roads, "other on"]
    header = ["rank", "relay", *columns, "example", "as a step"]
    print_columns(console, header, rows, f"><{'>' * len(columns)}<", indent="")


def _share(count: int, counts: Counts) -> tuple[str, str]:
    """Rounding never turns some into none, or most into all."""
    share = f"{count / counts.faults:.2%}"
    if 0 < count < counts.faults:
        share = {"0.00%": "<0.01%", "100.00%": ">99.99%"}.get(share, share)
    return f"{count:,}", share


def _seconds(ms: float) -> str:
    return "<0.001" if 0 < ms < 1 else f"{ms / 1000:.3f}".rstrip("0").rstrip(".")
