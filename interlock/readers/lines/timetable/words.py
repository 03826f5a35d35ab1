"""The words of a timetable, in English, Chinese and Japanese."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from interlock.errors import InputError, Place, quoted, unknown

_HEADERS = {
    "train": "train trains trainno trainnumber trainname trainid headcode service 車次 车次 列車 列车 列車番号 列番 "
    "車次號 车次号 列車編號 列车编号 列車車次 列车车次",
    "class": "class trainclass type traintype category kind 種別 列車種別 車種 车种 等級 等级 列車等級 列车等级 "
    "種類 种类 列車種類 列车种类 类型 類型",
    "station": "station stations stationname location stop place 駅 駅名 停車場 車站 车站 站名 站 車站名稱 车站名称",
    "arrive": "arrive arrives arrival arr arrivaltime arrtime 着 著 着時刻 到着 到着時刻 到 到達 到达 到站 到點 到点 "
    "到達時間 到达时间 到站時間 到站时间 到達時刻 到达时刻",
    "depart": "depart departs departure dep departuretime deptime 発 発時刻 発車 発車時刻 出発 出発時刻 開 开 "
    "發 发 出發 出发 開車 开车 發車 发车 離站 离站 開點 开点 发点 開車時間 开车时间 發車時間 发车时间 "
    "出發時間 出发时间 離站時間 离站时间 出發時刻 出发时刻",
    "pass": "pass passes passing passtime passingtime 通過 通过 通過時刻 通過時間 通过时间",
    "track": "track tracks platform platforms plat berth road 番線 着発線 発着番線 着発番線 線路 股道 到發線 到发线 "
    "月台 月臺 站台",
    "alternatives": "alternative alternatives alt alternativetrack alternativetracks 代替番線 備用股道 备用股道",
    "speed": "speed maxspeed topspeed kmh speedkmh 速度 最高速度 速限 限速",
    "length": "length trainlength metres meters lengthm 列車長 編成長 長さ 長度 长度 車長 车长 列車長度 列车长度",
    "days": "days day daytype runs runson daysrun runningdays 運転日 曜日 行駛日 行驶日 運行日 运行日 開行日 开行日",
    "next": "next nexttrain nextworking forms formsnext 次列車 折返 折返し 折返列車 継走 接續 接续 接續車次 接续车次 "
    "折返車次 折返车次 後續車次 后续车次",
    "change": "change status action 変更 變更 变更 狀態 状态",
    "remarks": "remarks remark notes note comment comments km miles distance 備考 記事 備註 备注 キロ 里程",
}
_ROLES = {word: role for role, words in _HEADERS.items() for word in words.split()}
COLUMNS = tuple(_HEADERS)

_MARKS = {
    "pass": "pass passes nonstop レ ↓ ↑ → | || v 通 通過 通过",
    "start": "start starts origin 始発 始發 始发 起點 起点",
    "end": "end ends terminates terminate = 終着 止 終到 终到 終點 终点",
    "cancel": "cancel cancelled canceled 運休 停駛 停驶 停運 停运 取消",
}
_MARK = {word: mark for mark, words in _MARKS.items() for word in words.split()}
_CLASSES = {
    "express": "特急 急行 特快 快車 快车 自強",
    "local": "普通 各停 各駅停車 慢車 慢车 區間 區間車",
    "freight": "goods 貨物 货物 貨車 货车 貨運 货运",
}
BLANK = re.compile(r"[-‐-―−ー.・·]*|n/?a", re.IGNORECASE)
DITTO = frozenset(('"', "''", "〃", "同上", "ditto"))
_OTHER_UNITS = {
    "speed": ("km/h", re.compile(r"\b(mph|mi/h|miles?|m/s|knots?)\b")),
    "length": (
        "metres",
        re.compile(r"\b(ft|feet|yds?|yards?|km|slus?|cars?|coaches|wagons?|axles?)\b|[両輛辆節节]|[換换][長长]"),
    ),
}
NOTE = ("#", "※", "//", "```")


@lru_cache(maxsize=4096)
def role_of(cell: str) -> str:
    """What a column with this header holds, if it is known. A header may give its unit, or be in two languages."""
    bare = re.sub(r"[(\[].*?[)\]]", "", cell.casefold())
    whole = re.sub(r"[\W_]", "", bare)
    scripts = (re.sub(r"[^a-z]", "", whole), re.sub(r"[a-z]", "", whole))
    if whole not in _ROLES and all(each in _ROLES for each in scripts):
        return _ROLES[scripts[0]]
    return _ROLES.get(whole, "alternatives" if re.fullmatch(r"(alt|alternative|track)[1-4]", whole) else "")


def check_unit(header: str, place: Place) -> None:
    """Numbers are never converted, so a header must not give them another unit."""
    if (role := role_of(header)) in _OTHER_UNITS:
        unit, others = _OTHER_UNITS[role]
        if others.search(header.casefold()):
            raise InputError(place, f"{quoted(header)} has a unit that is not read. Give the {role} in {unit}.")


def mark_of(cell: str) -> str:
    return _MARK.get(cell.casefold().replace("-", "").strip("(). "), "")


def squeezed(name: str) -> str:
    return "".join(name.casefold().split())


class Names:
    """The stations or the classes of a line, whatever their case and spacing."""

    def __init__(self, what: str, names: Iterable[str]) -> None:
        self._what, self._names = what, list(names)
        loose = [squeezed(each) for each in self._names]
        self._known: Mapping[str, str] = {
            **{word: name for name in self._names for word in _CLASSES.get(name, "").split() if what == "class"},
            **{key: name for key, name in zip(loose, self._names, strict=True) if loose.count(key) == 1},
            **{name: name for name in self._names},
        }

    def get(self, text: str) -> str:
        return self._known.get(text) or self._known.get(squeezed(text), "")

    def find(self, text: str, place: Place) -> str:
        if name := self.get(text):
            return name
        raise InputError(place, unknown(self._what, text, self._names))
