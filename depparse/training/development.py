"""Scores each component on held-out sentences while a model is trained."""

from depparse.batch.component import RETAG, Options, annotate
from depparse.corpus.sentence import Sentence
from depparse.evaluation.metrics import evaluate
from depparse.lemmatizer.lemmatizer import Lemmatizer
from depparse.pipeline.pipeline import Pipeline
from depparse.progress import logger
from depparse.tagger.tagger import Tagger
from depparse.tokenizer.tokenizer import Tokenizer
from depparse.tokenizer.training import running_text


class DevelopmentSet:
    """Held-out sentences, and the scores on them so far.

    All but the tokenizer start from gold words. With no sentences, nothing is scored.
    """

    def __init__(self, gold: list[Sentence]) -> None:
        self.gold = gold
        self.scores: dict[str, float] = {}

    def score_tokenizer(self, tokenizer: Tokenizer) -> None:
        if self.gold:
            sentences = tokenizer.tokenize(running_text(self.gold)[0])
            for word in (word for sentence in sentences for word in sentence):
                word.head = 0  # the scorer wants trees
            self._report(sentences, "sentences", "words")

    def score_tagger(self, tagger: Tagger) -> None:
        if self.gold:
            self._report(annotate(tagger, self.gold, RETAG), "upos", "xpos", "feats")

    def score_lemmatizer(self, lemmatizer: Lemmatizer, tagger: Tagger | None) -> None:
        if self.gold:
            tagged = annotate(tagger, self.gold, RETAG)
            self._report(annotate(lemmatizer, tagged, RETAG), "lemmas")

    def score_parser(self, pipeline: Pipeline) -> None:
        if self.gold:
            options = Options(retag=bool(pipeline.get(Tagger)))
            self._report(annotate(pipeline, self.gold, options), "uas", "las")

    def _report(self, system: list[Sentence], *metrics: str) -> None:
        summary = evaluate(self.gold, system).summary()
        self.scores |= {name: summary[name] for name in metrics}
        logger.info("  dev: %s", ", ".join(f"{name} {summary[name]:.2f}" for name in metrics))
