"""An assessment as a folder: its JSON, its page and its PRISM models."""

import json
from pathlib import Path

from interlock_ui.report.files import check_writable, write_set
from interlock_ui.report.page import render
from interlock_ui.report.reliability import charts, tables
from scenarios.reliability.result import Assessment


def write_assessment(assessment: Assessment, folder: Path) -> None:
    texts = {"reliability.json": json.dumps(assessment.to_json(), indent=1, allow_nan=False) + "\n"}
    for name, figures in assessment.architectures.items():
        texts |= {f"{name}.prism": figures.model.prism, f"{name}.props": figures.model.properties}
    campaigns = [Path(each.path) for each in (assessment.campaign, assessment.common_campaign) if each]
    for name in (*texts, "report.html"):
        check_writable(folder / name, inputs=campaigns)
    texts["report.html"] = _page(assessment)
    write_set({folder / name: text for name, text in texts.items()})


def _page(assessment: Assessment) -> str:
    return render(
        "reliability.html",
        assessment=assessment,
        results=tables.result_tables(assessment),
        inputs=tables.input_table(assessment),
        campaigns=tables.campaign_tables(assessment),
        sensitivities=tables.sensitivity_tables(assessment),
        hazard_chart=charts.hazard_chart(assessment),
        reliability_chart=charts.reliability_chart(assessment),
        sensitivity_chart=charts.sensitivity_chart(assessment),
        scientific=tables.scientific,
    )
