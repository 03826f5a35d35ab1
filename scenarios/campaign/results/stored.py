"""A run as its row in runs.csv tells it. Another interlock may draw other faults from the same seed."""

import csv
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from interlock.errors import InputError, Place, quoted
from scenarios.campaign.plan import Plan
from scenarios.faults.fault import Fault
from scenarios.files.scenario import Step
from scenarios.line.scenario import AtStation, LineStep

RUNS = "runs.csv"
_STEP = re.compile(r'\{(?:"(?:\\.|[^"\\])*"|[^"{}])*\}')


class Maker(NamedTuple):
    """The program that ran a row, as the row's cells name it."""

    station_checksum: str
    version: str

    def __str__(self) -> str:
        return f"interlock {self.version} with the logic {self.station_checksum}"


def maker_of(plan: Plan) -> Maker:
    return Maker(f"sha256:{plan.station_checksum[:16]}", plan.version)  # so that no spreadsheet takes it for a number


def maker_in(cells: Mapping[str, str]) -> Maker:
    return Maker(*(cells[column] for column in Maker._fields))


class StoredRun(NamedTuple):
    place: Place
    cell: str  # that holds its faults
    outcome: str
    danger: str
    maker: Maker

    def faults(self, read: Callable[[Sequence[str]], Sequence[Step | LineStep]], last_cycle: int) -> list[str]:
        """As steps of a scenario file. `read` checks them against the station."""
        texts = _STEP.findall(self.cell)
        try:
            steps = read(texts) if texts and not _STEP.sub("", self.cell).strip() else ()
        except InputError as error:
            raise InputError(self.place, error.message) from None
        actions = [step.action.action if isinstance(step.action, AtStation) else step.action for step in steps]
        if not actions or not all(isinstance(each, Fault) for each in actions):
            example = "{at: 5, fault: crash, channel: A}"
            raise InputError(self.place, f"expected faults such as {example}, and got {quoted(self.cell)}. Restore it.")
        if steps[-1].cycle > last_cycle:
            raise InputError(self.place, "has a fault that begins after the scenario's end. Restore it.")
        return texts


def stored_run(folder: Path, run_id: str) -> StoredRun | None:
    """None if it has no row. The rows may be in any order."""
    path = folder / RUNS
    try:
        with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            reader = csv.DictReader(file)
            for cells in reader:
                # A row that a killed campaign left unfinished lacks its last cells.
                if cells["id"] == run_id and cells["version"]:
                    place = Place(str(path), reader.line_num, "faults", in_table=True)
                    return StoredRun(place, cells["faults"], cells["outcome"], cells["danger"], maker_in(cells))
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(str(path), f"cannot be read: {error.strerror}.") from None
    except (KeyError, csv.Error):
        cause = "is not as the campaign wrote it. Was it saved with another separator or encoding? Restore it."
        raise InputError(str(path), cause) from None
    return None
