#!/usr/bin/env python3
"""Download a Universal Dependencies treebank: download_treebank.py English-EWT"""

import argparse
import http.client
import re
import shutil
import sys
import tarfile
import tempfile
import urllib.request
import zlib
from pathlib import Path, PurePosixPath

BASE_URL = "https://github.com/UniversalDependencies"
WANTED = re.compile(r"[\w.-]+\.conllu|LICENSE\.txt|README\.(md|txt)")


def download(name: str, release: str, base_url: str, destination: Path) -> list[Path]:
    """Fetch the release's archive, and keep its data, licence and README, or else nothing."""
    url = f"{base_url.rstrip('/')}/{name}/archive/refs/tags/r{release}.tar.gz"
    destination.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=destination) as scratch:
        archive_path, unpacked = Path(scratch, "archive"), Path(scratch, name)
        unpacked.mkdir()
        with urllib.request.urlopen(url, timeout=60) as response, archive_path.open("wb") as file:
            shutil.copyfileobj(response, file)
        with tarfile.open(archive_path, "r:gz") as archive:
            for member in archive:
                parts = PurePosixPath(member.name).parts
                wanted = member.isfile() and len(parts) == 2 and WANTED.fullmatch(parts[1])
                if wanted and (content := archive.extractfile(member)):
                    (unpacked / parts[1]).write_bytes(content.read())
        if not any(unpacked.glob("*.conllu")):
            raise OSError("the archive holds no .conllu file")
        folder = destination / name
        folder.mkdir(exist_ok=True)
        return [file.replace(folder / file.name) for file in sorted(unpacked.iterdir())]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", help="such as English-EWT or UD_French-Sequoia")
    parser.add_argument("--release", default="2.16", help="default: %(default)s")
    parser.add_argument("-o", "--output", type=Path, default=Path(__file__).parents[1] / "corpora")
    parser.add_argument("--base-url", default=BASE_URL, help="a mirror to use")
    arguments = parser.parse_args()
    name = "UD_" + arguments.name.removeprefix("UD_")
    if not re.fullmatch(r"UD_\w+-\w+", name):
        parser.error("a treebank's name has the form Language-Corpus, as in English-EWT")
    try:
        files = download(name, arguments.release, arguments.base_url, arguments.output)
    except (OSError, EOFError, http.client.HTTPException, tarfile.TarError, zlib.error) as error:
        sys.exit(f"Error: cannot download release {arguments.release} of {name}: {error}")
    print(*files, sep="\n")


if __name__ == "__main__":
    main()
