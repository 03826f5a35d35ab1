"""What the channels and the output stage noticed in a cycle, read from their verdicts and put in words."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from channels.vital.architecture import system_of
from channels.vital.processor.modes import Mode
from channels.vital.stage.output_stage import OutputStage
from channels.wire.endpoint import DEFENCES
from channels.wire.nodes import EACH, FIELD, listed
from channels.wire.payloads import TOLERATED, Diagnosis, Verdict
from interlock.logic.image import ImageMap


class _Kind(NamedTuple):
    detector: str
    words: str


_CYCLES = f"{TOLERATED + 1} cycles"
_KINDS: Mapping[str, _Kind] = {
    "check_words": _Kind("check words", "the relay driver got wrong check words"),
    "refused": _Kind("matrix program", "the matrix program refused its consent"),
    "unbidden": _Kind("read-back", "the read-back found an output on unbidden"),
    "frozen": _Kind("dynamic output", "the signal from a voter stopped alternating"),
    "differs": _Kind("comparison", "{by} found {about}'s snapshot different"),
    "data": _Kind("data checksum", "{about}'s station data failed its checksum"),
    "memory": _Kind("memory test", "{about}'s memory failed two passes of its test"),
    "order": _Kind("step order", "{about}'s steps ran out of order"),
    "clock": _Kind("clock check", "{about}'s clock did not agree with the cycle time"),
    "silent": _Kind("time-out", "{by} got no good frame from {about} for " + _CYCLES),
    "behind": _Kind("time-out", "{by} found {about} " + _CYCLES + " behind"),
    "misreads": _Kind("input vote", "{by} found {about}'s inputs wrong or missing for " + _CYCLES),
    "lost_step": _Kind("time-out", "{about} lacked inputs for " + _CYCLES),
    "unconfirmed": _Kind("time-out", "{about} could not confirm that its state was the master's"),
    "restarted": _Kind("start-up number", "{about} was started again and had lost its state"),
    "unfed": _Kind("time-out", "the comparator of {about}'s system was not fed for " + _CYCLES),
    "bad_inputs": _Kind("input check", "{about}'s input circuit found a bit bad"),
    "odd_inputs": _Kind("input vote", "{by} found {about}'s inputs different"),
    "unlike_inputs": _Kind("input vote", "{detail}"),
    "no_state": _Kind("comparison", "{detail}"),
    "bad_frames": _Kind("", "{by} rejected a frame from {about}"),
    "lost_frames": _Kind("sequence number", "{by} missed a frame from {about}"),
    "dead_output": _Kind("read-back", "the read-back found an output off against its command"),
    "changeover": _Kind("changeover check", "{by} took over although the changeover relay had not moved"),
    "overdue": _Kind("time-out", "{detail}"),
    "failed_start": _Kind("", "{detail}"),
    "no_quorum": _Kind("time-out", "the output stage had no quorum for " + _CYCLES + " and dropped by itself"),
}
"""The gravest first."""
OF_JOINING = ("no_state", "overdue", "failed_start")
"""Symptoms that keep a channel from joining."""
PASSING = (
    *("bad_frames", "lost_frames", "bad_inputs", "odd_inputs", "unlike_inputs", "dead_output", "changeover"),
    *OF_JOINING,
)
"""Symptoms that never cost a channel by themselves."""
STOPPING = ("no_quorum", "frozen", "unbidden")
"""With no channel named, these stop the station."""
_MASKS = ("silent", "behind", "misreads", "bad_inputs", "bad_frames", "lost_frames")
_QUIET = (0,) * 9
"""A verdict's fields from `differs` to `diagnosis`, when it has found nothing."""


class Symptom(NamedTuple):
    kind: str
    by: int
    about: int
    relays: tuple[str, ...] = ()  # that it lies in, as far as the field can see
    threat: str = ""
    detail: str = ""  # its words, where `by` and `about` do not say enough


def find_symptoms(
    stage: OutputStage, cycle: int, counted: int, where: ImageMap, threats: Mapping[int, str]
) -> list[Symptom]:
    """`counted` holds the channels that counted when the cycle began, and `threats` what each node has just met."""
    found: list[Symptom] = []
    for node, verdict in stage.verdicts.items():
        if verdict.mode == Mode.RUNNING and verdict[4:13] == _QUIET:
            continue
        for other in EACH[verdict.differs]:
            found.append(Symptom("differs", node, other, differences(verdict, stage.verdicts.get(other), where)))
        if verdict.diagnosis not in (Diagnosis.NONE, Diagnosis.NO_STATE):
            named = verdict.diagnosis in (Diagnosis.MEMORY, Diagnosis.REFUSED)
            found.append(
                Symptom(Diagnosis(verdict.diagnosis).name.lower(), node, node, where.at(verdict.relay) * named)
            )
        if counted >> node & 1:
            for kind in _MASKS:
                threat = threats.get(node, "") if kind == "bad_frames" else ""
                found += [Symptom(kind, node, other, (), threat) for other in EACH[getattr(verdict, kind)]]
            found += _odd_inputs(node, verdict, counted)
            if verdict.mode in (Mode.STARTING, Mode.STANDBY):
                found.append(Symptom("restarted" if verdict.mode == Mode.STARTING else "unconfirmed", FIELD, node))
            elif verdict.mode == Mode.CUT_OUT and cycle - verdict.image_cycle > TOLERATED:
                found.append(Symptom("lost_step", node, node))
    bad, lost = stage.endpoint.take_troubles()
    if bad or lost:
        found += [Symptom("bad_frames", FIELD, node, (), threats.get(FIELD, "")) for node in EACH[bad & counted]]
        found += [Symptom("lost_frames", FIELD, node) for node in EACH[lost & counted]]
    if len(stage.verdicts) < len(stage.membership.heard):
        unheard = [node for node in EACH[counted] if cycle - stage.membership.heard[node] > TOLERATED]
        found += [Symptom("silent", FIELD, node) for node in (*unheard, *EACH[stage.membership.given_up])]
    for kind, channels, bit in stage.trips:
        found += [
            Symptom(kind, FIELD, node, () if bit is None else where.at(bit)) for node in EACH[channels] or [FIELD]
        ]
    return found


def gravest(symptoms: Iterable[Symptom]) -> list[Symptom]:
    """The gravest of some symptoms, as each of those who noticed it saw it."""
    every = list(dict.fromkeys(symptoms))
    accusers = Counter((each.kind, each.about) for each in every)
    first = min(accusers, key=lambda key: (list(_KINDS).index(key[0]), -accusers[key], key[1]))
    return [each for each in every if (each.kind, each.about) == first]


def detector(symptoms: Iterable[Symptom]) -> str:
    first = gravest(symptoms)[0]
    return _KINDS[first.kind].detector or DEFENCES.get(first.threat, "frame check")


def in_words(symptoms: Iterable[Symptom]) -> str:
    every = list(symptoms)
    first, *_ = same = gravest(every)
    by = sum({1 << each.by for each in same})
    words = _KINDS[first.kind].words.format(by=listed(by), about=listed(1 << first.about), detail=first.detail)
    if first.kind == "differs":
        words = _undecided_difference(by, first.about, every) or words
    if first.relays:
        more = f" and {len(first.relays) - 3} more" * (len(first.relays) > 3)
        words += f"{', in' if first.kind in ('differs', 'memory') else ':'} {', '.join(first.relays[:3])}{more}"
    return f"{words} ({first.threat})" if first.threat else words


def against(node: int, symptoms: Iterable[Symptom], *, dual: bool) -> list[Symptom]:
    """Those that can put a channel out."""
    grave = [each for each in symptoms if each.kind not in PASSING and (each.kind, each.by) != ("silent", FIELD)]
    if dual:
        pair = system_of(node)
        inside = {each.about for each in grave if pair >> each.about & 1 and (pair | 1 << FIELD) >> each.by & 1}
        standby = any(each.kind == "unconfirmed" and each.about in inside for each in grave)
        return [each for each in grave if each.about in inside or (standby and pair >> each.by & 1)]
    own = [each for each in grave if each.kind == "differs" and each.by == node]
    about = [each for each in grave if each.about == node]
    # What it says itself matters only where no majority speaks against it.
    return about if len({each.by for each in about}) > 1 else about + own


def fatal(stage: OutputStage, counted: int, symptoms: list[Symptom], *, dual: bool) -> list[Symptom]:
    """Those that have just cost a channel, or the station."""
    lost = [each for node in EACH[counted & ~stage.survivors] for each in against(node, symptoms, dual=dual)]
    return lost + [each for each in symptoms if each.kind in STOPPING and each.about == FIELD]


def starts_again(stage: OutputStage, counted: int) -> bool:
    """Whether system I of 2x2oo2 has just been lost in a cold start, so that system II starts alone."""
    return bool(counted) and not stage.stopped and not counted & stage.membership.members


def decisive(grave: list[Symptom], *, dual: bool) -> list[Symptom]:
    """In 2x2oo2 what one system says of the other costs nothing, unless it stands by for it."""
    standby = {system_of(each.about) for each in grave if each.kind == "unconfirmed"}
    return [
        each
        for each in grave
        if not dual or each.by == FIELD or system_of(each.by) in (system_of(each.about), *standby)
    ]


def _odd_inputs(node: int, verdict: Verdict, counted: int) -> list[Symptom]:
    """A reading that differs from the inputs used is the wrong one only if a majority read otherwise."""
    odd, channels = EACH[verdict.odd_inputs], counted.bit_count()
    # Three vote on each bit, so every odd reading among them was outvoted.
    if channels == 3 or 2 * len(odd) < channels:
        return [Symptom("odd_inputs", node, other) for other in odd]
    words = f"{listed(counted)} read an input differently, with no majority to say which is right"
    return [Symptom("unlike_inputs", node, node, detail=words)] if verdict.odd_inputs & ~verdict.bad_inputs else []


def _undecided_difference(by: int, about: int, symptoms: list[Symptom]) -> str:
    """The words for snapshots that differ, if nothing singles out that of `about` as the wrong one."""
    accusers = dict.fromkeys(range(FIELD), 0)
    for each in symptoms:
        if each.kind == "differs":
            accusers[each.about] |= 1 << each.by
    alike = sum(1 << node for node, mask in accusers.items() if mask == by)
    if alike != 1 << about:
        own = "its own snapshot" if by.bit_count() == 1 else "their own snapshots"
        return f"{listed(by)} found {own} different from those of {listed(alike)}"
    if by.bit_count() > 1:
        return ""
    if accusers[EACH[by][0]] >> about & 1:
        return f"{listed(by | 1 << about)} found their snapshots different"
    return f"{listed(by)} found its own snapshot different from that of {listed(1 << about)}"


def differences(one: Verdict, other: Verdict | None, where: ImageMap) -> tuple[str, ...]:
    """The relays in which two channels' images differ, if they are of the same cycle."""
    return tuple(where.differences(one.image, other.image)) if other and other.image_cycle == one.image_cycle else ()
