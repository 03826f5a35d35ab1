"""Targets for what people type. Each makes one input, and raises InputError or checks what was understood."""

import io
import itertools
import json
import zipfile
from contextlib import contextmanager
from functools import cache

import openpyxl
import yaml

from interlock import InputError, equations, table_csv
from interlock.errors import Place
from interlock.logic.circuit import Equation, contacts, holds
from interlock.logic.equation_text import equation_text, read_equation
from interlock.readers.cells.notation import Bracket, If, NotationError, Or, parse
from interlock.readers.text import normalise
from interlock.readers.yaml_tree import parse_yaml
from scenarios import check_line, check_timetable, load_scenario, load_station, run_virtual
from scenarios.files.bundled import bundled, find
from scenarios.files.writer import flow_text
from tests.fuzz.mutation import WORDS, of_table, of_text, of_tree, of_xml, some
from tests.interlock.readers.files import CHINESE, JAPANESE, JUNCTION, barred, read
from tests.scenarios.short_line import SHORT, write_line

_NAMES = {"21": "21", "２１Ｔ": "21T", "㉒": Bracket("(", ("22",)), "iffy": "iffy", "door": "door", "22ｲT": "22イT"}
_BRACKETS = {"()": "(", "（）": "(", "[]": "[", "〔〕": "[", "{}": "{", "「」": "「", "『』": "「"}
_RELAYS = {"A": "A", "1R.HR": "1R.HR", '"a (b"': "a (b", '"0"': "0", '"x"")"': 'x")', "after": "after", "軌道": "軌道"}
_ODD = [*WORDS, [], {}, ["x"], {"x": "y"}]
_LISTED = "train,class,station,arrive,depart,track,next,days\n" + "\n".join(
    [
        "L1,local,Alder,7:04,7:05,BT,,Mon-Fri",
        "L1,,Birch,7:11:30,,AT,L2,",
        "L2,local,Birch,,7:30,AT,,",
        "L2,,Alder,7:36,7:37,,,",
    ]
)
_PRINTED = "train,,L1,E2\nclass,,local,express\nAlder,arr,7:04,7:33\n,dep,7:05,7:34\nBirch,arr,7:12,\n,dep,7:13,7:25\n"
_ON_A_LINE = """
{format: 1, line: short.yaml, architecture: 1oo1, cycle_ms: 1000, timetable: trains.csv, day: Mon, steps: [
  {at: 1, set: Alder/1RA}, {at: "7:04", expect: {signal Alder/1R: stop}}, {at: 2, occupy: Birch/AT},
  {at: 2, fault: crash, station: Alder, channel: A, for: 1}, {at: 1, train: T1, enter: Alder/west, speed: 60}]}
"""


@contextmanager
def _read_back():
    """What the tool wrote may not be refused."""
    try:
        yield
    except InputError as error:
        raise AssertionError(error) from None


def notation(dice, folder):
    """A tree is spelt in any of the ways that mean it. Once the text is changed, it need only be read or refused."""
    terms, text = _clause(dice, 2)
    assert parse(normalise(text)) == terms, text
    try:
        parse(normalise(some(dice, of_text, text)))
    except NotationError as error:
        raise InputError("the cell", str(error)) from None


def _clause(dice, depth):
    def term():
        if depth and dice.random() < 0.3:
            (inner, text), spelt = _clause(dice, depth - 1), dice.choice(list(_BRACKETS))
            return Bracket(_BRACKETS[spelt], inner), spelt[0] + text + spelt[1]
        spelt = dice.choice(list(_NAMES))
        return _NAMES[spelt], spelt

    def terms():
        found, texts = zip(*(term() for _ in range(dice.randint(1, 3))), strict=True)
        return found, dice.choice([" ", ", ", "、", "\u3000", "\n", " and ", "及び"]).join(texts)

    tree, text = terms()
    for kind, words in ((Or, [" or ", "又は", " または ", "、or、"]), (If, [" if ", "但", " 但し ", " IF、"])):
        if dice.random() < 0.25:
            more, more_text = terms()
            tree, text = (kind(tree, more),), text + dice.choice(words) + more_text
    return tree, text


def table(dice, folder):
    station = read(folder, some(dice, of_table, dice.choice([JUNCTION, JAPANESE, CHINESE])))
    assert not barred(station) or any(each.level == "error" for each in station.findings)
    with _read_back():
        again = read(folder, table_csv(station))
    assert (barred(again), again.conflicts) == (barred(station), station.conflicts)
    # A table cannot say that a route has approach tracks and no time, below one of its signal that has a time.
    if not any("no release time" in each.message for each in station.findings):
        assert equations(again) == equations(station)


def workbook(dice, folder):
    """Changed in its XML, so that the archive's checksums do not hide what comes after them."""
    parts = _workbook_parts()
    name = dice.choice(["xl/worksheets/sheet1.xml"] * 3 + ["xl/workbook.xml", "xl/styles.xml"])
    with zipfile.ZipFile(folder / "table.xlsx", "w") as archive:
        for each, text in (parts | {name: some(dice, of_xml, parts[name])}).items():
            archive.writestr(each, text)
    load_station(folder / "table.xlsx")


@cache
def _workbook_parts():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in JUNCTION.splitlines()[:3]:
        book.active.append([*row.split(","), None, 1.5])
    book.active.merge_cells("C2:C3")
    book.save(saved)
    with zipfile.ZipFile(saved) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def equation(dice, folder):
    """Python's own `and`, `or` and `not` say what it means."""
    text, python = _sum(dice, 2)
    if dice.random() < 0.5:
        with _read_back():
            typed = read_equation(f"{text} = X", Place("the equation"))
        names = sorted(set(contacts(typed.expr)) | {name for name in _RELAYS.values() if repr(name) in python})
        for states in itertools.product((False, True), repeat=len(names)):
            up = dict(zip(names, states, strict=True))
            assert holds(typed.expr, up.__getitem__) == eval(python, {"up": up}), text
    else:
        typed = read_equation(some(dice, of_text, f"{text} = X after 1.5s"), Place("the equation"))
    with _read_back():
        again = read_equation(equation_text(Equation(*typed[:2], typed.delay_ms or 0), 1), Place("written"))
    assert again == typed._replace(delay_ms=typed.delay_ms or None)


def _sum(dice, depth):
    def factor():
        if depth and dice.random() < 0.3:
            text, python = (f"({each})" for each in _sum(dice, depth - 1))
        else:
            text = dice.choice([*_RELAYS, "0", "1"])
            python = f"up[{_RELAYS[text]!r}]" if text in _RELAYS else text
        backs = dice.choice([0, 0, 1, 2])
        return text + "/" * backs, "not " * backs + python

    text, python = factor()
    for _ in range(dice.randrange(3)):
        (mark, word), (more, more_python) = dice.choice([("*", "and"), ("+", "or")]), factor()
        text, python = f"{text}{dice.choice(['', ' '])}{mark} {more}", f"{python} {word} {more_python}"
    return text, python


def yaml_text(dice, folder):
    """PyYAML says what it means, but for merged keys, nulls and wide spaces."""
    text = some(dice, of_text, SHORT + "a: &a {b: [1, 'c d'], e: \"f\\x7f\\N\"}\ng: |\n  h\n  i\nj: *a\n")
    root = parse_yaml(text, "the file")
    with _read_back():
        assert _plain(parse_yaml(flow_text(root), "written")) == _plain(root)
    if not any(word in text for word in ("<<", "null", "&a ", "\u0301")):
        assert _plain(root) == _tidied(yaml.load(text, yaml.CBaseLoader))


def _plain(node):
    if isinstance(node.value, dict):
        return {key: _plain(each) for key, each in node.value.items()}
    return [*map(_plain, node.value)] if isinstance(node.value, list) else node.value


def _tidied(data):
    if isinstance(data, dict):
        return {normalise(key): _tidied(each) for key, each in data.items()}
    return [*map(_tidied, data)] if isinstance(data, list) else data


def _mutated(dice, text):
    tree = some(dice, of_tree, yaml.load(text, yaml.CBaseLoader), _ODD)
    return yaml.safe_dump(tree, sort_keys=False)


def station(dice, folder):
    name = dice.choice(["loop", "crossing-loop", "relay-loop"])
    loaded = read(folder, _mutated(dice, find("station", name).read_text(encoding="utf-8")), "station.yaml")
    (folder / "run.yaml").write_text("{format: 1, station: station.yaml, architecture: 1oo1, duration: 0.2}")
    assert run_virtual(load_scenario(folder / "run.yaml")).cycles == 3, loaded.name


def scenario(dice, folder):
    texts = [path.read_text(encoding="utf-8") for path in bundled("scenario").values()]
    tree = yaml.load(
        dice.choice([each for each in texts if "\nline:" not in each and "central" not in each]), yaml.CBaseLoader
    )
    tree["steps"] = [step | {"at": "0.1"} for step in tree["steps"]]
    (folder / "run.yaml").write_text(_mutated(dice, json.dumps(tree)))
    json.dumps(run_virtual(load_scenario(folder / "run.yaml", until=0.5)).to_json(), allow_nan=False)


def line(dice, folder):
    text = SHORT + "speed: 90\nclasses: {local: {speed: 90, length: 120, dwell: 20, freight: false}}\n"
    json.dumps(check_line(write_line(folder, _mutated(dice, text))), allow_nan=False)


def line_scenario(dice, folder):
    write_line(folder)
    (folder / "trains.csv").write_text(_LISTED)
    (folder / "run.yaml").write_text(_mutated(dice, _ON_A_LINE))
    json.dumps(run_virtual(load_scenario(folder / "run.yaml", until=3)).to_json(), allow_nan=False)


def timetable(dice, folder):
    (folder / "trains.csv").write_text(some(dice, of_table, dice.choice([_LISTED, _PRINTED])), encoding="utf-8")
    for trains in check_timetable(folder / "trains.csv", write_line(folder))["days"].values():
        for train in trains.values():
            times = [call[key] for call in train["calls"] for key in ("arrive", "depart") if call[key] is not None]
            assert times == sorted(times), train
