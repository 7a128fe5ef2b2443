"""The spaCy component `depparse`. spaCy finds this module by its entry point."""

import re
import tempfile
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, count, islice, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import raise_error

from depparse.corpus.comments import supply_comments
from depparse.corpus.sentence import MultiwordToken, Sentence
from depparse.corpus.spacy_docs import annotate, bare_word, from_spacy, noun_chunks, visible_tokens

if TYPE_CHECKING:
    from depparse import Model, Triple

ErrorHandler = Callable[[str, Any, list[Doc], Exception], Any]

_FILE = "depparse.model"
_START = re.compile(r"TokenRange=(\d+)")


@Language.factory(
    "depparse",
    default_config={"model": "en", "beam": 1, "entities": False},
    assigns=[
        *("token.tag", "token.pos", "token.morph", "token.lemma", "token.head", "token.dep"),
        *("token.is_sent_start", "doc.sents", "doc.ents", "doc._.triples"),
    ],
    default_score_weights={"dep_uas": 0.5, "dep_las": 0.5},
)
def make_component(
    nlp: Language, name: str, model: str, beam: int, entities: bool
) -> "SpacyComponent":
    # For Docs that come back from bytes or other processes. spaCy's stub has the wrong type.
    nlp.vocab.get_noun_chunks = noun_chunks  # type: ignore[assignment]
    return SpacyComponent(model, beam, entities)


class SpacyComponent:
    """Parses a Doc's own tokens. Sentence starts that an earlier component set are kept."""

    def __init__(self, name: str, beam: int, entities: bool = False) -> None:
        self._name, self._beam, self._entities = name, beam, entities
        self._model: Model | None = None
        self._error_handler: ErrorHandler = raise_error
        _register_triples()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        _register_triples()

    def _opened(self) -> "Model":
        """The model, opened late: a saved pipeline has a copy, and the file may be gone."""
        self._model = self._model or _load(self._name)
        return self._model

    def __call__(self, doc: Doc) -> Doc:
        self._parse([doc])
        return doc

    def pipe(self, docs: Iterable[Doc], batch_size: int = 1_000) -> Iterator[Doc]:
        docs = iter(docs)
        while batch := list(islice(docs, batch_size)):
            try:
                self._parse(batch)
            except Exception as error:
                self._error_handler("depparse", self, batch, error)
            else:
                yield from batch

    def set_error_handler(self, error_handler: ErrorHandler) -> None:
        self._error_handler = error_handler

    def get_error_handler(self) -> ErrorHandler:
        return self._error_handler

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        """The scores that `nlp.evaluate` gives for spaCy's own tagger, lemmatizer and parser."""
        examples = list(examples)

        def relation(token: Any, _: str) -> str:
            return str(token.dep_).lower().partition(":")[0]

        scores = Scorer.score_deps(examples, "dep", getter=relation, ignore_labels=("p", "punct"))
        scores |= Scorer.score_spans(
            examples, "sents", has_annotation=lambda doc: doc.has_annotation("SENT_START")
        )
        for name in ("tag", "pos", "lemma"):
            scores |= Scorer.score_token_attr(examples, name)
        return scores | (Scorer.score_spans(examples, "ents") if self._entities else {})

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        self._opened().save(Path(path, _FILE))

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "SpacyComponent":
        self._model = _load(Path(path, _FILE))
        return self

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            self.to_disk(folder)
            return Path(folder, _FILE).read_bytes()

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "SpacyComponent":
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, _FILE).write_bytes(data)
            return self.from_disk(folder)

    def _parse(self, docs: list[Doc]) -> None:
        from depparse.batch.batch import Batch
        from depparse.tokenizer.tokenizer import Tokenizer

        spans = list(map(_sentence_tokens, docs, self._sentence_starts(docs)))
        sentences = [
            Sentence([bare_word(number, token) for number, token in enumerate(tokens, 1)])
            for own in spans
            for tokens in own
        ]
        if tokenizer := self._opened()._pipeline.get(Tokenizer):  # it knows `de le`, not `du`
            sentences = tokenizer.expander.expand(Batch.of(sentences)).sentences()
        for first in accumulate(map(len, spans[:-1])):
            for sentence in sentences[first : first + 1]:
                sentence.comments = ["# newdoc"]
        parsed = iter(self._opened().parse(sentences, beam=self._beam, entities=self._entities))
        for doc, own in zip(docs, spans, strict=True):
            doc.vocab.get_noun_chunks = noun_chunks  # type: ignore[assignment]
            trees = list(islice(parsed, len(own)))
            annotate(doc, trees, list(map(_places, trees, own)))

    def _sentence_starts(self, docs: list[Doc]) -> list[list[int]]:
        """The offsets at which the model's own splitter starts a sentence, in each Doc."""
        from depparse.files.records import Record
        from depparse.inputs.documents import batched, document_passages
        from depparse.inputs.reader import batch_of

        starts: list[list[int]] = [[] for _ in docs]
        records = (
            Record(str(index), doc.text)
            for index, doc in enumerate(docs)
            if not doc.has_annotation("SENT_START", require_complete=True)
        )
        for batch in batched(records, count(1)):
            for passage in document_passages(batch, "text", self._opened()._pipeline.splitter()):
                for sentence in batch_of(passage).sentences():
                    if sentence.document and (found := _START.search(sentence.words[0].misc)):
                        starts[int(sentence.document)].append(int(found[1]))
        return starts


def _load(name: str | Path) -> "Model":
    """Loads a model. spaCy imports this module for every pipeline, so the import waits."""
    from depparse.pipeline.model import load

    return load(name)


def _sentence_tokens(doc: Doc, starts: list[int]) -> list[list[Any]]:
    """The tokens of each sentence, without white space."""
    offsets = [token.idx for token in doc]
    proposed = {bisect_left(offsets, start) for start in starts}
    firsts = [
        token.i
        for token in doc[1:]
        if token.is_sent_start or (token.is_sent_start is None and token.i in proposed)
    ]
    spans = (visible_tokens(doc[first:stop]) for first, stop in pairwise([0, *firsts, len(doc)]))
    return list(filter(None, spans))


def _places(sentence: Sentence, tokens: list[Any]) -> list[int]:
    """The token of each word."""
    return [
        token.i
        for ours, token in zip(sentence.tokens(), tokens, strict=True)
        for _ in range(ours.last - ours.first + 1 if isinstance(ours, MultiwordToken) else 1)
    ]


def _register_triples() -> None:
    Doc.set_extension("triples", getter=_triples, force=True)
    Doc.set_extension("triple_dicts", getter=_triple_dicts, force=True)


def _triple_dicts(doc: Doc) -> list[dict[str, Any]]:
    """The triples as plain values, for `Doc.to_json`."""
    return [triple.to_dict() for triple in _triples(doc)]


def _triples(doc: Doc) -> "list[Triple]":
    """The triples of a Doc, with offsets into its text. Not storing them keeps it serialisable."""
    sentences, tokens = from_spacy(doc), iter(visible_tokens(doc))
    for number, sentence in enumerate(sentences, 1):
        supply_comments(sentence, number)
        for word, token in zip(sentence.words, tokens, strict=False):
            word.misc += f"|TokenRange={token.idx}:{token.idx + len(token)}"
    return [triple for sentence in sentences for triple in sentence.triples()]
