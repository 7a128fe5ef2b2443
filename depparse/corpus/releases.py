"""Fetches one treebank of a Universal Dependencies release, whole or not at all."""

import gzip
import http.client
import re
import shutil
import tarfile
import tempfile
import urllib.request
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from urllib.error import HTTPError, URLError

from depparse.errors import InputError, warn
from depparse.progress import track
from depparse.version import __version__

BASE_URL = "https://github.com/UniversalDependencies"
DEFAULT_RELEASE = "2.18"
MAX_ARCHIVE_SIZE = 1 << 30
MAX_UNPACKED_SIZE = 4 << 30
MAX_FILE_SIZE = 512 << 20
_MEGABYTE = 1 << 20
_TIMEOUT = 60  # seconds of silence
_NAME = re.compile(r"(?:UD[_ -])?(\w[\w ]*)[-_ ](\w+)/?", re.IGNORECASE | re.ASCII)
_RELEASE = re.compile(r"[rv]?([0-9]+(?:\.[0-9]+)+)", re.IGNORECASE)
_WANTED = re.compile(r"\w[\w.-]*\.conllu|(LICEN[SC]E|README)(\.md|\.txt)?", re.ASCII)
_NOT_FOUND = (401, 404, 410)


class _DownloadError(Exception):
    pass


def repository_name(name: str) -> str:
    """`UD_Old_French-PROFITEROLE` for `Old French-PROFITEROLE`. The letter case stays."""
    if not (match := _NAME.fullmatch(name.strip())) or match[1].upper() == "UD":
        raise ValueError("a treebank's name has the form Language-Corpus, as in French-GSD")
    return f"UD_{'_'.join(match[1].split())}-{match[2]}"


def release_number(release: str) -> str:
    if not (match := _RELEASE.fullmatch(release.strip())):
        raise ValueError(f"a release is a number such as {DEFAULT_RELEASE}")
    return match[1]


def download(name: str, release: str, base_url: str, destination: Path) -> list[Path]:
    """Put the data, licence and README in the treebank's own folder below `destination`."""
    name, release = repository_name(name), release_number(release)
    try:
        destination.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".download-", dir=destination) as scratch:
            archive, unpacked = Path(scratch, "archive"), Path(scratch, "unpacked")
            with _open(name, release, base_url) as response, archive.open("wb") as file:
                size = _promised_size(response)
                title = f"Downloading {name} {release}, in megabytes"
                megabytes = size and -(-size // _MEGABYTE)
                file.writelines(track(_chunks(response, size), title, megabytes))
            top = _unpack(archive, unpacked)
            # The server ignores letter case, and the archive has the name as UD spells it.
            spelling = top[: len(name)] if top.lower().startswith(name.lower()) else name
            return _move(unpacked, destination / spelling)
    except _DownloadError as error:
        raise InputError(f"cannot download release {release} of {name}: {error}") from None
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", str(destination)) from error


def _open(name: str, release: str, base_url: str) -> http.client.HTTPResponse:
    for spelling in _spellings(name):
        url = f"{base_url.rstrip('/')}/{spelling}/archive/refs/tags/r{release}.tar.gz"
        try:
            request = urllib.request.Request(url, headers={"User-Agent": f"depparse/{__version__}"})
            response: http.client.HTTPResponse = urllib.request.urlopen(request, timeout=_TIMEOUT)
        except HTTPError as error:
            with error:
                if error.code not in _NOT_FOUND:
                    raise _DownloadError(_refusal(error)) from None
        except (OSError, ValueError, http.client.HTTPException) as error:
            reason = error.reason if isinstance(error, URLError) else error
            cause = getattr(reason, "strerror", None) or reason
            raise _DownloadError(
                f"cannot reach {base_url} ({cause}); check the network connection"
            ) from None
        else:
            return response
    raise _DownloadError(
        "there is no such treebank in that release; check the name's spelling at "
        "https://universaldependencies.org, or try another --release"
    )


def _spellings(name: str) -> list[str]:
    """The names to try: as typed, then in UD's two usual letter cases."""
    language, _, corpus = name.removeprefix("UD_").partition("-")
    usual = [f"UD_{language.title()}-{each}" for each in (corpus.upper(), corpus.title())]
    return list(dict.fromkeys([name, *usual]))


def _refusal(error: HTTPError) -> str:
    wait = error.headers.get("Retry-After", "")
    is_spent = error.headers.get("X-RateLimit-Remaining") == "0"
    if error.code == 429 or (error.code == 403 and (wait or is_spent)):
        when = f"in {wait} seconds" if wait.isdecimal() else "later"
        return f"the server's rate limit was reached; try again {when}"
    hint = ", which may be a rate limit; try again later" * (error.code == 403)
    return f"the server answered {error.code} {http.client.responses.get(error.code, '')}{hint}"


def _promised_size(response: http.client.HTTPResponse) -> int | None:
    length = response.headers.get("Content-Length", "")
    return int(length[:30]) if length.isdecimal() else None


def _chunks(response: http.client.HTTPResponse, promised: int | None) -> Iterator[bytes]:
    size = 0
    while max(size, promised or 0) <= MAX_ARCHIVE_SIZE:
        try:
            chunk = response.read(_MEGABYTE)
        except (OSError, ValueError, http.client.HTTPException) as error:
            raise _DownloadError(f"the archive was cut short ({error}); try again") from None
        if not chunk and promised and size < promised:
            raise _DownloadError(
                f"the archive was cut short at {size:,} of {promised:,} bytes; try again"
            )
        if not chunk:
            return
        size += len(chunk)
        yield chunk
    raise _too_large("the archive", MAX_ARCHIVE_SIZE)


def _unpack(path: Path, folder: Path) -> str:
    """Copies the wanted plain files of the archive's top folder, and gives that folder's name."""
    folder.mkdir()
    top, total = "", 0
    try:
        with gzip.open(path) as stream, tarfile.open(fileobj=stream, mode="r:") as archive:
            for member in archive:
                total += member.size
                if max(total, member.offset_data) > MAX_UNPACKED_SIZE:
                    raise _too_large("the unpacked archive", MAX_UNPACKED_SIZE)
                parts = PurePosixPath(member.name).parts
                is_wanted = member.isfile() and len(parts) == 2 and _WANTED.fullmatch(parts[1])
                if not is_wanted or parts[0] in ("/", ".."):
                    continue
                if member.size > MAX_FILE_SIZE:
                    raise _too_large(parts[1], MAX_FILE_SIZE)
                if content := archive.extractfile(member):
                    top = parts[0]
                    with (folder / parts[1]).open("wb") as file:
                        shutil.copyfileobj(content, file)
            while stream.read(_MEGABYTE):  # gzip's checksum is at the very end
                if stream.tell() > MAX_UNPACKED_SIZE:
                    raise _too_large("the unpacked archive", MAX_UNPACKED_SIZE)
    except EOFError:
        raise _DownloadError("the archive was cut short; try again") from None
    except (gzip.BadGzipFile, tarfile.TarError, zlib.error, ValueError) as error:
        raise _DownloadError(f"what came is damaged, or not a .tar.gz archive ({error})") from None
    if not any(folder.glob("*.conllu")):
        raise _DownloadError("the archive holds no .conllu file")
    return top


def _too_large(what: str, limit: int) -> _DownloadError:
    return _DownloadError(f"{what} is too large: the limit is {limit / _MEGABYTE:,.0f} MiB")


def _move(unpacked: Path, folder: Path) -> list[Path]:
    """Moves the files into their folder, and leaves any others that are there."""
    files = [folder / file.name for file in sorted(unpacked.iterdir())]
    if not folder.exists():
        unpacked.rename(folder)
        return files
    for file in files:
        (unpacked / file.name).replace(file)
    if stale := sorted(file.name for file in folder.glob("*-ud-*.conllu") if file not in files):
        warn(f"kept, though not part of this release: {', '.join(stale)}", str(folder))
    return files
