"""The layout of a model file, and the upgrade of older ones. See docs/model-file.md."""

import json

from depparse.corpus.sentence import Sentence
from depparse.corpus.word import Word
from depparse.files.archive import State
from depparse.files.bundled import MODEL_FORMAT, locate
from depparse.files.reading import StrPath
from depparse.pipeline.components import COMPONENTS, LazyComponent
from depparse.pipeline.pipeline import Pipeline


def save_model(pipeline: Pipeline, info: State, path: StrPath) -> None:
    """Each component is saved under its name, except the parser, whose keys are at the top."""
    states: State = dict.fromkeys(COMPONENTS) | pipeline.to_state()
    MODEL_FORMAT.save({"info": info, **states.pop("parser"), **states}, path)


def load_model(name: StrPath) -> tuple[Pipeline, State]:
    """The pipeline and the `info` of a bundled model or a model file."""
    pipeline, info = MODEL_FORMAT.load(path := locate(name, ".model"), _from_state)
    for component in pipeline.components:
        if isinstance(component, LazyComponent):
            component.source = str(path)
    return pipeline, info


def _from_state(state: State) -> tuple[Pipeline, State]:
    json.dumps(info := dict(state["info"]))
    _upgrade(state)
    pipeline = Pipeline.from_state({**state, "parser": state})
    # A trial run, so that parts which do not fit together show now and not in mid-parse.
    pipeline.analyse([Sentence([Word(1, "A", xpos="X"), Word(2, "b")])])
    return pipeline, info


def _upgrade(state: State) -> None:
    """Adds what an older file lacks, with the values under which it parses as it always did."""
    state.setdefault("limits", None)
    state["needs_tags"] = state["needs_tags"] and not state["tagger"]
    if tokenizer := state["tokenizer"]:
        splitter: State = {"rules": None, "running_pairs": [], "even_marks": []}
        tokenizer["splitter"] = splitter | tokenizer["splitter"]
        tokenizer["expander"].setdefault("repeats", False)
    if lemmatizer := state["lemmatizer"]:
        state["lemmatizer"] = {"contractions": {}, "name_tags": [], "real_words": []} | lemmatizer
