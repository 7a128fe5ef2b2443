"""Builds the constructions that text has too few of, from short clauses that a teacher labelled."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from random import Random

from depparse import Sentence, Word

_EMOJI = (
    "😀 😂 😍 😭 😊 😎 🙂 🙏 👍 🎉 🔥 ❤️ 💪 ✨ 🐶 🐱 🍕 ☕ 🚗 🌞 🎂 ⚽ 🎸 💔 🤔 😡 🥳 🌹".split()
)
_FACES = ":) :( :-) :-( ;) ;-) :D :P <3 :/ ^_^".split()
_ADVERBS = ["when", "why", "where", "how"]
_CONTENT_NOUNS = """
fact idea claim belief news report rumor rumour suggestion notion theory hope fear view evidence
possibility assumption allegation argument announcement statement conclusion impression suspicion
proof finding story promise feeling thought warning accusation discovery myth risk chance
""".split()
_VERDICTS = "false true wrong absurd plausible unfounded new misleading worrying correct".split()
# The chance that a clause which suits it is made into each construction.
_QUESTIONS, _COMMANDS, _CONTENT_CLAUSES, _GAPPING, _DECORATED = 0.16, 0.1, 0.05, 0.25, 0.05


@dataclass(eq=False)
class Phrase:
    """A word with the phrases before it and after it."""

    word: Word
    before: list["Phrase"] = field(default_factory=list)
    after: list["Phrase"] = field(default_factory=list)

    @classmethod
    def of(cls, sentence: Sentence) -> "Phrase":
        """A copy of a tree, without its last stop."""
        phrases = [cls(word) for word in sentence.copy()]
        for phrase in phrases[:-1]:
            if (word := phrase.word).head:
                head = phrases[word.head - 1]
                (head.before if word.id < word.head else head.after).append(phrase)
        return next(phrase for phrase in phrases if not phrase.word.head)

    @classmethod
    def new(cls, form: str, tags: str, deprel: str, lemma: str = "") -> "Phrase":
        upos, xpos, feats = [*tags.split(), "_"][:3]
        return cls(Word(0, form, lemma or form.lower(), upos, xpos, feats, 0, deprel))

    def having(self, *labels: str) -> list["Phrase"]:
        return [each for each in (*self.before, *self.after) if each.word.deprel in labels]

    def in_order(self) -> Iterator["Phrase"]:
        for part in [*self.before, self, *self.after]:
            yield from [self] if part is self else part.in_order()

    def uncapitalised(self) -> "Phrase":
        first = next(self.in_order()).word
        first.form = first.form.lower() if first.lemma.islower() else first.form
        return self

    def sentence(self, stop: str = ".") -> Sentence:
        self.after += [Phrase.new(stop, "PUNCT .", "punct")] if stop else []
        numbers = {phrase: number for number, phrase in enumerate(self.in_order(), 1)}
        self.word.head, self.word.deprel = 0, "root"
        for phrase, number in numbers.items():
            phrase.word.id = number
            for child in (*phrase.before, *phrase.after):
                child.word.head = number
        words = [phrase.word for phrase in numbers]
        words[0].form = words[0].form[0].upper() + words[0].form[1:]
        return Sentence(words)


class Constructions:
    """Makes questions, commands, content clauses, gapping, emoji and hashtags out of clauses."""

    def __init__(self, chance: Random) -> None:
        self.chance = chance
        self._by_verb: dict[str, list[Sentence]] = defaultdict(list)
        self._nouns = ["love"]

    def made_from(self, clause: Sentence) -> Iterator[Sentence]:
        verb, draw = Phrase.of(clause), self.chance.random
        subjects, objects = verb.having("nsubj"), verb.having("obj")
        is_simple = verb.word.xpos in ("VBD", "VBZ", "VBP") and verb.before == subjects != []
        self._nouns += [word.lemma for word in clause if word.upos == "NOUN" and draw() < 0.02]
        if draw() < _DECORATED:
            yield self._decorated(Phrase.of(clause))
        if draw() < _CONTENT_CLAUSES and len(clause) < 12:
            yield self._content_clause(Phrase.of(clause))
        if not is_simple or verb.word.lemma == "be":
            return
        is_hard = subjects[0].word.upos == "NOUN" and not objects  # it reads like a compound
        if draw() < _QUESTIONS * (1 + 3 * is_hard):
            yield self._question(Phrase.of(clause))
        if objects and draw() < _COMMANDS and verb.word.lemma != "have":
            yield self._command(Phrase.of(clause))
        if objects == verb.after and objects and subjects[0].word.upos == "PROPN":
            earlier = self._by_verb[verb.word.lemma]
            if earlier and draw() < _GAPPING and len(clause) < 8:
                yield self._gapped(Phrase.of(self.chance.choice(earlier)), verb)
            earlier += [clause] * (len(clause) < 8)

    def _question(self, verb: Phrase) -> Sentence:
        word = verb.uncapitalised().word
        form = {"VBD": "did", "VBZ": "does", "VBP": "do"}[word.xpos]
        verb.before.insert(0, Phrase.new(form, f"AUX {word.xpos} {word.feats}", "aux", "do"))
        word.form, word.xpos, word.feats = word.lemma, "VB", "VerbForm=Inf"
        if self.chance.random() < 0.45:
            adverb = self.chance.choice(_ADVERBS)
            verb.before.insert(0, Phrase.new(adverb, "ADV WRB PronType=Int", "advmod"))
        if self.chance.random() < 0.5:
            verb.after = [each for each in verb.after if each.word.relation != "obl"]
        return verb.sentence("?")

    def _command(self, verb: Phrase) -> Sentence:
        word, verb.before = verb.word, []
        word.form, word.xpos, word.feats = word.lemma, "VB", "Mood=Imp|VerbForm=Fin"
        for phrase in verb.having("obj") if self.chance.random() < 0.5 else ():
            phrase.before = [e for e in phrase.before if e.word.feature("PronType") != "Art"]
        return verb.sentence()

    def _content_clause(self, verb: Phrase) -> Sentence:
        """`The rumour that it rained is false`, or with a verb for what the noun does."""
        noun = Phrase.new(self.chance.choice(_CONTENT_NOUNS), "NOUN NN Number=Sing", "nsubj")
        noun.before, noun.after = (
            [Phrase.new("the", "DET DT Definite=Def|PronType=Art", "det")],
            [verb],
        )
        verb.uncapitalised().before.insert(0, Phrase.new("that", "SCONJ IN", "mark"))
        verb.word.deprel = "acl"
        if self._by_verb and self.chance.random() < 0.5:
            clauses = self.chance.choice(list(self._by_verb.values()))
            if clauses and (main := Phrase.of(self.chance.choice(clauses))).word.xpos != "VBP":
                main.before = [noun]
                return main.sentence()
        main = Phrase.new(self.chance.choice(_VERDICTS), "ADJ JJ Degree=Pos", "root")
        form, xpos, tense = self.chance.choice([("is", "VBZ", "Pres"), ("was", "VBD", "Past")])
        feats = f"Mood=Ind|Number=Sing|Person=3|Tense={tense}|VerbForm=Fin"
        main.before = [noun, Phrase.new(form, f"AUX {xpos} {feats}", "cop", "be")]
        return main.sentence()

    def _gapped(self, first: Phrase, second: Phrase) -> Sentence:
        """`Anna ordered tea and Ben coffee`."""
        subject, object_ = second.uncapitalised().before[0], second.after[0]
        subject.word.deprel, object_.word.deprel = "conj", "orphan"
        subject.before.insert(0, Phrase.new("and", "CCONJ CC", "cc"))
        if self.chance.random() < 0.4:
            subject.before.insert(0, Phrase.new(",", "PUNCT ,", "punct"))
        subject.after.append(object_)
        first.after.append(subject)
        return first.sentence()

    def _decorated(self, verb: Phrase) -> Sentence:
        chance, place = self.chance, len(verb.after)
        if chance.random() < 0.3:
            names = chance.choices(self._nouns, k=chance.randint(1, 3))
            marks = [Phrase.new(f"#{name}", "X ADD", "parataxis") for name in names]
        else:
            forms = chance.choices(_EMOJI if chance.random() < 0.75 else _FACES, k=2)
            marks = [Phrase.new(each, "SYM NFP", "discourse") for each in forms]
            marks, place = marks[chance.random() < 0.8 :], chance.randint(min(1, place), place)
        if place == len(verb.after) and chance.random() < 0.3:
            marks.insert(0, Phrase.new(chance.choice(".!"), "PUNCT .", "punct"))
        is_inside = place < len(verb.after)
        verb.after[place:place] = marks
        return verb.sentence("." if is_inside else "")
