"""Turns bytes into text, and never guesses an encoding in silence."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from depparse.errors import InputError, warn
from depparse.files.lines import count_line_ends
from depparse.startup import light_dataclass

# UTF-32's marks come first because the little-endian one starts with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_AS_TABLE, _AS_TEXT = "save it as CSV, and name its --column", "save it as plain text"
# What a file that starts so is, and what to do. Office files are zip archives with known members.
_BINARY_FORMATS = {
    rb"%PDF-": ("a PDF file", "extract its text, as `pdftotext` does"),
    rb"PK\x03\x04.*?xl/\w+": ("an Excel workbook (xlsx)", _AS_TABLE),
    rb"PK\x03\x04.*?word/\w+": ("a Word document (docx)", _AS_TEXT),
    rb"PK\x03\x04.{26}mimetype.{0,60}?opendocument": ("an OpenDocument file", _AS_TEXT + " or CSV"),
    rb"PK\x03\x04": ("a zip archive", "unpack it, and name the folder"),
    rb"PAR1[\0\x15]": ("a Parquet file", _AS_TABLE),
    rb"\xd0\xcf\x11\xe0": ("an older Word or Excel file", _AS_TEXT + " or CSV"),
    rb"\x28\xb5\x2f\xfd": ("compressed by zstd", "unpack it; gzip, bzip2 and xz are read"),
}
_ZIPPED = {".xlsx": b"xl/workbook", ".docx": b"word/document"}  # in case those members come late
_BINARY_SIGNATURES = (b"\x7fELF", b"\x89")
_SEPARATORS = " \n\u3000\u3001\u3002\uff0c"
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\v\f\r"))
# Windows-1252 is Latin-1 but for this range, five bytes of which it leaves undefined.
_WINDOWS_1252 = {
    byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)
}


class BinaryFileError(InputError):
    """A file that is not text in any encoding."""


@light_dataclass
class UnlessUtf8:
    """An encoding that was named for several files, of which some may be UTF-8 all the same."""

    name: str | None


Encoding = str | UnlessUtf8 | None


def decode(blocks: Iterable[bytes], source: str, encoding: Encoding = None) -> Iterator[str]:
    """Decode as `encoding`, else as the file marks itself, else as UTF-8 or Windows-1252."""
    if not isinstance(encoding, UnlessUtf8):
        return _decode(iter(blocks), source, encoding)
    if encoding.name is None:
        return _decode(iter(blocks), source, None)
    return _decode_unless_utf8(iter(blocks), source, encoding.name)


def _decode_unless_utf8(blocks: Iterator[bytes], source: str, encoding: str) -> Iterator[str]:
    """Decodes as UTF-8 if the first bytes beyond ASCII are that, else as `encoding`."""
    line = 1
    for block in blocks:
        # UTF-16 has zeros, and ISO-2022 has escapes, among bytes that are all ASCII.
        is_foreign = b"\0" in block or b"\x1b$" in block
        if block.isascii() and not is_foreign:
            line += block.count(b"\n")
            yield block.decode("ascii")
            continue
        block += next(blocks, b"")
        if line == 1 and block.startswith(tuple(_BYTE_ORDER_MARKS)):
            encoding = _marked_encoding(block) or encoding
        elif not is_foreign and _starts_as_utf8(block):
            encoding = "UTF-8"
        yield from _decode(chain([block], blocks), source, encoding, line)


def _decode(
    blocks: Iterator[bytes], source: str, encoding: str | None, line: int = 1
) -> Iterator[str]:
    first = next(blocks, b"")
    if encoding is None and (cause := _binary_format(first, source)):
        raise BinaryFileError(cause, source)
    encoding = encoding or _marked_encoding(first)
    if encoding is None and _is_binary(first):
        raise BinaryFileError("this is a binary file, not text", source)
    decoder = _decoder(encoding or "utf-8")
    may_be_legacy, at_start = encoding is None, True
    for block in chain([first], blocks, [b""]):
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            before = error.object[: error.start]
            line += before.decode(error.encoding, "ignore").count("\n")
            if not (may_be_legacy and before.isascii()) or _is_mostly_utf8(error.object):
                raise InputError(
                    f"byte 0x{error.object[error.start]:02X} is not valid {encoding or 'UTF-8'}; "
                    "name the file's encoding with --encoding",
                    source,
                    line,
                ) from None
            warn("not UTF-8, so read as Windows-1252; --encoding overrides this", source, line)
            for rest in chain([error.object], blocks):
                yield rest.decode("latin-1").translate(_WINDOWS_1252)
            return
        except UnicodeError as error:
            raise InputError(f"not valid {encoding}: {error}", source, line) from None
        if at_start and text:
            text, at_start = text.removeprefix("\ufeff"), False
        may_be_legacy = may_be_legacy and text.isascii()
        line += count_line_ends(text)
        yield text


def _decoder(encoding: str) -> codecs.IncrementalDecoder:
    try:
        "".encode(encoding)  # also refuses codecs that are not for text, such as base64
        return codecs.getincrementaldecoder(encoding)()
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    for zeros, rest, encoding in (
        (start[1::2], start[::2], "utf-16-le"),
        (start[::2], start[1::2], "utf-16-be"),
    ):
        if zeros.count(0) > 0.4 * len(zeros) and _control_share(rest) < 0.2:
            return encoding
    if not _control_share(start):
        return None
    return next((each for each in ("utf-16-le", "utf-16-be") if _reads_as(start, each)), None)


def _reads_as(start: bytes, encoding: str) -> bool:
    """Whether it is prose in this encoding. Other bytes decode too, but to no spaces or stops."""
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(start[:4096])
    except UnicodeDecodeError:
        return False
    breaks, rows = sum(map(text.count, _SEPARATORS)), {ord(each) >> 8 for each in text} - {0}
    is_one_alphabet = len(rows) == 1 and 0 < min(rows) < 0x20 and len(text) > 2
    is_prose = 100 * breaks > len(text) or is_one_alphabet
    return is_prose and sum(not (c.isprintable() or c.isspace()) for c in text) <= len(text) // 100


def _binary_format(start: bytes, source: str) -> str | None:
    """What a file is and what to do with it, if it is of a well-known binary format."""
    if not start.startswith((b"%P", b"PK", b"PA", b"\xd0\xcf", b"(\xb5")):
        return None
    start += _ZIPPED.get(source[-5:].lower(), b"")
    for signature, (what, advice) in _BINARY_FORMATS.items():
        if re.match(signature, start, re.DOTALL):
            return f"this is {what}, which is binary and not text; {advice}"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether valid sequences outnumber faults, as in UTF-8 with a stray byte."""
    text = data.decode("utf-8", "replace")
    faults = text.count("\ufffd")
    return sum(not character.isascii() for character in text) - faults > faults


def _starts_as_utf8(data: bytes) -> bool:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return False
    return True


def _is_binary(start: bytes) -> bool:
    tolerance = 0.3 if _starts_as_utf8(start) else 0.02  # UTF-8 is text even with stray controls
    return start.startswith(_BINARY_SIGNATURES) or _control_share(start) > tolerance


def _control_share(data: bytes) -> float:
    return (len(data) - len(data.translate(None, _CONTROLS))) / max(len(data), 1)
