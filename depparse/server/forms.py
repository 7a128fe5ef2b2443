"""A request's parameters, from its address and from a form of either kind.

Starlette's own reader is not used: it takes the unescaped UTF-8 of `curl --data` for Latin-1.
"""

from collections.abc import Iterator
from email.parser import BytesParser
from threading import Event
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

from depparse.errors import InputError

_URL_ENCODED, _MULTIPART = "application/x-www-form-urlencoded", "multipart/form-data"


class Submission(NamedTuple):
    """A request as it came, to be decoded away from the event loop.

    `abandoned` is set when its client has left.
    """

    query: bytes
    content_type: str
    body: bytes
    abandoned: Event

    def parameters(self) -> dict[str, str]:
        pairs = list(_url_encoded(self.query))
        kind = self.content_type.partition(";")[0].strip().lower()
        if kind == _MULTIPART:
            pairs += _multipart(self.content_type, self.body)
        elif kind in (_URL_ENCODED, ""):
            pairs += _url_encoded(self.body)
        elif self.body:
            raise InputError(f"the body should be {_URL_ENCODED} or {_MULTIPART}, not {kind:.60}")
        return {name: decoded(value, f"the parameter {name!r:.40}") for name, value in pairs}


def decoded(value: bytes, what: str) -> str:
    try:
        return value.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"{what} is not UTF-8, at byte {error.start + 1}") from None


def _url_encoded(form: bytes) -> Iterator[tuple[str, bytes]]:
    for item in filter(None, form.replace(b"+", b" ").split(b"&")):
        name, _, value = item.partition(b"=")
        yield unquote_to_bytes(name).decode("utf-8", "replace"), unquote_to_bytes(value)


def _multipart(content_type: str, body: bytes) -> Iterator[tuple[str, bytes]]:
    header = f"Content-Type: {content_type}\r\n\r\n".encode("latin-1")
    try:
        form = BytesParser().parsebytes(header + body)
    except RecursionError:
        raise InputError("the multipart form is nested too deeply") from None
    if not form.is_multipart() or form.defects:
        raise InputError("the multipart form is cut short, or its boundary is wrong")
    for part in form.walk():
        name = part.get_param("name", header="Content-Disposition")
        if isinstance(name, str) and isinstance(value := part.get_payload(decode=True), bytes):
            yield name, value
