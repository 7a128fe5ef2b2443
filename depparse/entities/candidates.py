"""Mention detection: every name, noun and personal pronoun of a stream, as rows of a table.

Words, sentences, quotations and documents are numbered through the whole stream, so a row means
the same wherever the stream was cut into batches.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch, Names, SentenceInfo, Tag
from depparse.batch.column import Flags, Rows
from depparse.corpus.comments import opens
from depparse.corpus.word import item_value
from depparse.entities.clusters import WordClusters
from depparse.entities.syntax import Syntax
from depparse.features.spelling import hash_text

Table: TypeAlias = NDArray[np.void]

# The kinds. A group is a coordination, and `VAGUE` a word like `someone`, which names nothing.
NAME, PROPER_NOUN, COMMON_NOUN, GROUP, VAGUE, PRONOUN = range(6)
TYPES = ("PER", "ORG", "LOC")
SPEAKER = 1  # the class of `I`; 0 is no class, and those of the third person follow
# The grammatical functions, from the most salient down. Any other comes last.
FUNCTIONS = (
    *("nsubj", "nsubj:pass", "root", "nmod:poss", "obj", "iobj", "obl:agent", "obl", "nmod"),
    *("appos", "conj", "compound", "vocative", "obl:unmarked", "nmod:unmarked"),
)
SUBJECTS = 2  # the functions below this
# What a mention is like, whichever pronoun asks. A model's trees read them in this order.
TRAITS = (
    *("kind", "type", "class", "function", "phrase_function", "clause_function", "upper_function"),
    *("depth", "place", "order", "length", "size", "plural", "determiner", "case", "possessive"),
    *("reflexive", "quoted", "bracketed", "under_verb", "has_relative", "has_apposition"),
    *("has_conjunct", "beside_clause", "beside_object", "beside_copula", "is_alias"),
)
# Under which `Agreement` counts a mention. The first are its own, and the rest its place's.
KEYS = ("word", "title", "fine", "medium", "ending", "title_cluster", "verb_cluster", "verb")
OWN_KEYS, TITLE = 6, KEYS.index("title")
ROW = np.dtype(
    [
        # `id` is twice the head's position, plus one for a group. A noun that describes another
        # mention has that one's id as `referent`. `entity` is equal for mentions that look alike.
        # `disjoint` is the subject of an object pronoun, which cannot refer to it unless reflexive.
        # `gender` is a person's class of pronoun, once the discourse has found it.
        *((name, np.int64) for name in ("id", "referent", "entity", "sentence", "document")),
        *(
            (name, np.int64)
            for name in ("quotation", "top", "first", "last", "subject", "disjoint")
        ),
        *((name, np.int64) for name in ("governor", "governor_first", "governor_last")),
        *((name, np.uint32) for name in ("verb", "preposition")),
        *(
            (name, np.int8)
            for name in ("kind", "class", "function", "subject_class", "owner_class", "gender")
        ),
        ("is_anaphor", bool),
        ("is_apposition", bool),
        ("keys", np.uint32, len(KEYS)),
        ("traits", np.float32, len(TRAITS)),
    ]
)
_QUOTES = frozenset("\"'“”„‘’«»「」『』") | {"``", "''"}
_CLOSING_QUOTES = frozenset("”」』")
_SCATTER = np.uint32(0x9E3779B1)  # spreads small keys over a hash table, and keeps 0
_GROUP_KEYS = [0 if "title" in key else hash_text(f"group {key}") for key in KEYS[:OWN_KEYS]]
_RANKS = {label: rank for rank, label in enumerate(FUNCTIONS)}


def pronoun_class(tag: Tag) -> str | None:
    """A personal pronoun's person, number and gender, which it shares with its other forms."""
    if tag.upos not in ("PRON", "DET") or "Prs" not in (item_value(tag.feats, "PronType") or ""):
        return None
    person, number, gender = (
        item_value(tag.feats, f"{name}[psor]") or item_value(tag.feats, name) or ""
        for name in ("Person", "Number", "Gender")
    )
    return f"{person or 3} {number} {gender}".strip()


class DocumentStarts:
    """Says which sentences of a stream's batches open a document.

    A file's first sentence does, even without a comment that says so.
    """

    def __init__(self) -> None:
        self._last: SentenceInfo | None = None

    def __call__(self, batch: Batch) -> Flags:
        found = batch.opens_document()
        for number, info in enumerate(batch.info):
            last, self._last = self._last, info
            if not last or info.source != last.source or info.number == 1:
                found[number] = True
        return found


class CandidateFinder:
    """Reads the batches of one stream in order. `classes` are those of third-person pronouns."""

    def __init__(self, classes: Sequence[str], clusters: WordClusters) -> None:
        self._clusters = clusters
        self._classes = {name: number for number, name in enumerate(["1 Sing", *classes], SPEAKER)}
        self.words = self.sentences = self._documents = self._quote_marks = 0
        self._opens_document = DocumentStarts()

    def read(self, batch: Batch, names: Names) -> tuple[Table, Rows]:
        """The table, in the order of the text, and each sentence's document."""
        syntax, opens_document = Syntax(batch), self._opens_document(batch)
        documents = self._documents + np.cumsum(opens_document)
        quotations = self._quotations(syntax, opens_document)
        classes = batch.tags.array(lambda tag: self._classes.get(pronoun_class(tag) or "", 0), int)
        clusters = self._clusters.in_any_case(syntax.spelling["form"], syntax.spelling["lower"])
        table = _Describer(syntax, names, classes, clusters, quotations).table(self.words)
        table["document"] = documents[table["sentence"]]
        table["sentence"] += self.sentences
        self.words += len(batch.forms)
        self.sentences += len(batch.info)
        self._documents += int(opens_document.sum())
        return table, documents

    def _quotations(self, syntax: Syntax, opens_document: Flags) -> Rows:
        """For each word a count of quotation marks, which is odd inside a quotation.

        A paragraph starts outside of any, so a missing mark does no lasting harm.
        """
        batch = syntax.batch
        is_mark = batch.forms.flags(_QUOTES.__contains__) & syntax.is_tagged("PUNCT")
        is_fresh = opens_document | [opens(each.comments, "newpar") for each in batch.info]
        events = [(row, False) for row in batch.starts[is_fresh].tolist()]
        events += [(row, True) for row in np.flatnonzero(is_mark).tolist()]
        steps, before = np.zeros(len(is_mark) + 1, np.intp), self._quote_marks
        for row, is_a_mark in sorted(events):
            is_toggle = is_a_mark and batch.forms.at(row) not in _CLOSING_QUOTES
            steps[row] += (step := 1 if is_toggle else self._quote_marks % 2)
            self._quote_marks += step
        return before + np.cumsum(steps[:-1])


class _Describer:
    """Finds and describes the candidates of one batch.

    A mention's `top` is its head, or the title above it. Its `phrase` is the word that has its
    grammatical function: the first conjunct, or the noun that it is in apposition to.
    """

    def __init__(
        self,
        syntax: Syntax,
        names: Names,
        classes: Rows,
        clusters: NDArray[np.uint16],
        quotations: Rows,
    ) -> None:
        self.syntax, self.batch, self.quotations = syntax, syntax.batch, quotations
        self.names, self.word_classes, self.clusters = names, classes, clusters
        self._dependents: dict[tuple[str, ...], Rows] = {}
        self.is_plural = syntax.has_feature("Number=Plur")
        self.is_nominal = syntax.is_tagged("NOUN", "PROPN")
        self.rows, self.tops, self.kinds = self._find()
        self.phrases = syntax.climb(
            self.tops, syntax.has_label("conj", "appos") & self.is_nominal[syntax.heads]
        )
        self.classes = np.where(self.kinds == PRONOUN, classes[self.rows], 0)
        self.is_name = self.kinds == NAME
        # The mention that each word is the top of. The last item, -1, is what row -1 gets.
        self.at = np.full(len(classes) + 1, -1)
        singles = np.flatnonzero(self.kinds != GROUP)
        self.at[self.tops[singles]] = singles

    def _dependent(self, *labels: str) -> Rows:
        if labels not in self._dependents:
            self._dependents[labels] = self.syntax.dependent(self.syntax.has_label(*labels))
        return self._dependents[labels]

    def _find(self) -> tuple[Rows, Rows, Rows]:
        """The head, top and kind of each mention."""
        syntax, names = self.syntax, self.names
        name_heads = syntax.span_heads(names.firsts, names.lasts)
        name_tops = syntax.climb(name_heads, syntax.has_label("flat"))
        kinds = np.select(
            [
                syntax.has_label("compound", "flat", "fixed", "goeswith", "amod", "nmod:desc"),
                self.word_classes > 0,
                syntax.is_tagged("PROPN"),
                self.is_nominal,
                syntax.is_tagged("PRON", "NUM", "DET", "ADJ") & syntax.has_label("nsubj", "obj"),
            ],
            [-1, PRONOUN, PROPER_NOUN, COMMON_NOUN, VAGUE],
            -1,
        )
        is_other_pronoun = syntax.has_feature("PronType=Rel") | syntax.has_feature("PronType=Prs")
        kinds[is_other_pronoun & (kinds == VAGUE)] = -1
        kinds[name_tops] = kinds[syntax.spanned(names.firsts, names.lasts)] = -1
        kinds[name_heads] = NAME
        tops = syntax.rows.copy()
        tops[name_heads] = name_tops
        rows = np.flatnonzero(kinds >= 0)
        conjuncts = syntax.dependent(syntax.has_label("conj") & self.is_nominal)
        is_first = (conjuncts[tops[rows]] >= 0) & (kinds[rows] < GROUP)
        ids = np.sort(np.append(2 * rows, 2 * rows[is_first] + 1))
        return ids // 2, tops[ids // 2], np.where(ids % 2, GROUP, kinds[ids // 2])

    def table(self, offset: int) -> Table:
        """The rows, where the batch's first word has the position `offset`."""
        syntax, tops = self.syntax, self.tops
        governors, cases = syntax.heads[self.phrases], self._dependent("case")
        lemmas = self.batch.lemmas.array(_lemma_hash, np.uint32)
        ids, referents = 2 * (self.rows + offset) + (self.kinds == GROUP), self._referents()
        subjects, classes = self.at[self._subjects()], np.append(self.classes, 0)
        traits = self._traits(referents, cases)
        is_silent = syntax.has_label("expl", "reparandum")[self.rows]
        is_silent |= self._is_anticipatory(governors)
        is_silent |= (self.classes == SPEAKER) & ~traits["quoted"]
        is_free = syntax.has_label("obj", "iobj")[self.rows] & ~traits["reflexive"]
        columns = {
            "id": ids,
            "referent": ids[referents],
            "entity": lemmas[self.rows[referents]] + (self.kinds[referents] << 32),
            "sentence": self.batch.segments[self.rows],
            "quotation": self.quotations[self.rows],
            "top": tops + offset,
            "first": syntax.firsts[tops] + offset,
            "last": syntax.lasts[tops] + offset,
            "subject": np.append(ids, -1)[subjects],
            "disjoint": np.append(ids, -1)[
                np.where(is_free, self.at[self._dependent("nsubj")[governors]], -1)
            ],
            "governor": governors + offset,
            "governor_first": syntax.firsts[governors] + offset,
            "governor_last": syntax.lasts[governors] + offset,
            "verb": lemmas[governors],
            "preposition": np.append(lemmas, 0)[cases[self.phrases]],
            "kind": self.kinds,
            "class": self.classes,
            "function": traits["phrase_function"],
            "subject_class": classes[subjects],
            "owner_class": classes[self.at[self._dependent("nmod:poss", "det:poss")[self.phrases]]],
            "is_anaphor": (self.kinds == PRONOUN) & ~is_silent,
            "is_apposition": traits["is_alias"] & (self._dependent("cop")[tops] < 0),
            "keys": self._keys(lemmas, referents, traits),
            "traits": np.array([traits[name] for name in TRAITS], np.float32).T,
        }
        table = np.zeros(len(ids), ROW)
        for name, values in columns.items():
            table[name] = values
        return table

    def _is_anticipatory(self, governors: Rows) -> Flags:
        """Whether each is the empty subject of `it was said that`, which parsers often miss."""
        is_stative = self._dependent("cop", "aux:pass")[governors] >= 0
        has_clause = self._dependent("csubj")[governors] >= 0
        has_clause |= is_stative & (self._dependent("ccomp")[governors] >= 0)
        is_neuter_subject = self.syntax.has_feature("Gender=Neut") & self.syntax.has_label("nsubj")
        return is_neuter_subject[self.rows] & has_clause

    def _referents(self) -> Rows:
        """For each mention the one that it stands for, as an appositive or a predicate may."""
        syntax, tops, kinds = self.syntax, self.tops, np.append(self.kinds, VAGUE)
        found = np.arange(len(tops))
        is_single = ~self.is_plural[tops] & (self._dependent("conj")[tops] < 0)
        is_noun = (self.kinds == COMMON_NOUN) | (self.kinds == PROPER_NOUN)
        below, above = self.at[self._dependent("appos")[tops]], self.at[syntax.heads[tops]]
        is_apposition = syntax.has_label("appos")[tops] & (self._dependent("case")[tops] < 0)
        is_common = self.kinds == COMMON_NOUN
        is_named = is_noun & is_single & (kinds[below] == NAME) & is_single[below]
        found = np.where(is_named & is_apposition[below], below, found)
        is_description = is_common & is_apposition & (kinds[above] <= COMMON_NOUN)
        found = np.where(is_description & ~self.is_plural[tops], found[above], found)
        subjects = self.at[self._dependent("nsubj")[tops]]
        is_predicate = (self._dependent("cop")[tops] >= 0) & (self._dependent("case")[tops] < 0)
        is_predicate &= is_common & (kinds[subjects] != VAGUE)
        return np.where(is_predicate, found[subjects], found)

    def _subjects(self) -> Rows:
        """The row of the nearest subject that commands each mention, or -1."""
        syntax, own = self.syntax, self._dependent("nsubj")
        clauses = syntax.climb(syntax.heads[self.phrases], own < 0)
        outer = syntax.climb(syntax.heads[clauses], own < 0)
        found = np.where(own[clauses] == self.phrases, own[outer], own[clauses])
        is_within = (syntax.firsts[found] <= self.rows) & (self.rows <= syntax.lasts[found])
        return np.where(is_within, -1, found)

    def _traits(self, referents: Rows, cases: Rows) -> dict[str, NDArray[Any]]:
        syntax, batch, rows, tops = self.syntax, self.batch, self.rows, self.tops
        governors, sentences = syntax.heads[self.phrases], batch.segments[rows]
        functions = batch.labels.array(_function, int)
        types, lengths = np.zeros((2, len(rows)), int)
        types[self.is_name] = [TYPES.index(t) + 1 if t in TYPES else 4 for t in self.names.types]
        lengths[self.is_name] = self.names.lasts - self.names.firsts + 1
        openers = np.select(
            [syntax.has_feature("Definite=Def"), syntax.has_feature("Definite=Ind")], [2, 4], 3
        )
        openers[syntax.has_label("nmod:poss", "det:poss")] = 1
        brackets = np.cumsum(batch.forms.array(lambda form: (form == "(") - (form == ")"), int))

        def has(words: Rows, *labels: str) -> Flags:
            return self._dependent(*labels)[words] >= 0

        return {
            # Groups are rare in treebanks, and share what is learned of plural nouns.
            "kind": np.where(self.kinds == GROUP, COMMON_NOUN, self.kinds),
            "type": types[referents],
            "class": self.classes,
            "function": functions[tops],
            "phrase_function": functions[self.phrases],
            "clause_function": batch.labels.array(_clause_function, int)[governors],
            "upper_function": functions[governors],
            "depth": syntax.depths[self.phrases],
            "place": rows - batch.starts[sentences],
            "order": np.arange(len(rows)) - np.searchsorted(sentences, sentences),
            "length": lengths,
            "size": syntax.lasts[tops] - syntax.firsts[tops],
            "plural": self.is_plural[rows] | (self.kinds == GROUP),
            "determiner": np.append(openers, 0)[self._dependent("det", "nmod:poss")[tops]],
            "case": np.where(cases[tops] < 0, 0, np.sign(cases[tops] - tops)),
            "possessive": syntax.has_feature("Poss=Yes")[rows],
            "reflexive": syntax.has_feature("Reflex=Yes")[rows],
            "quoted": self.quotations[rows] % 2 == 1,
            "bracketed": brackets[rows] > np.append(0, brackets)[batch.starts[sentences]],
            "under_verb": syntax.is_tagged("VERB")[governors] + 2 * self.is_nominal[governors],
            "has_relative": has(tops, "acl"),
            "has_apposition": has(tops, "appos", "nmod:desc"),
            "has_conjunct": has(tops, "conj"),
            "beside_clause": has(governors, "xcomp", "advcl")
            + 2 * has(governors, "ccomp", "csubj"),
            "beside_object": has(governors, "obj"),
            "beside_copula": has(governors, "cop"),
            "is_alias": referents != np.arange(len(rows)),
        }

    def _keys(
        self, lemmas: NDArray[np.uint32], referents: Rows, traits: dict[str, NDArray[Any]]
    ) -> NDArray[np.uint32]:
        """The KEYS, or 0 for one that a mention lacks. A person goes by their first name."""
        syntax, rows = self.syntax, self.rows.copy()
        starts = rows.copy()
        starts[self.is_name] = self.names.firsts
        rows = np.where(traits["type"] == 1, starts, rows)
        sort = 2 * np.where(self.is_name, traits["type"], 0) + traits["plural"]
        sort = 2 * sort + ((traits["type"] == 1) & (traits["length"] == 1))
        titles = np.full(len(rows), -1)
        described = np.flatnonzero(traits["is_alias"] & (self.kinds == COMMON_NOUN))
        titles[referents[described]] = rows[described]
        has_title = self.is_name & syntax.follows(self.is_nominal)[starts] & (traits["type"] == 1)
        titles[has_title] = starts[has_title] - 1
        governors, functions = syntax.heads[self.phrases], traits["phrase_function"]
        clusters = self.clusters.astype(np.int64) << 10
        keys = np.array(
            [
                lemmas[rows] + sort,
                lemmas[titles],
                clusters[rows, 2] + sort,
                clusters[rows, 1] + 32 + sort,
                syntax.spelling["suffix2"][rows] + 32 + sort,
                clusters[titles, 2],
                clusters[governors, 2] + 64 + functions,
                lemmas[governors] + 64 + functions,
            ]
        ).T.astype(np.uint32)
        keys[titles < 0, TITLE] = 0
        keys[(titles < 0) | (clusters[titles, 2] == 0), KEYS.index("title_cluster")] = 0
        keys[clusters[rows, 2] == 0, KEYS.index("fine") : KEYS.index("medium") + 1] = 0
        keys[self.kinds == GROUP, :OWN_KEYS] = _GROUP_KEYS
        return keys * _SCATTER


def title_key(title: str) -> int:
    """The key under which a title is counted."""
    return _lemma_hash(title) * int(_SCATTER) % 2**32


def _lemma_hash(lemma: str) -> int:
    return hash_text(lemma.lower().rstrip("."))


def _function(label: str) -> int:
    return _RANKS.get(label, _RANKS.get(label.partition(":")[0], len(_RANKS)))


def _clause_function(label: str) -> int:
    order = "root", "conj", "parataxis", "ccomp", "xcomp", "advcl", "acl"
    return order.index(relation) if (relation := label.partition(":")[0]) in order else len(order)
