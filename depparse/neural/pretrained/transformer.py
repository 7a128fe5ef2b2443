"""A vector for each word from a transformer: a learned mix of its layers, over its pieces."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from transformers import AttentionInterface, AttentionMaskInterface, PreTrainedModel
from transformers.masking_utils import eager_mask

from depparse.files.archive import State
from depparse.neural.dropout import Dropout, dropout, keep_mask
from depparse.neural.precision import mixed_precision
from depparse.neural.pretrained.pieces import PieceCutter, Window, windows
from depparse.neural.pretrained.quantised import quantise, quantised_layers

_MASKED_PIECES = 0.06
_SPELLING_GAIN = 0.05  # at full strength it grows to drown the pretrained vectors
_GROUP_PIECES = 512  # read at a time, padding included
_TUNED_WIDTH = 384  # the recipes' rates were chosen for it
_ATTENTION = "depparse"


class Transformer(nn.Module):
    """A pretrained transformer, with a learned mix of its layers.

    A word's spelling is added to its pieces, since an uncased model cannot see capitals.
    """

    def __init__(
        self, model: PreTrainedModel, cutter: PieceCutter, window: int, spelling_width: int
    ) -> None:
        super().__init__()
        table = model.get_input_embeddings().requires_grad_(False)
        self.room = window - len(cutter.opening) - len(cutter.closing)
        if self.room < 1 or not 0 <= cutter.mask <= cutter.highest < table.num_embeddings:
            raise ValueError("the tokenizer does not fit the transformer")
        self.model, self.cutter, self.window = _with_own_dropout(model), cutter, window
        self.width: int = model.config.hidden_size
        self.mix = nn.Parameter(torch.zeros(model.config.num_hidden_layers + 1))
        self.spelling = nn.Parameter(torch.zeros(spelling_width, table.embedding_dim))

    @property
    def rate_factor(self) -> float:
        """The share of a recipe's learning rate to use: a wider model needs smaller steps."""
        return float(min(1, _TUNED_WIDTH / self.width) ** 1.5)

    def quantise(self, sentences: Sequence[Sequence[str]] = (), rank: int | None = None) -> None:
        """Readies the layers for int8, calibrated on these sentences, with adapters of a `rank`."""
        forms = [form for sentence in sentences for form in sentence]
        blank = torch.zeros(len(forms), len(self.spelling))
        quantise(self.model, lambda: forms and self(forms, list(map(len, sentences)), blank))
        for _, layer in quantised_layers(self.model) if rank else ():
            layer.add_adapter(rank or 0)

    def adapters(self) -> list[nn.Parameter]:
        pairs = ((layer.down, layer.up) for _, layer in quantised_layers(self.model))
        return [matrix for pair in pairs for matrix in pair if matrix is not None]

    def merged(self) -> dict[str, Tensor]:
        """The weights, with each adapter added to its layer."""
        adapters = set(map(id, self.adapters()))
        weights: dict[str, Tensor] = {
            name: each for name, each in self.named_parameters() if id(each) not in adapters
        }
        for path, layer in quantised_layers(self):
            weights |= {f"{path}.{name}": each for name, each in layer.merged().items()}
        return weights

    def forward(self, forms: Sequence[str], lengths: Sequence[int], spellings: Tensor) -> Tensor:
        """The (words, width) vectors of sentences given one after another."""
        pieces, device = self.cutter(forms), spellings.device
        counts = torch.tensor(list(map(len, pieces)), device=device)
        owners = torch.repeat_interleave(counts)
        numbers = torch.tensor([piece for word in pieces for piece in word], device=device)
        if (kept := keep_mask(numbers, _MASKED_PIECES)) is not None:
            numbers = torch.where(kept, numbers, self.cutter.mask)
        table = self.model.get_input_embeddings()
        hints = _SPELLING_GAIN * (spellings @ self.spelling)
        inputs = table(numbers) + hints.index_select(0, owners)
        marks = table(numbers.new_tensor(self.cutter.opening + self.cutter.closing))
        inputs = torch.cat([inputs, marks])
        starts = [0, *accumulate(map(len, pieces))]
        edges = [starts[word] for word in accumulate(lengths, initial=0)]
        spans = [each for edge in pairwise(edges) for each in windows(*edge, self.room)]
        sums = spellings.new_zeros(len(forms), self.width)
        for group in _of_like_length(spans):
            places, vectors = self._read(inputs, group, len(numbers))
            sums.index_add_(0, owners[places], vectors.float())
        return sums / counts[:, None]

    def to_state(self) -> State:
        """All but the weights. Where the model was read from is left out."""
        config = self.model.config.to_dict()
        return {
            "config": {name: value for name, value in config.items() if name[0] != "_"},
            "tokenizer": self.cutter.definition,
            "mask": self.cutter.mask,
            "window": self.window,
            "quantised": any(quantised_layers(self)),
        }

    def _read(self, inputs: Tensor, group: Sequence[Window], pieces: int) -> tuple[Tensor, Tensor]:
        """The places and vectors of the kept pieces. The marks follow the pieces in `inputs`."""
        marks, before = range(pieces, len(inputs)), len(self.cutter.opening)
        rows = np.full((len(group), _length(group[-1]) + len(marks)), -1)
        kept = np.zeros(rows.shape, bool)
        for row, flags, (start, first, last, stop) in zip(rows, kept, group, strict=True):
            row[: stop - start + len(marks)] = [
                *marks[:before],
                *range(start, stop),
                *marks[before:],
            ]
            flags[before + first - start : before + last - start] = True
        places = torch.as_tensor(rows, device=inputs.device)
        with mixed_precision(inputs.device):
            layers = self.model(
                inputs_embeds=nn.functional.embedding(places.clamp(min=0), inputs),
                attention_mask=(places >= 0).long(),
                output_hidden_states=True,
            ).hidden_states
        mixed = torch.tensordot(self.mix.softmax(dim=0), torch.stack(layers).float(), dims=1)
        chosen = torch.as_tensor(np.flatnonzero(kept), device=inputs.device)
        return places.flatten()[chosen], mixed.flatten(0, 1).index_select(0, chosen)


def _length(window: Window) -> int:
    return window.stop - window.start


def _of_like_length(spans: Sequence[Window]) -> Iterator[list[Window]]:
    """Groups windows of about the same length. Each group ends with its longest."""
    group: list[Window] = []
    for span in sorted(spans, key=_length):
        if group and (len(group) + 1) * _length(span) > _GROUP_PIECES:
            yield group
            group = []
        group.append(span)
    if group:
        yield group


def _with_own_dropout(model: PreTrainedModel) -> PreTrainedModel:
    """The model with our dropout layers.

    The model stays in evaluation mode, so that it never draws from the global generator.
    """
    for module in list(model.modules()):
        for name, child in module.named_children():
            if isinstance(child, nn.Dropout):
                setattr(module, name, Dropout(child.p))
    if model.is_backend_compatible():
        AttentionInterface.register(_ATTENTION, _attention)
        AttentionMaskInterface.register(_ATTENTION, eager_mask)
        model.set_attn_implementation(_ATTENTION)
    return model.eval()


def _attention(
    module: Any, query: Tensor, key: Tensor, value: Tensor, mask: Tensor | None, **options: Any
) -> tuple[Tensor, None]:
    """Scaled dot-product attention with our dropout. The library's has none in evaluation mode."""
    scale = options.get("scaling") or query.shape[-1] ** -0.5
    if torch.is_inference_mode_enabled():
        mixed = nn.functional.scaled_dot_product_attention(query, key, value, mask, scale=scale)
        return mixed.transpose(1, 2).contiguous(), None
    scores = query @ key.transpose(2, 3) * scale
    config = module.config
    rate = getattr(config, "attention_probs_dropout_prob", getattr(config, "attention_dropout", 0))
    weights = dropout((scores if mask is None else scores + mask).softmax(dim=-1), rate)
    return (weights @ value).transpose(1, 2).contiguous(), None
