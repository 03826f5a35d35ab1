"""Keeps text as text in a CSV file, with the apostrophe that a spreadsheet itself puts before such a cell."""

import re

# A cell's own apostrophe needs another before it, since a reader takes one off.
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|['\t\r]")
# What could be a number, a date, a time, a truth value or an error: (21), 061, 1E3, 1.10, 1-2, MAR1, 1 PM, #N/A.
# Names such as 21.WLR and 1RA.HR are none of these.
_ALTERED = re.compile(
    r"[\s#].*|[\W\d_]+|[\d.,]+e[+-]?\d+|true|false|[\d: ]+[ap]m?"
    r"|[\W\d]*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\W\d]*",
    re.IGNORECASE | re.DOTALL,
)
_SAVED_AS_IT_WAS = re.compile(r"0|[1-9][0-9]{0,10}")


def no_formula(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell


def as_text(cell: str) -> str:
    """No formula, and nothing else that a spreadsheet would show or save as something other than it is."""
    return f"'{cell}" if _ALTERED.fullmatch(cell) and not _SAVED_AS_IT_WAS.fullmatch(cell) else no_formula(cell)
