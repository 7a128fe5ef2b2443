"""UDPipe's REST protocol: `models`, and `process`, which runs only the steps that are asked for."""

import json
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import filterfalse
from typing import Any

from depparse.batch.batch import Batch, batches
from depparse.batch.component import RETAG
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
_TOKENIZER_OPTIONS = ("no_clean", "normalized_spaces", "presegmented", "ranges")


def list_models(models: Models) -> dict[str, Any]:
    steps = {name: _steps_of(model) for name, model in models.by_name.items()}
    return {"models": steps, "default_model": models.choose(None)[0]}


def process(models: Models, request: Submission) -> Iterator[str]:
    """The members of the answer, as pieces of JSON."""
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
    trees: Iterator[Batch] = (
        _run_steps(model._pipeline, steps, Batch.of(each)) for each in batches(sentences)
    )
    if "entities" in parameters:
        trees = model._pipeline.with_entities(map(_with_trees, trees))
    yield f'"model":{json.dumps(name)},"acknowledgements":[],"result":"'
    for piece in write(sentence for batch in trees for sentence in batch.sentences()):
        yield json.dumps(piece, ensure_ascii=False)[1:-1]
    yield '"'


def _with_trees(batch: Batch) -> Batch:
    if bare := next(filterfalse(has_tree, batch.sentences()), None):
        raise bare.error("entities are found in trees, so add the parameter parser")
    return batch


def _steps_of(model: Model) -> list[str]:
    return [step for step in _STEPS if step in model._pipeline.names]


def _tokenized(model: Model, text: str, options: str) -> Iterator[Sentence]:
    kind, tokenizer = (
        "lines" if "presegmented" in options else "text",
        model._pipeline.only(Tokenizer),
    )
    parts = model._reader(kind, clean="no_clean" not in options).read([], text)
    for number, sentence in enumerate(each for part in parts for each in tokenizer.analyse(part)):
        sentence.comments[:0] = [] if number else ["# newdoc"]
        for token in sentence.tokens() if "normalized_spaces" in options else ():
            items = (item for item in token.misc.split("|") if not item.startswith("Spaces"))
            token.misc = "|".join(items) or EMPTY
        yield sentence


def _run_steps(pipeline: Pipeline, steps: Collection[str], batch: Batch) -> Batch:
    """Runs the steps that were asked for. The columns of the others stay as they came."""
    if "tagger" in steps:
        return (pipeline if "parser" in steps else pipeline.only(Tagger, Lemmatizer))(batch, RETAG)
    if "parser" in steps:  # which needs tags, so any that are missing get filled in
        return replace(pipeline(batch), tags=batch.tags, lemmas=batch.lemmas)
    return batch
