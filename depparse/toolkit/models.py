"""A depparse model, as a tokenizer or as a parent."""

from depparse.errors import ModelError
from depparse.files.archive import State
from depparse.files.reading import StrPath
from depparse.model.inputs import InputReader
from depparse.model.model import Model, load, load_pipeline
from depparse.model.pipeline import Pipeline
from depparse.model.provenance import describe_ancestry
from depparse.neural.encoder import Encoder
from depparse.neural.parser.blending import encoder_of

__all__ = ["InputReader", "Pipeline", "describe_ancestry", "encoder_to_start_from", "load_pipeline"]


def encoder_to_start_from(start: Model | StrPath) -> tuple[Encoder, State]:
    """With its model's `info`."""
    model = start if isinstance(start, Model) else load(start)
    if not (encoder := encoder_of(model._pipeline.parser.scorers)):
        name = None if model is start else str(start)
        raise ModelError("a linear model has no encoder to start from; try en-accurate", name)
    return encoder, model.info
