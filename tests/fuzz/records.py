"""Targets for what the tool itself wrote, and has to read again."""

import json
from contextlib import suppress

from channels.wire.block_frames import Inbox, seal
from channels.wire.endpoint import Endpoint
from channels.wire.frame import HEADER, INPUTS, Seal
from interlock import InputError
from interlock_ui.panel.desk import StationDesk
from interlock_ui.panel.line.desk import LineDesk
from interlock_ui.panel.line.station import StationOnLine
from interlock_ui.panel.past import page_of_history
from interlock_ui.panel.sources import Replay
from interlock_ui.report.run import write_report
from interlock_ui.report.run.period import period_of
from interlock_ui.report.run.recorder import listing_of, listing_text
from scenarios import open_journal
from scenarios.campaign import export_run
from scenarios.journal.history import KINDS
from scenarios.reliability.campaign import read_campaign
from tests.fuzz.mutation import of_tree, some
from tests.helpers import SAMPLES


def _of_bytes(dice, data):
    at = dice.randrange(len(data) + 1)
    return data[:at] + dice.randbytes(dice.choice([0, 1, 1, 1, 2])) + data[at + dice.choice([0, 1, 1, 1, 2, 99]) :]


def frame(dice, folder):
    """Changed before it is sealed, so that the CRC does not hide what comes after it."""
    closer, payload = Seal(b"run", dice.choice([b"", b"a key of sixteen bytes"])), b"some readings"
    receiver = Endpoint(1, closer, boot=1)
    body = some(dice, _of_bytes, closer.body(Endpoint(0, closer, boot=1).seal(INPUTS, 7, payload)))
    got = receiver.receive([(0, closer.close(body))] * 2, INPUTS, 7, len(payload), 0)
    # By the layout in docs/redundancy.md: version, kind and sender, two bytes of sequence, and the cycle.
    belongs = len(body) == HEADER.size + len(payload) and body[:3] + body[5:9] == b"\1\1\0\7\0\0\0"
    assert got == ({0: body[HEADER.size :]} if belongs else {})
    assert sum(receiver.met.values()) - receiver.met["deletion"] == 2 - belongs
    if not got:
        raise InputError("the frame", "was rejected.")


def block_frame(dice, folder):
    turn, node, news = dice.randrange(100), dice.randrange(1, 4), dice.randrange(1, 256)
    good, inbox = seal("A-B", turn, node, news), Inbox("A-B", 0, 4)
    misplaced = seal(dice.choice(["A-B", "B-C"]), turn - dice.choice([1, 15, 16, -1]), dice.randrange(16), news)
    frames = [dice.choice([_of_bytes(dice, good), misplaced, good]) for _ in range(dice.randrange(3))]
    inbox.take(turn, frames)
    assert inbox.news == [news * (each == node and good in frames) for each in range(4)]
    if good not in frames:
        raise InputError("the frames", "were rejected.")


def journal(dice, folder, sample="journal-1.jsonl"):
    """Through all that reads one. Each type of line is as likely to be changed as any other."""
    lines = [json.loads(each) for each in (SAMPLES / sample).read_text(encoding="utf-8").splitlines()]
    kind = dice.choice(sorted({each["type"] for each in lines}))
    at = dice.choice([number for number, each in enumerate(lines) if each["type"] == kind])
    changed = some(dice, of_tree, lines[at])
    lines[at : at + 1] = dice.choice([[changed]] * 6 + [[], [lines[at], changed]])
    (folder / "run.jsonl").write_text("".join(json.dumps(each) + "\n" for each in lines))
    opened = open_journal(folder / "run.jsonl")
    for read in (_recorder, _replay):
        with suppress(InputError):
            read(opened)
    write_report(opened, out=folder / "run.html", vcd=folder / "run.vcd", csv=folder / "run.csv").to_json()


def line_journal(dice, folder):
    journal(dice, folder, "journal-line-1.jsonl")


def _recorder(opened):
    period = period_of(opened, None, None)
    list(listing_text(period, listing_of(period, (), ())))


def _replay(opened):
    source = Replay(opened)
    source.setup()
    desks = [LineDesk(opened), StationOnLine(opened, next(iter(opened.line.stations)))] if opened.line else []
    for desk in desks or [StationDesk(opened)]:
        desk.setup()
        page_of_history(desk.lines(source.lines_back(opened.stop)), KINDS, "")
        for t in (opened.stop / 2, opened.stop):
            desk.view(source.look(t)[0], {"relays": "", "trains": ""})
    desk.view(source.look(opened.stop)[0], {"kind": "signal", "name": "1R"})
    source.scenario()


def campaign_plan(dice, folder):
    plan = json.loads((SAMPLES / "campaign-1" / "plan.json").read_text()) | {"last_cycle": 5}
    plan["steps"] = plan["steps"][:3]
    (folder / "plan.json").write_text(json.dumps(some(dice, of_tree, plan)))
    header, row = (SAMPLES / "campaign-1" / "runs.csv").read_text().splitlines()[:2]
    (folder / "runs.csv").write_text(f"{header}\n{row.replace('at: 54.8', 'at: 0.2')}\n")
    export_run(folder, "0")


def campaign_summary(dice, folder):
    summary = json.loads((SAMPLES / "campaign-1" / "campaign.json").read_text())
    for each in summary["architectures"].values():
        del each["fmea"]
    (folder / "campaign.json").write_text(json.dumps(some(dice, of_tree, summary)))
    read_campaign(folder)
