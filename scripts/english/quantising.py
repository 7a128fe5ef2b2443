"""Stores a span model's embeddings as bytes, as training now does.

python -m scripts.english.quantising MODEL
"""

import sys

from depparse.neural.embeddings import with_int8_embeddings
from pcfg.spans.model import SPANS_FORMAT


def main(path: str) -> None:
    state = SPANS_FORMAT.load(path, dict)
    state["encoder"]["weights"] = with_int8_embeddings(state["encoder"]["weights"])
    SPANS_FORMAT.save(state, path)


if __name__ == "__main__":
    main(*sys.argv[1:])
