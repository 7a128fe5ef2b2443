"""Learns a lemmatizer. Each distinct word is one example, since unknown words are rare ones."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.word import Word
from depparse.features.spelling import plain
from depparse.features.window import Window
from depparse.learning.classifiers import make_classifier
from depparse.learning.fitting import Problem, fit_linear
from depparse.text.lemmatizer import LEMMA_COLUMNS, EditRule, Lemmatizer, lemma_columns
from depparse.text.stage import Stage
from depparse.text.wordwise import long_entry, short_entry

_MAX_RULES = 250
_RULE = Window(
    """
    tag, pos + shape, tag + initial + is_first, suffix1, suffix2, suffix3, suffix4, suffix5, lower,
    tag + suffix1, tag + suffix2, tag + suffix3, pos + suffix2, pos + suffix3, pos + suffix4,
    pos + prefix2, pos + length + suffix2, pos + initial + suffix2
    """,
    LEMMA_COLUMNS,
)


def train_lemmatizer(sentences: Sequence[Sentence], seed: int = 0) -> Lemmatizer:
    lemmas: dict[str, Counter[str]] = defaultdict(Counter)
    distinct: dict[str, Word] = {}
    for word in (word for sentence in sentences for word in sentence if word.lemma != EMPTY):
        short = short_entry(word)
        lemmas[short][word.lemma] += 1
        lemmas[long_entry(short, word)][word.lemma] += 1
        distinct.setdefault(long_entry(short, word), word)
    usual = {entry: counts.most_common(1)[0][0] for entry, counts in lemmas.items()}
    dictionary = {
        entry: lemma
        for entry, lemma in usual.items()
        if entry not in distinct or lemma != usual[short_entry(distinct[entry])]
    }
    edits = [EditRule.between(plain(w.form), usual[entry]) for entry, w in distinct.items()]
    ranked = Counter(edits).most_common(_MAX_RULES)
    rules = [rule for rule, count in ranked if count > 1 or rule is ranked[0][0]]
    numbers = {rule: number for number, rule in enumerate(rules)}
    targets = np.array([numbers.get(edit, -1) for edit in edits])
    keys = _RULE.keys(lemma_columns(list(distinct.values())), np.arange(len(edits), dtype=np.int32))
    problem = Problem(
        keys, targets, len(rules), make_classifier("svm", seed, svm_c=0.2), prune=0.02
    )
    (scorer,) = fit_linear([problem.select(targets >= 0)], 1, "Lemmatizer")
    return Lemmatizer(dictionary, rules, Stage(_RULE, scorer))
