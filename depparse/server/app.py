"""The routes, and the uvicorn that serves them."""

import json
import socket
from collections.abc import Awaitable, Callable, Iterator
from functools import partial
from itertools import chain
from tempfile import SpooledTemporaryFile

import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response, StreamingResponse
from starlette.routing import Route

from depparse.errors import collecting_warnings
from depparse.server import documents, page, udpipe
from depparse.server.admission import Admission
from depparse.server.forms import Submission
from depparse.server.models import Models

# The page needs nothing but its own styles, so the browser may refuse all else.
_POLICY = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
_HEADER_BYTES = 1 << 16
_GRACE_SECONDS = 10
_ANSWER_IN_MEMORY = 8 << 20  # bytes
_JSON = "application/json"


def make_app(models: Models, admission: Admission) -> Starlette:
    def queued(work: Callable[[Submission], Response]) -> Callable[[Request], Awaitable[Response]]:
        return partial(admission.answer, work=work)

    def as_json(route: Callable[[Models, Submission], Iterator[str]], sent: Submission) -> Response:
        """The answer whose members a route writes in pieces. A large one waits in a file."""
        body = SpooledTemporaryFile(_ANSWER_IN_MEMORY)  # noqa: SIM115
        with collecting_warnings() as warnings:
            for piece in chain("{", route(models, sent)):
                if sent.abandoned.is_set():
                    return Response()
                body.write(piece.encode())
        notes = f',"warnings":{json.dumps(warnings, ensure_ascii=False)}' * bool(warnings)
        body.write(f"{notes}}}".encode())
        size, _ = body.tell(), body.seek(0)
        if size <= _ANSWER_IN_MEMORY:
            return Response(body.read(), media_type=_JSON)
        blocks = iter(partial(body.read, 1 << 18), b"")
        return StreamingResponse(blocks, headers={"Content-Length": str(size)}, media_type=_JSON)

    def show_page(sent: Submission) -> Response:
        return HTMLResponse(page.render(models, sent), headers=_POLICY)

    async def list_models(request: Request) -> Response:
        return JSONResponse(udpipe.list_models(models))

    async def health(request: Request) -> Response:
        return JSONResponse({"status": "ok", "requests": admission.admitted})

    either = ["GET", "POST"]
    return Starlette(
        routes=[
            Route("/", queued(show_page), methods=either),
            Route("/models", list_models, methods=either),
            Route("/process", queued(partial(as_json, udpipe.process)), methods=either),
            Route("/documents", queued(partial(as_json, documents.analyse)), methods=["POST"]),
            Route("/health", health),
        ]
    )


def serve(models: Models, listener: socket.socket, max_bytes: int, max_waiting: int) -> None:
    config = uvicorn.Config(
        make_app(models, Admission(max_bytes, max_waiting)),
        http="h11",
        h11_max_incomplete_event_size=max_bytes
        + _HEADER_BYTES,  # a GET has its text in the address
        access_log=False,  # and so a log of addresses would hold users' texts
        log_level="warning",
        timeout_graceful_shutdown=_GRACE_SECONDS,
    )
    uvicorn.Server(config).run([listener])
