"""The public function: from options and a campaign to every architecture's figures."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from itertools import product
from pathlib import Path

from channels.vital.architecture import ARCHITECTURES, find_architecture
from interlock.version import __version__
from scenarios.reliability import assumptions
from scenarios.reliability.campaign import read_campaign
from scenarios.reliability.cautions import cautions
from scenarios.reliability.iec import iec_figures, sil_band
from scenarios.reliability.inputs import USED, Choice, choose_inputs
from scenarios.reliability.models import build_chain
from scenarios.reliability.parameters import Parameters, checked, option
from scenarios.reliability.prism import PROPERTIES, prism_model
from scenarios.reliability.result import Assessment, Caution, Figures, Iec, Interval, Markov, Model, Variation
from scenarios.reliability.solve import long_run, moment, rate_matrix

_BETAS = (0.0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)
_VARIED = {
    "dc": (0.0, 0.3, 0.6, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999, 0.9999),
    "beta": _BETAS,
    "beta_shared": _BETAS,
    "mttr": (1.0, 2.0, 4.0, 8.0, 24.0, 72.0, 168.0, 720.0),
}
_CURVE_STEPS = 50
_INTERVAL_STEPS = {"dc": 16, "dc_common": 2, "detection_ms": 2}


def assess_reliability(
    architectures: str | Iterable[str] | None = None,
    *,
    lambda_d: float | None = None,
    lambda_s: float | None = None,
    dc: float | None = None,
    beta: float | None = None,
    beta_shared: float | None = None,
    mttr: float | None = None,
    test_interval: float | None = None,
    detection_ms: float | None = None,
    failover_failure: float | None = None,
    lambda_driver: float | None = None,
    mission: float | None = None,
    campaign: Path | str | None = None,
    common_campaign: Path | str | None = None,
) -> Assessment:
    """The IEC 61508 and Markov figures of some architectures: by default all, or all that the campaign ran.

    Rates are per hour, times in hours (`detection_ms` aside) and shares are fractions. What is left as None comes
    from the campaign if that measured it, or else is the default. `math.inf` is no repair, or no test.
    `common_campaign` had each fault in every channel, and gives the coverage against a common cause.
    Raises `InputError`.
    """
    offered = {
        "lambda_d": lambda_d,
        "lambda_s": lambda_s,
        "dc": dc,
        "beta": beta,
        "beta_shared": beta_shared,
        "mttr": mttr,
        "test_interval": test_interval,
        "detection_ms": detection_ms,
        "failover_failure": failover_failure,
        "lambda_driver": lambda_driver,
        "mission": mission,
    }
    options = {name: checked(name, value) for name, value in offered.items() if value is not None}
    read = None if campaign is None else read_campaign(Path(campaign))
    common = None if common_campaign is None else read_campaign(Path(common_campaign), common_cause=True)
    asked = [architectures] if isinstance(architectures, str) else list(architectures or ())
    asked = asked or list(read.architectures if read else ARCHITECTURES)
    results: dict[str, Figures] = {}
    warned: dict[str, list[str]] = {}
    for name in dict.fromkeys(find_architecture(each, "--arch").name for each in asked):
        choice = choose_inputs(name, options, read, common)
        results[name] = _figures(name, choice)
        for message in cautions(name, choice, results[name], read.architectures.get(name) if read else None):
            warned.setdefault(message, []).append(name)
    for name in options:
        if not any(name in USED[each] for each in results):
            warned[f"{option(name)} is not an input here, and changes no figure."] = list(results)
    if common and not any("dc_common" in each.inputs for each in results.values()):
        warned["--common-campaign is not an input here, and changes no figure."] = list(results)
    for each in (it for it in (read, common) if it and it.other_program_runs):
        cause = "another interlock than the one that it names, and count as they are. Run it again in a new folder."
        warned[f"{each.provenance.path}: {each.other_program_runs:,} of its runs were made by {cause}"] = list(results)
    if read and common and read.provenance.station_checksum != common.provenance.station_checksum:
        cause = "their stations or their cycles differ, or the releases of interlock that made them"
        warned[f"The two campaigns ran different logic: {cause}."] = list(results)
    for each in (it for it in (read, common) if it and it.predates_protection_lost):
        cause = "did not judge whether a run lost protection, so such a run counts as covered if its fault was detected"
        warned[f"{each.provenance.path}: the release that made it {cause}. Run it again in a new folder."] = list(
            results
        )
    return Assessment(
        version=__version__,
        mission_h=options.get("mission", Parameters.mission),
        architectures=results,
        campaign=read.provenance if read else None,
        assumptions=list(assumptions.SHARED),
        notes=_notes(results, read.provenance.mix if read else None),
        warnings=[Caution(names, message) for message, names in warned.items()],
        departures=[
            Caution(names, message)
            for message, concerned in assumptions.DEPARTURES.items()
            if (names := [name for name in results if name in concerned])
        ],
        common_campaign=common.provenance if common else None,
    )


def _notes(results: dict[str, Figures], mix: str | None) -> list[str]:
    notes = list(assumptions.DEFINITIONS)
    if "2oo2" in results:
        notes.append(assumptions.IEC_NAMING)
    if "2oo2" in results or "2oo3" in results:
        notes.append(assumptions.IEC_DIFFERS)
    if mix is not None:
        notes.append(assumptions.mix_note(mix))
    if any("dc_common" in each.inputs for each in results.values()):
        notes.append(assumptions.COMMON_COVERAGE)
    if any(each.markov.intervals for each in results.values()):
        notes.append(assumptions.INTERVALS)
    return notes


def _figures(name: str, choice: Choice) -> Figures:
    given = choice.parameters
    chain = build_chain(name, given)
    rates = rate_matrix(chain)
    iec, markov = iec_figures(name, given), _markov(name, given)
    if samples := _samples(choice):
        spans = _spans([iec_figures(name, each) for each in samples])
        if iec.pfh is not None:
            iec = replace(iec, intervals=spans, sil_band=sil_band(spans["pfh"][1]) if "pfh" in spans else None)
        spans = _spans([_markov(name, each) for each in samples])
        markov = replace(markov, intervals=spans, sil_band=sil_band(spans["hazard_rate"][1]))
    return Figures(
        inputs=choice.inputs,
        iec61508=iec,
        markov=markov,
        curve=[moment(rates, given.mission * (step / _CURVE_STEPS)) for step in range(_CURVE_STEPS + 1)],
        sensitivity={key: _variations(name, given, key) for key in _VARIED if key in choice.inputs},
        model=Model(
            states=dict(chain.states),
            transitions=chain.transitions,
            symbols=chain.used_symbols,
            assumptions=list(assumptions.OWN[name]),
            prism=prism_model(name, chain, choice.inputs),
            properties=PROPERTIES,
        ),
    )


def _markov(name: str, given: Parameters) -> Markov:
    rates = rate_matrix(build_chain(name, given))
    steady, end = long_run(rates), moment(rates, given.mission)
    return Markov(
        **asdict(steady),
        sil_band=sil_band(steady.hazard_rate),
        reliability=end.reliability,
        unreliability=end.unreliability,
        hazard_before_stop=end.hazard_before_stop,
    )


def _variations(name: str, given: Parameters, key: str) -> list[Variation]:
    found = []
    for value in sorted({*_VARIED[key], getattr(given, key)} - {float("inf")}):
        steady = long_run(rate_matrix(build_chain(name, replace(given, **{key: value}))))
        found.append(Variation(value, steady.hazard_rate, steady.unavailability, steady.mttf_h))
    return found


def _samples(choice: Choice) -> list[Parameters]:
    """A grid over the measured intervals. Their ends are not enough, since not every result is monotonic."""
    axes = {}
    for key, steps in _INTERVAL_STEPS.items():
        if key in choice.inputs and (interval := choice.inputs[key].interval):
            low, high = interval
            inside = (low + (high - low) * step / steps for step in range(1, steps))
            axes[key] = sorted({low, high, getattr(choice.parameters, key), *inside})
    points = product(*axes.values()) if axes else ()
    return [replace(choice.parameters, **dict(zip(axes, point, strict=True))) for point in points]


def _spans(results: Sequence[Iec | Markov]) -> dict[str, Interval]:
    columns = {key: [getattr(each, key) for each in results] for key in vars(results[0])}
    return {
        key: (min(values), max(values))
        for key, values in columns.items()
        if all(isinstance(value, float) for value in values)
    }
