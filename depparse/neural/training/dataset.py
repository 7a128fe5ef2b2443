"""Treebanks as the arrays that the network learns from, and the loss on a shard of them."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import compress

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional

from depparse.batch.batch import NO_TAG
from depparse.batch.column import Rows
from depparse.corpus.sentence import Sentence
from depparse.corpus.trees import has_tree
from depparse.neural.layers import Matrix
from depparse.neural.parser.models import row_extractor
from depparse.neural.parser.state_scorer import SPECIAL_ROWS, NeuralStateScorer
from depparse.neural.training.inheritance import Parent
from depparse.neural.training.network import Network
from depparse.neural.training.words import TrainingWords
from depparse.parser.scheme import Scheme
from depparse.tagger.tagger import commonest_tags, tags_of
from depparse.transitions.derivation import gold_arcs
from depparse.transitions.oracles import Oracle
from depparse.transitions.projectivity import Arcs

_IGNORE_INDEX = -100  # PyTorch leaves this class out of a loss


class Dataset:
    """Gold and silver sentences as arrays, with the loss on a minibatch.

    Sentences are numbered through the gold ones and then the silver. Missing annotation is ignored.
    """

    def __init__(
        self,
        gold: Sequence[Sentence],
        silver: Sequence[Sentence] = (),
        extra_words: Iterable[str] = (),
        parent: Parent | None = None,
    ) -> None:
        sentences = [*gold, *silver]
        self._has_tree = list(map(has_tree, sentences))
        trees = [
            gold_arcs(sentence) if known else Arcs([0] * len(sentence), [""] * len(sentence))
            for sentence, known in zip(sentences, self._has_tree, strict=True)
        ]
        known_trees = list(compress(trees, self._has_tree))
        self.scheme = Scheme.learn(known_trees, parent.scheme if parent else None)
        inherited = parent.encoder.vocabulary if parent else None
        self.words = TrainingWords(sentences, extra_words, inherited)
        self.tags = commonest_tags(sentences)
        if parent:
            self.tags = list(dict.fromkeys([*parent.tags, *filter(NO_TAG.__ne__, self.tags)]))
        numbers = {tag: number for number, tag in enumerate(self.tags) if tag != NO_TAG}
        self._tags = np.array([numbers.get(tag, _IGNORE_INDEX) for tag in tags_of(sentences)])
        self._heads = np.array([head for tree in trees for head in tree.heads])
        ids = self.scheme.label_ids
        self._labels = np.array(
            [ids.get(label, _IGNORE_INDEX) for tree in trees for label in tree.labels]
        )

    def loss(
        self, network: Network, shard: Rows, random: np.random.Generator, exploration: bool
    ) -> Tensor:
        """The loss of tags, labels, heads and moves, summed over the shard's words.

        With `exploration`, the parser also follows its own wrong moves, and learns from the dynamic
        oracle there (Ballesteros, Goldberg, Dyer and Smith 2016).
        """
        lengths, tensor = self.words.lengths[shard], partial(torch.as_tensor, device=network.device)
        firsts, rows = np.repeat(np.cumsum(lengths) - lengths, lengths), self.words.rows(shard)
        places, heads = np.arange(len(rows)) - firsts, self._heads[rows]
        vectors = self.words.encode(network, shard, random)
        projected, ends = network.project(vectors)
        head_rows = np.where(heads, firsts + heads - 1 + SPECIAL_ROWS, 0)
        in_tree = np.repeat([self._has_tree[number] for number in shard], lengths)
        head_places = np.where(in_tree, np.where(heads, heads - 1, places), _IGNORE_INDEX)
        tasks = (
            (network.tag_scores(vectors), self._tags[rows]),
            (network.label_scores(ends, tensor(head_rows)), self._labels[rows]),
            (network.head_scores(vectors, tensor(lengths)), head_places),
        )
        choices, grades = self._explore(network, shard, projected, ends, random, exploration)
        moves = network.move_scores(projected, tensor(choices).long())
        legal, best = (
            moves.masked_fill(tensor(grades < least), -1e9).logsumexp(dim=1) for least in (1, 2)
        )
        total = (legal - best).sum()  # any move of least cost will do
        for scores, targets in tasks:
            total = total + functional.cross_entropy(scores, tensor(targets), reduction="sum")
        return total

    def _explore(
        self,
        network: Network,
        shard: Rows,
        projected: Tensor,
        ends: Tensor,
        random: np.random.Generator,
        exploration: bool,
    ) -> tuple[NDArray[np.int32], NDArray[np.int8]]:
        """Parses with the network, and gives each choice's rows and the oracle's grades."""
        words, allowed = len(projected) - SPECIAL_ROWS, self.scheme.allowed_labels
        rows, facts, moves, arcs = (
            t.numpy(force=True) for t in (projected, network.facts, network.moves.weight, ends)
        )
        no_labels = np.zeros((ends.shape[2] + 1, allowed.shape[1]), np.float32)

        def project(first: int, least: int) -> tuple[Matrix, Matrix]:
            own = np.r_[:SPECIAL_ROWS, SPECIAL_ROWS + first : len(rows)] if first else slice(None)
            return rows[own], arcs[own]

        scorer = NeuralStateScorer(allowed, row_extractor(words), project, facts, moves, no_labels)
        states = self.scheme.start(self.words.lengths[shard].tolist())
        oracles = [
            Oracle(self._heads[start : start + length].tolist())
            for start, length in zip(
                self.words.starts[shard], self.words.lengths[shard], strict=True
            )
        ]
        known = [self._has_tree[number] for number in shard]
        states, oracles = list(compress(states, known)), list(compress(oracles, known))
        return scorer.explore(states, oracles, random.random(4 * words), exploration)
