"""The one place where bytes become text, and text becomes a name."""

import codecs
import re
import unicodedata
from pathlib import Path

from interlock.errors import InputError, Place, quoted

MAX_FILE_BYTES = 8 * 2**20
MAX_NAME_LENGTH = 64

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CIRCLED = re.compile("[\u2460-\u2473\u24b6-\u24ea\u3251-\u325f\u32b1-\u32bf\u32d0-\u32fe]")
_DINGBAT = re.compile("[\u24eb-\u24fe\u2776-\u2793]")  # circled numbers that have no NFKC form
# A ring typed beside a number that has no circled form.
_RINGED = re.compile(r"(?<!\w)(\w{1,8})[\u20dd\u25ef\u25cb\u3007]|(?<!\w)[\u25ef\u25cb\u3007](\w+)")
_MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_DATES = rf"\d+/\d+/\d+|\d\d?\.\d\d?\.\d{{4}}|\d+-[ADFJMNOS][a-z]{{2}}(-\d+)?|{_MONTH}-\d\d|(\d+年)?\d+月\d+日"
_DAMAGE = {
    r"^#(NAME\?|REF!|VALUE!|N/A|DIV/0!|NULL!|NUM!|SPILL!|CALC!|#+)$": (
        "is a spreadsheet's error. Make the cell text, and retype it."
    ),
    r"[?\ufffd]": "has lost a character, as when a code page lacks it. Retype it, and save the file as UTF-8.",
    r"^-\d+$": "is how a spreadsheet shows a number in brackets. Make the cell text, and retype it.",
    rf"^\d{{4}}-\d\d-\d\d|^({_DATES})$|^[\d.]+E\+\d+$": (
        "is what a spreadsheet makes of a name that looks like a date or a number. Make the cell text, and retype it."
    ),
}
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff\u00ad]")


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(Place(str(path)), f"cannot be read: {error.strerror}. Check the path.") from None
    except ValueError:
        raise InputError(Place(quoted(str(path))), "is not a file's name. Check the path.") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(Place(str(path)), f"is larger than the limit of {MAX_FILE_BYTES // 2**20} MB.")
    return data


def decode(data: bytes, source: str) -> str:
    """Unicode in any of its encodings. Other code pages are refused, not guessed."""
    encoding = unicode_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        place = Place(source, data.count(b"\n", 0, error.start) + 1)
        cause = f"byte 0x{data[error.start]:02X} is not {encoding.upper()} text. Save the file as UTF-8."
        raise InputError(place, cause) from None
    # Old DOS editors end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a")


def unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) * 8 > min(len(data), 2000):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def normalise(text: str) -> str:
    """NFKC form. Circled characters become brackets first: NFKC alone would turn reverse points into normal."""
    if not text.isascii():
        text = _DINGBAT.sub(lambda match: f"({unicodedata.numeric(match[0]):g})", text)
        text = _RINGED.sub(lambda match: f"({match[1] or match[2]})", text)
        text = CIRCLED.sub(lambda match: f"({unicodedata.normalize('NFKC', match[0])})", text)
        text = unicodedata.normalize("NFKC", _INVISIBLE.sub("", text))
    return text.strip()


def damage(name: str) -> str:
    """The message for a name that was spoilt on its way through another program, if it was."""
    return next((f"{quoted(name)} {cause}" for sign, cause in _DAMAGE.items() if re.search(sign, name)), "")


def equipment_name(text: str, place: Place) -> str:
    """A name that table notation can refer to."""
    if not text:
        raise InputError(place, "a name is missing here.")
    if len(text) > MAX_NAME_LENGTH:
        raise InputError(place, f"the name {quoted(text)} is longer than the limit of {MAX_NAME_LENGTH} characters.")
    if not text.isprintable():
        raise InputError(place, f"the name {quoted(text)} holds a line break or a control character. Take it out.")
    if re.search(r"[\s,、()\[\]{}「」]", text):
        raise InputError(place, f"the name {quoted(text)} holds a space, a comma or a bracket. Take them out.")
    return text
