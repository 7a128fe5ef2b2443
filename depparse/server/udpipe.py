"""UDPipe's REST protocol: `models`, and `process`, which runs only the steps that are asked for."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from itertools import filterfalse
from typing import Any

from depparse.batch.batch import Batch, batches
from depparse.batch.component import RETAG, Options, annotate
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.trees import has_tree
from depparse.errors import InputError
from depparse.lemmatizer.lemmatizer import Lemmatizer
from depparse.pipeline.model import Model
from depparse.pipeline.pipeline import Pipeline
from depparse.server.formats import options_of, read_sentences, writer
from depparse.server.forms import Submission
from depparse.server.models import Models
from depparse.tagger.tagger import Tagger
from depparse.tokenizer.tokenizer import Tokenizer

_STEPS = ("tokenizer", "tagger", "parser")
# Ranges are always given, as by `depparse parse`.
_TOKENIZER_OPTIONS = ("normalized_spaces", "presegmented", "ranges")


def list_models(models: Models) -> dict[str, Any]:
    steps = {name: _steps_of(model) for name, model in models.by_name.items()}
    return {"models": steps, "default_model": models.choose(None)[0]}


def process(models: Models, request: Submission) -> dict[str, Any]:
    parameters = request.parameters()
    if "data" not in parameters:
        raise InputError("the parameter data is required")
    name, model = models.choose(parameters.get("model"))
    write = writer(parameters.get("output", ""))
    steps = {step: parameters[step] for step in _STEPS if parameters.get(step, "none") != "none"}
    for step, options in steps.items():
        if step not in _steps_of(model):
            raise InputError(f"the model {name} has no {step}")
        options_of(options, f"the {step}", _TOKENIZER_OPTIONS if step == "tokenizer" else ())
    if "tokenizer" in steps:
        sentences = _tokenized(model, parameters["data"], steps["tokenizer"])
    else:
        sentences = read_sentences(parameters["data"], parameters.get("input", ""))
    result = annotate(partial(_run_steps, model._pipeline, steps), sentences)
    if "entities" in parameters:
        if bare := next(filterfalse(has_tree, result), None):
            raise bare.error("entities are found in trees, so add the parameter parser")
        linked = model._pipeline.with_entities(map(Batch.of, batches(result)))
        result = [sentence for batch in linked for sentence in batch.sentences()]
    return {"model": name, "acknowledgements": [], "result": write(result)}


def _steps_of(model: Model) -> list[str]:
    return [step for step in _STEPS if step in model._pipeline.names]


def _tokenized(model: Model, text: str, options: str) -> list[Sentence]:
    parts = model._reader("lines" if "presegmented" in options else "text").read([], text)
    tokenizer = model._pipeline.only(Tokenizer)
    sentences = [sentence for part in parts for sentence in tokenizer.analyse(part)]
    if "normalized_spaces" in options:
        for token in (token for sentence in sentences for token in sentence.tokens()):
            items = (item for item in token.misc.split("|") if not item.startswith("Spaces"))
            token.misc = "|".join(items) or EMPTY
    return sentences


def _run_steps(pipeline: Pipeline, steps: Collection[str], batch: Batch, _: Options) -> Batch:
    """Runs the steps that were asked for. The columns of the others stay as they came."""
    if "tagger" in steps:
        return (pipeline if "parser" in steps else pipeline.only(Tagger, Lemmatizer))(batch, RETAG)
    if "parser" in steps:  # which needs tags, so any that are missing get filled in
        return replace(pipeline(batch), tags=batch.tags, lemmas=batch.lemmas)
    return batch
