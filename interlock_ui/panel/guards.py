"""Who may ask: only the run's own page. Every refusal is a plain sentence."""

import hmac
from collections.abc import Mapping

from aiohttp import web
from aiohttp.typedefs import Handler, Middleware

from interlock.errors import InputError
from scenarios.journal.part import JournalChangedError

TOKEN_HEADER = "X-Interlock-Token"
API = "/api/"
HEADERS: Mapping[str, str] = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def guard(port: int, token: str) -> Middleware:
    # Any other name may be a stranger's, pointed at loopback to pass for the page's own origin.
    hosts = [name if port == 80 else f"{name}:{port}" for name in ("127.0.0.1", "localhost")]

    @web.middleware
    async def middleware(request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            _admit(request, hosts, token)
            response = await handler(request)
        except web.HTTPException as refusal:
            response = web.Response(status=refusal.status, text=refusal.text)
        except InputError as error:
            words = f"{error} Reload the page." if isinstance(error, JournalChangedError) else str(error)
            response = web.Response(status=422, body=words.encode(errors="replace"), content_type="text/plain")
        response.headers.update(HEADERS)
        return response

    return middleware


def _admit(request: web.Request, hosts: list[str], token: str) -> None:
    host = request.headers.get("Host", "")
    if host not in hosts:
        raise web.HTTPMisdirectedRequest(text=f"The panel answers only as {' or '.join(hosts)}.")
    # A browser names the origin of every command, and of no plain read of its own.
    origin = request.headers.get("Origin", f"http://{host}" if request.method in ("GET", "HEAD") else "")
    if origin != f"http://{host}":
        raise web.HTTPForbidden(text="The panel takes requests only from its own page.")
    given = request.headers.get(TOKEN_HEADER, "").encode(errors="replace")
    if request.path.startswith(API) and not hmac.compare_digest(given, token.encode()):
        raise web.HTTPForbidden(text="This is not the token of the run on this port. Open the address that it printed.")
