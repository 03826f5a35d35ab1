"""What the page can ask for. Each request is answered from the present scene, so nothing is kept for a client."""

import asyncio
import math
import time
from dataclasses import asdict
from functools import cached_property
from importlib.resources import files

from aiohttp import web

from interlock.errors import InputError, quoted, unknown
from interlock_ui.diagram import STYLE, Diagram
from interlock_ui.panel.detail import Details, next_train
from interlock_ui.panel.forms import fault_forms, step_forms
from interlock_ui.panel.guards import API
from interlock_ui.panel.past import page_of_history
from interlock_ui.panel.relays import age_of_view, find_relays, meaning
from interlock_ui.panel.sources import Json, Live, Source
from interlock_ui.panel.system import system_view
from scenarios.journal.history import KINDS
from scenarios.journal.lines import AGREED
from scenarios.journal.scene import Scene
from scenarios.live.nodes.commands import MAX_STEP_BYTES
from scenarios.live.sender import as_yaml

MAX_STEPS_UNDER_WAY = 8
BODY_S = 5.0
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}


class Routes:
    def __init__(self, source: Source) -> None:
        self.looked_at = -math.inf  # when a page last asked, by the monotonic clock
        self._source, self._run, self._equations = source, source.run, source.equations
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

    @cached_property
    def _diagram(self) -> Diagram:
        return Diagram(self._run.plan)

    async def _file(self, request: web.Request) -> web.Response:
        name = request.match_info["file"] or "index.html"
        if name not in self._files:
            raise web.HTTPNotFound(text="The panel has no such page.")
        return web.Response(body=self._files[name], content_type=_TYPES[name.rpartition(".")[2]], charset="utf-8")

    async def _setup(self, request: web.Request) -> web.Response:
        head, plan, takes_steps = self._run.head, self._run.plan, self._source.takes_steps
        routes = [
            {"name": name, "signal": route.signal, "end": route.end, "kind": route.kind}
            for name, route in plan.routes.items()
        ]
        forms = {"steps": step_forms(head, plan), "faults": fault_forms(head, plan)} if takes_steps else None
        drawn = {"svg": self._diagram.svg(), "legend": self._diagram.legend(), "bench": plan.layout is None}
        about = {"head": asdict(head), "routes": routes, "kinds": KINDS, "forms": forms}
        return web.json_response(about | drawn | self._source.setup())

    async def _view(self, request: web.Request) -> web.Response:
        self.looked_at, query, run = time.monotonic(), request.query, self._run
        viewer = query.get("viewer", AGREED)
        if viewer not in (AGREED, *run.head.channels):
            raise InputError("viewer", unknown("view", viewer, [AGREED, *run.head.channels]))
        scene, standing = self._source.look(_time(request))
        view = {"t": scene.t, "states": scene.states, "system": system_view(run.head, scene)}
        view |= {
            "marks": self._diagram.marks(scene),
            "next_train": next_train(scene),
            "old": age_of_view(scene, viewer),
        }
        if "kind" in query:
            view["detail"] = Details(run.plan, self._equations, scene, viewer).of(query["kind"], query.get("name", ""))
        if "relays" in query:
            view["relays"] = self._relay_values(scene, viewer, query["relays"])
        return web.json_response(view | standing)

    def _relay_values(self, scene: Scene, viewer: str, text: str) -> Json:
        names, more = find_relays(self._equations, "all", text)
        up = scene.up.get(viewer, set())
        return {"found": [{"name": name, "up": name in up, "meaning": meaning(name)} for name in names], "more": more}

    async def _history(self, request: web.Request) -> web.Response:
        kinds = request.query.get("kinds", " ".join(KINDS)).split()
        for kind in set(kinds).difference(KINDS):
            raise InputError("kinds", unknown("kind", kind, KINDS))
        lines = self._source.lines_back(_time(request))
        return web.json_response(page_of_history(lines, kinds, request.query.get("text", "")))

    async def _relays(self, request: web.Request) -> web.Response:
        query = request.query
        return web.json_response(find_relays(self._equations, query.get("among", "all"), query.get("text", ""))[0])

    async def _scenario(self, request: web.Request) -> web.Response:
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
            return web.json_response(asdict(await source.send(as_yaml(step))))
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
