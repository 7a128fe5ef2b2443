"""The values of feature templates as text, where the extractor has only numbers."""

from collections.abc import Iterable, Sequence

from depparse.corpus.word import Word
from depparse.features.attributes import WordEncoder
from depparse.features.extractor import NO_VALUE, ROOT_VALUE, Extractor
from depparse.features.program import CompiledTemplates
from depparse.features.spelling import hash_text
from depparse.transitions.configuration import Configuration

_LABEL_BITS = 32
_SWAPPED = 100  # what the extractor adds to the distance of two words that have changed places


def texts_by_hash(words: Iterable[Word], encoder: WordEncoder) -> dict[int, str]:
    return {hash_text(text): text for word in words for text in encoder.values(word)}


def template_values(
    program: CompiledTemplates,
    extractor: Extractor,
    state: Configuration,
    texts: dict[int, str],
    labels: Sequence[str],
) -> list[str]:
    """Each template's value in this configuration, such as `NOUN + VERB`."""
    used = {label for label in state.labels() if label >= 0}
    names = {number: labels[number] for number in sorted(used)}
    values = [
        _readable(atom.attribute, value, texts, names)
        for atom, value in zip(program.atoms, extractor.atom_values(state), strict=True)
    ]
    return [" + ".join([values[atom] for atom in atoms]) for atoms in program.parts]


def _readable(attribute: str, value: int, texts: dict[int, str], labels: dict[int, str]) -> str:
    if value in (NO_VALUE, ROOT_VALUE):
        return "nil" if value == NO_VALUE else "ROOT"
    match attribute:
        case "can_la" | "can_re":
            return "true" if value else "false"
        case "distance":
            swapped, length = divmod(value, _SWAPPED)
            return "-" * swapped + {5: "5-9", 10: "10+"}.get(length, str(length))
        case "lvalency" | "rvalency":
            return str(value)
        case "label":
            return labels[value]
        case "llabels" | "rlabels":
            present = (label for i, label in labels.items() if value >> i % _LABEL_BITS & 1)
            return "{" + " ".join(present) + "}"
    return texts[value]
