"""Trains the name recognizer and the resolver, on the model's own parses of their data."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from depparse.batch.batch import Batch, batches
from depparse.corpus.corefud import GoldMention, read_mentions
from depparse.corpus.iob import Name, read_iob
from depparse.corpus.sentence import Sentence
from depparse.corpus.trees import has_tree
from depparse.entities.clusters import WordClusters
from depparse.entities.gazetteer import read_gazetteer
from depparse.entities.recognizer import NameRecognizer
from depparse.entities.recognizer_training import names_among, train_recognizer
from depparse.entities.repairs import with_names
from depparse.entities.resolver import Resolver
from depparse.entities.resolver_training import train_resolver
from depparse.errors import InputError, warn
from depparse.files.archive import State
from depparse.inputs.reader import InputReader, batch_of
from depparse.learning.vectors import read_vectors
from depparse.pipeline.pipeline import Pipeline
from depparse.progress import logger
from depparse.tagger.tagger import Tagger, is_tagged
from depparse.training.options import TrainingOptions, paths_of
from depparse.training.provenance import describe_data

_VECTOR_WIDTH = 128


@dataclass(frozen=True)
class EntityData:
    """Sentences with their names, and those of gold and silver documents with their mentions."""

    named: list[tuple[Sentence, list[Name]]]
    linked: list[tuple[Sentence, list[GoldMention]]]
    silver: list[tuple[Sentence, list[GoldMention]]]
    gazetteer: dict[str, str]

    @classmethod
    def read(
        cls, treebank: Sequence[Sentence], silver: Sequence[Sentence], options: TrainingOptions
    ) -> "EntityData":
        named = [
            each for path in paths_of(options.names) for each in read_iob(path, options.encoding)
        ]
        if options.names and not any(names for _, names in named):
            raise InputError("every tag is O, so there are no names to learn", named[0][0].source)
        linked, guessed = (_linked(each) if options.entities else [] for each in (treebank, silver))
        if options.entities and not linked:
            source = treebank[0].source if treebank else None
            raise InputError("no word has Entity= in MISC, so there are no chains to learn", source)
        trees = [(s, names_among(own, s)) for s, own in linked if has_tree(s) and is_tagged(s)]
        sources = {sentence.source for sentence, names in trees if names}
        named += [each for each in trees if each[0].source in sources]
        gazetteer = read_gazetteer(paths_of(options.gazetteer), options.encoding)
        return cls(named, linked, guessed, gazetteer)

    def __bool__(self) -> bool:
        return bool(self.named or self.linked)

    def describe(self) -> State:
        sentences = {id(sentence): sentence for sentence, _ in [*self.linked, *self.named]}
        described = describe_data(list(sentences.values()))
        if self.silver:
            described["silver"] = describe_data([sentence for sentence, _ in self.silver])
        return described


def _linked(sentences: Sequence[Sentence]) -> list[tuple[Sentence, list[GoldMention]]]:
    """Each sentence with its mentions. A file that marks none at all is left out."""
    linked = [(each, read_mentions(each)) for each in sentences]
    sources = {sentence.source for sentence, mentions in linked if mentions}
    return [each for each in linked if each[0].source in sources]


def with_entities(pipeline: Pipeline, data: EntityData, options: TrainingOptions) -> Pipeline:
    """The pipeline with a new recognizer and resolver. One that has no data stays as it was."""
    logger.info("Entities: parsing the training data")
    recognizer, resolver = pipeline.get(NameRecognizer), pipeline.get(Resolver)
    clusters = recognizer.clusters if recognizer else WordClusters.of({})
    if options.vectors:
        vectors = read_vectors(options.vectors, (), _VECTOR_WIDTH, options.encoding, cased=True)
        clusters = WordClusters.of(vectors, options.seed)
    if data.named:
        trees = list(parsed_anew(pipeline, (sentence for sentence, _ in data.named)))
        names = [own for _, own in data.named]
        recognizer = train_recognizer(trees, names, clusters, options.seed, options.jobs)
    if options.gazetteer:
        if not recognizer:
            raise InputError("a gazetteer helps a model that finds names, and this one finds none")
        recognizer = replace(recognizer, gazetteer=data.gazetteer)

    if data.linked:
        linked = data.linked + data.silver
        trees = list(with_names(parsed_anew(pipeline, (each for each, _ in linked)), recognizer))
        parts = InputReader(pipeline.splitter, "text").read(paths_of(options.text))
        unlabelled = with_names((pipeline(batch_of(part)) for part in parts), recognizer)
        mentions, gold = [own for _, own in linked], len(data.linked)
        trained = train_resolver(
            trees, mentions, gold, unlabelled, clusters, data.gazetteer, options.seed
        )
        if not trained:
            cause = "no personal pronoun is in a chain, so none is learned. A pronoun needs "
            warn(cause + "PronType=Prs in FEATS", data.linked[0][0].source)
        resolver = trained or resolver
    elif resolver:
        agreement = resolver.agreement.with_titles(resolver.classes, data.gazetteer)
        resolver = replace(resolver, agreement=agreement)
    return pipeline.including(recognizer, resolver or Resolver.of_names_alone())


def parsed_anew(pipeline: Pipeline, sentences: Iterable[Sentence]) -> Iterator[Batch]:
    """The sentences with the tags and trees that the model itself predicts."""
    for batch in map(Batch.of, batches(sentences)):
        bare = Batch.of_forms(batch.info, batch.lengths, batch.forms, batch.miscs)
        yield pipeline(bare if pipeline.get(Tagger) else replace(bare, tags=batch.tags))
