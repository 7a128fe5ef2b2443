"""Lets requests in up to the limits, and runs their work away from the event loop."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Event
from typing import Any

from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.types import Receive, Scope, Send

from depparse.errors import InputError
from depparse.server.forms import Submission

_UPLOAD_SECONDS = 60
_DRAIN_SECONDS = 5


class Admission:
    """Admits requests up to the limits, and runs their work on a thread for each job.

    A model's caches are not for sharing between threads, so several only wait for processes.
    """

    def __init__(self, max_bytes: int, max_waiting: int, jobs: int = 1) -> None:
        self.max_bytes, self.max_waiting, self.jobs = max_bytes, max_waiting, jobs
        self.admitted = 0  # those that are uploading or waiting, or at work
        self._worker = ThreadPoolExecutor(jobs)

    async def answer(self, request: Request, work: Callable[[Submission], Response]) -> Response:
        query = request.scope["query_string"]
        if max(int(request.headers.get("content-length", 0)), len(query)) > self.max_bytes:
            return self._too_large()
        if self.admitted >= self.max_waiting + self.jobs:
            cause = f"the server is busy, and lets at most {self.max_waiting} requests wait\n"
            return _Refusal(cause, 503, {"Retry-After": "1"})
        self.admitted += 1
        try:
            if (body := await self._body(request)) is None:
                return self._too_large()
            submission = Submission(query, request.headers.get("content-type", ""), body, Event())
            return await self._unless_abandoned(request, work, submission)
        except InputError as error:
            return PlainTextResponse(f"{error}\n", 400)
        except (TimeoutError, ClientDisconnect):
            return PlainTextResponse(f"the body did not arrive in {_UPLOAD_SECONDS} seconds\n", 408)
        finally:
            self.admitted -= 1

    async def _unless_abandoned(
        self, request: Request, work: Callable[[Submission], Response], submission: Submission
    ) -> Response:
        """The work's answer. If the client leaves first, the work is dropped."""
        answer = asyncio.wrap_future(self._worker.submit(work, submission))
        leaving = asyncio.ensure_future(request.receive())  # after the body, only that can come
        either: list[asyncio.Future[Any]] = [answer, leaving]
        await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
        leaving.cancel()
        if not answer.done():
            submission.abandoned.set()
            answer.cancel()
            raise ClientDisconnect
        return answer.result()

    async def _body(self, request: Request) -> bytes | None:
        """The body, or None once it is too large, which a chunked one does not announce."""
        body = bytearray()
        async with asyncio.timeout(_UPLOAD_SECONDS):
            async for chunk in request.stream():
                body += chunk
                if len(body) > self.max_bytes:
                    return None
        return bytes(body)

    def _too_large(self) -> Response:
        return _Refusal(f"the request is larger than the limit of {self.max_bytes:,} bytes\n", 413)


class _Refusal(PlainTextResponse):
    """Answers at once, and then discards the body.

    Many clients read nothing until they have sent it all, and would see only a broken connection.
    """

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        start = {"type": "http.response.start", "status": self.status_code}
        await send({**start, "headers": self.raw_headers})
        await send({"type": "http.response.body", "body": self.body, "more_body": True})
        with suppress(TimeoutError):
            async with asyncio.timeout(_DRAIN_SECONDS):
                while (await receive()).get("more_body"):
                    pass
        await send({"type": "http.response.body"})
