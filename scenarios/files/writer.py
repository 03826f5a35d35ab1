"""A scenario as the text of a file."""

import json
import re
from collections.abc import Iterable, Mapping

from interlock.readers.yaml_tree import FORMAT, Node

_PLAIN = re.compile(r"\w[\w.\-]*( [\w.\-]+)*")


def scalar(text: object) -> str:
    word = str(text)
    return word if _PLAIN.fullmatch(word) and word != "null" else _json(word)


def _json(value: object) -> str:
    """With an escape for each character that a YAML reader would refuse, or take for a space."""
    text = json.dumps(value, ensure_ascii=False)
    return (
        text if text.isprintable() else "".join(each if each.isprintable() else f"\\U{ord(each):08x}" for each in text)
    )


def flow_text(node: Node) -> str:
    if isinstance(node.value, dict):
        return "{" + ", ".join(f"{scalar(key)}: {flow_text(each)}" for key, each in node.value.items()) + "}"
    return f"[{', '.join(map(flow_text, node.value))}]" if isinstance(node.value, list) else scalar(node.value)


def _value(value: object) -> str:
    return _json(value) if isinstance(value, list | dict) else scalar(value)


def seconds(ms: int) -> str:
    return f"{ms // 1000}.{ms % 1000:03}".rstrip("0").rstrip(".")


def scenario_text(comments: Iterable[str], keys: Mapping[str, object], steps: Iterable[str]) -> str:
    lines = [f"# {' '.join(comment.split())}" for comment in comments]
    lines += [f"{key}: {_value(value)}" for key, value in {"format": FORMAT, **keys}.items()]
    return "\n".join([*lines, "", "steps:", *(f"  - {step}" for step in steps), ""])
