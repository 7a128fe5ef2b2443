"""Learns a lemmatizer. Each distinct word is one example, since unknown words are rare ones."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.word import Word
from depparse.errors import warn
from depparse.features.attributes import Hashes
from depparse.features.spelling import hash_text, plain
from depparse.features.window import Window
from depparse.language.lemma_lists import ListedLemma
from depparse.language.text_counts import TextCounts
from depparse.learning.classifiers import make_classifier
from depparse.learning.fitting import Problem, fit_linear
from depparse.learning.stage import Stage
from depparse.lemmatizer.contractions_training import Use, train_contractions
from depparse.lemmatizer.entries import ANY_FEATURES, WordType, long_entry, short_entry
from depparse.lemmatizer.lemmatizer import (
    LEMMA_COLUMNS,
    EditRule,
    Lemmatizer,
    is_address,
    lemma_columns,
)

_MAX_RULES = 250
_NAME_SHARE = 0.75  # of a part of speech's distinct words that have a capital and keep their form
_STRAY = 5  # times as rare as the usual spelling
_RULE = Window(
    """
    tag, pos + shape, tag + initial + is_first, suffix1, suffix2, suffix3, suffix4, suffix5, lower,
    tag + suffix1, tag + suffix2, tag + suffix3, pos + suffix2, pos + suffix3, pos + suffix4,
    pos + prefix2, pos + length + suffix2, pos + initial + suffix2
    """,
    LEMMA_COLUMNS,
)


def train_lemmatizer(
    sentences: Sequence[Sentence],
    seed: int = 0,
    *,
    listed: Sequence[ListedLemma] = (),
    counts: TextCounts | None = None,
) -> Lemmatizer:
    """`listed` lemmas overrule the treebank's. `counts` are those of unlabelled text."""
    uses = _sound_uses(sentences)
    lemmas: dict[str, Counter[str]] = defaultdict(Counter)
    distinct: dict[str, Word] = {}
    for *_, word in uses:
        short = short_entry(word.form, word.pos)
        lemmas[short][word.lemma] += 1
        lemmas[long_entry(short, word)][word.lemma] += 1
        distinct.setdefault(long_entry(short, word), word)
    usual = {entry: tally.most_common(1)[0][0] for entry, tally in lemmas.items()}
    dictionary = {
        entry: lemma
        for entry, lemma in usual.items()
        if entry not in distinct or lemma != usual[entry.rsplit("\t", 2)[0]]
    }
    name_tags = _name_tags(list(distinct.values()))
    dictionary = {e: v for e, v in dictionary.items() if e.split("\t")[1] not in name_tags}
    dictionary |= _changed_names(word for *_, word in uses if word.pos in name_tags)
    dictionary = _with_listed(dictionary, listed, {w.pos for s in sentences for w in s})
    examples = [(word, usual[entry]) for entry, word in distinct.items()]
    rules, stage = _train_rules(examples or [(Word(1, "a"), "a")], seed)
    real_words = _real_words((counts or TextCounts()).words, (word.lemma for *_, word in uses))
    contractions = train_contractions(uses, seed)
    return Lemmatizer(dictionary, rules, stage, name_tags, real_words, contractions)


def update_lemmatizer(
    parent: Lemmatizer, sentences: Sequence[Sentence], listed: Sequence[ListedLemma], tags: set[str]
) -> Lemmatizer:
    """The words that the parent gets wrong enter its dictionary. `tags` are the parts of speech."""
    guessed = [sentence.copy() for sentence in sentences]
    for word in (word for sentence in guessed for word in sentence):
        word.lemma = EMPTY
    parent.annotate(guessed)
    guesses = dict(zip(map(id, sentences), guessed, strict=True))
    lemmas: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    missed = set()
    for sentence, index, word in _sound_uses(sentences):
        key = short_entry(word.form, word.pos), word.xpos
        lemmas[key][word.lemma] += 1
        if guesses[id(sentence)].words[index].lemma != word.lemma:
            missed.add(key)
    if not missed and not listed:
        return parent
    dictionary = dict(parent.dictionary)
    for entry, xpos in sorted(missed):
        lemma = lemmas[entry, xpos].most_common(1)[0][0]
        dictionary[entry] = lemma if xpos == EMPTY else dictionary.get(entry, lemma)
        if dictionary[entry] != lemma:
            dictionary[f"{entry}\t{xpos}\t{ANY_FEATURES}"] = lemma
    return replace(parent, dictionary=_with_listed(dictionary, listed, tags))


def _sound_uses(sentences: Sequence[Sentence]) -> list[Use]:
    """A misspelt or broken word has the lemma of what was meant, so it is left out.

    A shorthand such as `u` has a CorrectForm too, and counts if it was used more than once.
    """
    uses = []
    for sentence in sentences:
        broken = {word.head for word in sentence if word.relation == "goeswith"}
        for index, word in enumerate(sentence):
            is_wrong = word.feature("Typo") == "Yes" or word.relation == "goeswith"
            is_private = is_address(word.form) or is_address(word.lemma)
            if word.lemma != EMPTY and not (is_wrong or word.id in broken or is_private):
                uses.append((sentence, index, word))
    pairs = Counter((word.form.lower(), word.lemma) for *_, word in uses)
    return [
        (sentence, index, word)
        for sentence, index, word in uses
        if "CorrectForm=" not in word.misc or pairs[word.form.lower(), word.lemma] > 1
    ]


def _real_words(words: Counter[str], lemmas: Iterable[str]) -> Hashes:
    """A stray `tim` beside many a `Tim`, or `Nasa` beside `NASA`, is none."""
    usual = [
        word
        for word, count in words.items()
        if count > 1 and (word.islower() or word.istitle())
        if count * _STRAY > words[word.capitalize() if word.islower() else word.upper()]
    ]
    return np.unique(np.array([hash_text(word) for word in ["", *usual, *lemmas]], np.uint32))


def _name_tags(words: Sequence[Word]) -> frozenset[str]:
    """The parts of speech of names, unless the language inflects names."""
    total = Counter(word.pos for word in words)
    kept = Counter(w.pos for w in words if w.form[0].isupper() and w.lemma == w.form)
    return frozenset(pos for pos in total if kept[pos] >= _NAME_SHARE * total[pos])


def _changed_names(names: Iterable[Word]) -> dict[str, str]:
    """Entries for the names that are not their own lemma, each for its XPOS alone."""
    lemmas: dict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    for word in names:
        lemmas[plain(word.form), word.pos, word.xpos][word.lemma] += 1
    entries = {}
    for (form, pos, xpos), tally in lemmas.items():
        if (lemma := tally.most_common(1)[0][0]) not in (form, form.lower()):
            entries[f"{form}\t{pos}"] = form
            entries[f"{form}\t{pos}\t{xpos}\t{ANY_FEATURES}"] = lemma
    return entries


def _with_listed(
    dictionary: dict[str, str], listed: Sequence[ListedLemma], tags: set[str]
) -> dict[str, str]:
    entries: dict[str, str] = {}
    strangers = []
    for item in listed:
        pos, _, xpos = (item.tag, "", "") if item.tag in tags else item.tag.partition("/")
        entry = f"{item.form}\t{pos}"
        if pos not in tags:
            strangers.append(item)
        elif xpos:
            entries.setdefault(entry, dictionary.get(entry, item.lemma))
            entries[f"{entry}\t{xpos}\t{ANY_FEATURES}"] = item.lemma
        else:
            entries[entry] = item.lemma
    if strangers:
        first = strangers[0]
        cause = (
            f"the treebank has no part of speech {first.tag!r}, which starts the line; "
            f"{len(strangers):,} listed forms with such tags are left out"
        )
        warn(cause, first.source, first.line)
    overruled = {f"{item.form}\t{item.tag}" for item in listed}
    kept = {e: v for e, v in dictionary.items() if "\t".join(e.split("\t")[:2]) not in overruled}
    return kept | entries


def _train_rules(examples: Sequence[tuple[Word, str]], seed: int) -> tuple[list[EditRule], Stage]:
    edits = [EditRule.between(plain(word.form), lemma) for word, lemma in examples]
    ranked = Counter(edits).most_common(_MAX_RULES)
    rules = [rule for rule, count in ranked if count > 1 or rule is ranked[0][0]]
    numbers = {rule: number for number, rule in enumerate(rules)}
    targets = np.array([numbers.get(edit, -1) for edit in edits])
    columns = lemma_columns([WordType.of(word) for word, _ in examples])
    keys = _RULE.keys(columns, np.arange(len(edits), dtype=np.int32))
    problem = Problem(
        keys, targets, len(rules), make_classifier("svm", seed, svm_c=0.2), prune=0.02
    )
    (scorer,) = fit_linear([problem.select(targets >= 0)], 1, "Lemmatizer")
    return rules, Stage(_RULE, scorer)
