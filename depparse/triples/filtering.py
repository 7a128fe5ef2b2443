"""Keeps the triples that are about someone, or that have one of some verbs."""

from collections.abc import Sequence

from depparse.corpus.entities import Referent
from depparse.entities.aliases import is_alias, name_words
from depparse.triples.triple import Triple


def has_verb(triple: Triple, lemmas: Sequence[str]) -> bool:
    """A lemma may be given with its particle and preposition, or without."""
    own = f"{triple.lemmas.verb} ".casefold()
    return any(own.startswith(f"{lemma.strip()} ".casefold()) for lemma in lemmas)


def is_about(triple: Triple, name: str) -> bool:
    """Whether the subject or the object goes by this name, in any letter case."""
    subject, object_ = triple.entities or (None, None)
    ends = (subject, triple.names.subject), (object_, triple.names.object)
    return any(_goes_by(name, entity, words or "") for entity, words in ends)


def _goes_by(name: str, entity: Referent | None, words: str) -> bool:
    wanted = _folded(name)
    if entity and entity.type:  # so that `France` does not find `Air France`
        return is_alias(name, entity.name, entity.type) or wanted == _folded(words)
    return wanted in _folded(words) or bool(entity and _folded(entity.name).endswith(wanted))


def _folded(name: str) -> str:
    return f" {' '.join(name_words(name))} ".casefold()
