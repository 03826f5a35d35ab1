"""What the models assume and what their figures mean, in the words that the user sees."""

SHARED = (
    "Failure rates are constant, and channels are alike. Only their random hardware faults count: not errors in "
    "software or station data, nor the output stage, the network or the field equipment.",
    "The same coverage applies to safe and to dangerous faults. A faulty channel takes no second fault.",
    "Two dangerous faults in channels that check each other are a hazard at once, even if one of them would have been "
    "detected, and even if they touch different outputs.",
    "A common cause strikes every channel. It is a share beta of undetected faults, and a hazard if dangerous. It is a "
    "share beta/2 of detected ones, and is then taken to stop the station in time, as in IEC 61508-6.",
    "The periodic test takes no time and finds every hidden fault. A fault waits half an interval for it on average. "
    "That wait, detection and repair all take exponentially distributed times. Against tests on a fixed "
    "schedule, the hazard rate can be a few per cent low; a warning comes before that reaches 10%.",
    "A hazard shows itself at once. After a hazard or a stop, one repair time restores the whole station as new, "
    "hidden faults included.",
)
OWN = {
    "1oo1": (
        "A safe or detected fault stops the station before it does harm. An undetected dangerous one is a hazard.",
    ),
    "2oo2": (
        "Both channels must agree. A safe fault, or any fault that is found, is taken to stop the station.",
        "One dangerous fault is held back by the other channel, until that fails too.",
    ),
    "2x2oo2": (
        "Both pairs drive the field, so two dangerous faults in either pair are a hazard, and one working pair keeps "
        "the station running. It hides an undetected safe fault in the other, which takes no more faults.",
        "A pair is cut out and repaired as a whole. Any unplanned loss of a pair is a failover, which stops the "
        "station if it fails.",
    ),
    "2oo3": (
        "Two dangerous faults outvote the third channel. Two channels that are cut out or have safe faults stop the "
        "station.",
        "Any unplanned cut-out is a failover, which stops the station if it fails. Repairing one channel does not "
        "reveal a hidden fault in another.",
    ),
    "coded": (
        "The coverage is that of the self-tests. Of the dangerous faults that they miss, a share beta_shared is out "
        "of the code's reach, and the rest pass a 32-bit check word with probability 2^-32.",
        "A fault that is caught is cut off before it does harm. While the relay driver is stuck on, every dangerous "
        "fault is a hazard.",
    ),
    "diverse": (
        "The two programs are a pair on one processor, each with half its failure rate. A share beta_shared of "
        "undetected faults misleads both.",
        "No credit is given for catching software errors, which is what this design is for.",
    ),
}
DEPARTURES = {
    "The model takes a detected common cause to stop the station in time. In the simulator the same fault in two "
    "channels passes their comparison, and can give a hazard in the seconds before a self-test finds it. Comparison "
    "earns nothing against a common cause, so a coverage that rests on it makes the hazard rate too low.": (
        "2oo2",
        "2x2oo2",
        "2oo3",
    ),
    "The model takes any fault that is found to stop the station. In the simulator an input that is found bad reads 0, "
    "and the station runs on with the fault in it. So it stops less often than the model says, and stays open to a "
    "second fault, or to the loss of a command such as a line block.": ("2oo2", "coded", "diverse"),
    "The model takes any fault that is found to cut its channel or pair out for repair. In the simulator some are only "
    "alarmed, such as an input that chatters, and stay until someone repairs them.": ("2x2oo2", "2oo3"),
    "The model takes every safe fault to stop the station, and a detected one to do no harm. In the simulator this "
    "channel has no diagnostics: only silence stops it, and it runs on with any wrong relay or input.": ("1oo1",),
}
"""Where the models and the simulator part, each with the architectures that it concerns."""
DEFINITIONS = (
    "The hazard rate is per hour in service. MTTF and R(t) run to the first safe stop or hazard, with channels "
    "repaired meanwhile. Unavailability is the long-run share of time under repair after either, and is not the PFD.",
    "A rate inside a SIL band is not a certificate. A SIL also sets demands on the architecture, the software and "
    "the process, and applies to a whole safety function.",
    "Defaults are examples, and not data on any equipment. For scale, a vital relay fails safe at about 1e-7 per hour "
    "and dangerously at about 1e-10.",
)
IEC_DIFFERS = (
    "The Markov rate can exceed the IEC PFH, which takes an undetected fault followed by a detected one as safe. It "
    "can be lower where stops cut the life of a hidden fault short."
)
IEC_NAMING = (
    "The railway's 2oo2, where both must agree to permit, is IEC 1oo2. What IEC calls 2oo2 is twice as dangerous as "
    "one channel."
)
INTERVALS = (
    "An interval is the range of a result over the campaign's 95% intervals for coverage and mean detection time, "
    "which hold together with at least 90% confidence, or 85% with that of a common-cause campaign. It leaves out the "
    "uncertainty of every other input and of the model. The SIL band is that of its upper end."
)
COMMON_COVERAGE = (
    "The coverage against a common cause takes the place of the diagnostic coverage in every common-cause term, of "
    "the Markov model and of the IEC formulas alike."
)


def mix_note(mix: str) -> str:
    return (
        f"What the campaign measured holds only for its fault mix: {mix.rstrip('.')}. Its diagnostic coverage "
        "and its detection time count only the faults of a processor or its input path that can make an output "
        "permissive. One that was never detected, activated or not, or that did harm, counts against the coverage."
    )
