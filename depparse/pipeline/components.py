"""The components that a pipeline may have, and how each is loaded.

Those that only some models need are imported when such a model is opened, to keep start-up short.
"""

from collections.abc import Callable

from depparse.batch.component import Component
from depparse.entities.recognizer import NameRecognizer
from depparse.entities.resolver import Resolver
from depparse.files.archive import State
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


COMPONENTS: dict[str, Callable[[State], Component]] = {
    "tokenizer": Tokenizer.from_state,
    "tagger": _load_tagger,
    "lemmatizer": Lemmatizer.from_state,
    "parser": _load_parser,
    "names": NameRecognizer.from_state,
    "coreference": Resolver.from_state,
}


def load_components(states: State) -> list[Component]:
    """The components whose states are given by name. A network is loaded once, and shared."""
    if (model := states["parser"]["scorers"])["kind"] != "features":
        from depparse.neural.loading import load_encoder

        encoder = load_encoder(model.get("network", model))
        for state in filter(None, [model, states.get("tagger")]):
            state["encoder"] = encoder
    return [load(states[name]) for name, load in COMPONENTS.items() if states.get(name) is not None]
