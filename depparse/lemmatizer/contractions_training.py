"""Learns what a contraction stands for. Its full forms, which are far commoner, teach it too."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from depparse.batch.tag import Tag
from depparse.corpus.sentence import Sentence
from depparse.corpus.word import Word
from depparse.features.spelling import plain
from depparse.features.window import Window
from depparse.learning.classifiers import make_classifier
from depparse.learning.fitting import Problem, fit
from depparse.learning.linear import LinearScorer
from depparse.learning.stage import Stage
from depparse.lemmatizer.contractions import (
    CONTEXT_COLUMNS,
    Contraction,
    Neighbour,
    context_columns,
    context_of,
)

_MIN_COUNT = 5  # of each lemma
_OWN_WEIGHT = 3  # of the contraction's own uses, against those of its full forms
_CONTEXT = Window(
    """
    before_form, next_form, next_xpos, next_pos + verb_xpos, verb_form, verb_xpos, verb_feats,
    verb_xpos + after_pos, verb_xpos + after_xpos, verb_xpos + after_form, verb_form + after_pos,
    verb_xpos + after_pos + second_pos, verb_xpos + before_form, verb_xpos + next_form
    """,
    CONTEXT_COLUMNS,
)

Use = tuple[Sentence, int, Word]


def train_contractions(uses: Sequence[Use], seed: int) -> dict[str, Contraction]:
    """By lower-cased form and part of speech."""
    own: dict[str, list[Use]] = defaultdict(list)
    for use in uses:
        form, pos = plain(use[2].form), use[2].pos
        if "'" in form and any(map(str.isalpha, form)):
            own[f"{form.lower()}\t{pos}"].append(use)
    contractions = {}
    for entry, examples in own.items():
        counts = Counter(word.lemma for *_, word in examples)
        if len(lemmas := [lemma for lemma, n in counts.most_common() if n >= _MIN_COUNT]) > 1:
            examples = [use for use in examples if use[2].lemma in lemmas]
            readings = {_reading(word) for *_, word in examples}
            full = [use for use in uses if _reading(use[2]) in readings]
            contractions[entry] = _train(lemmas, examples * (_OWN_WEIGHT - 1) + full, seed)
    return contractions


def _reading(word: Word) -> tuple[str, str, str]:
    return word.lemma, word.pos, word.xpos


def _train(lemmas: list[str], uses: Sequence[Use], seed: int) -> Contraction:
    columns = context_columns(
        [context_of([Neighbour(w.form, Tag.of(w)) for w in words], at) for words, at, _ in uses]
    )
    # Each example comes again without the verb's features, which a tagger often gets wrong.
    columns = {name: np.tile(column, 2) for name, column in columns.items()}
    columns["verb_feats"][len(uses) :] = 0
    keys = _CONTEXT.keys(columns, np.arange(2 * len(uses), dtype=np.int32))
    targets = np.tile([lemmas.index(word.lemma) for *_, word in uses], 2)
    scorer = fit(Problem(keys, targets, len(lemmas), make_classifier("svm", seed), prune=0.02))
    assert isinstance(scorer, LinearScorer)
    return Contraction(lemmas, Stage(_CONTEXT, scorer))
