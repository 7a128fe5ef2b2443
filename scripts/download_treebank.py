#!/usr/bin/env python3
"""`depparse download` into corpora/, listing the files: download_treebank.py English-EWT"""

import argparse
import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

try:
    from depparse.cli.download import report
    from depparse.corpus.releases import BASE_URL, DEFAULT_RELEASE, download
    from depparse.errors import InputError
except ImportError:
    if os.environ.get("DEPPARSE_RELAUNCHED"):
        raise
    os.environ["DEPPARSE_RELAUNCHED"] = "1"  # in the project's own environment
    os.execv(ROOT / "scripts/run", [str(ROOT / "scripts/run"), "python", __file__, *sys.argv[1:]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", help="such as English-EWT or UD_French-Sequoia")
    parser.add_argument("--release", default=DEFAULT_RELEASE, help="default: %(default)s")
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "corpora")
    parser.add_argument("--base-url", default=BASE_URL, help="a mirror to use")
    arguments = parser.parse_args()
    try:
        files = download(arguments.name, arguments.release, arguments.base_url, arguments.output)
        print(*files, sep="\n")
        print(*report(files), sep="\n", file=sys.stderr)
    except InputError as error:
        sys.exit(f"Error: {error}")
    except ValueError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
