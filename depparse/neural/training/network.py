"""The tagger's and the parser's outputs in PyTorch. The compiled scorers compute the same."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import torch
from torch import Tensor, nn
from torch.nn import functional

from depparse.batch.batch import Tag
from depparse.neural.dropout import dropout
from depparse.neural.parser.head_probabilities import DISTANCE_BUCKETS
from depparse.neural.parser.models import POSITIONS, STATE_FEATURE_VALUES, STATE_FEATURES
from depparse.neural.parser.state_scorer import SPECIAL_ROWS
from depparse.neural.training.encoder import TrainableEncoder
from depparse.neural.training.low_rank import narrowed
from depparse.neural.training.recipes import Recipe
from depparse.neural.vocabulary import Vocabulary
from depparse.transitions.systems import MOVES

if TYPE_CHECKING:
    from depparse.neural.pretrained.transformer import Transformer

_HIDDEN_DROPOUT = 0.1


class Network(TrainableEncoder):
    """The encoder with output layers for tags, moves, labels and heads."""

    def __init__(
        self,
        recipe: Recipe,
        vocabulary: Vocabulary,
        tags: Sequence[Tag],
        labels: int,
        transformer: "Transformer | None" = None,
        hint_width: int = 0,
    ) -> None:
        super().__init__(recipe, vocabulary, transformer)
        width, pieces = self.width, _tag_pieces(tags)
        self.special = nn.Parameter(torch.zeros(SPECIAL_ROWS, width))
        self.positions = nn.Linear(width, len(POSITIONS) * recipe.move_width, bias=False)
        self.facts = nn.Parameter(
            torch.zeros(len(STATE_FEATURES), STATE_FEATURE_VALUES, recipe.move_width)
        )
        self.moves = nn.Linear(recipe.move_width, MOVES, bias=False)
        self.ends = nn.Linear(width, 2 * recipe.label_width)
        self.labels = nn.Linear(recipe.label_width, labels)
        self.pieces, self.piece_scores = nn.Buffer(pieces), nn.Linear(width, pieces.shape[1])
        self.inherited_tags = nn.Buffer(torch.zeros(len(tags), width + 1))  # weights, then bias
        self.tag_basis: nn.Parameter | None = None
        # Each word's head, guessed directly: a side task, which also steers the moves.
        self.arcs = nn.Linear(width, 2 * recipe.arc_width)
        self.distances = nn.Parameter(torch.zeros(max(DISTANCE_BUCKETS) + 1, width))
        self.hint_guesses = nn.Linear(width, hint_width) if hint_width else None  # only to learn

    def hidden_matrices(self) -> list[Tensor]:
        own = self.positions, self.ends, self.arcs
        return [*super().hidden_matrices(), *(layer.weight for layer in own)]

    def narrow_tags(self, basis: Tensor) -> None:
        self.tag_basis = nn.Parameter(basis)
        self.piece_scores = nn.Linear(len(basis), self.pieces.shape[1])
        self.inherited_tags = nn.Buffer(torch.zeros(len(self.pieces), len(basis) + 1))

    def tag_scores(self, vectors: Tensor) -> Tensor:
        return functional.linear(narrowed(vectors, self.tag_basis), *self._tag_layer())

    def _tag_layer(self) -> tuple[Tensor, Tensor]:
        """The weight and bias of the joint tags.

        A joint tag's weights are the sum of its pieces', so rare tags learn from common ones.
        """
        weight, bias = self.pieces @ self.piece_scores.weight, self.pieces @ self.piece_scores.bias
        return weight + self.inherited_tags[:, :-1], bias + self.inherited_tags[:, -1]

    def project(self, vectors: Tensor) -> tuple[Tensor, Tensor]:
        """The `words` and `ends` of a NeuralStateScorer."""
        rows = torch.cat([self.special, vectors])
        positions, ends = self.positions(rows), self.ends(rows)
        return positions.unflatten(1, (len(POSITIONS), -1)), ends.unflatten(1, (2, -1))

    def move_scores(self, projected: Tensor, choices: Tensor) -> Tensor:
        count = len(POSITIONS)
        words = choices[:, :count] * count + self._range(count)
        facts = choices[:, count:] + STATE_FEATURE_VALUES * self._range(len(STATE_FEATURES))
        hidden = functional.embedding_bag(words, projected.flatten(0, 1), mode="sum")
        indicators = hidden.new_zeros(
            len(facts), len(STATE_FEATURES) * STATE_FEATURE_VALUES
        ).scatter_(1, facts, 1)
        hidden = hidden + indicators @ self.facts.flatten(0, 1)
        return functional.linear(dropout(hidden.relu(), _HIDDEN_DROPOUT), self.moves.weight)

    def label_scores(self, ends: Tensor, head_rows: Tensor) -> Tensor:
        hidden = (ends[:, 0].index_select(0, head_rows) + ends[SPECIAL_ROWS:, 1]).relu()
        hidden = dropout(hidden, _HIDDEN_DROPOUT)
        return functional.linear(hidden, self.labels.weight, self.labels.bias)

    def head_scores(self, vectors: Tensor, lengths: Tensor) -> Tensor:
        """(words, longest) scores for each word's head. A root is its own head.

        A score is a dot product, plus the word's own liking for a head at that distance.
        """
        real = self._range(int(lengths.max())) < lengths[:, None]
        roles = self.arcs(vectors)
        padded = roles.new_zeros(*real.shape, roles.shape[1])
        padded[real] = roles
        below, above = padded.chunk(2, dim=2)
        scores: Tensor = below @ above.transpose(1, 2) / self.recipe.arc_width**0.5
        scores = scores.masked_fill(~real[:, None, :], -1e9)[real]
        reach, places = len(DISTANCE_BUCKETS) // 2, self._range(real.shape[1])
        offsets = places - places.expand_as(real)[real, None]
        buckets = places.new_tensor(DISTANCE_BUCKETS)[offsets.clamp(-reach, reach) + reach]
        return scores + functional.linear(vectors, self.distances).gather(1, buckets)

    def _exported(self) -> dict[str, Tensor]:
        tensors = {
            n: t for n, t in super()._exported().items() if not n.startswith(("piece", "hint"))
        }
        if "tag_basis" in tensors:
            tensors["tags.basis"] = tensors.pop("tag_basis")
        return tensors | dict(zip(("tags.weight", "tags.bias"), self._tag_layer(), strict=True))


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
