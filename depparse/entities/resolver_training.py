"""Trains the resolver: counts of agreement, then the ranker, then the weights of the evidence.

Each step learns from what the one before gives on documents that it has not seen.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression

from depparse.batch.batch import Batch
from depparse.batch.column import Flags, Rows
from depparse.corpus.corefud import GoldMention
from depparse.entities.agreement import MAX_CLASSES, Agreement
from depparse.entities.aliases import Chain
from depparse.entities.candidates import (
    GROUP,
    KEYS,
    NAME,
    OWN_KEYS,
    PRONOUN,
    ROW,
    SPEAKER,
    SUBJECTS,
    TRAITS,
    Table,
    pronoun_class,
)
from depparse.entities.clusters import WordClusters
from depparse.entities.discourse import Discourse
from depparse.entities.linking import EVIDENCE, WEIGHTS, Choice, Link, choices
from depparse.entities.pairs import WIDTH, Pairs, pair_features, pairs_of
from depparse.entities.resolver import Resolver
from depparse.entities.syntax import Syntax
from depparse.features.attributes import Hashes
from depparse.learning.ranking import ListwiseRanker
from depparse.learning.ranking_training import train_ranker
from depparse.progress import track

PARTIAL = "# coreference = partial"  # on a document that marks only some of its pronouns
_FOLDS, _ROUNDS = 4, 3
_IS_OWN_KEY = np.arange(len(KEYS)) < OWN_KEYS
_DAMPING = 0.7  # a document of n pronouns counts as n to the power of 1 minus this
_SILVER_WEIGHT = 0.3
_MIN_COUNT = 2  # of a key in unlabelled text


def train_resolver(
    batches: Sequence[Batch],
    mentions: Sequence[Sequence[GoldMention]],
    gold_sentences: int,
    unlabelled: Iterable[Batch],
    clusters: WordClusters,
    gazetteer: dict[str, str],
    seed: int,
) -> Resolver | None:
    """`mentions` has an item for each sentence of `batches`. All batches have trees and names.

    The sentences after the gold ones are silver, and do not calibrate the confidences.
    The result is None if the mentions link too few pronouns to learn from.
    """
    classes = _commonest_classes(batches)
    guessed = _guessed_links(unlabelled, classes, clusters)
    from_text = Agreement.of(clusters, *guessed).with_titles(classes, gazetteer)
    gold = GoldChains.of(batches, mentions, classes, from_text)
    table, folds = gold.table, gold.table["document"] % _FOLDS
    pairs = pairs_of(table, np.flatnonzero(table["is_anaphor"]))
    is_right = gold.entities[pairs.anaphors] == gold.entities[pairs.candidates]
    is_right &= gold.entities[pairs.anaphors] > 0
    is_example = gold.is_known[pairs.anaphors] & gold.is_known[pairs.candidates]
    is_gold = table["sentence"][pairs.anaphors] < gold_sentences
    if len(np.unique(is_right[is_example & is_gold])) < 2:
        return None

    def agreement(among: Flags) -> Agreement:
        keys, found = gold.links(among)
        keys, found = np.concatenate([guessed[0], keys]), np.append(guessed[1], found)
        return Agreement.of(clusters, keys, found).with_titles(classes, gazetteer)

    def ranker(among: Flags) -> ListwiseRanker:
        among = among if len(np.unique(is_right[among])) == 2 else is_example
        pronouns = pairs.anaphors[among]
        weights = gold.weights[pronouns] * np.where(is_gold[among], 1, _SILVER_WEIGHT)
        return train_ranker(features[among], is_right[among], pronouns, weights, seed)

    features = np.empty((len(is_right), WIDTH), np.float32)
    pair_folds, log_odds = folds[pairs.anaphors], np.empty(len(is_right))
    for fold in range(_FOLDS):
        own = Pairs(*(rows[pair_folds == fold] for rows in pairs))
        features[pair_folds == fold] = pair_features(table, own, agreement(folds != fold))
    for fold in track(range(_FOLDS), "Pronouns", _FOLDS):
        is_own = (pair_folds == fold) & is_gold
        held_out = ranker(is_example & ~is_own)
        log_odds[is_own] = held_out.log_odds(features[is_own], pairs.anaphors[is_own])
    weights, gold_pairs = [1.0] + [0.0] * (WEIGHTS - 1), Pairs(*(rows[is_gold] for rows in pairs))
    for _ in range(_ROUNDS):  # the evidence depends on the links, and so on the weights
        weights = _fitted_weights(gold, gold_pairs, log_odds[is_gold], weights)
    return Resolver(classes, agreement(folds >= 0), ranker(is_example), weights)


def _commonest_classes(batches: Sequence[Batch]) -> list[str]:
    counts: Counter[str] = Counter()
    for batch in batches:
        counts.update(name for name in batch.tags.map(pronoun_class).tolist() if name)
    third = [name for name, _ in counts.most_common() if name.startswith("3")]
    return third[:MAX_CLASSES]


def _guessed_links(
    batches: Iterable[Batch], classes: list[str], clusters: WordClusters
) -> tuple[Hashes, Rows]:
    """The antecedents' keys and the pronouns' classes of the links that syntax alone suggests.

    A pronoun is taken to refer to the subject above it, as in `the judge gave her reasons`, or to
    the last sentence's subject if it opens its own. That is wrong at times, but not in one way.
    """
    discourse = Discourse(classes, Agreement.empty(clusters))
    found = [_links(np.empty(0, ROW), *np.empty((2, 0), np.intp))]
    for batch in batches:
        table = discourse.read(batch)
        for _ in discourse.settled():
            pass
        traits = dict(zip(TRAITS, table["traits"].T, strict=True))
        is_subject, is_third = table["function"] < SUBJECTS, table["class"] > SPEAKER
        main = np.flatnonzero(is_subject & (traits["depth"] == 1) & (table["kind"] != GROUP))
        bound = np.flatnonzero(
            is_third & table["is_anaphor"] & (table["subject"] >= 0) & (traits["depth"] > 1)
            & (is_subject | (traits["possessive"] + traits["reflexive"] > 0))
        )  # fmt: skip
        goes_on = (np.diff(table["sentence"][main]) == 1) & (traits["order"][main[1:]] == 0)
        goes_on &= is_third[main[1:]] & table["is_anaphor"][main[1:]]
        pronouns = np.append(bound, main[1:][goes_on])
        subjects = np.append(
            np.searchsorted(table["id"], table["subject"][bound]), main[:-1][goes_on]
        )
        subjects += np.append(table["kind"][1:] == GROUP, False)[subjects]  # the whole of a list
        is_noun = table["kind"][subjects] <= GROUP
        # An entity counts once, or a long text's hero would outweigh all who share a key with him.
        pronouns, subjects = pronouns[is_noun], subjects[is_noun]
        is_name = table["kind"][subjects] == NAME
        owners = np.where(
            is_name, table["entity"][subjects] * 16 + table["class"][pronouns], -pronouns
        )
        firsts = np.unique(owners, return_index=True)[1]
        found.append(_links(table, pronouns[firsts], subjects[firsts]))
        # A pronoun's own place shows who does or undergoes what its verb says.
        keys = table["keys"][is_third] * ~_IS_OWN_KEY
        found.append((keys, table["class"][is_third].astype(np.intp)))
    keys, pronoun_classes = map(np.concatenate, zip(*found, strict=True))
    _, places, counts = np.unique(keys, return_inverse=True, return_counts=True)
    keys[counts[places].reshape(keys.shape) < _MIN_COUNT] = 0
    return keys, pronoun_classes


def _links(table: Table, pronouns: Rows, antecedents: Rows) -> tuple[Hashes, Rows]:
    keys = table["keys"][antecedents] * _IS_OWN_KEY
    return keys, table["class"][pronouns].astype(np.intp)


@dataclass(frozen=True)
class GoldChains:
    """The candidates of the training documents, each with the number of its gold entity, or 0.

    A pronoun that a partial document does not mark is not `known`. `weights` keep a long document
    from outweighing many short ones. `names` are the links of the names.
    """

    table: Table
    entities: Rows
    is_known: Flags
    weights: NDArray[np.float64]
    names: dict[int, Link]

    @classmethod
    def of(
        cls,
        batches: Sequence[Batch],
        mentions: Sequence[Sequence[GoldMention]],
        classes: list[str],
        agreement: Agreement,
    ) -> "GoldChains":
        discourse, remaining = Discourse(classes, agreement), iter(mentions)
        tables, marked, is_partial, offset = [], dict[int, str](), [], 0
        for batch in batches:
            tables.append(discourse.read(batch))
            marked |= _by_id(batch, remaining, offset)
            is_partial += [PARTIAL in each.comments for each in batch.info]
            offset += len(batch.forms)
        table, numbers = np.concatenate(tables), count(1)
        documents, known = table["document"], dict[tuple[int, str], int]()
        keys = 2 * table["top"] + (table["kind"] == GROUP), table["id"], documents
        entities = np.array(
            [
                known.setdefault((document, name), next(numbers)) if name else 0
                for top, own, document in zip(*(each.tolist() for each in keys), strict=True)
                for name in [marked.get(own) or marked.get(top)]
            ],
            np.intp,
        )
        partial = np.unique(documents[np.array(is_partial)[table["sentence"]]])
        is_pronoun = table["kind"] == PRONOUN
        is_known = ~(is_pronoun & (entities == 0) & np.isin(documents, partial))
        counts = np.bincount(documents, table["is_anaphor"] & is_known).clip(1)
        weights = counts**-_DAMPING / np.average(counts**-_DAMPING, weights=counts)
        entities = _spread(table, entities)
        return cls(table, entities, is_known, weights[documents], discourse.links)

    def links(self, among: Flags) -> tuple[Hashes, Rows]:
        """The keys of each entity's mentions, with the class of its pronouns, each key once."""
        table, entities = self.table, self.entities
        classes = np.zeros(entities.max() + 1, np.intp)
        is_third = (table["class"] > SPEAKER) & (entities > 0)
        classes[entities[is_third]] = table["class"][is_third]
        rows = np.flatnonzero(among & (table["kind"] <= GROUP) & (classes[entities] > 0))
        _, firsts = np.unique((entities[rows] << 32) + table["keys"][rows, 0], return_index=True)
        keys = table["keys"][rows[firsts]] * _IS_OWN_KEY
        return keys, classes[entities[rows[firsts]]]


def _by_id(batch: Batch, mentions: Iterable[Sequence[GoldMention]], offset: int) -> dict[int, str]:
    """The gold entity of each candidate's id. A mention is known by its head."""
    spans = [
        (start + each.first - 1, start + each.last - 1, each.entity)
        for start, own in zip(batch.starts.tolist(), mentions, strict=False)
        for each in own
    ]
    spans.sort(key=lambda span: span[0] - span[1])  # so that the shortest has the last word
    firsts, lasts = np.array([span[:2] for span in spans], np.intp).reshape(-1, 2).T
    heads = (syntax := Syntax(batch)).span_heads(firsts, lasts)
    conjuncts = syntax.dependent(syntax.has_label("conj") & syntax.is_tagged("NOUN", "PROPN"))[
        heads
    ]
    ids = 2 * (heads + offset) + ((heads < conjuncts) & (conjuncts <= lasts))
    return dict(zip(ids.tolist(), (span[2] for span in spans), strict=True))


def _spread(table: Table, entities: Rows) -> Rows:
    """Gives an unmarked name or description the entity of a marked one that it belongs with."""
    referents = np.searchsorted(table["id"], table["referent"])
    is_name = table["kind"][referents] == NAME
    _, groups = np.unique(np.where(is_name, -1 - table["entity"], referents), return_inverse=True)
    shared = np.zeros(len(table), np.intp)
    shared[groups[entities > 0]] = entities[entities > 0]
    return np.where(entities > 0, entities, shared[groups])


def _judged_choices(
    gold: GoldChains, pairs: Pairs, log_odds: NDArray[np.float64], weights: list[float]
) -> Iterator[tuple[int, Choice, list[bool]]]:
    """Links every pronoun. Gives each known one's row and choice, and which options are right."""
    table, links = gold.table, dict(gold.names)
    rows = {mention: row for row, mention in enumerate(table["id"].tolist())}
    entities: dict[Chain | int, set[int]] = {}
    for mention, (chain, _) in links.items():
        chain.pronoun = 0
        entities.setdefault(chain, set()).add(gold.entities[rows[mention]])
    for choice in choices(table, pairs, log_odds, links):
        for option, _ in choice.options:
            if not isinstance(option, Chain):
                entities[option] = {gold.entities[rows[option]]}
        if gold.is_known[row := rows[choice.anaphor]]:
            wanted = gold.entities[row] or None
            yield row, choice, [wanted in entities[option] for option, _ in choice.options]
        option, confidence = choice.best(weights)
        if confidence >= choice.threshold(option):
            entities[choice.settle(option, confidence, links)] = entities[option]


def _fitted_weights(
    gold: GoldChains, pairs: Pairs, log_odds: NDArray[np.float64], weights: list[float]
) -> list[float]:
    examples, answers, sizes = [], [], []
    for row, choice, are_right in _judged_choices(gold, pairs, log_odds, weights):
        intercepts = np.arange(SPEAKER, SPEAKER + WEIGHTS - EVIDENCE) == choice.pronoun_class
        examples += [[*evidence, *intercepts] for _, evidence in choice.options]
        answers += are_right
        sizes += [gold.weights[row]] * len(are_right)
    if len(set(answers)) < 2:
        return weights
    fitted = LogisticRegression(fit_intercept=False, max_iter=1000).fit(examples, answers, sizes)
    return fitted.coef_[0].round(4).tolist()  # type: ignore[no-any-return]
