"""What a model is trained on, checked at once so that a fault shows before minutes of training."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from sys import intern

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.tokenlists import SentenceLike, as_sentence, checked_trees
from depparse.corpus.trees import has_relations, has_tree, tree_heads
from depparse.corpus.word import Word
from depparse.errors import InputError
from depparse.progress import logger
from depparse.tagger.tagger import is_tagged
from depparse.training.development import DevelopmentSet

_SAMPLE_WORDS, _SAMPLE_RUN = 600_000, 100


@dataclass(frozen=True)
class TrainingData:
    """The sentences of a run. A gold one may lack its tree, its relations or its tags.

    Silver trees are a teacher model's output, learned by distillation. A run `is_finishing` if it
    has only the gold trees of the student that it starts from.
    """

    gold: list[Sentence]
    silver: list[Sentence]
    dev: DevelopmentSet
    is_finishing: bool = False

    @classmethod
    def of(
        cls,
        gold: Iterable[SentenceLike],
        silver: Iterable[SentenceLike],
        dev: Iterable[SentenceLike],
    ) -> "TrainingData":
        """Checks the sentences, and drops silver that repeats a gold or dev sentence."""
        sentences = [sentence for sentence in map(as_sentence, gold) if sentence.words]
        if not sentences:
            raise InputError("there are no sentences to train on")
        for sentence in filter(has_tree, sentences):
            tree_heads(sentence)
        held_out = checked_trees(dev)
        taken = set(map(_wording, [*held_out, *filter(has_tree, sentences)]))
        trees = (sentence for sentence in map(as_sentence, silver) if tree_heads(sentence))
        kept = [_lean(sentence) for sentence in trees if _wording(sentence) not in taken]
        data = cls(sentences, kept, DevelopmentSet(held_out))
        data._note_gaps()
        return data

    @property
    def trees(self) -> list[Sentence]:
        return list(filter(has_tree, self.gold))

    @property
    def labelled_trees(self) -> list[Sentence]:
        return list(filter(has_relations, self.trees))

    @property
    def has_tags(self) -> bool:
        return any(map(is_tagged, self.gold))

    @property
    def has_lemmas(self) -> bool:
        return any(word.lemma != EMPTY for sentence in self.gold for word in sentence)

    def sample(self) -> Sequence[Sentence]:
        """Runs of gold sentences from all over, few enough to hold an example per character."""
        step = -(-sum(map(len, self.gold)) // _SAMPLE_WORDS)
        return [s for number, s in enumerate(self.gold) if number // _SAMPLE_RUN % step == 0]

    def _note_gaps(self) -> None:
        total, trees = len(self.gold), len(self.trees)
        labelled, tagged = len(self.labelled_trees), sum(map(is_tagged, self.gold))
        if {trees, labelled, tagged} - {0, total} or labelled < total:
            logger.info(
                "Note: of %s sentences, %s have a tree, %s all their relations, and %s tags. "
                "Each component learns from what is there.",
                *(f"{count:,}" for count in (total, trees, labelled, tagged)),
            )


def _wording(sentence: Sentence) -> str:
    return "".join(word.form for word in sentence.words)


def _lean(sentence: Sentence) -> Sentence:
    """A copy with only what the tagger and the parser learn from, and equal strings shared."""
    words = [
        Word(
            word.id,
            intern(word.form),
            intern(word.lemma),
            intern(word.upos),
            intern(word.xpos),
            intern(word.feats),
            word.head,
            intern(word.deprel),
            EMPTY,
            word.misc if "Probs=" in word.misc or "Hint=" in word.misc else EMPTY,
        )
        for word in sentence.words
    ]
    return Sentence(words, source=sentence.source, line=sentence.line)
