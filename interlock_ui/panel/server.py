"""Serves the page on loopback, from a thread of its own, so that no cycle ever waits for a browser."""

import asyncio
import logging
import os
import secrets
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import cast

from aiohttp import web
from aiohttp.http import HttpProcessingError

from interlock.errors import InputError
from interlock_ui.panel.guards import guard
from interlock_ui.panel.routes import Routes
from interlock_ui.panel.sources import Live, Replay, Source
from scenarios.journal.reader import Journal

MAX_LINE_BYTES = 8190
MAX_CONNECTIONS = 64
"""A browser opens six. Each takes a file descriptor, which the run needs for its journal and its processes."""
LAST_LOOK_S = 1.0
"""After a run's end, how long a page that is open has to learn of it."""

_LOG = logging.getLogger(__name__)
# A request that is not HTTP has had its 400, and is no reason for a traceback in the timeline.
_LOG.addFilter(lambda record: not (record.exc_info and isinstance(record.exc_info[1], HttpProcessingError)))


@contextmanager
def serving(source: Source, port: int = 0) -> Iterator[str]:
    """Gives the page's address. Its token is in the fragment, which a browser never sends or logs."""
    # The page's commands go by MQTT, whose client cannot use the default loop of Windows.
    token, routes, loop = secrets.token_urlsafe(16), Routes(source), asyncio.SelectorEventLoop()
    over = asyncio.Event()
    with _listening(port) as listener:
        port = listener.getsockname()[1]
        app = web.Application(middlewares=[guard(port, token)])
        app.add_routes(routes.table())
        thread = threading.Thread(target=_serve, args=(loop, app, listener, over), name="panel", daemon=True)
        thread.start()
        try:
            yield f"http://127.0.0.1:{port}/#{token}"
        finally:
            if isinstance(source, Live) and time.monotonic() - routes.looked_at < LAST_LOOK_S:
                time.sleep(LAST_LOOK_S)
            loop.call_soon_threadsafe(over.set)
            thread.join()


def serve_replay(journal: Journal, port: int, on_start: Callable[[str], None]) -> None:
    """Until it is interrupted."""
    with serving(Replay(journal), port) as address:
        on_start(address)
        while True:
            time.sleep(3600)


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        cause = os.strerror(error.errno or 0).lower()
        raise InputError("--port", f"the panel cannot listen on {port}: {cause}. Give another, or none.") from None


class _Door(asyncio.Protocol):
    """Hands a new connection to aiohttp, which has no limit of its own, or turns it away."""

    def __init__(self, handlers: web.Server) -> None:
        self._handlers = handlers

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        if len(self._handlers.connections) < MAX_CONNECTIONS:
            transport.set_protocol(handler := self._handlers())
            handler.connection_made(transport)
            return
        words = f"{MAX_CONNECTIONS} connections are open, which is the limit."
        head = f"HTTP/1.1 503 Service Unavailable\r\nContent-Length: {len(words)}\r\nConnection: close"
        cast(asyncio.Transport, transport).write(f"{head}\r\n\r\n{words}".encode())
        transport.close()


def _serve(loop: asyncio.AbstractEventLoop, app: web.Application, listener: socket.socket, over: asyncio.Event) -> None:
    async def serve() -> None:
        runner = web.AppRunner(
            app,
            access_log=None,
            logger=_LOG,
            shutdown_timeout=0.1,
            auto_decompress=False,
            max_line_size=MAX_LINE_BYTES,
            max_field_size=MAX_LINE_BYTES,
        )
        await runner.setup()
        handlers = runner.server
        assert handlers
        server = await loop.create_server(lambda: _Door(handlers), sock=listener)
        await over.wait()
        server.close()
        await runner.cleanup()

    with asyncio.Runner(loop_factory=lambda: loop) as runner:
        runner.run(serve())
