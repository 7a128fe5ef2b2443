"""The routes, and the uvicorn that serves them."""

import socket
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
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


def make_app(models: Models, admission: Admission) -> Starlette:
    def queued(work: Callable[[Submission], Response]) -> Callable[[Request], Awaitable[Response]]:
        return partial(admission.answer, work=work)

    def as_json(
        route: Callable[[Models, Submission], dict[str, Any]], sent: Submission
    ) -> Response:
        with collecting_warnings() as warnings:
            answer = route(models, sent)
        return JSONResponse(answer | {"warnings": warnings} if warnings else answer)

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
