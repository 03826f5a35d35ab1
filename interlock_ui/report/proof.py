"""A proof in a terminal, and as JUnit XML."""

import shlex
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from rich.console import Console

from channels.vital.architecture import USUAL
from interlock.proof.properties import BLOCK_KINDS, KINDS, ROAD_KINDS
from interlock_ui.report.junit import Case, suite_xml
from scenarios.proof.result import Proof

_SHOWN, _SHOWN_STEPS = 20, 14


def print_proof(console: Console, proof: Proof, saved: Mapping[str, Path]) -> None:
    """`saved` gives the file of each refuted property's scenario, by its name."""
    station, counts = proof.station, Counter((each.kind, each.result) for each in proof.properties)
    console.print(f"Proof of {station.name}, checksum {proof.checksum[:16]}", style="bold")
    alone = "There is no layout, so paths come from the table, and a wrong table can be proved."
    console.print("Paths come from the layout." if station.layout else alone)
    for first in dict.fromkeys(proof.alike.values()):
        others = ", ".join(name for name, its in proof.alike.items() if its == first)
        console.print(f"With the same file and equations as {first}, and so proved with it: {others}.")
    console.print(f"\n{'property':<56}{'proved':>7}{'refuted':>8}{'unknown':>8}", style="dim")
    for kind, title in {**KINDS, **ROAD_KINDS, **BLOCK_KINDS}.items():
        proved, refuted, unknown = (counts[kind, each] for each in ("proved", "refuted", "unknown"))
        if proved or refuted or unknown:
            style = "red" if refuted else "yellow" if unknown else ""
            console.print(f"{title:<56}{proved:>7,}{refuted:>8,}{unknown:>8,}", style=style)
    refuted_ones = [each for each in proof.properties if each.result == "refuted"]
    for each in refuted_ones[:_SHOWN]:
        console.print(f"\nRefuted: {each.message}", style="red")
        steps = each.scenario.partition("\nsteps:\n")[2].splitlines()
        for line in steps if len(steps) <= _SHOWN_STEPS else [*steps[: _SHOWN_STEPS - 2], "  ...", steps[-1]]:
            console.print(line)
        if each.name in saved:
            arch = f" --arch {USUAL}" if proof.overrides else ""
            console.print(f"  interlock run {shlex.quote(str(saved[each.name]))} --virtual{arch}")
    unknown_ones = [each for each in proof.properties if each.result == "unknown"]
    for each in unknown_ones[: _SHOWN // 4]:
        console.print(f"\nUnknown whether {each.name}: {each.message}.", style="yellow")
    if hidden := len(refuted_ones[_SHOWN:]) + len(unknown_ones[_SHOWN // 4 :]):
        console.print(f"\nAnd {hidden:,} more, which --json lists.")
    if refuted_ones and not saved:
        console.print("\nWith --out DIR, each is written as a scenario for 'interlock run'.")
    total = len(proof.properties)
    if proof.proved:
        console.print(f"\nPROVED: all {total:,} properties.", style="bold green")
    else:
        words = f"{len(refuted_ones):,} refuted and {len(unknown_ones):,} unknown, of {total:,} properties"
        console.print(f"\nNOT PROVED: {words}.", style="bold red")


def junit_xml(proof: Proof) -> bytes:
    cases = [
        Case(it.name, "" if it.result == "proved" else f"{it.result}: {it.message}\n{it.scenario}", group=it.kind)
        for it in proof.properties
    ]
    return suite_xml(proof.station.name, proof.wall_s, cases)
