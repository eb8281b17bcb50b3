"""Who may talk to the board: a page that has its token, came from it, and asks for little."""

import json
import secrets
from typing import Any

from starlette.exceptions import HTTPException
from starlette.requests import Request

from dockopt.model.errors import InputError

HOST = "127.0.0.1"
MOST_BYTES = 64 * 1024


def admit(request: Request, token: str, port: int) -> None:
    """Another Host is a foreign name for this machine, and another Origin a foreign page."""
    host = request.headers.get("host", "")
    ports = [f":{port}", *[""] * (port == 80)]
    if host not in [name + suffix for name in (HOST, "localhost") for suffix in ports]:
        raise HTTPException(403, f"the board answers only at {HOST}:{port}")
    if request.headers.get("origin", f"http://{host}") != f"http://{host}":
        raise HTTPException(403, "the board answers only its own page")
    given = request.query_params.get("token", "")
    if not secrets.compare_digest(given.encode(errors="replace"), token.encode()):
        raise HTTPException(
            403, "open the whole address that `dockopt serve` printed, with its token"
        )


async def body_of(request: Request) -> dict[str, Any]:
    content = b""
    async for chunk in request.stream():
        content += chunk
        if len(content) > MOST_BYTES:
            raise HTTPException(413, f"a request may hold at most {MOST_BYTES:,} bytes")
    try:
        body = json.loads(content)
    except (ValueError, RecursionError):
        body = None
    if not isinstance(body, dict):
        raise InputError('send a JSON object, such as {"revision": 1, "action": "undo"}')
    return body
