"""A treebank as the arrays that the network learns from, and the loss on a batch of it."""

from collections.abc import Iterable, Sequence

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional

from depparse.corpus.sentence import Sentence
from depparse.neural.guide import SPECIAL_ROWS, NeuralGuide
from depparse.neural.network import Network
from depparse.neural.scorers import row_extractor
from depparse.neural.vocabulary import Vocabulary
from depparse.parser.scheme import Scheme
from depparse.text.tags import Tag, commonest_tags, forms_to_tag
from depparse.transitions.derivation import gold_arcs
from depparse.transitions.oracles import Oracle

_BATCH_WORDS = 1_000
_MIN_BATCHES = 50  # a small treebank needs smaller batches to get enough updates
_WORD_DROPOUT, _RARE_WORD_DROPOUT, _PART_DROPOUT = 0.15, 1.0, 0.1
_UNKNOWN_TAG = -100  # PyTorch leaves this class out of a loss


class Lessons:
    def __init__(self, sentences: Sequence[Sentence], extra_words: Iterable[str] = ()) -> None:
        self.sentences, trees = sentences, [gold_arcs(sentence) for sentence in sentences]
        self.scheme, self.tags = Scheme.learn(trees), commonest_tags(sentences)
        self._oracles = [Oracle(tree.heads) for tree in trees]
        forms = forms_to_tag(sentences)
        self.vocabulary = Vocabulary.learn(forms, extra_words)
        self._words, self._parts = self.vocabulary.rows(forms)
        counts = np.bincount(self._words)[self._words]
        self._forgetting = _WORD_DROPOUT + _RARE_WORD_DROPOUT / (_RARE_WORD_DROPOUT + counts + 1)
        numbers = {tag: number for number, tag in enumerate(self.tags)}
        self._tags = np.array([numbers.get(Tag.of(w), _UNKNOWN_TAG) for s in sentences for w in s])
        self._heads = np.array([head for tree in trees for head in tree.heads])
        self._labels = np.array([self.scheme.label_ids[x] for tree in trees for x in tree.labels])
        self._lengths = np.array(list(map(len, sentences)))
        self._starts = np.cumsum(self._lengths) - self._lengths

    def batches(self, random: np.random.Generator) -> list[NDArray[np.intp]]:
        """Sentences of about the same length go together, to save on padding."""
        order = np.argsort(self._lengths * random.uniform(0.9, 1.1, len(self._lengths)))
        size = np.clip(len(self._words) // _MIN_BATCHES, 100, _BATCH_WORDS)
        numbers = np.cumsum(self._lengths[order]) // size
        batches = np.split(order, np.flatnonzero(np.diff(numbers)) + 1)
        return [batches[number] for number in random.permutation(len(batches))]

    def loss(
        self, network: Network, batch: NDArray[np.intp], random: np.random.Generator, stray: bool
    ) -> Tensor:
        lengths = self._lengths[batch]
        firsts = np.repeat(np.cumsum(lengths) - lengths, lengths)
        places = np.arange(lengths.sum()) - firsts
        rows = np.repeat(self._starts[batch], lengths) + places
        words = self._words[rows] * (random.random(len(rows)) > self._forgetting[rows])
        parts = self._parts[rows] * (random.random(self._parts[rows].shape) > _PART_DROPOUT)
        heads, tensor = self._heads[rows], torch.from_numpy
        vectors = network.encode(tensor(words), tensor(parts), tensor(lengths))
        projected, ends = network.project(vectors)
        head_rows = np.where(heads, firsts + heads - 1 + SPECIAL_ROWS, 0)
        tasks = (
            (functional.linear(vectors, *network.tag_layer()), self._tags[rows]),
            (network.label_scores(ends, tensor(head_rows)), self._labels[rows]),
            (network.head_scores(vectors, tensor(lengths)), np.where(heads, heads - 1, places)),
        )
        total = self._move_loss(network, batch, projected, ends, random, stray)
        for scores, targets in tasks:
            total = total + functional.cross_entropy(scores, tensor(targets), reduction="sum")
        return total / len(rows)

    def _move_loss(
        self,
        network: Network,
        batch: NDArray[np.intp],
        projected: Tensor,
        ends: Tensor,
        random: np.random.Generator,
        stray: bool,
    ) -> Tensor:
        """The network parses for itself, and learns to prefer any move of least cost."""
        words, allowed = len(projected) - SPECIAL_ROWS, self.scheme.allowed_labels
        rows, facts, moves, arcs = (
            t.detach().numpy() for t in (projected, network.facts, network.moves.weight, ends)
        )
        no_labels = np.zeros((ends.shape[2] + 1, allowed.shape[1]), np.float32)
        guide = NeuralGuide(allowed, row_extractor(words), rows, facts, moves, arcs, no_labels)
        states = self.scheme.start([self.sentences[number] for number in batch])
        oracles = [self._oracles[number] for number in batch]
        choices, verdicts = guide.explore(states, oracles, random.random(4 * words), stray)
        scores = network.move_scores(projected, torch.from_numpy(choices).long())
        legal, best = (
            scores.masked_fill(torch.from_numpy(verdicts < least), -1e9).logsumexp(dim=1)
            for least in (1, 2)
        )
        return (legal - best).sum()
