"""The board's routes. docs/board.md lists them."""

import json
import secrets
import socket
from collections.abc import Awaitable, Callable
from typing import Any
from urllib.parse import quote

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import Receive, Scope, Send

from dockopt.board import advice, guards
from dockopt.board.desk import Conflict, Desk
from dockopt.board.edits import EDITS
from dockopt.board.exports import exported
from dockopt.board.state import pulse, shown_view, state
from dockopt.model import values
from dockopt.model.errors import InputError, unknown
from dockopt.registry.options import structure
from dockopt.report import scene, templates

_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_POLICY = (
    "default-src 'none'; script-src 'nonce-{}'; style-src 'unsafe-inline'; img-src data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


class Server:
    """Listens from the moment that it is made, and answers while it runs."""

    def __init__(self, desk: Desk, port: int) -> None:
        self._desk, self._token = desk, secrets.token_urlsafe(24)
        try:
            self._socket = socket.create_server((guards.HOST, port))
        except OSError as error:
            mend = "choose another, or 0 for any that is free"
            raise InputError(f"port {port} cannot be used ({error.strerror}); {mend}") from None
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._port = self._socket.getsockname()[1]
        self.address = f"http://{guards.HOST}:{self._port}/?token={self._token}"
        self._routes = Starlette(
            routes=[
                Route("/", self._page),
                Route("/state", self._state),
                Route("/visit", self._visit),
                Route("/export", self._export),
                Route("/edit", _posted(self._edit), methods=["POST"]),
                Route("/try", _posted(self._try), methods=["POST"]),
            ],
            exception_handlers={HTTPException: _refusal, InputError: _refusal},
        )
        config = uvicorn.Config(
            self._admitting,
            interface="asgi3",
            lifespan="off",
            ws="none",
            log_config=None,
            log_level="error",
            proxy_headers=False,
            timeout_graceful_shutdown=2,
        )
        self._uvicorn = uvicorn.Server(config)

    def run(self) -> None:
        """Until Ctrl-C or `stop`."""
        try:
            self._uvicorn.run([self._socket])
        finally:
            if self._desk.search is not None:
                self._desk.search.stop()

    def stop(self) -> None:
        self._uvicorn.should_exit = True

    async def _admitting(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope)
        try:
            guards.admit(request, self._token, self._port)
        except HTTPException as error:
            await _refusal(request, error)(scope, receive, send)
        else:
            await self._routes(scope, receive, send)

    def _page(self, request: Request) -> Response:
        nonce, problem = secrets.token_urlsafe(16), self._desk.situation.day
        text = templates.filled("dockopt.board", "board.html", problem=problem, nonce=nonce)
        policy = {"Content-Security-Policy": _POLICY.format(nonce)}
        return Response(text, headers=_HEADERS | policy, media_type="text/html")

    def _state(self, request: Request) -> Response:
        with self._desk.lock:
            beat = pulse(self._desk)
            return _json(
                beat if beat["tag"] == request.query_params.get("tag") else state(self._desk)
            )

    def _visit(self, request: Request) -> Response:
        with self._desk.lock:
            at, view = self._desk.situation, shown_view(self._desk)
        number = at.day.visit_index(request.query_params.get("id", ""))
        if "doors" in request.query_params:
            return _json({"doors": advice.offers(at, number)})
        return _json(scene.facts(view, number))

    def _export(self, request: Request) -> Response:
        suffix = request.query_params.get("format", "")
        content, name = exported(self._desk, suffix), f"{self._desk.store.plan.stem}.{suffix}"
        saved = {
            "Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, errors='replace')}"
        }
        return Response(content, headers=_HEADERS | saved, media_type="application/octet-stream")

    def _edit(self, body: dict[str, Any]) -> Response:
        revision = values.whole(body.pop("revision", None), "revision")
        with self._desk.lock:
            self._desk.act(revision, values.text(body.pop("action", None), "action"), body)
            return _json(state(self._desk))

    def _try(self, body: dict[str, Any]) -> Response:
        if (name := values.text(body.pop("action", None), "action")) not in EDITS:
            raise unknown("edit", name, EDITS)
        return _json(advice.outcome(self._desk.situation, structure(EDITS[name], body)))


def _posted(
    answer: Callable[[dict[str, Any]], Response],
) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        return await run_in_threadpool(answer, await guards.body_of(request))

    return endpoint


def _refusal(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return _json({"error": error.detail}, error.status_code)
    return _json({"error": str(error)}, 409 if isinstance(error, Conflict) else 400)


def _json(body: object, status: int = 200) -> Response:
    return Response(json.dumps(body, separators=(",", ":")), status, _HEADERS, "application/json")
