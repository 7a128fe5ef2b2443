"""The components that a pipeline may have, and how each is loaded.

To keep start-up short, those that only some models need are imported when such a model is opened,
and those that run on request when they are first asked for.
"""

from collections.abc import Callable
from functools import cached_property, partial

from depparse.batch.batch import Batch
from depparse.batch.component import DEFAULTS, Component, Options
from depparse.files.archive import State, checking_contents
from depparse.files.bundled import MODEL_FORMAT
from depparse.lemmatizer.lemmatizer import Lemmatizer
from depparse.parser.feature_model import FeatureModel
from depparse.parser.parser import Parser
from depparse.tagger.linear import LinearTagger
from depparse.tagger.tagger import Tagger
from depparse.tokenizer.tokenizer import Tokenizer


def _load_tagger(state: State) -> Tagger:
    if state["kind"] == "neural":
        from depparse.neural.tagger import NeuralTagger

        return NeuralTagger.from_state(state)
    if state["kind"] == "hmm":
        from depparse.tagger.hmm import HmmTagger

        return HmmTagger.from_state(state)
    return LinearTagger.from_state(state)


def _load_parser(state: State) -> Parser:
    if (kind := state["scorers"]["kind"]) == "features":
        return Parser.from_state(state, FeatureModel.from_state)
    from depparse.neural.parser.models import EnsembleModel, NetworkModel

    load_model = NetworkModel.from_state if kind == "network" else EnsembleModel.from_state
    return Parser.from_state(state, load_model)


def _load_recognizer(state: State) -> Component:
    from depparse.entities.recognizer import NameRecognizer

    return NameRecognizer.from_state(state)


def _load_resolver(state: State) -> Component:
    from depparse.entities.resolver import Resolver

    return Resolver.from_state(state)


class LazyComponent(Component):
    """A saved component that runs on request, and is not built before then.

    `source` is the file that an error in it names.
    """

    needs, fills, on_request = (), (), True
    source: str | None = None

    def __init__(self, name: str, load: Callable[[State], Component], state: State) -> None:
        self.name, self._load, self._state = name, load, state  # type: ignore[misc]

    @cached_property
    def built(self) -> Component:
        with checking_contents(MODEL_FORMAT.name, self.source):
            return self._load(self._state)

    def __call__(self, batch: Batch, options: Options = DEFAULTS) -> Batch:
        return self.built(batch, options)

    def to_state(self) -> State:
        return self.built.to_state()


COMPONENTS: dict[str, Callable[[State], Component]] = {
    "tokenizer": Tokenizer.from_state,
    "tagger": _load_tagger,
    "lemmatizer": Lemmatizer.from_state,
    "parser": _load_parser,
    "names": partial(LazyComponent, "names", _load_recognizer),
    "coreference": partial(LazyComponent, "coreference", _load_resolver),
}


def load_components(states: State) -> list[Component]:
    """The components whose states are given by name. A network is loaded once, and shared."""
    if (model := states["parser"]["scorers"])["kind"] != "features":
        from depparse.neural.loading import load_encoder

        encoder = load_encoder(model.get("network", model))
        for state in filter(None, [model, states.get("tagger")]):
            state["encoder"] = encoder
    return [load(states[name]) for name, load in COMPONENTS.items() if states.get(name) is not None]
