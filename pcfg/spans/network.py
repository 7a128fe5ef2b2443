"""The span parser's outputs in PyTorch, and its loss. `model` computes the same scores."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from depparse.batch.column import Rows
from depparse.files.reading import StrPath
from depparse.neural.dropout import dropout
from depparse.neural.encoder import Encoder
from depparse.neural.layers import Weights
from depparse.neural.training.encoder import TrainableEncoder, starting_transformer
from depparse.neural.training.loop import ParameterGroup
from depparse.neural.training.recipes import Recipe
from depparse.neural.training.words import TrainingWords
from depparse.neural.vocabulary import Vocabulary
from pcfg.spans.brackets import all_spans, chains_of, span_number
from pcfg.spans.decoding import NO_LABEL
from pcfg.spans.model import Inventory, as_sentences
from pcfg.trees.tree import Tree

_EDGE_DROPOUT = 0.05
_NO_LABEL_BIAS = 6.0  # most spans are no node
_OUTPUT_RATE = 4e-3
_IGNORE_INDEX = -100  # PyTorch leaves this class out of a loss


class SpanNetwork(TrainableEncoder):
    """The encoder with outputs for tags and spans.

    A span is read from four words: its first and last, and their neighbours outside it.
    """

    def __init__(
        self,
        recipe: Recipe,
        vocabulary: Vocabulary,
        inventory: Inventory,
        parent: Encoder | None,
        pretrained: StrPath | None,
    ) -> None:
        super().__init__(recipe, vocabulary, starting_transformer(pretrained, parent, recipe))
        self.tags = nn.Linear(self.width, len(inventory.tags))
        self.edges = nn.Linear(self.width, 4 * recipe.label_width)
        self.margins = nn.Parameter(torch.zeros(2, recipe.label_width))  # beyond the sentence
        self.chains = nn.Linear(recipe.label_width, len(inventory.chains))
        self.chains.bias.data[NO_LABEL] = _NO_LABEL_BIAS
        if parent:
            self.inherit(parent)

    def span_scores(self, vectors: Tensor, lengths: Rows) -> Tensor:
        """(spans, chains), for `all_spans` of one sentence after another."""
        tensor, firsts = partial(torch.as_tensor, device=self.device), np.cumsum(lengths) - lengths
        opens = tensor(np.isin(np.arange(len(vectors)), firsts))[:, None]
        before, first, last, after = dropout(self.edges(vectors), _EDGE_DROPOUT).chunk(4, dim=1)
        openings = first + torch.where(opens, self.margins[0], before.roll(1, 0))
        closings = last + torch.where(opens.roll(-1, 0), self.margins[1], after.roll(-1, 0))
        spans = [np.add(all_spans(n), at) for n, at in zip(lengths.tolist(), firsts, strict=True)]
        starts, ends = tensor(np.hstack(spans))
        hidden = openings.index_select(0, starts) + closings.index_select(0, ends - 1)
        return functional.linear(hidden.relu_(), self.chains.weight, self.chains.bias)


class SpanTask:
    """The task of labelling spans. A tag or chain that is not in the inventory is ignored."""

    def __init__(
        self,
        trees: Sequence[Tree],
        inventory: Inventory,
        recipe: Recipe,
        parent: Encoder | None,
        score: Callable[[Encoder], float],
        silver: Sequence[Tree] = (),
        pretrained: StrPath | None = None,
    ) -> None:
        self.gold, self._score, self._has_parent = len(trees), score, bool(parent)
        trees = [*trees, *silver]
        sentences = as_sentences([tree.words() for tree in trees])
        self.words = TrainingWords(sentences, (), parent.vocabulary if parent else None)
        self.network = SpanNetwork(recipe, self.words.vocabulary, inventory, parent, pretrained)
        tags = {tag: number for number, tag in enumerate(inventory.tags)}
        self._tags = np.array(
            [tags.get(tag, _IGNORE_INDEX) for t in trees for _, tag in t.tagged_words()]
        )
        numbered, boundary = list(enumerate(inventory.chains)), -inventory.tops
        inner, tops = (
            {c: n for n, c in part} for part in (numbered[:boundary], numbered[boundary:])
        )
        self._targets = []
        for tree, length in zip(trees, self.words.lengths.tolist(), strict=True):
            targets = np.full(len(all_spans(length)[0]), NO_LABEL, np.int16)
            for (start, end), chain in chains_of(tree).items():
                known = tops if end - start == length else inner
                targets[span_number(start, end, length)] = known.get(chain, _IGNORE_INDEX)
            self._targets.append(targets)

    def groups(self) -> list[ParameterGroup]:
        network = self.network
        tables = [network.words.weight, network.parts.weight]
        layers = network.tags, network.edges, network.chains
        outputs = [network.margins, *(each for layer in layers for each in layer.parameters())]
        return [
            ParameterGroup(
                tables, network.recipe.embedding_rate, decay=0.0 if self._has_parent else 0.02
            ),
            ParameterGroup(outputs, _OUTPUT_RATE, decay=0.02),
        ]

    def loss(self, shard: Rows, random: np.random.Generator, epoch: int) -> Tensor:
        network, tensor = self.network, partial(torch.as_tensor, device=self.network.device)
        vectors = self.words.encode(network, shard, random)
        tags = tensor(self._tags[self.words.rows(shard)])
        chains = tensor(np.concatenate([self._targets[number] for number in shard])).long()
        spans = network.span_scores(vectors, self.words.lengths[shard])
        summed = partial(functional.cross_entropy, reduction="sum")
        return summed(network.tags(vectors), tags) + summed(spans, chains)

    def score(self, weights: Weights) -> float:
        return self._score(self.network.compiled(weights))
