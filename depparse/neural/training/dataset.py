"""Treebanks as the arrays that the network learns from, and the loss on a shard of them."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import compress
from urllib.parse import unquote

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from depparse.batch.batch import NO_TAG
from depparse.batch.column import Memo, Rows
from depparse.corpus.sentence import Sentence
from depparse.corpus.trees import has_tree
from depparse.corpus.word import Word
from depparse.neural.hints import STEP as HINT_STEP
from depparse.neural.hints import read_hints
from depparse.neural.layers import Matrix
from depparse.neural.parser.models import row_extractor
from depparse.neural.parser.state_scorer import SPECIAL_ROWS, NeuralStateScorer
from depparse.neural.probabilities import HEAD_ITEM, LABEL_ITEM, TAG_ITEM, tag_of
from depparse.neural.training.inheritance import Parent
from depparse.neural.training.network import Network
from depparse.neural.training.recipes import GOLD_ALONE, Recipe
from depparse.neural.training.soft_targets import IGNORED, SoftTargets
from depparse.neural.training.words import TrainingWords
from depparse.parser.scheme import Scheme
from depparse.tagger.tagger import commonest_tags, tags_of
from depparse.transitions.arc_eager import Oracle
from depparse.transitions.derivation import gold_arcs
from depparse.transitions.projectivity import LIFTED, Arcs

_HINT_WEIGHT = 6.0


class Dataset:
    """Gold and silver sentences as arrays, with the loss on a minibatch.

    Sentences are numbered through the gold ones and then the silver. Missing annotation is ignored,
    and a teacher's probabilities and hints are learned where MISC has them.
    """

    def __init__(
        self,
        gold: Sequence[Sentence],
        silver: Sequence[Sentence] = (),
        extra_words: Iterable[str] = (),
        parent: Parent | None = None,
        recipe: Recipe = GOLD_ALONE,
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
        self.words = TrainingWords(sentences, extra_words, inherited, recipe.max_words)
        self.tags = commonest_tags(sentences)
        if parent:
            self.tags = list(dict.fromkeys([*parent.tags, *filter(NO_TAG.__ne__, self.tags)]))
        numbers = {tag: number for number, tag in enumerate(self.tags) if tag != NO_TAG}
        tags = np.array([numbers.get(tag, IGNORED) for tag in tags_of(sentences)])
        tag_classes = Memo[str, int | None](lambda text: numbers.get(tag_of(text)))
        self._tags = SoftTargets(tags, sentences, TAG_ITEM, lambda text, *_: tag_classes[text])
        self._hint_rows, self.hints = read_hints(sentences)
        self._heads = np.array([head for tree in trees for head in tree.heads])
        places = np.arange(len(tags)) - np.repeat(self.words.starts, self.words.lengths)
        places = np.where(self._heads, self._heads - 1, places)  # a root is its own head
        places[~np.repeat(self._has_tree, self.words.lengths)] = IGNORED
        self._head_places = SoftTargets(places, sentences, HEAD_ITEM, _head_place)
        ids = self.scheme.label_ids
        labels = np.array([ids.get(label, IGNORED) for tree in trees for label in tree.labels])
        label_classes = Memo[str, int | None](
            lambda text: None if LIFTED in text else ids.get(unquote(text))
        )
        self._labels = SoftTargets(
            labels, sentences, LABEL_ITEM, lambda text, *_: label_classes[text]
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
        heads = self._heads[rows]
        vectors = self.words.encode(network, shard, random)
        projected, ends = network.project(vectors)
        head_rows = np.where(heads, firsts + heads - 1 + SPECIAL_ROWS, 0)
        tasks = (
            (network.tag_scores(vectors), self._tags),
            (network.label_scores(ends, tensor(head_rows)), self._labels),
            (network.head_scores(vectors, tensor(lengths)), self._head_places),
        )
        choices, grades = self._explore(network, shard, projected, ends, random, exploration)
        moves = network.move_scores(projected, tensor(choices).long()).float()
        legal, best = (
            moves.masked_fill(tensor(grades < least), -1e9).logsumexp(dim=1) for least in (1, 2)
        )
        total = (legal - best).sum()  # any move of least cost will do
        for scores, targets in tasks:
            total = total + targets.loss(scores, rows)
        return total + self._hint_loss(network, vectors, rows)

    def _hint_loss(self, network: Network, vectors: Tensor, rows: Rows) -> Tensor | float:
        """The squared error of the network's guess at the teacher's vectors."""
        places = self._hint_rows[rows]
        if network.hint_guesses is None or not len(hinted := np.flatnonzero(places >= 0)):
            return 0.0
        hints = torch.as_tensor(self.hints[places[hinted]], device=network.device) * HINT_STEP
        guesses = network.hint_guesses(vectors[torch.as_tensor(hinted, device=network.device)])
        error: Tensor = (guesses - hints).square().mean(dim=1).sum()
        return _HINT_WEIGHT * error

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
            each.detach().float().numpy(force=True)
            for each in (projected, network.facts, network.moves.weight, ends)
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


def _head_place(text: str, word: Word, sentence: Sentence) -> int:
    if not 0 <= (head := int(text)) <= len(sentence) or head == word.id:
        raise ValueError("no such head")
    return (head or word.id) - 1
