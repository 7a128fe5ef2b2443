"""A pipeline: an ordered list of components, which a batch passes through in turn."""

from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from typing import Any, TypeVar, cast

from depparse.batch.batch import Batch
from depparse.batch.component import DEFAULTS, Component, Options
from depparse.batch.labels import LABEL_RELATION, with_labels_apart
from depparse.batch.readings import swap_readings
from depparse.corpus.sentence import Sentence
from depparse.errors import ModelError
from depparse.files.archive import State
from depparse.inputs.language_check import Vocabulary, known_words
from depparse.inputs.reader import Part, batch_of
from depparse.lemmatizer.lemmatizer import Lemmatizer
from depparse.parser.parser import Parser
from depparse.pipeline.components import COMPONENTS, LazyComponent, load_components
from depparse.tagger.tagger import Tagger
from depparse.tokenizer.splitter import Splitter
from depparse.tokenizer.tokenizer import Tokenizer

Kind = TypeVar("Kind", bound=Component)


class Pipeline:
    """The components behind a Model, each placed after those that fill what it needs.

    Of two with the same name, the later one is kept. `None` stands for one that a model lacks.
    """

    def __init__(self, components: Iterable[Component | None]) -> None:
        by_name = {each.name: each for each in components if each}
        self.names = sorted(by_name, key=list(COMPONENTS).index)
        self.components = _in_running_order([by_name[name] for name in self.names])
        self._by_kind: dict[type[Component], Component | None] = {}

    def __call__(self, batch: Batch, options: Options = DEFAULTS) -> Batch:
        if options.retag and not self.get(Tagger):
            raise ModelError("the model has no tagger, so it cannot retag")
        if options.hints and not hasattr(self.get(Tagger), "encoder"):
            raise ModelError("only a teacher that was trained with --encoder has hints to give")
        tokenizer = self.get(Tokenizer)
        words = tokenizer(batch) if tokenizer else batch
        is_swapped = (batch := swap_readings(words)) is not words
        run, parser = partial(self._run, options=options), self.get(Parser)
        is_one_tree = not (options.nbest or options.probabilities)
        if is_one_tree and parser and LABEL_RELATION in parser.scheme.label_ids:
            run = partial(with_labels_apart, run)
        return swap_readings(run(batch)) if is_swapped else run(batch)

    def _run(self, batch: Batch, options: Options) -> Batch:
        for component in self.components:
            batch = batch if component.on_request else component(batch, options)
        return batch

    def with_entities(
        self, trees: Iterable[Batch], numbers: Iterator[int] | None = None
    ) -> Iterator[Batch]:
        """A stream of parsed batches with its names and pronouns linked, document by document."""
        from depparse.entities.recognizer import NameRecognizer
        from depparse.entities.repairs import with_names
        from depparse.entities.resolver import Resolver

        if not (resolver := self.get(Resolver)):
            raise ModelError(
                "the model finds no entities: use en or en-accurate, or train one with --entities "
                "or --names"
            )
        named = with_names(map(swap_readings, trees), self.get(NameRecognizer))
        return map(swap_readings, resolver.stream(named, numbers))

    def analyse(self, part: Part, options: Options = DEFAULTS) -> list[Sentence]:
        return self(batch_of(part), options).sentences()

    def get(self, kind: type[Kind]) -> Kind | None:
        if kind not in self._by_kind:
            found = next((each for each in self.components if each.name == kind.name), None)
            found = found.built if isinstance(found, LazyComponent) else found
            self._by_kind[kind] = found if isinstance(found, kind) else None
        return cast("Kind | None", self._by_kind[kind])

    def __getitem__(self, kind: type[Kind]) -> Kind:
        if not (component := self.get(kind)):
            raise ModelError(f"the model has no {kind.name}")
        return component

    def only(self, *kinds: type[Component]) -> "Pipeline":
        return Pipeline(map(self.get, kinds))

    def including(self, *components: Component | None) -> "Pipeline":
        """A pipeline that has these too, in place of any with the same names."""
        return Pipeline([*self.components, *components])

    def splitter(self) -> Splitter:
        if not (tokenizer := self.get(Tokenizer)):
            raise ModelError("the model has no tokenizer, so it needs CoNLL input or --from tokens")
        return tokenizer.splitter

    @cached_property
    def vocabulary(self) -> Vocabulary | None:
        """The words by which text in another language is noticed."""
        lemmatizer, tokenizer = self.get(Lemmatizer), self.get(Tokenizer)
        expansions = tokenizer.expander.expansions if tokenizer else []
        contractions = {each.pattern for each in expansions}
        return known_words(lemmatizer.dictionary if lemmatizer else (), contractions)

    def component_names(self) -> list[str]:
        """What `depparse info` lists, where confidences count as a component."""
        return self.names + ["confidence"] * bool(self[Parser].calibration)

    @classmethod
    def from_state(cls, states: State) -> "Pipeline":
        return cls(load_components(states))

    def to_state(self) -> State:
        return {each.name: each.to_state() for each in self.components}

    def __reduce__(self) -> tuple[Any, ...]:
        return Pipeline.from_state, (self.to_state(),)


def _in_running_order(waiting: list[Component]) -> list[Component]:
    """A topological order, which is otherwise the given one."""
    ordered = []
    while waiting:
        for candidate in waiting:
            unfilled = {
                column for each in waiting if each is not candidate for column in each.fills
            }
            if unfilled.isdisjoint(candidate.needs):
                break
        else:
            raise ValueError(f"these wait for each other: {', '.join(e.name for e in waiting)}")
        ordered.append(candidate)
        waiting = [each for each in waiting if each is not candidate]
    return ordered
