"""What the channels and the output stage noticed in a cycle, read from their verdicts and put in words."""

from collections.abc import Iterable
from typing import NamedTuple

from channels.vital.modes import Mode
from channels.vital.output_stage import OutputStage
from channels.wire.nodes import EACH, FIELD, NAMES, listed
from channels.wire.payloads import TOLERATED, Verdict
from interlock.logic.image import ImageMap

_CYCLES = f"{TOLERATED + 1} cycles"
_WORDS = {
    "differs": "{by} found {about}'s snapshot different",
    "silent": "{by} got no good frame from {about} for " + _CYCLES,
    "behind": "{by} found {about} " + _CYCLES + " behind",
    "misreads": "{by} found {about}'s inputs wrong or missing for " + _CYCLES,
    "lost_step": "{about} lacked inputs for " + _CYCLES,
    "restarted": "{about} was started again and had lost its state",
    "bad_frames": "{by} rejected a frame from {about}",
    "lost_frames": "{by} missed a frame from {about}",
    "no_quorum": "the output stage had no quorum for " + _CYCLES + " and dropped by itself",
}
PASSING = ("bad_frames", "lost_frames")
"""Symptoms that never cost a channel by themselves."""


class Symptom(NamedTuple):
    kind: str
    by: int
    about: int
    relays: tuple[str, ...] = ()  # in which the two snapshots differ, if the field saw both


def find_symptoms(stage: OutputStage, cycle: int, counted: int, where: ImageMap) -> list[Symptom]:
    """`counted` holds the channels that counted when the cycle began."""
    found: list[Symptom] = []
    for node, verdict in stage.verdicts.items():
        if verdict.mode == Mode.RUNNING and not (verdict.complaints or verdict.bad_frames or verdict.lost_frames):
            continue
        if counted >> node & 1 or verdict.differs:
            for other in EACH[verdict.differs]:
                found.append(Symptom("differs", node, other, _differences(verdict, stage.verdicts.get(other), where)))
        if counted >> node & 1:
            for kind in ("silent", "behind", "misreads", *PASSING):
                found += [Symptom(kind, node, other) for other in EACH[getattr(verdict, kind)]]
            if verdict.mode == Mode.STARTING:
                found.append(Symptom("restarted", FIELD, node))
            elif verdict.mode == Mode.CUT_OUT and cycle - verdict.image_cycle > TOLERATED:
                found.append(Symptom("lost_step", node, node))
    for kind, mask in zip(PASSING, stage.endpoint.take_troubles(), strict=True):
        found += [Symptom(kind, FIELD, node) for node in EACH[mask & counted]]
    if len(stage.verdicts) < len(stage.membership.heard):
        unheard = [node for node in EACH[counted] if cycle - stage.membership.heard[node] > TOLERATED]
        found += [Symptom("silent", FIELD, node) for node in unheard]
    if counted and stage.stopped and stage.starved:
        found.append(Symptom("no_quorum", FIELD, FIELD))
    return found


def in_words(symptoms: Iterable[Symptom]) -> str:
    """The gravest of some symptoms, with everyone who noticed it."""
    ranked = sorted(symptoms, key=lambda each: (list(_WORDS).index(each.kind), each.about))
    first = ranked[0]
    by = {each.by for each in ranked if (each.kind, each.about) == (first.kind, first.about)}
    words = _WORDS[first.kind].format(by=listed(sum(1 << node for node in by)), about=listed(1 << first.about))
    if first.kind == "differs" and len(by) == 1 and Symptom("differs", first.about, first.by, first.relays) in ranked:
        words = f"{NAMES[first.about]} and {NAMES[first.by]} found their snapshots different"
    if first.relays:
        words += f", in {', '.join(first.relays[:3])}{f' and {len(first.relays) - 3} more' * (len(first.relays) > 3)}"
    return words


def against(node: int, symptoms: Iterable[Symptom]) -> list[Symptom]:
    """Those that can put a channel out."""
    grave = [each for each in symptoms if each.kind not in PASSING and (each.kind, each.by) != ("silent", FIELD)]
    own = [each for each in grave if each.kind == "differs" and each.by == node]
    about = [each for each in grave if each.about == node]
    # What it says itself matters only where no majority speaks against it.
    return about if len({each.by for each in about}) > 1 else about + own


def _differences(one: Verdict, other: Verdict | None, where: ImageMap) -> tuple[str, ...]:
    return tuple(where.differences(one.image, other.image)) if other and other.image_cycle == one.image_cycle else ()
