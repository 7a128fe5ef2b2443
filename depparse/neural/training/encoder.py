"""The encoder in PyTorch, on which each task puts its own outputs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import torch
from torch import Tensor, nn

from depparse.files.reading import StrPath
from depparse.neural.dropout import dropout
from depparse.neural.embeddings import embeddings, with_int8_embeddings
from depparse.neural.encoder import Encoder
from depparse.neural.layers import Weights
from depparse.neural.loading import load_encoder
from depparse.neural.training.low_rank import multiplied_out
from depparse.neural.training.recipes import Recipe
from depparse.neural.vocabulary import Vocabulary

if TYPE_CHECKING:
    from depparse.neural.pretrained.transformer import Transformer

ENCODER_WEIGHTS = ("words.", "parts.", "forwards.", "backwards.", "transformer.")


class TrainableEncoder(nn.Module):
    """The encoder in PyTorch. `neural.encoder` computes the same from its exported weights."""

    def __init__(
        self, recipe: Recipe, vocabulary: Vocabulary, transformer: "Transformer | None" = None
    ) -> None:
        super().__init__()
        self.recipe, self.vocabulary, self.transformer = recipe, vocabulary, transformer
        self.width = 2 * recipe.state_width
        self.words = nn.Embedding(len(vocabulary.words) + 1, recipe.word_width, sparse=True)
        self.parts = nn.EmbeddingBag(
            len(vocabulary.parts) + 1, recipe.part_width, mode="sum", sparse=True
        )
        nn.init.normal_(self.words.weight, std=0.1)
        nn.init.normal_(self.parts.weight, std=0.05)
        first = recipe.word_width + recipe.part_width + (transformer.width if transformer else 0)
        inputs = [first, *[self.width] * (recipe.layers - 1)]
        self.forwards = nn.ModuleList(nn.LSTM(size, recipe.state_width) for size in inputs)
        self.backwards = nn.ModuleList(nn.LSTM(size, recipe.state_width) for size in inputs)

    @property
    def device(self) -> torch.device:
        return self.words.weight.device

    def encode(
        self, words: Tensor, parts: Tensor, lengths: Tensor, forms: Sequence[str] = ()
    ) -> Tensor:
        """The (words, width) vectors of sentences given one after another.

        `words` is (words,) and `parts` (words, parts), as rows of the embeddings. A transformer
        reads `forms`.
        """
        vectors = torch.cat([self.words(words), self.parts(parts)], dim=1)
        if self.transformer:
            vectors = torch.cat(
                [vectors, self.transformer(forms, lengths.tolist(), vectors)], dim=1
            )
        sentence = torch.repeat_interleave(lengths)
        step = self._range(len(words)) - (lengths.cumsum(0) - lengths)[sentence]
        places = [t * len(lengths) + sentence for t in (step, lengths[sentence] - 1 - step)]
        for depth, pair in enumerate(zip(self.forwards, self.backwards, strict=True)):
            inputs, halves = dropout(vectors, self.recipe.dropout), []
            for lstm, rows in zip(pair, places, strict=True):  # padding follows, either way
                padded = inputs.new_zeros(int(lengths.max()) * len(lengths), inputs.shape[1])
                padded = padded.index_copy(0, rows, inputs).view(-1, len(lengths), inputs.shape[1])
                halves.append(lstm(padded)[0].flatten(0, 1).index_select(0, rows))
            vectors = torch.cat(halves, dim=1) + (vectors if depth else 0)
        return dropout(vectors, self.recipe.dropout)

    def inherit(self, parent: Encoder) -> None:
        """Copies a parent's weights.

        A new word starts as the unknown one, and a low-rank layer as a full one that is equal.
        """
        word_rows, part_rows = parent.vocabulary.rows_of(self.vocabulary)
        own = {n: array for n, array in parent.weights.items() if n.startswith(ENCODER_WEIGHTS)}
        weights = multiplied_out(own)
        weights["words.weight"] = embeddings(own, "words", word_rows)
        weights["parts.weight"] = embeddings(own, "parts", part_rows)
        tensors = {name: torch.tensor(array).float() for name, array in weights.items()}
        self.load_state_dict(tensors, strict=False)

    def hidden_matrices(self) -> list[Tensor]:
        """The weights of the layers between the embeddings and the outputs."""
        layers = [*self.forwards, *self.backwards]
        return [each for layer in layers for each in layer.parameters() if each.dim() == 2]

    def export(self) -> Weights:
        """What parsing needs, as 16-bit floats, and the embeddings as bytes."""
        named = self._exported().items()
        weights = {name: tensor.numpy(force=True).astype(np.float16) for name, tensor in named}
        return with_int8_embeddings(weights)

    def compiled(self, weights: Weights) -> Encoder:
        transformer = self.transformer and self.transformer.to_state()
        state = {"words": self.vocabulary.words, "parts": self.vocabulary.parts, "weights": weights}
        return load_encoder({**state, "transformer": transformer, "in_bytes": True})

    def _exported(self) -> dict[str, Tensor]:
        named = self.named_parameters()
        own: dict[str, Tensor] = {n: t for n, t in named if not n.startswith("transformer.")}
        merged = self.transformer.merged() if self.transformer else {}
        return own | {f"transformer.{name}": each for name, each in merged.items()}

    def _range(self, stop: int) -> Tensor:
        return torch.arange(stop, device=self.device)


def sized_for(parent: Encoder, recipe: Recipe) -> Recipe:
    weights = parent.weights
    return replace(
        recipe,
        word_width=weights["words.weight"].shape[1],
        part_width=weights["parts.weight"].shape[1],
        state_width=parent.state_width,
        layers=parent.depth,
    )


def starting_transformer(
    name: StrPath | None, parent: Encoder | None, recipe: Recipe, layers: int | None = None
) -> "Transformer | None":
    """The pretrained transformer of that name, or else the parent's, whose weights come later."""
    spelling_width = recipe.word_width + recipe.part_width
    if name:
        from depparse.neural.pretrained.loading import from_pretrained

        return from_pretrained(name, spelling_width, layers)
    if state := parent and parent.to_state().get("transformer"):
        from depparse.neural.pretrained.loading import from_state

        return from_state(state, spelling_width)
    return None
