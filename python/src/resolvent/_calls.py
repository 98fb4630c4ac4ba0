"""A request, and all that passes until its result: warnings, progress, callbacks, a cancel."""

from __future__ import annotations

import re
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ._errors import ComputationError, InputError, ServerError, warn
from ._names import in_snake_case
from ._pool import POOL
from ._progress import Listener
from ._server import Server
from ._values import Encoder

#: A server that has not stopped this many seconds after a cancel is killed.
CANCEL_SECONDS = 1.0


def ask(method: str, **fields: Any) -> Any:
    """One request, on any server."""
    with POOL.borrow() as server:
        return call(server, {"method": method, **fields})


def call(server: Server, request: Mapping[str, Any], listener: Listener | None = None) -> Any:
    close_unwanted(server)
    return _exchange(server, request, listener)


def close_unwanted(server: Server) -> None:
    while server.unwanted:
        solver = server.unwanted.popleft()
        server.solvers.discard(solver)
        _exchange(server, {"method": "close", "solver": solver}, None)


def _exchange(server: Server, request: Mapping[str, Any], listener: Listener | None) -> Any:
    encoder = Encoder()
    header = encoder.encode({name: field for name, field in request.items() if field is not None})
    server.last_id += 1
    header.update(type="request", id=server.last_id, progress=listener is not None)
    try:
        server.is_in_call = True
        server.send(header, encoder.buffers)
        while True:
            reply = server.receive()
            if reply["type"] == "result":
                return reply["value"]
            if reply["type"] == "error":
                kind = InputError if reply["kind"] == "input" else ComputationError
                raise kind(_reworded(reply["message"], server, request))
            if reply["type"] == "warning":
                warn(_reworded(reply["message"], server, request))
            elif reply["type"] == "progress" and listener and reply["id"] == server.last_id:
                listener(reply["stage"], reply["done"], reply["total"])
            elif reply["type"] == "callback":
                answer = Encoder()
                value = answer.encode(encoder.functions[reply["function"]](*reply["arguments"]))
                server.send({"type": "return", "id": reply["id"], "value": value}, answer.buffers)
    finally:
        # Ctrl-C, or an exception from the caller's own function.
        if server.is_in_call and server.is_between_frames:
            _cancel(server)


def _cancel(server: Server) -> None:
    """The pool ends a server that is still in its call after this."""
    deadline = time.monotonic() + CANCEL_SECONDS
    with suppress(ServerError):
        server.send({"type": "cancel", "id": server.last_id}, [])
        while server.is_in_call:
            left = deadline - time.monotonic()
            if left <= 0 or not server.has_frame(left):
                return
            server.receive()


def _reworded(message: str, server: Server, request: Mapping[str, Any]) -> str:
    message = re.sub("run `npm rebuild resolvent`.*", "build this package again", message)
    known = server.hello["calculations"].get(request.get("name"), {})
    if request["method"] == "draw":
        # A picture's messages quote no name but its own and its options'.
        known = re.findall(r"\b(?!plot)\w+", message)
    return in_snake_case(message, [*known, *server.hello["systemOptions"]])
