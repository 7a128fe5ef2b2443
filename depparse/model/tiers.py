"""Trains a tagger and a parser from nothing: with features and classifiers, or as one network."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, cast

from depparse.corpus.sentence import Sentence
from depparse.corpus.trees import has_tree
from depparse.features.sets import load_features
from depparse.features.templates import FeatureSet
from depparse.files.archive import State
from depparse.files.reading import StrPath
from depparse.learning.classifiers import Classifier
from depparse.learning.syllabus import Syllabus
from depparse.model.development import DevelopmentSet
from depparse.model.material import Material
from depparse.model.pipeline import Pipeline
from depparse.model.provenance import digest_sentences
from depparse.neural.extras import require_extra
from depparse.neural.parser.blending import BlendedScorers
from depparse.neural.parser.scorers import NeuralScorers
from depparse.neural.tagger import NeuralTagger
from depparse.neural.training.recipes import GOLD_ALONE, PRETRAINED, WITH_SILVER
from depparse.parser.examples import TrainingSet
from depparse.parser.guided import GuidedParser
from depparse.parser.scorers import FeatureScorers
from depparse.parser.training import default_rounds, train_parser
from depparse.tagger.hmm import train_hmm_tagger
from depparse.tagger.tags import Tagger, fill_tags, is_tagged, set_tags
from depparse.tagger.training import train_linear_tagger

if TYPE_CHECKING:
    from depparse.neural.training.inheritance import Parent


@dataclass(frozen=True)
class NeuralOptions:
    epochs: int | None = None
    vectors: StrPath | None = None
    encoding: str | None = None
    encoder: StrPath | None = None
    device: str = "cpu"
    checkpoint: StrPath | None = None
    slim: float | None = None


@dataclass(frozen=True)
class Trainer:
    """Each tier gives a pipeline, and the settings that the model records."""

    material: Material
    held_out: DevelopmentSet
    wants_tagger: bool
    seed: int
    jobs: int | None

    def from_features(
        self, templates: FeatureSet, classifier: Classifier, kind: str, rounds: int | None
    ) -> tuple[Pipeline, State]:
        rounds = default_rounds(classifier) if rounds is None else rounds
        syllabus, tagger = Syllabus.of(self.material.gold, self.material.silver), None
        if self.wants_tagger:
            syllabus = syllabus.with_sentences([each.copy() for each in syllabus.sentences])
            tagger = self._tagger(syllabus, kind)
        data = TrainingSet(syllabus.where(list(map(has_tree, syllabus.sentences))), templates)
        parser = train_parser(data, classifier, rounds, self.seed, self.jobs)
        reads_tags = bool(data.features.encoder.fields & {"pos", "upos", "xpos"})
        needs_tags = reads_tags and all(map(is_tagged, data.sentences))
        settings = {"features": templates.name, "tagger": tagger and kind, "rounds": rounds}
        return Pipeline(parser, needs_tags, tagger=tagger), settings

    def neural(self, options: NeuralOptions) -> tuple[Pipeline, State]:
        tagger, parser, settings = self.network(options)
        pipeline = Pipeline(parser, needs_tags=False)
        if not options.encoder and not self.material.silver:
            pipeline = self._with_second_opinion(tagger)
        return replace(pipeline, tagger=tagger if self.wants_tagger else None), settings

    def network(
        self, options: NeuralOptions, parent: "Parent | None" = None
    ) -> tuple[NeuralTagger, GuidedParser, State]:
        encoder, material = options.encoder, self.material
        require_extra("encoder" if encoder else "neural", "training this model")
        from depparse.neural.training.loop import Plan
        from depparse.neural.training.run import Start, train_network

        recipe = PRETRAINED if encoder else WITH_SILVER if material.silver else GOLD_ALONE
        if parent:
            recipe = parent.recipe(sum(map(len, material.gold)), sum(map(len, material.silver)))
        recipe = replace(recipe, epochs=options.epochs or recipe.epochs)
        data = material.gold, material.silver, material.dev
        identity = "".join(map(digest_sentences, data))
        plan = Plan(identity, recipe, self.seed, options.checkpoint, options.device, self.jobs)
        start = Start(options.vectors, options.encoding, encoder, parent, options.slim)
        tagger, parser = train_network(*data, start, plan)
        if self.wants_tagger:
            self.held_out.score_tagger(tagger)
        recorded = {
            "epochs": recipe.epochs,
            "pretrained_vectors": bool(options.vectors),
            "encoder": Path(encoder).resolve().name if encoder else None,
        }
        return tagger, parser, recorded | ({"slim": options.slim} if options.slim else {})

    def _tagger(self, syllabus: Syllabus, kind: str) -> Tagger:
        """The syllabus gets the tags that a parser would: guesses on unseen sentences."""
        tagged = syllabus.where(list(map(is_tagged, syllabus.sentences)))
        tagger, jackknifed = (
            train_hmm_tagger(tagged.sentences)
            if kind == "hmm"
            else train_linear_tagger(tagged, self.seed, self.jobs)
        )
        self.held_out.score_tagger(tagger)
        fill_tags(tagger, [each for each in syllabus.sentences if not is_tagged(each)])
        set_tags(tagged.sentences, jackknifed)
        return tagger

    def _with_second_opinion(self, tagger: NeuralTagger) -> Pipeline:
        trees = with_tags(self.material.trees, tagger if self.wants_tagger else None)
        trainer = replace(self, material=Material(trees, [], []), wants_tagger=False)
        linear, _ = trainer.from_features(load_features("rich"), "svm", "svm", None)
        second = cast(FeatureScorers, linear.parser.scorers)
        scorers = BlendedScorers(NeuralScorers(tagger.encoder), second)
        return replace(linear, parser=replace(linear.parser, scorers=scorers))


def with_tags(sentences: Sequence[Sentence], tagger: Tagger | None) -> list[Sentence]:
    """Copies, in which the tagger has filled the gaps."""
    copies = [sentence.copy() for sentence in sentences]
    if tagger:
        fill_tags(tagger, copies)
    return copies
