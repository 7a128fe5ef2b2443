"""Makes the answer to a request that needs a model, in this process or in one of several."""

import json
import sys
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from itertools import chain
from tempfile import SpooledTemporaryFile
from threading import Event

from starlette.responses import HTMLResponse, PlainTextResponse, Response, StreamingResponse

from depparse.errors import WorkerError, collecting_warnings
from depparse.server import documents, page, udpipe
from depparse.server.forms import Submission
from depparse.server.models import Models
from depparse.workers.outcomes import attempt
from depparse.workers.processes import WORKER_DIED, process_pool

Answerer = Callable[[str, Submission], Response]  # takes a route's path

# The page needs nothing but its own styles, so the browser may refuse all else.
_POLICY = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
_ANSWER_IN_MEMORY = 8 << 20  # bytes
_JSON = "application/json"


def answer(
    models: Models, path: str, sent: Submission, in_memory: int = _ANSWER_IN_MEMORY
) -> Response:
    """A route's answer. JSON of more than `in_memory` bytes waits in a file."""
    if path == "/":
        return HTMLResponse(page.render(models, sent), headers=_POLICY)
    members = udpipe.process if path == "/process" else documents.analyse
    body = SpooledTemporaryFile(in_memory)  # noqa: SIM115
    with collecting_warnings() as warnings:
        for piece in chain("{", members(models, sent)):
            if sent.abandoned.is_set():
                return Response()
            body.write(piece.encode())
    notes = f',"warnings":{json.dumps(warnings, ensure_ascii=False)}' * bool(warnings)
    body.write(f"{notes}}}".encode())
    size, _ = body.tell(), body.seek(0)
    if size <= in_memory:
        return Response(body.read(), media_type=_JSON)
    blocks = iter(partial(body.read, 1 << 18), b"")
    return StreamingResponse(blocks, headers={"Content-Length": str(size)}, media_type=_JSON)


@contextmanager
def answering(models: Models, jobs: int, stop: Callable[[], None]) -> Iterator[Answerer]:
    """What answers requests, in so many processes. If one dies, the server is told to `stop`."""
    if jobs == 1:
        yield partial(answer, models)
        return
    is_broken = Event()
    with process_pool(partial(attempt, partial(_in_worker, models)), jobs) as (submit, _):
        submit(("/", b"", "", b""))()  # forks the workers before the server has any threads

        def in_a_worker(path: str, sent: Submission) -> Response:
            try:
                response: Response = submit((path, *sent[:3]))().unwrap()
            except BrokenProcessPool:
                is_broken.set()
                stop()
                return PlainTextResponse(f"{WORKER_DIED}\n", 500)
            return response

        yield in_a_worker
    if is_broken.is_set():
        raise WorkerError(WORKER_DIED)


def _in_worker(models: Models, request: tuple[str, bytes, str, bytes]) -> Response:
    path, query, content_type, body = request
    return answer(models, path, Submission(query, content_type, body, Event()), sys.maxsize)
