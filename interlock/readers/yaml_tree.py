"""YAML as a tree in which every value is text and knows its line.

YAML's own types are never used: `061`, `1E3` and `NO` are names here.
"""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import yaml

from interlock.errors import InputError, Place, quoted, unknown
from interlock.readers.text import MAX_FILE_BYTES, decode, equipment_name, normalise, read_bytes

FORMAT = 1
MAX_DEPTH = 20
MAX_VALUES = 500_000  # with aliases expanded

_TOO_DEEP = f"is nested more than {MAX_DEPTH} deep, which is the limit."
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NUMBER = re.compile(r"[+-]?(\d{1,20}(\.\d{0,20})?|\.\d{1,20})([eE][+-]?\d{1,2})?", re.ASCII)
_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@dataclass
class Node:
    place: Place
    value: "str | list[Node] | dict[str, Node]"
    key_place: Place | None = None

    def error(self, message: str) -> InputError:
        return InputError(self.place, message)

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.error("expected a single value. If it is table notation with [ ] or { }, put it in quotes.")
        return normalise(self.value)

    def name(self) -> str:
        return equipment_name(self.text(), self.place)

    def path(self) -> str:
        """A file's name, which must not be normalised. Windows' separators work everywhere."""
        if not self.text():
            raise self.error("a file name is missing here.")
        return str(self.value).strip().replace("\\", "/")

    def choice(self, what: str, known: Collection[str]) -> str:
        text = self.text()
        if text not in known:
            raise self.error(unknown(what, text, known))
        return text

    def number(self, least: float, most: float) -> Decimal:
        text = self.text()
        if not _NUMBER.fullmatch(text):
            raise self.error(f"expected a number such as 12 or 0.5, with no unit, and got {quoted(text)}.")
        if not Decimal(str(least)) <= Decimal(text) <= Decimal(str(most)):
            raise self.error(f"{text} is out of range. Give a number from {least:,} to {most:,}.")
        return Decimal(text)

    def whole(self, least: int, most: int) -> int:
        number = self.number(least, most)
        if number != int(number):
            raise self.error(f"expected a whole number, and got {number}.")
        return int(number)

    def truth(self) -> bool:
        if self.text().lower() not in _TRUTH:
            raise self.error(f"expected true or false, and got {quoted(self.text())}.")
        return _TRUTH[self.text().lower()]

    def items(self) -> "list[Node]":
        if self.value == "":
            return []
        if not isinstance(self.value, list):
            raise self.error("expected a list: items that each begin with '- ', or [a, b].")
        return self.value

    def names(self) -> list[str]:
        """A list of names, or names separated by spaces."""
        if isinstance(self.value, str):
            return [equipment_name(word, self.place) for word in self.text().replace(",", " ").split()]
        return [item.name() for item in self.items()]

    def entries(self) -> "dict[str, Node]":
        if self.value == "":
            return {}
        if not isinstance(self.value, dict):
            raise self.error("expected 'key: value' entries, with a space after each colon.")
        return self.value

    def named_entries(self) -> "dict[str, Node]":
        return {equipment_name(key, node.key_place or node.place): node for key, node in self.entries().items()}

    def keys(self, required: Iterable[str], optional: Iterable[str] = ()) -> "dict[str, Node]":
        entries, needed = self.entries(), list(required)
        known = [*needed, *optional]
        for key, node in entries.items():
            if key not in known:
                raise InputError((node.key_place or node.place).at(""), unknown("key", key, known))
        for key in needed:
            if key not in entries:
                raise self.error(f"the key '{key}' is missing. Add it.")
        return entries


def read_yaml(path: Path) -> Node:
    """The file's one document, once its `format` is known to be readable."""
    return parse_yaml(decode(read_bytes(path), str(path)), str(path))


def parse_yaml(text: str, source: str) -> Node:
    # Pasted text indents with no-break spaces, which YAML would take for part of a key.
    text = text.replace("\u00a0", " ").replace("\u3000", " ")
    try:
        root = _Builder(source).build(yaml.parse(text, Loader=_LOADER))
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, source, text) from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError(Place(source), "holds control characters. Save it as plain text in UTF-8.") from None
    version = root.entries().get("format")
    if version is not None and version.whole(1, 10**9) > FORMAT:
        raise version.error(f"this version of interlock reads format {FORMAT}, not {version.text()}. Upgrade it.")
    return root


def _syntax_error(error: yaml.MarkedYAMLError, source: str, text: str) -> InputError:
    line = error.problem_mark.line if error.problem_mark else 0
    if "nesting depth" in (error.problem or ""):  # libyaml reads ahead, and may meet its own limit before ours
        return InputError(Place(source, line + 1), _TOO_DEEP)
    message = f"not valid YAML: {error.problem}"
    if error.context_mark and error.context_mark.line != line:
        message += f", {error.context} that began on line {error.context_mark.line + 1}"
    tabs = any("\t" in each for each in text.splitlines()[line : line + 1])
    fix = "Use spaces, not tabs." if tabs else "Check the brackets, quotes and indentation."
    return InputError(Place(source, line + 1), f"{message}. {fix}")


class _Size(NamedTuple):
    """Of a value, with its aliases written out."""

    values: int
    letters: int
    depth: int


@dataclass
class _Open:
    """A list or a mapping whose end has not been read yet."""

    node: Node
    anchor: str | None
    before: _Size  # of the document
    depth: int = 1
    key: Node | None = None
    merged: list[Node] = field(default_factory=list)


class _Builder:
    def __init__(self, source: str) -> None:
        self._source = source
        self._open: list[_Open] = []
        self._anchors: dict[str, tuple[Node, _Size]] = {}
        self._values = self._letters = 0
        self._root: Node | None = None

    def build(self, events: Iterable[yaml.Event]) -> Node:
        for event in events:
            if isinstance(event, yaml.NodeEvent):
                self._begin(event)
            elif isinstance(event, yaml.CollectionEndEvent):
                done = self._open.pop()
                if done.merged:
                    # Its own keys win, and then those that were merged first.
                    each = (*reversed(done.merged), done.node)
                    done.node.value = {key: value for its in each for key, value in its.entries().items()}
                size = _Size(self._values - done.before.values, self._letters - done.before.letters, done.depth)
                self._add(done.node, done.anchor, size)
        if self._root is None:
            raise InputError(Place(self._source), "is empty. It should begin with 'format: 1'.")
        return self._root

    def _begin(self, event: yaml.NodeEvent) -> None:
        parent = self._open[-1] if self._open else None
        part = "" if parent is None else parent.key.text() if parent.key else parent.node.place.part
        place = Place(self._source, event.start_mark.line + 1 if event.start_mark else None, part[:64])
        if (tag := getattr(event, "tag", None)) and tag.startswith("!"):
            raise InputError(place, f"YAML takes {quoted(tag)} for a tag, and would drop it. Put the value in quotes.")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise InputError(place, unknown("anchor", str(event.anchor), self._anchors))
            node, size = self._anchors[event.anchor]
            self._add(Node(node.place, node.value), None, self._counted(size, place))
        elif isinstance(event, yaml.ScalarEvent):
            is_null = not event.style and event.value in ("~", "null")
            size = self._counted(_Size(1, len(event.value), 0), place)
            self._add(Node(place, "" if is_null else event.value), event.anchor, size)
        else:
            empty = Node(place, [] if isinstance(event, yaml.SequenceStartEvent) else {})
            before = _Size(self._values, self._letters, 0)
            self._counted(_Size(1, 0, 1), place)
            self._open.append(_Open(empty, event.anchor, before))

    def _counted(self, size: _Size, place: Place) -> _Size:
        self._values += size.values
        self._letters += size.letters
        if len(self._open) + size.depth > MAX_DEPTH:
            raise InputError(place, _TOO_DEEP)
        if self._values > MAX_VALUES:
            raise InputError(place, f"holds more than {MAX_VALUES:,} values (aliases expanded), which is the limit.")
        if self._letters > MAX_FILE_BYTES:
            raise InputError(place, f"is larger than the limit of {MAX_FILE_BYTES // 2**20} MB (aliases expanded).")
        return size

    def _add(self, node: Node, anchor: str | None, size: _Size) -> None:
        if anchor:
            self._anchors[anchor] = node, size
        if not self._open:
            if node.value != "":
                if self._root is not None:
                    raise node.error("a second document begins here. Take out the '---' before it.")
                self._root = node
            return
        parent = self._open[-1]
        parent.depth = max(parent.depth, size.depth + 1)
        if isinstance(parent.node.value, list):
            parent.node.value.append(node)
        elif parent.key is None:
            parent.key = node
        else:
            key, parent.key = parent.key, None
            if (name := key.text()) == "<<":
                parent.merged += node.items() if isinstance(node.value, list) else [node]
            elif name in parent.node.entries():
                raise key.error(f"{quoted(name)} is given twice. Keep one.")
            else:
                node.key_place = key.place
                parent.node.entries()[name] = node
