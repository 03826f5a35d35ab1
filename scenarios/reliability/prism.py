"""A chain and its properties in the PRISM language, for an independent solver."""

from collections.abc import Mapping

from interlock.version import __version__
from scenarios.reliability.chain import HAZARD, STOPPED, Chain
from scenarios.reliability.parameters import QUANTITIES
from scenarios.reliability.result import Input


def prism_model(architecture: str, chain: Chain, inputs: Mapping[str, Input]) -> str:
    number = {name: index for index, name in enumerate(chain.states)}
    lines = [f"// {architecture}, written by interlock {__version__}. Rates are per hour.", "ctmc", ""]
    for name, each in inputs.items():
        if each.value is not None:
            remark = ", ".join(filter(None, (QUANTITIES[name].meaning, each.unit, each.source)))
            lines.append(f"const double {name} = {each.value!r}; // {remark}")
    lines += ["", *(f"const double {name} = {formula};" for name, formula in chain.used_symbols.items())]
    lines += ["", "module station", f"  s : [0..{len(number) - 1}] init 0;"]
    transitions = chain.transitions
    for name, meaning in chain.states.items():
        lines += ["", f"  // {number[name]} {name}: {meaning}"]
        # A rate of 0 is guarded and not left out, so the model stays right when a user edits a constant.
        lines += [
            f"  [] s={number[name]} & {each.formula}>0 -> {each.formula} : (s'={number[each.target]});"
            for each in transitions
            if each.source == name
        ]
    lines += [
        "endmodule",
        "",
        f'label "stopped" = s={number[STOPPED]};',
        f'label "hazard" = s={number[HAZARD]};',
        f'label "failed" = s>={number[STOPPED]};',
        "",
        'rewards "hours"',
        "  true : 1;",
        "endrewards",
    ]
    return "\n".join(lines) + "\n"


PROPERTIES = """\
// Solve in exact arithmetic where you can: these chains are stiff, and iterative solvers can be far out.
// hazard_rate = ends_in_hazard / mttf_h, and safe_stop_rate = ends_in_stop / mttf_h.
"mttf_h": R{"hours"}=? [ F "failed" ];
"ends_in_hazard": P=? [ !"failed" U "hazard" ];
"ends_in_stop": P=? [ !"failed" U "stopped" ];
"unavailability": S=? [ "failed" ];
// These two have a time bound, and so no exact solution.
"unreliability": P=? [ F<=mission "failed" ];
"hazard_before_stop": P=? [ !"failed" U<=mission "hazard" ];
"""
