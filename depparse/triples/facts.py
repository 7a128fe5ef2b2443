"""Words a clause as a fact: a subject, a relation and an object that read as a sentence."""

from collections.abc import Mapping
from itertools import pairwise

from depparse.triples import morphology
from depparse.triples.clause import Argument, Clause
from depparse.triples.coordination import Conjunct
from depparse.triples.frames import FrameReader
from depparse.triples.morphology import has_superlative
from depparse.triples.negation import is_negator
from depparse.triples.nodes import QUOTES, Node
from depparse.triples.phrases import CLAUSES, Phrase
from depparse.triples.roles import AUXILIARIES, SUBJECTS, Role
from depparse.triples.triple import Fact, FactAsWritten

Chosen = Mapping[Argument, Conjunct]  # the conjunct that stands for each list
_MAX_GOVERNORS = 8


class FactWriter:
    """Puts the clauses of one tree into words, with `substitutes` for some words, by their IDs."""

    def __init__(self, frames: FrameReader, substitutes: Mapping[int, str] | None = None) -> None:
        self.substitutes = substitutes or {}
        self.frames, self.phrases = frames, frames.phrases
        self.tree, self.words = frames.tree, frames.words

    def fact(self, clause: Clause, topic: Argument, focus: list[Argument], chosen: Chosen) -> Fact:
        """The clause with the arguments in `focus`, and whatever else it cannot do without.

        `topic` is its subject. A governed clause is told from its governor's subject on.
        """
        chain = [clause]
        while (above := chain[0].above) and above.subjects and len(chain) < _MAX_GOVERNORS:
            chain.insert(0, above)
        frame = self.frames.frame(chain[0])
        if topic not in chain[0].subjects and len(chain) > 1:
            topic = chain[0].subjects[0]
        if frame.expletive:
            subject = [frame.expletive.id]
        else:
            subject = self._subject(topic, chain[0], chosen)
        relation: list[int] = []
        for governor, governed in pairwise(chain):
            before = self._before(governor, governed)
            relation += self._in_order(governor, before, chosen, False)[0]
        needed = self.frames.frame(clause).needed
        if any(each in clause.objects for each in focus):  # of two objects, each has its own fact
            needed = [each for each in needed if each not in clause.objects]
        told = [e for e in dict.fromkeys([*needed, *focus]) if e.node is not frame.expletive]
        own, object_ = self._in_order(clause, told, chosen, True, self._final(clause, focus))
        relation += own
        if any(item.contrasted for item in chosen.values()):  # `did not buy pears but apples`
            negators = {w for w in self.frames.frame(clause).verb if self._is_negator(w)}
            relation = [word for word in relation if word not in negators] or relation
        return self._written(subject, relation, object_)

    def _written(self, subject: list[int], relation: list[int], object_: list[int]) -> Fact:
        """The fact of these words, with a text of its own if its pieces do not read in a row."""
        tree, spell = self.tree, self.spell
        fact = Fact(spell(subject), self._relation(relation), spell(object_) or None)
        if tree.is_caseless:
            pieces = spell(subject), spell(sorted({*relation, *object_}))
            return FactAsWritten.of(fact, tree.space.join(pieces))
        if len(object_) == 1 and self.words.clitics.has((node := tree.nodes[object_[0] - 1]).word):
            if tree.is_fused(node.id) and relation[-1:] == [node.id - 1]:  # `comprou-o`
                verb = tree.nodes[node.id - 2]
                fact = fact._replace(relation=tree.spell(relation, {verb.id: verb.word.form}))
            return FactAsWritten.of(fact, spell([*subject, *sorted([*relation, node.id])]))
        if tree.are_joined(subject, relation):
            return FactAsWritten.of(fact, fact.subject + str(fact._replace(subject="")))
        return fact

    def spell(self, words: list[int]) -> str:
        substitutes, nodes = self.substitutes, self.tree.nodes
        if substitutes and (quoted := self.tree.quoted(words)):  # which must stay as they were said
            substitutes = {word: name for word, name in substitutes.items() if word not in quoted}
        if words and words[-1] - words[0] >= len(words):  # a shared article has a new neighbour
            for word, following in pairwise(words):
                if following != word + 1 and nodes[word - 1].role is Role.DETERMINER:
                    forms = nodes[word - 1].word.form, nodes[following - 1].word.form
                    substitutes = {**substitutes, word: self.words.article_before(*forms)}
        return self.tree.spell(words, substitutes)

    def equation(self, subject: Conjunct, copula: str, object_: Conjunct) -> Fact:
        first, second = (
            self.spell(self.phrases.phrase(each.argument, each).words)
            for each in (subject, object_)
        )
        return Fact(first, copula, second)

    def _subject(self, topic: Argument, clause: Clause, chosen: Chosen) -> list[int]:
        node = topic.node
        is_bare = morphology.is_plural(node) and node.first == node.id and not topic.gap
        is_general = is_bare and not morphology.is_past(clause.verb)  # `people who smoke cough`
        is_joint = self.words.joint_words.has(clause.head.word) and not clause.objects
        if clause.copula and morphology.is_plural(clause.head):
            is_joint |= has_superlative(clause.head)  # `May and June are the best months`
        item = None if is_joint else self._item(topic, chosen)
        phrase = self.phrases.phrase(topic, item, is_general)
        return self._with_antecedent(phrase.words, topic, clause)

    def _item(self, argument: Argument, chosen: Chosen) -> Conjunct | None:
        """The chosen conjunct, or None for a list that must stay whole."""
        item = chosen.get(argument)
        return None if item and self._keeps_whole(item) else item

    def sure_head(self, clause: Clause, item: Conjunct | None, is_object: bool) -> str | None:
        """A conjunct's head word, if its facts are sure to differ from those of other conjuncts.

        That is known without wording them. `is_object` says that it is an active verb's.
        """
        if item is None or self._keeps_whole(item):
            return None
        is_shared = not is_object and (
            clause.above
            or (clause.passive and clause.objects)
            or clause.head.has(Role.EXPLETIVE)
            or self.words.joint_words.has(clause.head.word)
            or any(has_superlative(each.node) for each in clause.subjects)
        )
        return None if is_shared else item.node.word.form.lower()

    def _keeps_whole(self, item: Conjunct) -> bool:
        """Whether a conjunct's list must stay whole, as after `between`."""
        if not item.coordinated:
            return False
        first, preposition = item.argument.node, item.argument.preposition
        links = [cc for each in first[Role.CONJUNCT][:1] for cc in each.dependents()]
        links += [preposition] if preposition else []
        return self._is_one_thing(first) or any(
            self.words.joint_words.has(each.word)
            for each in ([] if item.argument.gap else links)
            if not (each.is_verb or morphology.is_adjective(each))
        )

    def _is_one_thing(self, first: Node) -> bool:
        """Whether a pair means nothing apart: `hit and miss`, `a big or small dog`, or a title."""
        if len(first[Role.CONJUNCT]) != 1:
            return False
        (second,) = first[Role.CONJUNCT]
        if self.words.set_pairs.has_pair(first.word, second.word.form):
            return True
        if morphology.is_adjective(first) and first[Role.DETERMINER] and morphology.is_noun(second):
            return any(map(morphology.is_adjective, second[Role.MODIFIER]))
        around = self.tree.nodes[max(first.first - 2, 0) : second.last + 1]
        quotes = [each.id for each in around if each.word.form in QUOTES]
        is_quoted = len(quotes) == 2 and quotes[0] < first.id and second.id < quotes[1]
        return is_quoted and first.word.form.istitle() and second.word.form.istitle()

    def _with_antecedent(self, words: list[int], argument: Argument, clause: Clause) -> list[int]:
        """Puts the antecedent in for a relative word.

        `some of which` becomes `some of the books`, and `whose car` gets its owner.
        """
        if not clause.antecedent or argument.gap or argument.node.id > clause.head.id:
            return words
        for place, word in enumerate(words):
            node = self.tree.nodes[word - 1]
            if node.parent is argument.node and morphology.is_relative(node, self.words):
                noun = self.phrases.phrase(clause.antecedent).words
                if node.role in (Role.POSSESSOR, Role.DETERMINER):
                    return [*noun, *words]
                return [*words[:place], *noun, *words[place + 1 :]]
        return words

    def _final(self, clause: Clause, focus: list[Argument]) -> Argument | None:
        """The argument that is the fact's object wherever it stands, if there is one.

        An agent must go after the grounds: `was accused of theft by`, `the police`.
        """
        if self.tree.is_caseless and focus:  # its text has an order of its own
            return focus[-1]
        has_grounds = clause.agents and clause.head.word.lemma in self.words.verbs_with_grounds
        return next((each for each in focus if has_grounds and each in clause.agents), None)

    def _before(self, governor: Clause, governed: Clause) -> list[Argument]:
        """What stands between a verb and its infinitive: `pleaded with Bob to`."""
        arguments = [*self.frames.frame(governor).needed, *governor.recipients]
        arguments += [each for each in governed.subjects if each in governor.obliques]
        return [
            each
            for each in dict.fromkeys(arguments)
            if each.gap or each.node.id < governed.head.id
            if each.gap or each.node.role not in CLAUSES or not each.node.is_verb
        ]

    def _in_order(
        self,
        clause: Clause,
        arguments: list[Argument],
        chosen: Chosen,
        is_last: bool,
        final: Argument | None = None,
    ) -> tuple[list[int], list[int]]:
        """The relation's words and the object's, which is the last clause's last argument.

        `final` is an argument to be put last.
        """
        frame = self.frames.frame(clause)
        placed = sorted(arguments, key=lambda each: (each == final, self._place(each, clause)))
        units = _verb_units(frame.verb, clause)
        last: list[int] = []
        for argument in placed:
            link, words = self._phrase(argument, clause, chosen, frame.is_negative)
            if is_last and argument is placed[-1]:
                particles = _particles_after_pronoun(argument, clause)
                units = [unit for unit in units if unit[1] != particles]
                units.append(((3, 0), link))
                last = [*words, *particles]
            elif _is_clitic(argument, clause):
                units.append(((0, argument.node.id), words))
            else:
                units.append((self._place(argument, clause), [*link, *words]))
        units.sort(key=lambda unit: unit[0])
        return [word for _, words in units for word in words], last

    def _phrase(self, argument: Argument, clause: Clause, chosen: Chosen, full: bool) -> Phrase:
        if clause.is_outer and argument.node is clause.head:
            head = clause.head
            aside = [each for each in head.dependents() if each.id <= clause.last]
            beside = filter(None, map(self.phrases.clauses.get, head[Role.CONJUNCT]))
            aside += [each.head for each in beside if each.subjects is clause.subjects]
            words = [word for word in self.phrases.subtree(head, aside) if word > clause.last]
            return Phrase([], self.tree.without_loose_punctuation(words))
        item, subjects = self._item(argument, chosen), [each.node for each in clause.subjects]
        is_share = any(has_superlative(each) and not each[Role.DETERMINER] for each in subjects)
        if is_share and argument.preposition:
            item = None  # `Most salt comes from mines and lakes`
        if clause.copula and argument.node is clause.head and morphology.is_noun(clause.head):
            # `All I want is a dog that sings`, and `The signs are a cough and a fever`.
            full |= any(self.words.quantifiers.has(each.word) for each in subjects)
            is_sum = not (argument.preposition or morphology.is_plural(clause.head))
            item = None if is_sum and any(map(morphology.is_plural, subjects)) else item
        link, words = self.phrases.phrase(argument, item, full)
        return Phrase(link, self._with_antecedent(words, argument, clause))

    def _place(self, argument: Argument, clause: Clause) -> tuple[int, int]:
        """An argument's sort key.

        What stands before the verb moves after it: an object to the front, the rest behind.
        """
        node, verb = argument.node, clause.verb
        is_moved = node.id < verb.id or (argument.gap and argument.gap is not node)
        if node.role is Role.CLAUSE and not argument.gap:
            return 2, node.id
        if not is_moved:
            return 0, node.id
        is_core = argument in clause.objects or argument in clause.recipients or node is clause.head
        if is_core or node.role in (*SUBJECTS, Role.PREDICATIVE):
            return 0, verb.id
        return 1, node.id

    def _relation(self, words: list[int]) -> str:
        """The relation's text, in which the sentence's first word loses its capital."""
        text = self.spell(words)
        opening = self.tree.opening
        is_written = opening.id in words and opening.id not in self.substitutes
        if is_written and (lowered := uncapitalized(opening)) != opening.word.form:
            start = len(self.spell(words[: words.index(opening.id)]))
            return text[:start] + text[start:].replace(opening.word.form, lowered, 1)
        return text

    def _is_negator(self, word: int) -> bool:
        return is_negator(self.tree.nodes[word - 1], self.words)


def uncapitalized(node: Node) -> str:
    """A sentence's first word as it would be written elsewhere. Nouns may keep a capital."""
    form, lemma = node.word.form, node.word.lemma
    is_nominal = morphology.is_name(node) or node.word.upos in ("NOUN", "PRON", "ADJ", "X")
    is_small = not is_nominal or (lemma.islower() and not morphology.is_name(node))
    return form.lower() if form.istitle() and is_small else form


def _verb_units(words: list[int], clause: Clause) -> list[tuple[tuple[int, int], list[int]]]:
    """The verb group's words with their sort keys.

    An adverb from before the subject follows the first auxiliary: `is perhaps leaving`.
    """
    start = min((each.id for each in clause.having(*SUBJECTS)), default=0)
    helper = min((each.id for each in clause.having(*AUXILIARIES, Role.COPULA)), default=0)
    fronted = [word for word in words if word < start < helper]
    helper += clause.negated  # `doesn't perhaps`
    units = [((0, word), [word]) for word in words if word not in fronted]
    return [*units, ((0, helper), fronted)]


def _particles_after_pronoun(argument: Argument, clause: Clause) -> list[int]:
    """The particles that must stay after the object: `took it down`, not `took down it`."""
    node = argument.node
    is_personal = node.word.feature("PronType") == "Prs" or node.word.xpos == "PRP"
    if argument.gap or not is_personal or node.id < clause.head.id:
        return []
    return [each.id for each in clause.head[Role.PARTICLE] if each.id == node.id + 1]


def _is_clitic(argument: Argument, clause: Clause) -> bool:
    """Whether it is a pronoun between subject and verb, as in French, which stays there."""
    node = argument.node
    if argument.gap or argument.preposition or node.word.upos != "PRON":
        return False
    return any(each.node.id < node.id < clause.verb.id for each in clause.subjects)
