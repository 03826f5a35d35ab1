"""A whole line: each distinct station with its block ends, then each section."""

import time
from dataclasses import replace

from interlock.line.names import subject_at
from interlock.line.whole import whole_line
from scenarios.line.scenario import LineScenario
from scenarios.line.studies.bench import distinct_stations, is_overridden, line_checksum
from scenarios.proof.examiner import Examiner, Progress
from scenarios.proof.line.section import SectionExaminer
from scenarios.proof.result import Answer, Proof


def prove_line(standing: LineScenario, time_limit_s: float, progress: Progress | None) -> Proof:
    """The sections' quick answers come first, so that one hard property does not keep the time from them."""
    began = time.monotonic()
    deadline = began + time_limit_s
    stations = [(Examiner(own, deadline), names) for own, names in distinct_stations(standing)]
    sections = [SectionExaminer(standing, each, deadline) for each in standing.line.sections.values()]
    found: dict[tuple[int, str], Answer] = {}
    examiners: list[Examiner | SectionExaminer] = [*(each for each, _ in stations), *sections]
    total = sum(len(each.claims) for each in examiners)

    def note(examiner: object, answer: Answer, station: str = "") -> None:
        told = found[id(examiner), answer.name] = _placed(station, answer) if station else answer
        if progress:
            progress(told.subject, len(found), total)

    for section in sections:
        for answer in section.answers(section.claims, thorough=False):
            note(section, answer)
    for examiner, names in stations:
        for answer in examiner.answers(examiner.claims):
            note(examiner, answer, names[0])
    for section in sections:
        for answer in section.answers(each for each in section.claims if (id(section), each.name) not in found):
            note(section, answer)
    answers = [found[id(each), claim.name] for each in examiners for claim in each.claims]
    whole = replace(whole_line(standing.line), findings=standing.findings)
    alike = {other: names[0] for _, names in stations for other in names[1:]}
    checksum, wall_s = line_checksum(standing), time.monotonic() - began
    return Proof(whole, checksum, standing.cycle_ms, answers, wall_s, alike, is_overridden(standing))


def _placed(station: str, answer: Answer) -> Answer:
    subject = f"station {station}" if answer.subject == "the station" else subject_at(station, answer.subject)
    message = f"At {station}: {answer.message}" if answer.scenario else answer.message
    return replace(answer, name=subject + answer.name.removeprefix(answer.subject), subject=subject, message=message)
