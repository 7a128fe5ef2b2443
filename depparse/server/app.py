"""The routes, and the uvicorn that serves them."""

import socket
from functools import partial

import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from depparse.server import udpipe
from depparse.server.admission import Admission
from depparse.server.answers import Answerer, answer, answering
from depparse.server.models import Models

_HEADER_BYTES = 1 << 16
_GRACE_SECONDS = 10


def make_app(models: Models, admission: Admission, answerer: Answerer | None = None) -> Starlette:
    def queued(path: str, methods: list[str]) -> Route:
        work = partial(answerer or partial(answer, models), path)
        return Route(path, partial(admission.answer, work=work), methods=methods)

    async def list_models(request: Request) -> Response:
        return JSONResponse(udpipe.list_models(models))

    async def health(request: Request) -> Response:
        return JSONResponse({"status": "ok", "requests": admission.admitted})

    either = ["GET", "POST"]
    return Starlette(
        routes=[
            queued("/", either),
            Route("/models", list_models, methods=either),
            queued("/process", either),
            queued("/documents", ["POST"]),
            Route("/health", health),
        ]
    )


def serve(
    models: Models, listener: socket.socket, max_bytes: int, max_waiting: int, jobs: int = 1
) -> None:
    def stop() -> None:
        server.should_exit = True

    with answering(models, jobs, stop) as answerer:
        config = uvicorn.Config(
            make_app(models, Admission(max_bytes, max_waiting, jobs), answerer),
            http="h11",
            # A GET has its text in the address, and so a log of addresses would hold users' texts.
            h11_max_incomplete_event_size=max_bytes + _HEADER_BYTES,
            access_log=False,
            log_level="warning",
            timeout_graceful_shutdown=_GRACE_SECONDS,
        )
        server = uvicorn.Server(config)
        server.run([listener])
