"""A network's doubtful tags wait for the tree, so that a wrong one cannot bar the right arc."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.word import Word
from depparse.neural.tagger import NeuralTagger
from depparse.parser.limits import Limits
from depparse.text.tags import Tag, Tagger, fill_tags

_MARGIN = 3.0  # in nats: a tag this near the best is still in the running


def parse_with_doubts(
    sentences: list[Sentence],
    parse: Callable[[list[Sentence]], list[list[Sentence]]],
    tagger: Tagger,
    limits: Limits,
) -> list[list[Sentence]]:
    """Where no likely tag suits a tree, the sentence is parsed again under its best tags."""
    assert isinstance(tagger, NeuralTagger)
    doubts = _Doubts.of(tagger, sentences)
    fill_tags(tagger, sentences)
    doubts.hide(sentences)
    found = parse(sentences)
    again = [
        number
        for number, parses in enumerate(found)
        if not all(doubts.settle(number, parsed, limits) for parsed in parses)
    ]
    retried = (
        parse([doubts.trusted(number, sentences[number]) for number in again]) if again else []
    )
    for number, parses in zip(again, retried, strict=True):
        found[number] = parses
    return found


@dataclass(frozen=True)
class _Doubts:
    """For each sentence and by a word's index, the tags that it may yet get, the best first."""

    choices: list[dict[int, list[Tag]]]

    @classmethod
    def of(cls, tagger: NeuralTagger, sentences: Sequence[Sentence]) -> "_Doubts":
        """Before the sentences are tagged. A word with any column of its own is left alone."""
        scores, tags = tagger.scores(sentences), tagger.tags
        is_near = scores > scores.max(axis=1, keepdims=True) - _MARGIN
        starts = list(accumulate(map(len, sentences), initial=0))
        rows = np.flatnonzero(is_near.sum(axis=1) > 1)
        owners = np.searchsorted(starts, rows, "right") - 1
        choices: list[dict[int, list[Tag]]] = [{} for _ in sentences]
        for row, owner in zip(rows.tolist(), owners.tolist(), strict=True):
            word = sentences[owner].words[index := row - starts[owner]]
            near = sorted(np.flatnonzero(is_near[row]).tolist(), key=lambda tag: -scores[row, tag])
            is_bare = {word.upos, word.xpos, word.feats} == {EMPTY}
            if is_bare and len({tags[number].pos for number in near}) > 1:
                choices[owner][index] = [tags[number] for number in near]
        return cls(choices)

    def hide(self, sentences: Sequence[Sentence]) -> None:
        """No limit applies to a word with no tag."""
        for sentence, choices in zip(sentences, self.choices, strict=True):
            for index in choices:
                word = sentence.words[index]
                word.upos = word.xpos = word.feats = EMPTY

    def settle(self, number: int, parsed: Sentence, limits: Limits) -> bool:
        """Gives each word the best tag that suits its arcs, and says whether all had one."""
        for index, tags in self.choices[number].items():
            for tag in tags:
                _set_tag(word := parsed.words[index], tag)
                if limits.suits(parsed, word):
                    break
            else:
                return False
        return True

    def trusted(self, number: int, sentence: Sentence) -> Sentence:
        for index, tags in self.choices[number].items():
            _set_tag(sentence.words[index], tags[0])
        return sentence


def _set_tag(word: Word, tag: Tag) -> None:
    word.upos, word.xpos, word.feats = tag
