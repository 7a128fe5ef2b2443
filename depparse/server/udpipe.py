"""UDPipe's REST protocol: `models`, and `process`, which runs only the steps that are asked for."""

from typing import Any

from depparse.corpus.batches import batches
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.errors import InputError
from depparse.model.model import Model
from depparse.server.formats import options_of, read_sentences, writer
from depparse.server.forms import Submission
from depparse.server.models import Models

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
    result = [
        sentence
        for batch in batches(sentences)
        for sentence in _annotated(model, batch, "tagger" in steps, "parser" in steps)
    ]
    return {"model": name, "acknowledgements": [], "result": write(result)}


def _steps_of(model: Model) -> list[str]:
    return [step for step in _STEPS if step in model._pipeline.components()]


def _tokenized(model: Model, text: str, options: str) -> list[Sentence]:
    parts = model._reader("lines" if "presegmented" in options else "text").read([], text)
    sentences = [sentence for part in parts for sentence in model._pipeline.words(part).sentences()]
    if "normalized_spaces" in options:
        for token in (token for sentence in sentences for token in sentence.tokens()):
            items = (item for item in token.misc.split("|") if not item.startswith("Spaces"))
            token.misc = "|".join(items) or EMPTY
    return sentences


def _annotated(model: Model, sentences: list[Sentence], tag: bool, parse: bool) -> list[Sentence]:
    """The columns of a step that was not asked for stay as they came."""
    if parse:
        parsed = model._pipeline.analyse(sentences, retag=tag)
        if not tag:  # the parser needed tags, so any that were missing have been filled in
            _copy_tags(sentences, parsed)
        return parsed
    if tag:
        _copy_tags(model._pipeline.tagged(sentences, retag=True).sentences(), sentences)
    return sentences


def _copy_tags(sources: list[Sentence], targets: list[Sentence]) -> None:
    for source, target in zip(sources, targets, strict=True):
        for old, new in zip(source, target, strict=True):
            new.lemma, new.upos, new.xpos, new.feats = old.lemma, old.upos, old.xpos, old.feats
