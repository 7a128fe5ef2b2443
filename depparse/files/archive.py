"""The container of saved models: JSON and flat arrays behind a version and a checksum.

docs/model-file.md describes the layout.
"""

import hashlib
import json
import os
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Thread
from typing import Any, TypeVar

import numpy as np

from depparse.errors import InputError, MissingExtraError, ModelError
from depparse.files.reading import StrPath
from depparse.files.writing import replacing
from depparse.startup import light_dataclass

State = dict[str, Any]
Loaded = TypeVar("Loaded")

MAX_SIZE = 4 << 30
_HEADER = struct.Struct("<16sIIQ")  # signature, version, JSON length, body length
_BODY_START = _HEADER.size + hashlib.sha256().digest_size
_ALIGNMENT = 8
_DTYPES = {"|u1", "|i1", "<u2", "<i2", "<u4", "<i4", "<f2", "<f4", "<f8"}
_SIGNS_OF_BAD_CONTENTS = (
    ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError
)  # fmt: skip


@light_dataclass
class ArchiveFormat:
    """One kind of saved file. `name` goes into its signature and into error messages."""

    name: str
    version: int
    is_limited: bool = True  # to MAX_SIZE, as a file that may come from anywhere is

    @property
    def signature(self) -> bytes:
        return (b"\x89" + self.name.encode()).ljust(16, b"\0")

    def recognises(self, path: StrPath) -> bool:
        if not os.path.isfile(path) or not os.access(path, os.R_OK):
            return False  # and a pipe must not lose its first bytes
        with open(path, "rb") as stream:
            return stream.read(4) == self.signature[:4]

    def save(self, state: State, path: StrPath) -> None:
        arrays, offsets = bytearray(), dict[bytes, int]()

        def store(array: Any) -> State:
            array = array.astype(array.dtype.newbyteorder("<"), copy=False)
            content = array.tobytes()
            if content not in offsets:  # what two components share is stored once
                offsets[content] = len(arrays)
                arrays.extend(content + bytes(-len(content) % _ALIGNMENT))
            return {"$array": [array.dtype.str, array.shape, offsets[content]]}

        written = json.dumps(state, default=store, separators=(",", ":"), ensure_ascii=False)
        text = written.encode(errors="surrogatepass")
        text += b" " * (-len(text) % _ALIGNMENT)
        header = _HEADER.pack(self.signature, self.version, len(text), len(text) + len(arrays))
        with replacing(path) as stream:
            stream.writelines([header, _checksum(header, text, arrays), text, arrays])

    def load(self, path: StrPath, build: Callable[[State], Loaded]) -> Loaded:
        """Check the file, and give its contents to `build`, which checks their meaning."""
        source = os.fspath(path)
        try:
            start, text, arrays = self._read(source)
        except OSError as error:
            raise ModelError(f"cannot be read: {error.strerror}", source) from error
        # Summing takes as long as building, and `build` trusts nothing, so they go side by side.
        sums: list[bytes] = []
        summing = Thread(target=lambda: sums.append(_checksum(start[: _HEADER.size], text, arrays)))
        summing.start()
        try:
            return self._built(text, arrays, build, source)
        finally:
            summing.join()
            if sums != [start[_HEADER.size :]]:
                cause = f"the {self.name} was altered: its checksum does not match"
                raise ModelError(cause, source) from None

    def _built(
        self, text: bytes, arrays: memoryview, build: Callable[[State], Loaded], source: str
    ) -> Loaded:
        def fetch(item: State) -> Any:
            if "$array" not in item:
                return item
            dtype, shape, offset = item["$array"]
            if dtype not in _DTYPES or offset % _ALIGNMENT:
                raise ValueError("an array has an unknown type or place")
            return np.ndarray(shape, dtype, buffer=arrays, offset=offset)

        with checking_contents(self.name, source):
            return build(json.loads(text, object_hook=fetch))

    def _read(self, source: str) -> tuple[bytes, bytes, memoryview]:
        with open(source, "rb") as stream:
            start = stream.read(_BODY_START)
            if not start or not self.signature.startswith(start[:16]):
                raise ModelError(f"not a {self.name} file", source)
            if len(start) < _BODY_START:
                raise ModelError(f"the {self.name} is cut short", source)
            _, version, text_length, body_length = _HEADER.unpack_from(start)
            if version > self.version:
                raise ModelError(
                    f"the {self.name} has the newer format {version}, and this release reads "
                    f"formats up to {self.version}; upgrade depparse",
                    source,
                )
            size, promised = os.fstat(stream.fileno()).st_size, _BODY_START + body_length
            if size < promised:
                raise ModelError(
                    f"the {self.name} is cut short: {size:,} of {promised:,} bytes", source
                )
            if self.is_limited and size > MAX_SIZE:
                raise ModelError(f"larger than the limit of {MAX_SIZE >> 30} GiB", source)
            text = stream.read(min(text_length, body_length))
            arrays = np.empty(size - stream.tell(), np.uint8).data  # in huge pages: fewer faults
            return start, text, arrays[: stream.readinto(arrays)].toreadonly()


@contextmanager
def checking_contents(kind: str, source: str | None = None) -> Iterator[None]:
    """Blames a saved file of this kind for what goes wrong while its contents are built."""
    try:
        yield
    except MissingExtraError as error:
        raise MissingExtraError(error.cause, source) from error
    except _SIGNS_OF_BAD_CONTENTS as error:
        cause = error.cause if isinstance(error, InputError) else repr(error)
        raise ModelError(f"the {kind} has invalid contents: {cause}", source) from error


def column_values(values: Any) -> list[str]:
    """A saved list of strings that will be written into CoNLL columns."""
    text = "".join(values)
    if isinstance(values, str | dict) or not all(values) or any(c in text for c in "\t\n\r"):
        raise ValueError("expected a list of column values")
    return list(values)


def _checksum(*parts: bytes | bytearray | memoryview) -> bytes:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(part)
    return digest.digest()
