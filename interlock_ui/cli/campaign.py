"""`interlock campaign` and `interlock export`."""

import sys
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from interlock.errors import InputError, quoted
from interlock_ui.cli.options import Compare, Jobs, Json, ScenarioName, Seed, print_json


def campaign(
    scenario: ScenarioName = "failover",
    arch: Annotated[list[str] | None, typer.Option(metavar="A", help="An architecture. Repeat it to compare.")] = None,
    runs: Annotated[
        int | None, typer.Option(metavar="N", help="Runs for each architecture: 1000, or 20 on a line.")
    ] = None,
    seed: Seed = None,
    faults: Annotated[int, typer.Option(metavar="K", help="Independent faults in each run.")] = 1,
    common_cause: Annotated[bool, typer.Option("--common-cause", help="Put each fault in two channels.")] = False,
    every_channel: Annotated[
        bool, typer.Option("--every-channel", help="Put each fault in every channel, to measure a common cause.")
    ] = False,
    classes: Annotated[
        list[str] | None,
        typer.Option("--class", metavar="NAME[=WEIGHT]", help="A class of fault. By default: channel, link and input."),
    ] = None,
    kinds: Annotated[
        list[str] | None, typer.Option("--kind", metavar="NAME[=WEIGHT]", help="Only these kinds. Repeatable.")
    ] = None,
    lasting: Annotated[
        float | None, typer.Option("--for", metavar="S", help="How long a fault lasts, if not to the end.")
    ] = None,
    repair: Annotated[
        float | None, typer.Option(metavar="S", help="On a line, the time from a fault's showing to its repair: 1800.")
    ] = None,
    limit: Annotated[
        float | None, typer.Option(metavar="S", help="On a line, how long late trains are waited for: --repair + 7200.")
    ] = None,
    compare: Compare = None,
    jobs: Jobs = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep the rows and a report here. The same command resumes.")
    ] = None,
    json: Json = False,
) -> None:
    """Run a scenario many times with random faults, and count what comes of them."""
    from interlock_ui.report.campaign.terminal import print_campaign
    from interlock_ui.report.files import write_file
    from interlock_ui.report.progress import progress_bar
    from interlock_ui.report.terminal import new_console
    from scenarios.campaign import run_campaign

    with progress_bar() as progress:
        summary = run_campaign(
            scenario,
            architectures=arch or (),
            runs=runs,
            seed=seed,
            compare=compare,
            faults=faults,
            common_cause=common_cause,
            every_channel=every_channel,
            lasting_s=lasting,
            repair_s=repair,
            limit_s=limit,
            classes=_weights("--class", classes),
            kinds=_weights("--kind", kinds),
            jobs=jobs,
            scheduler=scheduler,
            out=out,
            progress=partial(progress, "Runs"),
        )
    for finding in summary["findings"]:
        print(f"warning: {finding}", file=sys.stderr)
    if out:
        from interlock_ui.report.campaign.page import campaign_page

        write_file(out / "report.html", campaign_page(summary))
    if json:
        print_json(summary)
    else:
        print_campaign(new_console(), summary, out)


def export(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="What 'campaign --out' made.")],
    run: Annotated[str, typer.Argument(metavar="RUN", help="The id of a row in runs.csv, as 1oo1/17.")],
    shrink: Annotated[
        bool, typer.Option("--shrink", help="Keep only the steps and faults that the danger needs.")
    ] = False,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write it to this file.")] = None,
    json: Json = False,
) -> None:
    """Print one run of a campaign as a scenario, which 'run' replays."""
    from interlock_ui.report.files import check_writable, utf8, write_file
    from scenarios.campaign.export import campaign_files, export_run
    from scenarios.campaign.results.replay import notices_in

    text = export_run(folder, run, shrink=shrink)
    if out:
        check_writable(out, inputs=campaign_files(folder))
        write_file(out, text)
    for notice in notices_in(text):
        print(f"notice: {notice}", file=sys.stderr)
    if json:
        print_json({"scenario": text, "notices": notices_in(text)})
    elif not out:
        sys.stdout.buffer.write(utf8(text))


def _weights(option: str, given: list[str] | None) -> dict[str, float]:
    weights = {}
    for word in (word.strip() for each in given or () for word in each.split(",")):
        name, _, weight = word.partition("=")
        try:
            weights[name] = float(weight or 1)
        except ValueError:
            raise InputError(option, f"{quoted(word)} has no number for its weight. Write it as {name}=2.") from None
    return weights
