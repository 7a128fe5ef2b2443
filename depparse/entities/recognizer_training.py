"""Trains the name recognizer, on the tags and trees that the model itself predicts."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression

from depparse.batch.batch import Batch
from depparse.corpus.corefud import ETYPES, GoldMention
from depparse.corpus.iob import Name
from depparse.corpus.sentence import Sentence
from depparse.entities.clusters import WordClusters
from depparse.entities.recognizer import COLUMNS, NameRecognizer, decode, word_columns
from depparse.entities.syntax import Syntax
from depparse.features.attributes import Hashes
from depparse.features.spelling import hash_text
from depparse.features.window import Window
from depparse.learning.classifier import WindowClassifier
from depparse.learning.estimators import make_estimator
from depparse.learning.fitting import Problem, fit_linear
from depparse.learning.linear import LinearClassifier

_TYPES = {etype: short for short, etype in ETYPES.items()}
_HELD_OUT = 8  # one sentence in so many calibrates the confidences
_PRUNE, _MAX_BYTES = 0.02, 1_100_000
_NAME_PARTS = ("flat", "compound", "amod", "nummod")
_WINDOW = Window(
    """
    form, lower, shape + casing, initial + initial@-1 + initial@1 + casing, shape + length,
    prefix2, prefix3, prefix4, suffix2, suffix3, suffix4, suffix5, lemma + xpos,
    lower@-1, lower@1, lower@-2, lower@2, lower@-1 + lower, lower + lower@1,
    shape@-1 + shape + shape@1, upos@-1 + upos + upos@1, xpos + label + head_pos,
    lower@-1 + initial + initial@-2, lower + initial@-1 + initial@1, lower@-1 + lower@-2,
    lower@1 + initial@2, suffix3@-1 + initial@-1, suffix3@1 + initial@1,
    label + head, label + label@-1 + initial, lower + run_length, upos + run_length + determiner,
    run, run_first + run_length, run_last + run_length, run_first + initial@-1,
    run_last + initial@-1, run_suffix + initial@-1, before + initial@-1, after + initial@-1,
    phrase_head + initial@-1, role + governor, role + case + determiner, case + governor,
    apposition, conjunct, lower + role, head + initial@-1 + initial,
    coarse + initial, medium, fine, as_lower + shape + initial@-1, as_name + initial,
    coarse@-1 + coarse, coarse + coarse@1, medium@-1 + initial, medium@1 + initial, fine@-1, fine@1,
    medium@-2 + initial@-1, medium@2 + initial@1, first_cluster + run_length,
    last_cluster + run_length, head_cluster + label, governor_cluster + role, apposition_cluster,
    conjunct_cluster, coarse + case + determiner, lower@-1 + medium@-2, lower + medium@-1
    """,
    COLUMNS,
)


def train_recognizer(
    batches: Sequence[Batch],
    names: Sequence[Sequence[Name]],
    clusters: WordClusters,
    seed: int,
    jobs: int | None,
) -> NameRecognizer:
    """`names` has an item for each sentence of the parsed `batches`."""
    types = sorted({name.type for own in names for name in own})
    parts, remaining = [], iter(names)
    for batch in batches:
        tags = np.zeros(len(batch.forms), np.intp)
        for start, own in zip(batch.starts.tolist(), remaining, strict=False):
            for first, last, type_ in own:
                tags[start + first - 1 : start + last] = 2 * types.index(type_) + 2
                tags[start + first - 1] -= 1
        columns, is_open = word_columns(Syntax(batch), clusters)
        parts.append((_WINDOW.keys(columns, batch.segments, is_open), tags, is_open))
    keys, tags, is_open = map(np.concatenate, zip(*parts, strict=True))
    lengths = np.concatenate([batch.lengths for batch in batches])
    segments = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
    rows, svm = np.flatnonzero(is_open), make_estimator("svm", seed, svm_c=0.012)
    tag_keys = np.array([hash_text(f"after tag {n}") for n in range(2 * len(types) + 1)], np.uint32)
    previous = tag_keys[np.where(np.diff(segments, prepend=-1) == 0, np.roll(tags * is_open, 1), 0)]
    examples = np.column_stack([keys, previous[rows]])
    problem = Problem(
        examples, tags[rows], 2 * len(types) + 1, svm, 2, _PRUNE, max_bytes=_MAX_BYTES
    )
    is_held_out = segments[rows] % _HELD_OUT == _HELD_OUT - 1
    whole, part = fit_linear([problem, problem.select(~is_held_out)], jobs, "Names")
    firsts, lasts, found, margins = decode(
        part.scores(keys[is_held_out]), _transitions(part, tag_keys), rows[is_held_out], segments
    )
    gold = np.append(tags, 0)
    is_right = np.array(
        [
            gold[first] == 2 * type_ + 1
            and (gold[first + 1 : last + 1] == 2 * type_ + 2).all()
            and gold[last + 1] != 2 * type_ + 2
            for first, last, type_ in zip(firsts, lasts, found, strict=True)
        ]
    )
    calibration = _platt_scaling(margins * part.scale, is_right)
    return NameRecognizer(
        types,
        clusters,
        WindowClassifier(_WINDOW, whole),
        _transitions(whole, tag_keys),
        calibration,
        gazetteer={},
    )


def _transitions(classifier: LinearClassifier, tag_keys: Hashes) -> NDArray[np.int32]:
    """The weights of the feature that is the previous tag."""
    return classifier.scores(tag_keys[:, None]) - classifier.scores(np.empty((1, 0), np.uint32))


def _platt_scaling(
    margins: NDArray[np.float64], is_right: NDArray[np.bool_]
) -> tuple[float, float]:
    # One made-up name of each outcome keeps a tiny sample from giving certainties.
    margins, is_right = np.append(margins, [0, 1]), np.append(is_right, [False, True])
    fitted = LogisticRegression().fit(margins[:, None], is_right)
    return round(fitted.coef_.item(), 4), round(fitted.intercept_.item(), 4)


def names_among(mentions: Sequence[GoldMention], tree: Sentence) -> list[Name]:
    """The names in a treebank's mentions of people, organizations and places.

    Such a mention is a whole noun phrase, so it is cut down to its proper head and that word's
    capitalised modifiers. A name within another is left out.
    """
    found: list[Name] = []
    for _, etype, first, last in sorted(mentions, key=lambda each: (each.first, -each.last)):
        words = tree.words[first - 1 : last]
        head = next((word for word in words if not first <= (word.head or 0) <= last), words[0])
        if etype in _TYPES and head.upos == "PROPN":
            parts = [each for each in _name_parts(head.id, tree, etype) if first <= each <= last]
            name = Name(min(parts), max(parts), _TYPES[etype])
            if all(other.last < name.first or name.last < other.first for other in found):
                found.append(name)
    return found


def _name_parts(head: int, tree: Sentence, etype: str) -> Iterator[int]:
    yield head
    # What stands before a person's name is a title, and `of Rome` is no part of it.
    relations = ("flat",) if etype == "person" else (*_NAME_PARTS, "nmod")
    for word in tree:
        if word.head == head and word.relation in relations and not word.form.islower():
            is_of_phrase = word.relation == "nmod"
            if not is_of_phrase or (word.id > head and etype == "organization"):
                yield from _name_parts(word.id, tree, etype)
