"""The network in PyTorch, for training. `layers`, `encoder` and `guide` compute the same."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from depparse.neural.guide import SPECIAL_ROWS
from depparse.neural.scorers import FACT_VALUES, FACTS, POSITIONS
from depparse.neural.vocabulary import Vocabulary
from depparse.text.tags import Tag
from depparse.transitions.arc_eager import MOVE_NAMES

WORD_WIDTH = 96
_PART_WIDTH, _STATE, _LAYERS = 64, 144, 3
_MOVE_WIDTH, _LABEL_WIDTH, _ARC_WIDTH = 128, 96, 64
_DROPOUT, _HIDDEN_DROPOUT = 0.25, 0.1


class Network(nn.Module):
    def __init__(self, vocabulary: Vocabulary, tags: Sequence[Tag], labels: int) -> None:
        super().__init__()
        width, pieces = 2 * _STATE, _tag_pieces(tags)
        self.words = nn.Embedding(len(vocabulary.words) + 1, WORD_WIDTH)
        self.parts = nn.EmbeddingBag(len(vocabulary.parts) + 1, _PART_WIDTH, mode="sum")
        nn.init.normal_(self.words.weight, std=0.1)
        nn.init.normal_(self.parts.weight, std=0.05)
        inputs = [WORD_WIDTH + _PART_WIDTH, *[width] * (_LAYERS - 1)]
        self.forwards = nn.ModuleList(nn.LSTM(size, _STATE) for size in inputs)
        self.backwards = nn.ModuleList(nn.LSTM(size, _STATE) for size in inputs)
        self.special = nn.Parameter(torch.zeros(SPECIAL_ROWS, width))
        self.positions = nn.Linear(width, len(POSITIONS) * _MOVE_WIDTH, bias=False)
        self.facts = nn.Parameter(torch.zeros(len(FACTS), FACT_VALUES, _MOVE_WIDTH))
        self.moves = nn.Linear(_MOVE_WIDTH, len(MOVE_NAMES), bias=False)
        self.ends = nn.Linear(width, 2 * _LABEL_WIDTH)
        self.labels = nn.Linear(_LABEL_WIDTH, labels)
        self.pieces, self.piece_scores = pieces, nn.Linear(width, pieces.shape[1])
        # Each word's head, guessed directly: a side task, which also steers the moves.
        self.arcs = nn.Linear(width, 2 * _ARC_WIDTH)

    def encode(self, words: Tensor, parts: Tensor, lengths: Tensor) -> Tensor:
        """(words, width), for sentences given one after another."""
        vectors = torch.cat([self.words(words), self.parts(parts)], dim=1)
        sentence = torch.repeat_interleave(torch.arange(len(lengths)), lengths)
        step = torch.arange(len(words)) - (lengths.cumsum(0) - lengths)[sentence]
        places = [t * len(lengths) + sentence for t in (step, lengths[sentence] - 1 - step)]
        for depth, pair in enumerate(zip(self.forwards, self.backwards, strict=True)):
            inputs, halves = self._dropout(vectors, _DROPOUT), []
            for lstm, rows in zip(pair, places, strict=True):  # padding follows, either way
                padded = inputs.new_zeros(int(lengths.max()) * len(lengths), inputs.shape[1])
                padded = padded.index_copy(0, rows, inputs).view(-1, len(lengths), inputs.shape[1])
                halves.append(lstm(padded)[0].flatten(0, 1).index_select(0, rows))
            vectors = torch.cat(halves, dim=1) + (vectors if depth else 0)
        return self._dropout(vectors, _DROPOUT)

    def tag_layer(self) -> tuple[Tensor, Tensor]:
        """A joint tag's weights are the sum of its pieces', so rare tags learn from common ones."""
        return self.pieces @ self.piece_scores.weight, self.pieces @ self.piece_scores.bias

    def project(self, vectors: Tensor) -> tuple[Tensor, Tensor]:
        """The `words` and `ends` of a NeuralGuide."""
        rows = torch.cat([self.special, vectors])
        positions, ends = self.positions(rows), self.ends(rows)
        return positions.unflatten(1, (len(POSITIONS), -1)), ends.unflatten(1, (2, -1))

    def move_scores(self, projected: Tensor, choices: Tensor) -> Tensor:
        count = len(POSITIONS)
        words = choices[:, :count] * count + torch.arange(count)
        facts = choices[:, count:] + FACT_VALUES * torch.arange(len(FACTS))
        hidden = functional.embedding_bag(words, projected.flatten(0, 1), mode="sum")
        indicators = hidden.new_zeros(len(facts), len(FACTS) * FACT_VALUES).scatter_(1, facts, 1)
        hidden = hidden + indicators @ self.facts.flatten(0, 1)
        return functional.linear(self._dropout(hidden.relu(), _HIDDEN_DROPOUT), self.moves.weight)

    def label_scores(self, ends: Tensor, head_rows: Tensor) -> Tensor:
        hidden = (ends[:, 0].index_select(0, head_rows) + ends[SPECIAL_ROWS:, 1]).relu()
        hidden = self._dropout(hidden, _HIDDEN_DROPOUT)
        return functional.linear(hidden, self.labels.weight, self.labels.bias)

    def head_scores(self, vectors: Tensor, lengths: Tensor) -> Tensor:
        """(words, longest) scores for each word's head. A root is its own head."""
        real = torch.arange(int(lengths.max())) < lengths[:, None]
        padded = vectors.new_zeros(*real.shape, 2 * _ARC_WIDTH)
        padded[real] = self.arcs(vectors)
        below, above = padded.chunk(2, dim=2)
        scores: Tensor = below @ above.transpose(1, 2) / _ARC_WIDTH**0.5
        return scores.masked_fill(~real[:, None, :], -1e9)[real]

    def export(self) -> dict[str, NDArray[Any]]:
        """What parsing needs, as 16-bit floats."""
        tensors = {n: t for n, t in self.named_parameters() if not n.startswith("piece")}
        named = tensors | dict(zip(("tags.weight", "tags.bias"), self.tag_layer(), strict=True))
        return {name: tensor.detach().numpy().astype(np.float16) for name, tensor in named.items()}

    def _dropout(self, values: Tensor, rate: float) -> Tensor:
        """PyTorch's own draws its mask several times more slowly on a CPU."""
        if not self.training:
            return values
        count = values.numel()
        noise = torch.empty(count // 8 + 1, dtype=torch.int64).random_(-(2**63), None)
        kept = noise.view(torch.uint8)[:count].view(values.shape) >= round(256 * rate)
        return values * (kept / (1 - round(256 * rate) / 256))


def _tag_pieces(tags: Sequence[Tag]) -> Tensor:
    """(tags, pieces): 1 where a tag has that UPOS, XPOS or feature."""
    numbers: dict[tuple[int, str], int] = {}
    rows = [
        [
            numbers.setdefault((column, piece), len(numbers))
            for column, value in enumerate(tag)
            for piece in value.split("|")
        ]
        for tag in tags
    ]
    pieces = torch.zeros(len(tags), len(numbers))
    for number, row in enumerate(rows):
        pieces[number, row] = 1
    return pieces
