"""The JSON route: documents in, and their sentences and triples out."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from depparse.corpus.document import Document
from depparse.corpus.formatting import to_json
from depparse.errors import InputError
from depparse.files.records import without_surrogates
from depparse.server.forms import Submission, decoded
from depparse.server.models import Models
from depparse.triples.extraction import TripleExtractor

_SHAPE = '{"documents": ["A text.", {"id": "b", "text": "Another."}]}'
_KEYS = {
    "documents": list,
    "model": str,
    "kinds": str,
    "confidence": bool,
    "entities": bool,
    "clean": bool,
}


def analyse(models: Models, request: Submission) -> Iterator[str]:
    """The members of the answer, as pieces of JSON."""
    order = _order(decoded(request.body, "the body"))
    name, model = models.choose(order.get("model"))
    try:
        extractor = TripleExtractor(order["kinds"]) if "kinds" in order else TripleExtractor()
    except ValueError as error:
        raise InputError(without_surrogates(str(error))) from None
    pairs = (_pair(number, item) for number, item in enumerate(order["documents"], 1))
    confidence, entities = order.get("confidence", False), order.get("entities", False)
    documents = model.parse_documents(
        pairs, confidence=confidence, entities=entities, clean=order.get("clean", True)
    )
    yield f'"model":{json.dumps(name)},"documents":['
    for number, each in enumerate(documents):
        record = _record(each, extractor, entities)
        yield "," * bool(number) + json.dumps(record, ensure_ascii=False, separators=(",", ":"))
    yield "]"


def _order(body: str) -> dict[str, Any]:
    try:
        order = json.loads(body)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the body is not JSON ({error}); it should be like {_SHAPE}") from None
    if not isinstance(order, dict) or "documents" not in order:
        raise InputError(f"the body should be like {_SHAPE}")
    for key, value in order.items():
        if key not in _KEYS:
            raise InputError(f"unknown key {key!r:.40}; the keys are {', '.join(_KEYS)}")
        if not isinstance(value, _KEYS[key]):
            raise InputError(f"{key} should be a {_KEYS[key].__name__}, not {value!r:.40}")
    return order


def _pair(number: int, item: Any) -> tuple[str | None, str | None]:
    record = item if isinstance(item, dict) else {"text": item}
    name, text = record.get("id"), record.get("text", False)
    if not isinstance(text, str | None) or not isinstance(name, str | int | None):
        raise InputError(f"document {number} should be a text, or have a text and an id: {_SHAPE}")
    return None if name is None else without_surrogates(str(name)), text


def _record(document: Document, extractor: TripleExtractor, entities: bool) -> dict[str, Any]:
    sentences = document.sentences
    record = {
        "id": document.id,
        "sentences": [json.loads(to_json(sentence)) for sentence in sentences],
        "triples": [
            each.to_dict() for sentence in sentences for each in extractor.triples(sentence)
        ],
    }
    return record | {"entities": list(map(asdict, document.entities))} if entities else record
