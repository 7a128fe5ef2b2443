"""Triples as a GraphML multigraph: a node for each entity, and an edge for each fact."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from depparse.drawing.markup import escape
from depparse.triples.triple import Triple

_NODE_KEYS = ("label", "name", "type")
_FLAGS = ("asserted", "negated")
_EDGE_TEXTS = ("kind", "speaker", "document", "file", "sentence_id", "sentence")
EDGE_KEYS = ("label", "relation", "verb", "fact", "context", *_FLAGS, *_EDGE_TEXTS)

_Node = tuple[str, str | None, object]  # a name, a type, and what keeps it from its namesakes


def edge_record(triple: Triple, is_pronoun: Sequence[bool]) -> dict[str, Any]:
    """An edge's data, and its two `ends`. A fact with one end is a loop.

    Names that are equal and of one type share a node. Any other phrase has a node for each
    document, and an unresolved pronoun one for each time that it occurs.
    """
    nodes: list[_Node] = []
    places = triple.ids.subject, triple.ids.object
    names, document = (triple.names.subject, triple.names.object), (triple.file, triple.document)
    ends = zip(triple.entities or (None, None), names, places, is_pronoun, strict=True)
    for entity, name, place, is_unique in ends:
        if entity:
            nodes.append((entity.name, entity.type, None if entity.type else entity.id))
        elif name:
            nodes.append(
                (name, None, (document, triple.sentence_id, place) if is_unique else document)
            )
    fact = triple.resolved or triple.fact
    return {
        "ends": (nodes[0], nodes[-1]),
        "label": triple.signed_verb,
        "relation": fact.relation,
        "verb": triple.lemmas.verb,
        "fact": str(fact),
        "context": " ".join(triple.context),
        **{name: getattr(triple, name) for name in (*_FLAGS, *_EDGE_TEXTS)},
    }


def graphml(records: Iterable[dict[str, Any]], kept: Sequence[str]) -> Iterator[str]:
    """The lines of the file. `kept` are the records' keys beyond those of `edge_record`."""
    node_keys = {name: f"n{number}" for number, name in enumerate(_NODE_KEYS)}
    edge_keys = {name: f"e{number}" for number, name in enumerate([*EDGE_KEYS, *kept])}
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for domain, keys in ("node", node_keys), ("edge", edge_keys):
        for name, key in keys.items():
            kind = "boolean" if name in _FLAGS else "string"
            attribute = f'attr.name="{escape(name)}" attr.type="{kind}"'
            yield f'<key id="{key}" for="{domain}" {attribute}/>\n'
    yield '<graph edgedefault="directed">\n'
    ids: dict[_Node, str] = {}
    for number, record in enumerate(records, 1):
        for node in (ends := record.pop("ends")):
            if node not in ids:
                ids[node] = f"node{len(ids) + 1}"
                values = dict(zip(_NODE_KEYS, (node[0], *node), strict=False))
                yield f'<node id="{ids[node]}">{_data(values, node_keys)}</node>\n'
        place = f'id="fact{number}" source="{ids[ends[0]]}" target="{ids[ends[1]]}"'
        yield f"<edge {place}>{_data(record, edge_keys)}</edge>\n"
    yield "</graph>\n</graphml>\n"


def _data(values: dict[str, Any], keys: dict[str, str]) -> str:
    texts = {name: str(v).lower() if isinstance(v, bool) else v for name, v in values.items()}
    return "".join(
        f'<data key="{keys[name]}">{escape(text)}</data>' for name, text in texts.items() if text
    )
