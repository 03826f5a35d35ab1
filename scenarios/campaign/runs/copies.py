"""Quick copies of a trial. What never changes in a run is shared, not copied."""

import copy
import io
import pickle
from struct import Struct
from types import FunctionType

from channels.vital.architecture import Architecture
from interlock.logic.circuit import Alarm
from interlock.station.layout import Path, Piece
from interlock.station.model import Route
from scenarios.campaign.runs.trial import Trial
from scenarios.files.scenario import Scenario, Step

_SHARED = (Scenario, Step, Architecture, Piece, Path, Route, Alarm, Struct, FunctionType)


class _Thawer(pickle.Unpickler):
    def __init__(self, frozen: bytes, shared: list[object]) -> None:
        super().__init__(io.BytesIO(frozen))
        self._shared = shared

    def persistent_load(self, place: int) -> object:
        return self._shared[place]


class Copies:
    """Its pickles never leave the process that made them."""

    def __init__(self) -> None:
        self._shared: list[object] = []
        self._is_shared: dict[type, bool] = {}
        self._places: dict[int, int] = {}

    def freeze(self, trial: Trial) -> bytes:
        class Freezer(pickle.Pickler):
            persistent_id = staticmethod(self._place_of)

        file = io.BytesIO()
        Freezer(file, pickle.HIGHEST_PROTOCOL).dump(trial)
        return file.getvalue()

    def thaw(self, frozen: bytes) -> Trial:
        trial: Trial = _Thawer(frozen, self._shared).load()
        return trial

    def _place_of(self, thing: object) -> int | None:
        kind = type(thing)
        if kind not in self._is_shared:
            is_own_copy = hasattr(kind, "__deepcopy__") and copy.deepcopy(thing) is thing
            self._is_shared[kind] = is_own_copy or issubclass(kind, _SHARED)
        if not self._is_shared[kind]:
            return None
        if id(thing) not in self._places:
            self._places[id(thing)] = len(self._shared)
            self._shared.append(thing)
        return self._places[id(thing)]
