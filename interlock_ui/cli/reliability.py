"""`interlock reliability`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from interlock_ui.cli.options import Json, print_json


def _number(metavar: str, words: str, default: str) -> Any:
    return typer.Option(metavar=metavar, help=f"{words} Default: {default}.")


def reliability(
    arch: Annotated[
        list[str] | None,
        typer.Option(metavar="A", help="An architecture; repeatable. Default: all, or the campaign's."),
    ] = None,
    lambda_d: Annotated[float | None, _number("RATE", "Dangerous failures of a channel, per hour.", "5e-06")] = None,
    lambda_s: Annotated[float | None, _number("RATE", "Safe failures of a channel, per hour.", "--lambda-d")] = None,
    dc: Annotated[float | None, _number("SHARE", "Diagnostic coverage, from 0 to 1.", "0.9")] = None,
    beta: Annotated[float | None, _number("SHARE", "Common-cause share of undetected faults.", "0.02")] = None,
    beta_shared: Annotated[float | None, _number("SHARE", "In place of --beta for coded and diverse.", "0.1")] = None,
    mttr: Annotated[float | None, _number("HOURS", "Mean time to repair; inf for no repair.", "8")] = None,
    test_interval: Annotated[float | None, _number("HOURS", "Between periodic tests; inf for none.", "8760")] = None,
    detection_ms: Annotated[float | None, _number("MS", "Mean time to detect a fault.", "300")] = None,
    failover_failure: Annotated[float | None, _number("SHARE", "Failovers that stop the station.", "0.01")] = None,
    lambda_driver: Annotated[
        float | None, _number("RATE", "Coded's relay driver sticks on, per hour.", "1e-10")
    ] = None,
    mission: Annotated[float | None, _number("HOURS", "The time over which R(t) is given.", "87600")] = None,
    campaign: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="Take coverage and detection time from a campaign. An option wins over it."),
    ] = None,
    common_campaign: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="Take coverage against a common cause from a campaign with --every-channel."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write reliability.json, report.html and the PRISM models.")
    ] = None,
    json: Json = False,
) -> None:
    """Work out hazard rate and availability, by the IEC 61508 formulas and by Markov models."""
    from interlock_ui.report.reliability.terminal import print_assessment
    from scenarios.reliability import assess_reliability

    assessment = assess_reliability(
        arch,
        lambda_d=lambda_d,
        lambda_s=lambda_s,
        dc=dc,
        beta=beta,
        beta_shared=beta_shared,
        mttr=mttr,
        test_interval=test_interval,
        detection_ms=detection_ms,
        failover_failure=failover_failure,
        lambda_driver=lambda_driver,
        mission=mission,
        campaign=campaign,
        common_campaign=common_campaign,
    )
    if out:
        from interlock_ui.report.reliability.files import write_assessment

        write_assessment(assessment, out)
    if json:
        print_json(assessment.to_json())
    else:
        print_assessment(assessment, out)
