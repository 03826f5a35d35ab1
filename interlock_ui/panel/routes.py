"""What the page can ask for. Each request is answered from the present scene, so nothing is kept for a client."""

import asyncio
import math
import time
from dataclasses import asdict
from importlib.resources import files

from aiohttp import web

from interlock.errors import InputError, quoted, unknown
from interlock_ui.diagram import STYLE
from interlock_ui.panel.desk import StationDesk
from interlock_ui.panel.detail import next_train
from interlock_ui.panel.guards import API
from interlock_ui.panel.line.desk import LineDesk
from interlock_ui.panel.line.station import StationOnLine
from interlock_ui.panel.past import page_of_history
from interlock_ui.panel.relays import find_relays
from interlock_ui.panel.sources import Live, Replay, Source
from scenarios.journal.history import KINDS
from scenarios.journal.part import JournalChangedError
from scenarios.live.nodes.commands import MAX_STEP_BYTES
from scenarios.live.sender import as_yaml

MAX_STEPS_UNDER_WAY = 8
BODY_S = 5.0
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}


class Routes:
    def __init__(self, source: Source) -> None:
        self.looked_at = -math.inf  # when a page last asked, by the monotonic clock
        self._show(source)
        self._edition = 0  # how often the journal has turned out to hold another run
        self._under_way = 0
        static = (files("interlock_ui.panel") / "static").iterdir()
        self._files = {each.name: each.read_bytes() for each in static if each.name.rpartition(".")[2] in _TYPES}
        self._files["diagram.css"] = STYLE.encode()

    def table(self) -> list[web.RouteDef]:
        return [
            web.get(f"{API}setup", self._setup),
            web.get(f"{API}view", self._view),
            web.get(f"{API}history", self._history),
            web.get(f"{API}relays", self._relays),
            web.get(f"{API}scenario", self._scenario),
            web.post(f"{API}step", self._step),
            web.get("/{file:[^/]*}", self._file),
        ]

    def _show(self, source: Source) -> None:
        desk = (LineDesk if source.run.line else StationDesk)(source.run)
        self._source, self._run = source, source.run
        self._desks: dict[str, StationDesk | LineDesk] = {"": desk}

    def _check_edition(self, request: web.Request) -> None:
        """A page keeps the verdict and the diagram that it was loaded with, and must get no states of another run."""
        if isinstance(self._source, Replay):
            self._source.run.check_unchanged()
            if request.query.get("edition", str(self._edition)) != str(self._edition):
                raise JournalChangedError(str(self._source.run.paths[0]), "has changed since this page was loaded.")

    def _desk(self, request: web.Request) -> StationDesk | LineDesk:
        self._check_edition(request)
        name = request.query.get("station", "")
        if name not in self._desks:
            self._desks[name] = StationOnLine(self._run, name)
        return self._desks[name]

    async def _file(self, request: web.Request) -> web.Response:
        name = request.match_info["file"] or "index.html"
        if name not in self._files:
            raise web.HTTPNotFound(text="The panel has no such page.")
        return web.Response(body=self._files[name], content_type=_TYPES[name.rpartition(".")[2]], charset="utf-8")

    async def _setup(self, request: web.Request) -> web.Response:
        if isinstance(self._source, Replay):
            source, is_same_run = self._source.opened_again()
            if source is not self._source:
                self._show(source)
                self._edition += not is_same_run
        desk, line = self._desk(request), self._run.line
        forms = desk.forms() if self._source.takes_steps else None
        about = {"kinds": KINDS, "forms": forms, "svg": desk.diagram.svg(), "legend": desk.diagram.legend()}
        whole = line and {"name": line.whole.name, "stations": list(line.stations), "clock_s": line.time_of_day_s}
        return web.json_response(
            about | {"line": whole, "edition": self._edition} | desk.setup() | self._source.setup()
        )

    async def _view(self, request: web.Request) -> web.Response:
        self.looked_at, desk = time.monotonic(), self._desk(request)
        scene, standing = self._source.look(_time(request))
        return web.json_response(
            {"t": scene.t, "next_train": next_train(scene)} | desk.view(scene, request.query) | standing
        )

    async def _history(self, request: web.Request) -> web.Response:
        kinds = request.query.get("kinds", " ".join(KINDS)).split()
        for kind in set(kinds).difference(KINDS):
            raise InputError("kinds", unknown("kind", kind, KINDS))
        lines = self._desk(request).lines(self._source.lines_back(_time(request)))
        return web.json_response(page_of_history(lines, kinds, request.query.get("text", "")))

    async def _relays(self, request: web.Request) -> web.Response:
        query = request.query
        equations = self._desk(request).equations(query)
        return web.json_response(find_relays(equations, query.get("among", "all"), query.get("text", ""))[0])

    async def _scenario(self, request: web.Request) -> web.Response:
        self._check_edition(request)
        return web.json_response({"text": self._source.scenario()})

    async def _step(self, request: web.Request) -> web.Response:
        source = self._source
        if not isinstance(source, Live) or not source.takes_steps:
            raise web.HTTPConflict(text="This panel only watches. Steps are for a station that 'interlock up' started.")
        step = await _step_text(request)
        if not source.send or source.run.end:
            raise web.HTTPConflict(text=f"The run {'has ended' if source.run.end else 'has not begun'}.")
        if self._under_way >= MAX_STEPS_UNDER_WAY:
            raise web.HTTPTooManyRequests(text=f"{MAX_STEPS_UNDER_WAY} steps await an answer, which is the limit.")
        self._under_way += 1
        try:
            return web.json_response(asdict(await source.send(self._desk(request).addressed(as_yaml(step)))))
        finally:
            self._under_way -= 1


async def _step_text(request: web.Request) -> str:
    size = request.content_length
    if size is None:
        raise web.HTTPLengthRequired(text="A step needs a Content-Length.")
    if size > MAX_STEP_BYTES:
        words = f"The step is longer than the limit of {MAX_STEP_BYTES:,} bytes."
        raise web.HTTPRequestEntityTooLarge(MAX_STEP_BYTES, size, text=words)
    try:
        return (await asyncio.wait_for(request.read(), BODY_S)).decode()
    except UnicodeDecodeError:
        raise web.HTTPBadRequest(text="The step is not UTF-8.") from None
    except (TimeoutError, ConnectionError):
        raise web.HTTPRequestTimeout(text=f"The step did not all come within {BODY_S:g} s.") from None


def _time(request: web.Request) -> float:
    """The latest, if none is given."""
    text = request.query.get("t", "inf")
    try:
        if (t := float(text)) >= 0:
            return t
    except ValueError:
        pass
    raise InputError("t", f"expected a time in seconds, and got {quoted(text)}.")
