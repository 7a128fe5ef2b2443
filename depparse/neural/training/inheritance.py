"""Starts a network from a trained one, with room for new words, tags and relations."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import torch

from depparse.batch.batch import Tag
from depparse.neural.encoder import Encoder
from depparse.neural.training.encoder import ENCODER_WEIGHTS, sized_for
from depparse.neural.training.low_rank import install_low_rank_layers
from depparse.neural.training.network import Network
from depparse.neural.training.recipes import FINE_TUNING, FINISHING, RETRAINING, Recipe
from depparse.parser.scheme import Scheme

_MIN_WORDS_READ, _MAX_EPOCHS = 16_000, 80  # a few sentences need more epochs, to make enough steps
_RETRAINING_GOLD, _RETRAINING_SILVER = 200_000, 1_000_000  # words
_LOW_RANK_RATE_FACTOR = 0.7  # a step moves both factors of a matrix, and so would forget more
_NEW_CLASS_BIAS = -2.0  # below the known class that a new one starts as a copy of


@dataclass(frozen=True)
class Parent:
    """A trained network to start from, with the tags and labels of its outputs."""

    encoder: Encoder
    tags: list[Tag]
    scheme: Scheme

    def recipe(self, gold_words: int, silver_words: int, is_finishing: bool = False) -> Recipe:
        weights = self.encoder.weights
        is_ample = gold_words >= _RETRAINING_GOLD or silver_words >= _RETRAINING_SILVER
        base = FINE_TUNING if not is_ample else FINISHING if is_finishing else RETRAINING
        if not is_ample and any(".basis" in name for name in weights):
            base = replace(base, rate=_LOW_RANK_RATE_FACTOR * base.rate)
        return replace(
            sized_for(self.encoder, base),
            epochs=int(np.clip(_MIN_WORDS_READ // gold_words, base.epochs, _MAX_EPOCHS)),
            move_width=weights["moves.weight"].shape[1],
            label_width=weights["labels.weight"].shape[1],
            arc_width=len(weights["arcs.weight"]) // 2,
        )

    def initialise(self, network: Network, tags: Sequence[Tag], labels: Sequence[str]) -> None:
        """Copies the parent's weights into a network.

        A new class starts as the one most like it. A low-rank layer keeps its rank.
        """
        network.inherit(self.encoder)
        install_low_rank_layers(network, self.encoder.weights, but="tags")
        weights = {
            name: array.astype(np.float32)
            for name, array in self.encoder.weights.items()
            if not name.startswith((*ENCODER_WEIGHTS, "hints."))
        }
        if "tags.basis" in weights:
            network.narrow_tags(torch.tensor(weights.pop("tags.basis")))
        old_labels = [label.split(":") for label in self.scheme.labels]
        for layer, old, new in (
            ("tags", list(map(_tag_parts, self.tags)), list(map(_tag_parts, tags))),
            ("labels", old_labels, [label.split(":") for label in labels]),
        ):
            rows = [*range(len(old)), *(_most_like(parts, old) for parts in new[len(old) :])]
            weights[f"{layer}.weight"] = weights[f"{layer}.weight"][rows]
            weights[f"{layer}.bias"] = weights[f"{layer}.bias"][rows]
            weights[f"{layer}.bias"][len(old) :] += _NEW_CLASS_BIAS
        base = np.column_stack([weights.pop("tags.weight"), weights.pop("tags.bias")])
        tensors = {name: torch.tensor(array) for name, array in weights.items()}
        for name, parameter in network.piece_scores.named_parameters():
            tensors[f"piece_scores.{name}"] = torch.zeros_like(parameter)
        network.load_state_dict(tensors | {"inherited_tags": torch.tensor(base)}, strict=False)


def _tag_parts(tag: Tag) -> list[str]:
    return [tag.pos, tag.xpos, *tag.feats.split("|")]


def _most_like(parts: Sequence[str], known: Sequence[Sequence[str]]) -> int:
    """The index of the known class that shares most parts, the first above all."""
    distances = [(other[0] != parts[0], len(set(other) ^ set(parts))) for other in known]
    return distances.index(min(distances))
