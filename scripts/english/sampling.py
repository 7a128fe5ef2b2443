"""Draws the sentences that the teacher will label, as CoNLL-U files of words alone.

python -m scripts.english.sampling CORPORA MODEL SEED FOLDER
"""

import random
import re
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import depparse
from depparse import Model, Sentence
from depparse.batch.batch import batches
from depparse.corpus.spacing import as_read
from depparse.files.reading import read_lines

# The share of each file's sentences that is taken: more of the small files and the everyday ones.
_SHARES = {
    "academic": 0.32,
    "chat": 0.55,
    "contracts": 0.3,
    "court": 0.42,
    "dialogue": 0.15,
    "fiction": 0.7,
    "forum": 0.7,
    "government": 0.35,
    "handbook": 0.75,
    "health": 0.28,
    "meetings": 0.2,
    "news": 1.0,
    "recipes": 1.0,
    "speeches": 0.5,
    "technical": 0.42,
    "textbooks": 0.55,
    "wikipedia": 0.55,
}
_QUESTION_FACTOR = 2  # questions are rare, and are drawn more often
_LONG, _TOO_LONG = 40, 70  # words; long sentences cost the most and are the least often right
_PARTS, _PART_WORDS = 40, 100_000
_ADDRESSEE = re.compile(r"^([^\s:,]+)[:,] *")
_WORD = re.compile(r"[^\s:,.?!]+")


def sample(corpora: Path, model: Model, chance: random.Random) -> Iterator[Sentence]:
    seen = set()
    for name, share in _SHARES.items():
        lines = list(read_lines(corpora / f"en_text/{name}.txt.gz"))
        if name == "chat":
            lines = _without_nicknames(lines, corpora)
        taken = min(1, _QUESTION_FACTOR * share)
        lines = [line for line in lines if chance.random() < (taken if "?" in line else share)]
        for sentence in model.tokenize("\n\n".join(lines)):
            forms = tuple(word.form for word in as_read(sentence))
            if forms not in seen and 1 < len(forms) <= chance.uniform(_LONG, _TOO_LONG):
                seen.add(forms)
                yield Sentence.from_words(forms)


def _without_nicknames(lines: list[str], corpora: Path) -> list[str]:
    """Drops the nickname that opens a line of chat, and the lines that have one elsewhere."""
    prose = (read_lines(corpora / f"en_text/{name}.txt.gz") for name in ("fiction", "forum"))
    words = Counter(word for each in prose for line in each for word in _WORD.findall(line))
    addressed = {found[1].lower() for found in map(_ADDRESSEE.match, lines) if found}
    nicknames = {name for name in addressed if words[name] < 3 and name != "ubuntu"}
    bare = (
        _ADDRESSEE.sub(lambda found: "" if found[1].lower() in nicknames else found[0], line)
        for line in lines
    )
    return [line for line in bare if nicknames.isdisjoint(_WORD.findall(line.lower()))]


def main(corpora: str, model: str, seed: str, folder: str) -> None:
    chance = random.Random(int(seed))
    sentences = list(sample(Path(corpora), depparse.load(model), chance))
    chance.shuffle(sentences)  # so that any few files are a fair sample
    for number, part in enumerate(islice(batches(sentences, _PART_WORDS), _PARTS), 1):
        # A transformer wastes least on sentences of about one length.
        depparse.write(sorted(part, key=len), Path(folder, f"{number:02}.conllu"))


if __name__ == "__main__":
    main(*sys.argv[1:])
