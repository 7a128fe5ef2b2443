"""Writes the embeddings of the whole words that a byte-level BPE encoder knows, as word vectors.

python -m scripts.english.vectors ENCODER OUTPUT
"""

import sys

from transformers import AutoModel, AutoTokenizer

from depparse.files.writing import write_text

_SPACE = "Ġ"  # with which a word's first piece starts


def main(encoder: str, output: str) -> None:
    matrix = AutoModel.from_pretrained(encoder).get_input_embeddings().weight.tolist()
    pieces = sorted(AutoTokenizer.from_pretrained(encoder).get_vocab().items(), key=lambda p: p[1])
    lines = (
        f"{piece[1:]} {' '.join(f'{value:.4f}' for value in matrix[row])}\n"
        for piece, row in pieces
        if piece.startswith(_SPACE) and piece[1:].isascii() and piece[1:].isalpha()
    )
    write_text(lines, output)


if __name__ == "__main__":
    main(*sys.argv[1:])
