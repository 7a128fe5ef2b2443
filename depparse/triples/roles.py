"""What each label means, in UD, Stanford or ClearNLP, and Talbanken trees.

No label means two things across these schemes, so one table recognises them all, even mixed.
"""

from collections.abc import Iterable
from enum import auto
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from enum import Enum as Constants
else:

    class Constants(int):
        """A stand-in for Enum, whose members take six times as long to reach. Each is a bit."""

        def __init_subclass__(cls) -> None:
            for number, name in enumerate(filter(str.isupper, list(vars(cls)))):
                setattr(cls, name, member := cls(1 << number))
                member.name = name

        def __reduce__(self) -> tuple[object, ...]:
            return getattr, (type(self), self.name)

        def __repr__(self) -> str:
            return self.name


class Role(Constants):
    """A grammatical function, whatever a treebank calls it."""

    SUBJECT = auto()
    PASSIVE_SUBJECT = auto()
    CLAUSAL_SUBJECT = auto()
    OUTER_SUBJECT = auto()  # of a copula whose predicate is a clause
    EXPLETIVE = auto()
    VOCATIVE = auto()
    OBJECT = auto()
    INDIRECT_OBJECT = auto()
    AGENT = auto()
    OBLIQUE = auto()  # a noun, which has its preposition as a CASE
    PREPOSITION = auto()  # which has its noun as a PREPOSITION_OBJECT
    PREPOSITION_OBJECT = auto()
    CASE = auto()
    COPULA = auto()  # hangs from the predicate
    PREDICATIVE = auto()  # hangs from the copula
    CLAUSE = auto()
    OPEN_CLAUSE = auto()
    MAIN_VERB = auto()  # hangs from its auxiliary
    RELATIVE_CLAUSE = auto()
    NOUN_CLAUSE = auto()
    ADVERBIAL_CLAUSE = auto()
    PARATAXIS = auto()
    APPOSITION = auto()
    TITLE = auto()
    MODIFIER = auto()
    POSSESSOR = auto()
    CONJUNCT = auto()
    CONJUNCTION = auto()
    AUXILIARY = auto()
    PASSIVE_AUXILIARY = auto()
    CAUSATIVE = auto()
    PARTICLE = auto()
    NEGATION = auto()
    ADVERB = auto()
    DETERMINER = auto()
    MARKER = auto()
    NAME_PART = auto()
    PUNCTUATION = auto()
    ASIDE = auto()
    OTHER = auto()


SUBJECTS = (Role.SUBJECT, Role.PASSIVE_SUBJECT)
AUXILIARIES = (Role.AUXILIARY, Role.PASSIVE_AUXILIARY, Role.CAUSATIVE)

_LABELS = {
    Role.SUBJECT: "nsubj SS",
    Role.PASSIVE_SUBJECT: "nsubj:pass nsubjpass",
    Role.CLAUSAL_SUBJECT: "csubj csubjpass",
    Role.OUTER_SUBJECT: "nsubj:outer csubj:outer",
    Role.EXPLETIVE: "expl",
    Role.VOCATIVE: "vocative",
    Role.OBJECT: "obj dobj OO",
    Role.INDIRECT_OBJECT: "iobj dative IO",
    Role.AGENT: "obl:agent nmod:agent agent AG",
    Role.OBLIQUE: "obl npadvmod tmod",
    Role.PREPOSITION: "prep OA RA TA",
    Role.PREPOSITION_OBJECT: "pobj pcomp PA",
    Role.CASE: "case",
    Role.COPULA: "cop",
    Role.PREDICATIVE: "attr acomp SP",
    Role.CLAUSE: "ccomp",
    Role.OPEN_CLAUSE: "xcomp oprd",
    Role.MAIN_VERB: "VG",
    Role.RELATIVE_CLAUSE: "acl:relcl relcl rcmod ET",
    Role.NOUN_CLAUSE: "acl partmod vmod",
    Role.ADVERBIAL_CLAUSE: "advcl",
    Role.PARATAXIS: "parataxis",
    Role.APPOSITION: "appos AN",
    Role.TITLE: "nmod:desc",
    Role.MODIFIER: "amod nmod nummod num quantmod clf AT",
    Role.POSSESSOR: "nmod:poss det:poss poss",
    Role.CONJUNCT: "conj CC",
    Role.CONJUNCTION: "cc preconj ++",
    Role.AUXILIARY: "aux",
    Role.PASSIVE_AUXILIARY: "aux:pass auxpass",
    Role.CAUSATIVE: "aux:caus",
    Role.PARTICLE: "compound:prt prt PL",
    Role.NEGATION: "neg NA",
    Role.ADVERB: "advmod",
    Role.DETERMINER: "det predet DT",
    Role.MARKER: "mark complm UK IM",
    Role.NAME_PART: "compound flat fixed goeswith name nn HD",
    Role.PUNCTUATION: "punct IP IK IR IC IG IQ IS IT IU I? JR JC JG JT",
    Role.ASIDE: "discourse dislocated reparandum list intj meta",
}


_MAX_LABELS = 2_000  # that are remembered


def _listed(labels: Iterable[str]) -> list[str]:
    return ",".join([labels] if isinstance(labels, str) else labels).replace(",", " ").split()


class Roles(dict[str, Role]):
    """From label to role. A subtype that is not listed means what its relation means."""

    def __init__(self, subjects: Iterable[str] = (), objects: Iterable[str] = ()) -> None:
        """The usual labels, but for any that are given for subjects or objects."""
        labels = {role: names.split() for role, names in _LABELS.items()}
        for role, given in ((Role.SUBJECT, _listed(subjects)), (Role.OBJECT, _listed(objects))):
            if given:
                del labels[role]
                labels[role] = given  # last, so that it wins over any other meaning
                if role is Role.SUBJECT and "nsubj" not in given:
                    del labels[Role.PASSIVE_SUBJECT]
        super().__init__({name: role for role, names in labels.items() for name in names})

    def __missing__(self, label: str) -> Role:
        role = self.get(label.partition(":")[0], Role.OTHER)
        if len(self) < _MAX_LABELS:
            self[label] = role
        return role
