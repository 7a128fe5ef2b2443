"""The results of `depparse search`: each batch's share of them, and the output that they make."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from depparse.batch.batch import Batch
from depparse.corpus.formatting import json_line, word_record
from depparse.corpus.plus import join_conllu
from depparse.drawing.diagram import to_svg
from depparse.drawing.markup import escape, page, zoomable
from depparse.drawing.tables import delimited, table
from depparse.drawing.terminal import to_tree
from depparse.drawing.text import is_right_to_left
from depparse.files.tabular import tsv_line
from depparse.progress import logger
from depparse.query.clustering import key_values
from depparse.query.concordance import concordance_line
from depparse.query.diagnosis import Diagnosis
from depparse.query.match import Match, as_objects
from depparse.query.planning import Matches, find_matches
from depparse.query.request import SENTENCE, Request
from depparse.startup import light_dataclass

_WORD_COLUMNS = ("id", "form", "lemma", "upos")
_HIGHLIGHT = "#ffe7a3"


class Found(NamedTuple):
    """A batch's matches: counted by the values of the keys, or else written or as records."""

    counts: Counter[tuple[str, ...]]
    items: list[Any]
    diagnosis: Diagnosis


@light_dataclass
class Search:
    """A request, and the form that its results take. With `count` or keys, they are counts."""

    request: Request
    to: str
    count: bool
    width: int

    def found(self, trees: Batch) -> list[Found]:
        request, matches = self.request, find_matches(self.request, trees)
        found = Found(Counter(), [], Diagnosis.of(request, matches))
        if request.keys:
            values = (key_values(key, request, matches) for key in request.keys)
            found.counts.update(zip(*values, strict=True))
        elif self.count:
            found.counts[()] = len(matches.rows)
        else:
            found.items.extend(self._items(matches.in_order(request)))
        return [found]

    def _items(self, matches: Matches) -> Iterable[Any]:
        numbers = np.unique(matches.graph.sentences[matches.rows[:, SENTENCE]])
        matching = matches.graph.batch.select(numbers)
        if self.to == "conllu":
            return (text.decode(errors="surrogateescape") for text in matching.conllu())
        sentences = dict(zip(numbers.tolist(), matching.sentences(), strict=True))
        return map(self._item, as_objects(self.request, matches, sentences.__getitem__))

    def _item(self, match: Match) -> Any:
        if self.to == "concordance":
            return concordance_line(match, self.width)
        if self.to == "tree":
            return to_tree(match.sentence, _names_by_word(match))
        if self.to == "html":
            return _section(match)
        sentence, nodes = match.sentence, {n: word_record(w) for n, w in match.nodes.items()}
        place = {"file": sentence.source, "document": sentence.document, "sentence_id": sentence.id}
        if self.to == "json":
            return json_line(
                place | {"sentence": sentence.text, "nodes": nodes, "edges": match.edges}
            )
        cells = {
            f"{name}.{key}": word[key] for name, word in nodes.items() for key in _WORD_COLUMNS
        }
        labels = {f"{name}.label": label for name, label in match.edges.items()}
        return place | cells | labels | {"sentence": sentence.text}

    def lines(self, parts: Iterable[Found]) -> Iterator[str]:
        counts: Counter[tuple[str, ...]] = Counter()
        diagnosis, is_empty = Diagnosis(), True

        def items() -> Iterator[Any]:
            nonlocal is_empty
            for part in parts:
                counts.update(part.counts)
                diagnosis.add(part.diagnosis)
                is_empty = is_empty and not (part.items or part.counts)
                yield from part.items

        yield from self._joined(items())
        if self.request.keys:
            yield from self._clusters(counts)
        elif self.count:
            yield f"{counts.total()}\n"
        diagnosis.report(self.request)
        if is_empty and not self.count:
            logger.info("Nothing found.")

    def _joined(self, items: Iterable[Any]) -> Iterable[str]:
        if self.to in ("csv", "tsv"):
            return delimited(items, tsv_line) if self.to == "tsv" else delimited(items)
        if self.to == "html":
            return page(items, "Matches")
        return join_conllu(items) if self.to == "conllu" else items

    def _clusters(self, counts: Counter[tuple[str, ...]]) -> Iterable[str]:
        names = [key.text for key in self.request.keys]
        ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
        if self.to != "concordance":
            records = [dict(zip(names, values, strict=True)) | {"count": n} for values, n in ranked]
            return map(json_line, records) if self.to == "json" else self._joined(records)
        if len(names) != 2:
            return table([*names, "Count"], ([*values, count] for values, count in ranked))
        totals = Counter[str](), Counter[str]()
        for values, count in ranked:
            for total, value in zip(totals, values, strict=True):
                total[value] += count
        rows, columns = ([value for value, _ in total.most_common()] for total in totals)
        cells = ([row, *(counts[row, each] for each in columns), totals[0][row]] for row in rows)
        return table([" \\ ".join(names), *columns, "Total"], cells)


def _names_by_word(match: Match) -> dict[int, str]:
    names: dict[int, list[str]] = {}
    for name, word in match.nodes.items():
        names.setdefault(word.id, []).append(name)
    return {word: " ".join(own) for word, own in names.items() if word}


def _section(match: Match) -> str:
    sentence, names = match.sentence, _names_by_word(match)
    mirrored = is_right_to_left(word.form for word in sentence)
    marks = " ".join(
        f'<mark style="background:{_HIGHLIGHT}"><small>{escape(name)}</small> '
        f"{escape(sentence[word - 1].form)}</mark>"
        for word, name in names.items()
    )
    picture = zoomable(to_svg(sentence, dict.fromkeys(names, _HIGHLIGHT)), mirrored)
    return (
        f'<section dir="{"rtl" if mirrored else "ltr"}">\n'
        f'<h3><small dir="ltr">{escape(sentence.id or "")}</small> {escape(sentence.text)}</h3>\n'
        f"<p>{marks}</p>\n<figure>\n{picture}</figure>\n</section>\n"
    )
