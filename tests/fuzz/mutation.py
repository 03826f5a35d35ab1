"""Small changes to a valid input, which keep enough of its structure to get past the first check."""

import copy
import csv
import io
import re

WORDS = [
    *("", "0", "-1", "0.001", "1e99", "1e-99", "999999", "9" * 30, "٣", "²", "nan", "inf", "true", "null", "x" * 70),
    *("7:05", "24:00", "47:59:59", "7:60", "Mon", "A", "1R", "21", "21.N", "AT", "a/b", "a b", "a.b", "+1", "%s"),
    *("{0}", "((", "or", "if", "同上", "<<", "&a ", "*a", "- "),
    *"()[]{}「㉑但*+/=\"',:#\\\0\n\t\x7f\x85\u2028\ufeff\uffff\u0301\U0001f682",
]
VALUES = [None, True, -1, 0, 1, 0.5, 10**14, 10**30, float("nan"), "x", "", "\ud800", [], [[]], ["x"], {}, {"x": []}]
_TOKEN = re.compile(r"[\w.]+|\s+|.")


def of_text(dice, text):
    """A word or a mark is dropped, doubled, or replaced by another of the text's or by an odd one."""
    tokens = _TOKEN.findall(text) or [""]
    at, other = dice.randrange(len(tokens)), dice.choice(tokens if dice.random() < 0.5 else WORDS)
    tokens[at] = dice.choice(["", tokens[at] * 2, other, other, tokens[at] + other, f"{other} {tokens[at]}"])
    return "".join(tokens)


def of_tree(dice, tree, values=VALUES):
    """A copy of some JSON, in which a value is dropped, doubled, misspelt, or replaced by another or an odd one."""
    tree = copy.deepcopy(tree)
    slots = list(_slots(tree))
    if not slots:
        return tree
    holder, key = dice.choice(slots)
    alike = [each[its] for each, its in slots if type(each[its]) is type(holder[key])]
    match dice.randrange(7):
        case 0:
            del holder[key]
        case 1 if isinstance(holder, list):
            holder.insert(key, copy.deepcopy(holder[key]))
        case 1:
            holder[of_text(dice, key)] = holder.pop(key)
        case 2 if isinstance(holder[key], str):
            holder[key] = of_text(dice, holder[key])
        case 3 | 4:
            holder[key] = copy.deepcopy(dice.choice(alike))
        case _:
            holder[key] = copy.deepcopy(dice.choice(values))
    return tree


def of_table(dice, text):
    rows = of_tree(dice, list(csv.reader(io.StringIO(text, newline=""))), WORDS)
    written = io.StringIO()
    csv.writer(written).writerows(rows)
    return written.getvalue()


def of_xml(dice, text):
    """An attribute is dropped or gets another value, or an element is dropped or doubled."""
    found = dice.choice(list(re.finditer(r' \w+="([^"]*)"|<(\w+)[^<>]*(?:/>|>[^<>]*</\2>)', text)))
    if found[1] is None:
        return text[: found.start()] + found[0] * dice.choice([0, 2]) + text[found.end() :]
    value = dice.choice(
        ["", "0", "-1", "9" * 12, "A0", "a1", "ZZZ9", "GR20000", "C3:A1", "A1:XFD1048576", *"sebdn", "str"]
    )
    return (
        text[: found.start()]
        + dice.choice(["", *[found[0].replace(f'"{found[1]}"', f'"{value}"')] * 3])
        + text[found.end() :]
    )


def some(dice, mutate, sample, *more):
    """Mostly one change, and up to three."""
    for _ in range(dice.choice([1, 1, 2, 3])):
        sample = mutate(dice, sample, *more)
    return sample


def _slots(tree):
    for key in tree if isinstance(tree, dict) else range(len(tree)) if isinstance(tree, list) else ():
        yield tree, key
        yield from _slots(tree[key])
