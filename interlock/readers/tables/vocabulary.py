"""The words of a table's headers and kinds, in English, Chinese and Japanese."""

import re
from functools import lru_cache

from interlock.station.table import COLUMNS, KINDS

DITTO = re.compile(r"同\s*上|仝\s*上|〃|^[同々]$|^(?:ditto|do\.|\"|''|”|′′)$", re.IGNORECASE)
BLANK = re.compile(r"[\s\-‐−—―–ー─:=/]*|none|nil|n/a|なし|無し?|无", re.IGNORECASE)
NOTATION = re.compile(r"[0-9A-Z]T\b|\(\(")
"""A track's name or a time, which no title or header holds."""
RESTRICTED = re.compile(r"警戒|\brestricted\b", re.IGNORECASE)

_POSITIONS = {
    "normal": re.compile(r"n|nor|norm|nml|normal(ly)?|定位?|正位"),
    "reverse": re.compile(r"r|rev|rvs|reversed?|反位?|逆位"),
}
_LOCKS = r"lock(?:ing|ed|s)?|[鎖锁][錠锭閉闭]欄?"
_POINTS = r"points?|pts|switch(?:es)?|turnouts?|転てつ[器機]?|転轍[器機]?|[轉转][轍辙][器機机]?|道岔|ポイント"
# The words round a position that leave its meaning as it is, as in "points set and detected normal".
_FILLER = re.compile(rf"{_LOCKS}|{_POINTS}|position|required|detected|held|set|lying|and|位置")
# What a header may add without changing what its cells mean: what they name, or that times are in seconds.
_PLAIN_LABEL = re.compile(
    rf"({_POINTS}|routes?|signals?|levers?|tracks?|circuits?|sections?|conflicting|opposing|others?|clear|release|time"
    r"|sec(ond)?s?|s|and|or|信号[機机]?|號誌機?|[進进]路|てこ|[閘闸]柄|[軌轨]道([回電电]路)?|[区區][間段]|時[素間]|秒"
    r"|その他|其他|又は|或)*"
)

# The first that matches counts, so a longer word stands above one that it contains.
_HEADERS = {
    "approach_release": "approachrelease",
    "approach_locking": "(approach|stick|approach(or|/)stick)(locking|locks?)?|.*(接近|保留)[鎖锁].*",
    "route_locking": "routelock(ing|s)?|[進进]路[鎖锁].*",
    "signal_control": "signalcontrol.*|detector(locking)?|.*(制御|控制|[てっつ轍辙徹][査查]).*",
    "locks": "locks?|locking|[鎖锁][錠锭閉闭]欄?",
    "kind": "kind|type|種別|種類|种类",
    "name": "(route)?name",
    "title": "名[稱称]",
    "number": "number|no|lever|番号|[編编][號号]|てこ(番号)?",
    "route": "route|[進进]路",
    "signal": "signal|信号機|號誌機?|信号机",
    "destination": "destination|着点",
    "description": "description|from|to|区間|區間",
    "remarks": "remarks?|notes?|comments?|備考|記事|[備备][註注]|附註",
    "exit": "exit",
    "aspect": "aspect",
    "indicator": "(route)?indicator|進路表示[器機]",
    "turnout": "turnout|番数",
}
_KINDS = {
    "direction-lever": "direction(lever)?|.*方向(てこ|テコ|[閘闸]柄).*",
    "overlap-lever": "overlap(lever)?|.*[開开]通(てこ|テコ|[閘闸]柄).*",
    "shunting-area": "shuntingarea|.*(調車|调车|入換)(區域|区域|區間|区間).*",
    "maintenance-area": "maintenancearea|.*(保守|保養|維修|维修)(區域|区域|區間|区間).*",
    "hand-points": "hand(worked)?points|electriclock|.*[電电][気氣气]?[鎖锁].*",
    "points": "points?|switch|turnout|.*(転てつ|転轍|[轉转][轍辙]|道岔|ポイント).*",
    "lever": "key|.*(lever|てこ|テコ|[閘闸]柄).*",
    "repeater": "repeater(signal)?|.*(中[継繼继]|反應).*",
    "shunt-permission": "shunt(ing)?permission|(?!.*入換信号).*(入換標識|[准準][調调][車车]).*",
    "call-on": "call(ing)?on(signal)?|.*(誘導|引[導导]).*",
    "shunt": "shunt(ing)?(signal)?|.*(入換|[調调][車车]).*",
    "block": "block(signal)?|.*([閉闭]塞|閉そく).*",
    "starting": "start(ing|er)(signal)?|.*出[発發发].*",
    "home": "(outer|inner)?home(signal)?|.*(場内|場內|[進进]站).*",
    "input": "input|obstruction(input)?",
    "track": "track(circuit)?|軌道回路|[軌轨]道[電电]路",
}
_HEADER_PATTERNS = {name: re.compile(pattern) for name, pattern in _HEADERS.items()}
_KIND_PATTERNS = {name: re.compile(pattern) for name, pattern in _KINDS.items()}


@lru_cache(maxsize=4096)
def header_of(text: str) -> str | None:
    return "locks" if is_position_alone(text) else _column_named(text)


@lru_cache(maxsize=4096)
def is_position_alone(text: str) -> bool:
    """Whether it heads locks by their position, as `Points reverse` does. A single letter is more likely a lever's."""
    return len(_letters(text)) > 1 and bool(position_of(text)) and not _column_named(text)


def _column_named(text: str) -> str | None:
    return _first(_HEADER_PATTERNS, text) or _first(_HEADER_PATTERNS, re.sub(r"\(.*?\)", "", text[:200]))


def label_of(text: str) -> str:
    """What a header says beside the name of its column, such as `reverse` in `Locks (reverse)`."""
    if position_of(text):
        return text
    labels = re.findall(r"\((.*?)\)", text[:200])
    # Some columns' names take in any words that follow.
    is_all_name = _first(_HEADER_PATTERNS, text)
    return " ".join(each for each in labels if not is_all_name or position_of(each) or each in ("min", "分"))


def position_of(text: str) -> str:
    """Normal or reverse, if that is all that these words of a header say. They may say it in two languages."""
    words = re.findall(r"[a-z]+|[^a-z]+", _FILLER.sub("", _letters(text)))
    fits = (name for name, pattern in _POSITIONS.items() if words and all(map(pattern.fullmatch, words)))
    return next(fits, "")


def is_plain_label(text: str) -> bool:
    """A label that names both positions only explains the notation."""
    named = {position_of(word) for word in re.findall(r"\w+", text)}
    if any(named):
        return named >= _POSITIONS.keys()
    return header_of(text) in COLUMNS or (bool(_letters(text)) and bool(_PLAIN_LABEL.fullmatch(_letters(text)[:40])))


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", text[:200].lower())


def kind_of(text: str) -> str | None:
    return text if text in KINDS else _first(_KIND_PATTERNS, text)


def _first(patterns: dict[str, re.Pattern[str]], text: str) -> str | None:
    word = re.sub(r"[\s_()*:.-]+", "", text[:200].lower())
    return next((name for name, pattern in patterns.items() if pattern.fullmatch(word)), None) if word else None
