"""Pairs each pronoun with its candidate antecedents, and gives each pair its features."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Flags, Rows, ranges
from depparse.entities.agreement import Agreement
from depparse.entities.candidates import (
    GROUP,
    KEYS,
    NAME,
    OWN_KEYS,
    PRONOUN,
    SPEAKER,
    SUBJECTS,
    TRAITS,
    Table,
)

REACH = 6  # sentences back to a name or a pronoun
MAX_BACK, _MAX_AHEAD = 60, 15  # mentions
_NOUN_REACH = 2
_AGREES = 0.2  # the least share of a pronoun's class that counts as agreement
_AMPLE, _KEY_WEIGHTS = 10, np.array([1, 0.6, 0.4, 0.2, 0.1, 0.3], np.float32)
_KEY_BITS = 36
_LENGTH, _DEPTH, _PLURAL = map(TRAITS.index, ["length", "depth", "plural"])
WIDTH = 2 * len(TRAITS) + 2 * len(KEYS) + 4 + 3 * 16  # the last three groups have 16 each


class Pairs(NamedTuple):
    """The table's rows of each pair's pronoun and candidate. A pronoun's pairs stand together."""

    anaphors: Rows
    candidates: Rows


def pairs_of(table: Table, anaphors: Rows) -> Pairs:
    """The pairs of these pronouns. Later mentions count only as names or subjects nearby."""
    sentences, documents, kinds = table["sentence"], table["document"], table["kind"]
    starts = np.maximum.reduce(
        [
            np.searchsorted(sentences, sentences[anaphors] - REACH),
            np.searchsorted(documents, documents[anaphors]),
            anaphors - MAX_BACK,
        ]
    )
    stops = np.searchsorted(sentences, sentences[anaphors], "right")
    counts = np.minimum(stops, anaphors + _MAX_AHEAD) - starts
    own, other = np.repeat(anaphors, counts), ranges(starts, counts)
    kind, is_subject = kinds[other], table["function"][other] < SUBJECTS
    wanted, found = table["class"][own], table["class"][other]
    is_near = sentences[own] - sentences[other] <= _NOUN_REACH - ~is_subject
    is_speaker = wanted == SPEAKER
    fits = np.where(
        kind == PRONOUN,
        np.where(is_speaker, other != own, (wanted == found) & (other < own)),
        (kind == NAME) | (is_near & (is_subject | ~is_speaker)),
    )
    # A plural pronoun takes a whole coordination, and not its first conjunct.
    opens_group = np.append(kinds[1:] == GROUP, False)[other]
    fits &= ~(opens_group & (table["traits"][:, _PLURAL][own] > 0))
    # In `she thanked Ada's friends`, she is not Ada.
    fits &= ~((other > own) & (table["subject"][other] == table["id"][own]) & ~is_speaker)
    genders = table["gender"][other]
    fits &= (genders == 0) | (genders == wanted) | is_speaker
    # The subject of a quotation is not its speaker, who would have said `I`.
    quotations = table["quotation"]
    is_quoted = (quotations[own] % 2 == 1) & (table["function"][own] < SUBJECTS) & ~is_speaker
    fits &= ~(
        is_quoted & (table["subject"][own] == table["id"][other]) & (quotations[other] % 2 == 0)
    )
    kept = fits & ((other < own) | is_subject | (kind == NAME))
    return Pairs(own[kept], other[kept])


def pair_features(table: Table, pairs: Pairs, agreement: Agreement) -> NDArray[np.float32]:
    """A row of WIDTH numbers for each pair."""
    pronoun, candidate = _Fields(table, pairs.anaphors), _Fields(table, pairs.candidates)
    lexical = _agreement(table, pairs, agreement)
    agrees = (lexical[0] > _AGREES) & (candidate["kind"] != PRONOUN)
    columns = [
        *lexical,
        *_syntax(pronoun, candidate),
        *_entity(pronoun, candidate),
        *_rivals(pronoun, candidate, agrees),
    ]
    parts = pronoun["traits"], candidate["traits"], np.array(columns, np.float32).T
    return np.concatenate(parts, axis=1, out=np.empty((len(agrees), WIDTH), np.float32))


def _agreement(table: Table, pairs: Pairs, agreement: Agreement) -> list[NDArray[Any]]:
    """How well the candidate's keys go with the pronoun: first all together, then each."""
    rows, classes = agreement.rows(table["keys"].T.copy()), table["class"][pairs.anaphors]
    own, other = rows[OWN_KEYS:].take(pairs.anaphors, 1), rows.take(pairs.candidates, 1)
    shares, totals = agreement.shares(other, classes), agreement.totals(other)
    weights = np.minimum(totals[:OWN_KEYS], _AMPLE) * _KEY_WEIGHTS[:, None]
    pooled = sum(weights * shares[:OWN_KEYS], start=0.25) / sum(weights, start=1)
    animacy = agreement.shares(other[2], SPEAKER + 1) + agreement.shares(other[2], SPEAKER + 2)
    return [np.asarray(pooled), animacy, *shares, *totals, *agreement.shares(own, classes)]


def _syntax(pronoun: "_Fields", candidate: "_Fields") -> list[NDArray[Any]]:
    """Distance, binding and parallelism."""
    return [
        pronoun["top"] - candidate["top"],
        pronoun["sentence"] - candidate["sentence"],
        pronoun.rows - candidate.rows,
        pronoun["quotation"] - candidate["quotation"],
        pronoun["governor"] == candidate["governor"],
        _is_subject(candidate, pronoun),
        (pronoun["subject"] == candidate["subject"]) & (pronoun["subject"] >= 0),
        candidate["subject"] == pronoun["id"],
        _within(pronoun["top"], candidate["first"], candidate["last"]),
        _within(pronoun["top"], candidate["governor_first"], candidate["governor_last"]),
        _within(candidate["top"], pronoun["governor_first"], pronoun["governor_last"]),
        pronoun["verb"] == candidate["verb"],
        (pronoun["function"] == candidate["function"])
        & (pronoun["preposition"] == candidate["preposition"]),
        candidate["subject_class"] == pronoun["class"],
        candidate["owner_class"] == pronoun["class"],
        pronoun["subject_class"] == pronoun["class"],
    ]


def _entity(pronoun: "_Fields", candidate: "_Fields") -> list[NDArray[Any]]:
    """What holds of all the pronoun's candidates that look like this one, taken together."""
    keys = (pronoun.rows << _KEY_BITS) + candidate["entity"] % (1 << _KEY_BITS)
    _, first, entities = np.unique(keys, return_index=True, return_inverse=True)
    is_before, places = candidate.rows < pronoun.rows, np.arange(len(keys))
    nearest = first.copy()
    np.maximum.at(nearest, entities[is_before], places[is_before])
    first, nearest = first[entities], nearest[entities]
    is_subject, lengths = candidate["function"] < SUBJECTS, candidate["traits"][:, _LENGTH]
    is_beside = pronoun["sentence"] == candidate["sentence"]
    counted = [
        is_before,
        ~is_before,
        is_before & is_subject,
        is_before & is_subject & (candidate["traits"][:, _DEPTH] == 1),
        is_before & is_beside,
        ~is_before & is_subject,
        candidate["subject_class"] == pronoun["class"],
        candidate["owner_class"] == pronoun["class"],
        pronoun["governor"] == candidate["governor"],
        _is_subject(candidate, pronoun),
        ~is_before & _within(candidate["top"], pronoun["governor_first"], pronoun["governor_last"]),
    ]
    return [
        *(np.bincount(entities, flags).take(entities) for flags in counted),
        (places == first) + 2 * (places == nearest),
        lengths[first],
        candidate["function"][first],
        candidate["function"][nearest],
        pronoun["top"] - candidate["top"][nearest],
    ]


def _rivals(pronoun: "_Fields", candidate: "_Fields", agrees: Flags) -> list[NDArray[Any]]:
    """Counts of the pronoun's other candidates: those nearer than this one, and all of them."""
    is_before, is_subject = candidate.rows < pronoun.rows, candidate["function"] < SUBJECTS
    is_name = agrees & is_before & (candidate["kind"] == NAME)
    counted = [
        agrees & is_before,
        agrees & is_before & is_subject,
        agrees & is_before & (pronoun["sentence"] == candidate["sentence"]),
        agrees & _is_subject(candidate, pronoun),
        is_name,
        is_name & is_subject,
        is_name & (candidate["traits"][:, _LENGTH] == 1),
        is_before & (candidate["class"] == pronoun["class"]),
    ]
    firsts = np.searchsorted(pronoun.rows, pronoun.rows)
    stops = np.searchsorted(pronoun.rows, pronoun.rows, "right")
    counts = np.pad(np.cumsum(counted, axis=1, dtype=np.int32), ((0, 0), (1, 0)))
    ends = counts.take(stops, 1)
    return [*(ends - counts[:, 1:]), *(ends - counts.take(firsts, 1))]


def _is_subject(candidate: "_Fields", pronoun: "_Fields") -> Flags:
    """Whether the candidate is the subject above the pronoun, or the group that this opens."""
    return np.asarray(pronoun["subject"] // 2 == candidate["id"] // 2)


def _within(positions: Rows, firsts: Rows, lasts: Rows) -> Flags:
    return (firsts <= positions) & (positions <= lasts)


class _Fields(dict[str, NDArray[Any]]):
    """Some rows of a table, of which each field is fetched when it is first wanted."""

    def __init__(self, table: Table, rows: Rows) -> None:
        self.table, self.rows = table, rows

    def __missing__(self, name: str) -> NDArray[Any]:
        values = self[name] = np.ascontiguousarray(self.table[name]).take(self.rows, 0)
        return values
