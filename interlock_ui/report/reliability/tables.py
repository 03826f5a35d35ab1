"""An assessment as tables of text, which the terminal and the page both show."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass

from scenarios.reliability.parameters import QUANTITIES, option
from scenarios.reliability.result import Assessment, Iec, Input, Markov, Provenance

_SHOWN = {
    "dc": (0, 0.6, 0.9, 0.99, 0.999),
    "beta": (0, 0.01, 0.02, 0.1, 1),
    "mttr": (1, 8, 24, 168, 720),
}


@dataclass(frozen=True)
class Table:
    title: str
    head: list[str]
    rows: list[list[str]]
    numeric: bool = True


def scientific(value: float) -> str:
    mantissa, exponent = f"{value:.2e}".split("e")
    return f"{mantissa}e{int(exponent)}" if value else "0"


def input_table(assessment: Assessment) -> Table:
    rows = []
    for key, quantity in QUANTITIES.items():
        users: dict[Input, list[str]] = {}
        for name, figures in assessment.architectures.items():
            if key in figures.inputs:
                users.setdefault(figures.inputs[key], []).append(name)
        for each, names in users.items():
            who = "all" if len(names) == len(assessment.architectures) > 1 else ", ".join(names)
            rows.append([option(key), _input(each), each.source, who, quantity.meaning])
    return Table("Inputs", ["Option", "Value", "From", "For", "Meaning"], rows, numeric=False)


def campaign_tables(assessment: Assessment) -> list[Table]:
    given = {"Campaign": assessment.campaign, "Common-cause campaign": assessment.common_campaign}
    return [table for title, campaign in given.items() if campaign for table in _of_campaign(title, campaign)]


def _of_campaign(title: str, campaign: Provenance) -> list[Table]:
    about = [
        ["File", campaign.path],
        ["SHA-256", campaign.sha256],
        ["Run", f"interlock {campaign.version}, seed {campaign.seed}, cycles of {campaign.cycle_ms} ms"],
        ["Scenario", f"{campaign.scenario}, on station {campaign.station} ({campaign.station_checksum})"],
        ["Fault mix", campaign.mix],
    ]
    head = ["", "Faults that count", "Covered", "Never detected", "Detected, but did harm", "Other kinds, left out"]
    counts = [[name, *(f"{count:,}" for count in astuple(its))] for name, its in campaign.diagnostic.items()]
    return [Table(title, [], about, numeric=False), Table("Its runs", head, counts)]


def result_tables(assessment: Assessment) -> list[Table]:
    safety, service = [], []
    for name, figures in assessment.architectures.items():
        iec, markov = figures.iec61508, figures.markov
        standard = [iec.iec_name or "no formula", _figure(iec, "pfh"), iec.sil_band or "-", _figure(iec, "pfd")]
        safety.append([name, _figure(markov, "hazard_rate"), markov.sil_band, *standard])
        keys = ("unavailability", "mttf_h", "reliability", "unreliability")
        service.append([name, *(_figure(markov, key) for key in keys)])
    spread = any(figures.markov.intervals for figures in assessment.architectures.values())
    title = "Safety (a band is that of the interval's upper end)" if spread else "Safety"
    at = f"R({assessment.mission_h:,.12g} h)"
    return [
        Table(title, ["", "Markov hazards/h", "Band", "IEC calls it", "IEC PFH/h", "IEC band", "IEC PFD"], safety),
        Table("Availability", ["", "Unavailability", "MTTF, h", at, "1 - R"], service),
    ]


def sensitivity_tables(assessment: Assessment) -> list[Table]:
    return [
        _sensitivity(assessment, "Hazards per hour by coverage", "hazard_rate", "dc"),
        _sensitivity(assessment, "Hazards per hour by beta, or beta-shared", "hazard_rate", "beta", "beta_shared"),
        _sensitivity(assessment, "Hazards per hour by repair time in hours", "hazard_rate", "mttr"),
        _sensitivity(assessment, "Unavailability by repair time in hours", "unavailability", "mttr"),
    ]


def _sensitivity(assessment: Assessment, title: str, result: str, *keys: str) -> Table:
    shown, rows = _SHOWN[keys[0]], []
    for name, figures in assessment.architectures.items():
        found = {each.value: getattr(each, result) for key in keys for each in figures.sensitivity.get(key, ())}
        rows.append([name, *(scientific(found[value]) if found else "-" for value in shown)])
    return Table(title, ["", *(f"{value:g}" for value in shown)], rows)


def _input(each: Input) -> str:
    if each.value is None:
        return "never"
    if each.source != "campaign":
        return f"{each.value!r}".removesuffix(".0") + f" {each.unit}".rstrip()
    return _with_interval(_decimal(value) for value in (each.value, *(each.interval or ()))) + f" {each.unit}".rstrip()


def _figure(figures: Iec | Markov, key: str) -> str:
    if (value := getattr(figures, key)) is None:
        return "-"
    show = _probability if key == "reliability" else scientific
    return _with_interval(show(each) for each in (value, *figures.intervals.get(key, ())))


def _with_interval(texts: Iterable[str]) -> str:
    value, *ends = texts
    return f"{value} ({' to '.join(ends)})" if ends else value


def _decimal(value: float) -> str:
    """Never rounded up to a coverage of 1."""
    return repr(value) if 0.9999 < value < 1 else f"{value:.6g}"


def _probability(value: float) -> str:
    """Neither certain nor impossible, however it rounds."""
    if value < 1e-300:
        return "<1e-300"
    return scientific(value) if value < 0.01 else ">0.9999" if value > 0.9999 else f"{value:.4f}"
