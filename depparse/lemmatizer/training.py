"""Learns a lemmatizer. Each distinct word is one example, since unknown words are rare ones."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from depparse.batch.batch import Tag
from depparse.batch.component import RETAG, annotate
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.word import Word
from depparse.errors import warn
from depparse.features.attributes import Hashes
from depparse.features.spelling import hash_text, plain
from depparse.features.window import Window
from depparse.language.lists import ListedLemma
from depparse.language.text_counts import TextCounts
from depparse.learning.classifier import WindowClassifier
from depparse.learning.estimators import make_estimator
from depparse.learning.fitting import Problem, fit, fit_linear
from depparse.learning.linear import LinearClassifier
from depparse.lemmatizer.contractions import (
    CONTEXT_COLUMNS,
    Contraction,
    Neighbour,
    context_columns,
    context_of,
)
from depparse.lemmatizer.endings import by_analogy, learn_endings
from depparse.lemmatizer.lemmatizer import (
    LEMMA_COLUMNS,
    EditRule,
    Lemmatizer,
    WordType,
    lemma_columns,
)
from depparse.lemmatizer.lookup import ANY_FEATURES, is_address, long_entry, short_entry

Use = tuple[Sentence, int, Word]  # a word, with its sentence and its index there

_MAX_RULES = 250
_LEAST_COVERAGE = 0.85  # of the distinct words, by those rules. With less, endings are learned
_MANY_ENTRIES, _RARE = 30_000, 2  # then words with so few uses may leave the dictionary
_NAME_SHARE = 0.75  # of a part of speech's distinct words that have a capital and keep their form
_RARITY = 5  # times as rare as the usual spelling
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
    """Learns a lemmatizer.

    `listed` lemmas overrule the treebank's. `counts` are those of unlabelled text.
    """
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
    rules, classifier, coverage = _train_rules(examples or [(Word(1, "a"), "a")], seed)
    endings = {}
    if len(rules) == _MAX_RULES and coverage < _LEAST_COVERAGE:
        endings = learn_endings((plain(word.form), Tag.of(word), lemma) for word, lemma in examples)
    real_words = _real_words((counts or TextCounts()).words, (word.lemma for *_, word in uses))
    contractions = train_contractions(uses, seed)
    whole = Lemmatizer(dictionary, rules, classifier, name_tags, real_words, contractions, endings)
    if endings and len(dictionary) > _MANY_ENTRIES and not listed:
        return _pruned(whole, [word for *_, word in uses])
    return whole


def _pruned(lemmatizer: Lemmatizer, words: Sequence[Word]) -> Lemmatizer:
    """The lemmatizer without the entries of rare words whose lemmas their endings give."""
    counts = Counter(short_entry(word.form, word.pos) for word in words)
    needed = {
        short_entry(word.form, word.pos)
        for word in words
        if by_analogy(lemmatizer.endings, plain(word.form), Tag.of(word)) != word.lemma
    }
    spare = {entry for entry, count in counts.items() if count <= _RARE and entry not in needed}
    kept = {e: v for e, v in lemmatizer.dictionary.items() if _short(e) not in spare}
    return replace(lemmatizer, dictionary=kept)


def _short(entry: str) -> str:
    return "\t".join(entry.split("\t")[:2])


def update_lemmatizer(
    parent: Lemmatizer, sentences: Sequence[Sentence], listed: Sequence[ListedLemma], tags: set[str]
) -> Lemmatizer:
    """The parent with the words that it gets wrong added to its dictionary.

    `tags` are the parts of speech.
    """
    guessed = annotate(parent, sentences, RETAG)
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
    """The words to learn from: not misspelt or broken ones, which have the intended lemma.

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
    """The hashes of the words in common use.

    A stray `tim` beside many a `Tim`, or `Nasa` beside `NASA`, is none.
    """
    usual = [
        word
        for word, count in words.items()
        if count > 1 and (word.islower() or word.istitle())
        if count * _RARITY > words[word.capitalize() if word.islower() else word.upper()]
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
    kept = {e: v for e, v in dictionary.items() if _short(e) not in overruled}
    return kept | entries


def _train_rules(
    examples: Sequence[tuple[Word, str]], seed: int
) -> tuple[list[EditRule], WindowClassifier, float]:
    """The commonest edit rules, their classifier, and the share of the examples that they cover."""
    edits = [EditRule.between(plain(word.form), lemma) for word, lemma in examples]
    ranked = Counter(edits).most_common(_MAX_RULES)
    rules = [rule for rule, count in ranked if count > 1 or rule is ranked[0][0]]
    numbers = {rule: number for number, rule in enumerate(rules)}
    targets = np.array([numbers.get(edit, -1) for edit in edits])
    columns = lemma_columns([WordType.of(word) for word, _ in examples])
    keys = _RULE.keys(columns, np.arange(len(edits), dtype=np.int32))
    problem = Problem(keys, targets, len(rules), make_estimator("svm", seed, svm_c=0.2), prune=0.02)
    (linear,) = fit_linear([problem.select(targets >= 0)], 1, "Lemmatizer")
    return rules, WindowClassifier(_RULE, linear), float(np.mean(targets >= 0))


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


def train_contractions(uses: Sequence[Use], seed: int) -> dict[str, Contraction]:
    """A classifier for each ambiguous contraction, by lower-cased form and part of speech.

    The full forms, which are far commoner, serve as examples too.
    """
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
    linear = fit(Problem(keys, targets, len(lemmas), make_estimator("svm", seed), prune=0.02))
    assert isinstance(linear, LinearClassifier)
    return Contraction(lemmas, WindowClassifier(_CONTEXT, linear))
