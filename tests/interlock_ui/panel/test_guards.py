"""Only the run's own page is answered, and no request can disturb the run or bring out a traceback."""

import asyncio
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from interlock_ui.panel.guards import TOKEN_HEADER
from tests.interlock_ui.panel.tools import standing
from tests.scenarios.live.tools import PATIENCE_S, until

STEP = b"set: 1RA"


@pytest.fixture(scope="module")
def station():
    with standing() as it:
        yield it


@pytest.mark.parametrize(
    ("headers", "body", "status", "words"),
    [
        ({TOKEN_HEADER: None}, STEP, 403, "not the token"),
        ({TOKEN_HEADER: "x" * 22}, STEP, 403, "not the token"),
        ({TOKEN_HEADER: "é"}, STEP, 403, "not the token"),
        ({"Origin": None}, STEP, 403, "its own page"),
        ({"Origin": "null"}, STEP, 403, "its own page"),
        ({"Origin": "http://127.0.0.1:1"}, STEP, 403, "its own page"),
        ({"Host": "elsewhere.invalid", "Origin": "http://elsewhere.invalid"}, STEP, 421, "answers only as 127.0.0.1"),
        ({}, STEP + b" " * 2000, 413, "limit of 2,000 bytes"),
        ({"Transfer-Encoding": "chunked"}, b"0\r\n\r\n", 411, "Content-Length"),
        ({}, b"set: \xff", 400, "not UTF-8"),
        ({}, b"set: 9X", 422, "unknown route '9X'"),
        ({}, b"set: [", 422, "the step"),
    ],
)
def test_a_step_that_is_refused_never_acts(station, headers, body, status, words):
    got, text, _ = station.client.request("POST", "/api/step", body, headers)
    assert (got, words in text, station.given) == (status, True, [])


@pytest.mark.parametrize(
    ("path", "headers", "status", "words"),
    [
        ("/api/view", {TOKEN_HEADER: None}, 403, "not the token"),
        ("/%61pi/view", {TOKEN_HEADER: None}, 403, "not the token"),
        ("/api/view", {"Origin": "http://127.0.0.1:1"}, 403, "its own page"),
        ("/", {"Host": "elsewhere.invalid"}, 421, "answers only as"),
        ("/..%2Fserver.py", {}, 404, "no such page"),
        ("/api/step", {}, 405, "Not Allowed"),
        ("/api/view?t=soon", {}, 422, "expected a time"),
        ("/api/view?t=nan", {}, 422, "expected a time"),
        ("/api/view?viewer=D", {}, 422, "unknown view 'D'"),
        ("/api/view?kind=sign&name=1R", {}, 422, "Did you mean 'signal'?"),
        ("/api/view?kind=signal", {}, 422, "unknown signal ''"),
        ("/api/view?kind=relay&name=1RA.HRR", {}, 422, "Did you mean '1RA.HR'?"),
        ("/api/history?kinds=gossip", {}, 422, "unknown kind 'gossip'"),
        ("/api/relays?among=friends", {}, 422, "unknown group"),
        ("/api/scenario", {}, 422, "nothing has been done by hand"),
    ],
)
def test_a_read_that_is_refused_says_why(station, path, headers, status, words):
    got, text, _ = station.client.request("GET", path, headers=headers)
    assert (got, words in text) == (status, True)


def test_the_page_holds_no_token_and_may_load_nothing_from_elsewhere(station):
    client = station.client
    as_a_browser = {TOKEN_HEADER: None, "Origin": None, "Host": f"localhost:{client.port}"}
    status, text, headers = client.request("GET", "/", headers=as_a_browser)
    policy = dict(each.split(" ", 1) for each in headers["Content-Security-Policy"].split("; "))
    assert (status, client.token in text) == (200, False)
    assert (policy["default-src"], policy["frame-ancestors"]) == ("'none'", "'none'")
    assert set(policy.values()) == {"'none'", "'self'"}


def test_a_client_that_stalls_or_talks_nonsense_holds_nobody_up(monkeypatch, caplog):
    with standing() as station:
        client = station.client
        own = (
            f"Host: 127.0.0.1:{client.port}\r\nOrigin: http://127.0.0.1:{client.port}\r\n{TOKEN_HEADER}: {client.token}"
        )
        half_a_step = f"POST /api/step HTTP/1.1\r\n{own}\r\nContent-Length: 99\r\n\r\nset: 1RA"

        def begin(text):
            connection = socket.create_connection(("127.0.0.1", client.port), PATIENCE_S)
            connection.sendall(text.encode())
            return connection

        with begin(f"GET /api/setup HTTP/1.1\r\n{own}\r\n\r\n" * 20), begin(half_a_step):
            station.run(5)
            assert client.get("view")["t"] == 5
        monkeypatch.setattr("interlock_ui.panel.routes.BODY_S", 0.01)
        for text, status in [
            (half_a_step, b"408"),
            ("hello\r\n\r\n", b"400"),
            (f"GET /{'x' * 9000} HTTP/1.1\r\n", b"400"),
        ]:
            with begin(text) as connection:
                assert connection.recv(100).split()[1] == status
    assert (station.given, caplog.records) == ([], [])


def test_steps_are_taken_only_while_the_station_runs_and_only_so_many_at_once():
    with standing(begun=False) as station, ThreadPoolExecutor(8) as clients:
        waiting, answer = [], threading.Event()

        def post():
            return station.client.request("POST", "/api/step", STEP)[:2]

        async def slowly(text):
            waiting.append(text)
            await asyncio.to_thread(answer.wait, PATIENCE_S)
            return station.give(text)

        assert (post(), station.client.get("view")["phase"]) == ((409, "The run has not begun."), "waiting")
        station.source.send = slowly
        posted = [clients.submit(post) for _ in range(8)]
        until(lambda: len(waiting) == 8)
        ninth = post()
        answer.set()
        assert ninth == (429, "8 steps await an answer, which is the limit.")
        assert [each.result()[0] for each in posted] + [post()[0]] == [200] * 9
        station.recording.__exit__(OSError, OSError("The disk is full."), None)
        assert post() == (409, "The run has ended.")
        assert station.client.get("view")["words"].endswith("The disk is full.")


def test_a_connection_past_the_limit_is_turned_away_until_one_closes():
    with standing() as station, ExitStack() as opened:
        address = "127.0.0.1", station.client.port
        held = [opened.enter_context(socket.create_connection(address, PATIENCE_S)) for _ in range(65)]
        assert held[64].recv(1000).startswith(b"HTTP/1.1 503")
        held[0].sendall(b"GET /api/view HTTP/1.0\r\n\r\n")
        while held[0].recv(1000):
            pass
        until(lambda: station.client.request("GET", "/api/view")[0] == 200)


def test_a_page_that_is_open_gets_a_last_look_at_the_end(monkeypatch):
    seen = []
    clock = SimpleNamespace(monotonic=time.monotonic, sleep=lambda _: seen.append(station.client.get("view")["phase"]))
    monkeypatch.setattr("interlock_ui.panel.server.time", clock)
    monkeypatch.setattr("interlock_ui.panel.server.LAST_LOOK_S", PATIENCE_S)
    with standing() as station:
        seen.append(station.client.get("view")["phase"])
    assert seen == ["live", "ended"]


def test_a_scenario_is_not_saved_with_steps_missing(monkeypatch):
    monkeypatch.setattr("interlock_ui.panel.sources.KEPT_STEPS", 1)
    with standing() as station:
        station.give("set: 1RA")
        assert "{at: 1, set: 1RA}" in station.client.get("scenario")["text"]
        station.give("cancel: 1RA")
        assert "limit of 1 steps" in station.client.request("GET", "/api/scenario")[1]
