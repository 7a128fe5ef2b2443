"""The encoder of a model with a transformer. PyTorch runs that, and the kernels run the rest."""

import numpy as np
import torch

from depparse.batch.column import Column, Rows
from depparse.files.archive import State
from depparse.neural.encoder import Encoder
from depparse.neural.layers import Matrix, Weights
from depparse.neural.pretrained.loading import check_size, from_state
from depparse.neural.vocabulary import Vocabulary

_PREFIX = "transformer."


class PretrainedEncoder(Encoder):
    """An encoder whose LSTMs also read a pretrained transformer's vectors."""

    has_outliers = True

    def __init__(self, vocabulary: Vocabulary, weights: Weights, transformer: State) -> None:
        super().__init__(vocabulary, weights, is_int8=bool(transformer.get("quantised")))
        own = {
            name.removeprefix(_PREFIX): torch.from_numpy(array.copy())
            for name, array in weights.items()
            if name.startswith(_PREFIX)
        }
        check_size(transformer, own.values())
        width = weights["words.weight"].shape[1] + weights["parts.weight"].shape[1]
        self._state, self._transformer = transformer, from_state(transformer, width)
        shapes = {name: each.shape for name, each in self._transformer.named_parameters()}
        if shapes != {name: each.shape for name, each in own.items()}:
            raise ValueError("the transformer's weights do not fit its configuration")
        self._transformer.load_state_dict(own, strict=False)
        self._transformer.requires_grad_(False)

    def _inputs(self, forms: Column[str], lengths: Rows) -> tuple[Matrix, Rows]:
        vectors, rows = super()._inputs(forms, lengths)
        spellings, threads = vectors[rows], torch.get_num_threads()
        torch.set_num_threads(1)  # as every model does: --jobs is the way to more cores
        try:
            with torch.inference_mode():
                given = torch.from_numpy(spellings)
                read = self._transformer(forms.tolist(), lengths.tolist(), given)
        finally:
            torch.set_num_threads(threads)
        return np.hstack([spellings, read.numpy()]), np.arange(len(forms))

    def to_state(self) -> State:
        return {**super().to_state(), "transformer": self._state}
