#!/usr/bin/env python3
"""Feeds the readers and loaders damaged files. Anything but a result or an InputError is a find."""

import argparse
import gzip
import io
import os
import sys
import tarfile
import tempfile
import threading
import time
import traceback
import warnings
from collections import Counter
from collections.abc import Callable
from functools import partial
from http.server import BaseHTTPRequestHandler, HTTPServer
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

import depparse
import pcfg
from depparse.batch.batch import Batch
from depparse.cli.download import report
from depparse.corpus.folders import sort_folder
from depparse.corpus.releases import download
from depparse.enhanced.graph import with_enhanced
from depparse.features.export import oracle_examples
from depparse.features.templates import load_features
from depparse.files.archive import ArchiveFormat
from depparse.files.bundled import MODEL_FORMAT
from depparse.files.decoding import UnlessUtf8
from depparse.query.parsing import parse_request
from depparse.query.results import Search
from pcfg.grammar.grammar import GRAMMAR_FORMAT
from pcfg.parsers.parsing import ALGORITHMS
from pcfg.spans.model import SPANS_FORMAT

ROOT = Path(__file__).parents[1]
SAMPLE = ROOT / "corpora/sample.conllu"
SAVED = ROOT / "tests/saved"
PIECES = [
    *"\t\n\r #()[]|\"'_-.+=0 19\0\u2028\u200d\u0301\ufeff²",
    "\n\n",
    "->",
    "9" * 30,
    "1-2",
    "nan",
]
FOUND = [
    *"She The court dis missed ﬁ 𝐚 Ｂ < > & ; ' hadnt 'em goin' :-) 😀 Cal. Civ. § C:\\a".split(),
    *"<br> <em> </em> <div> &amp; &#39; &#10; &#0; &fjlig; &#x200b; \xad".split(),
    *[" ", " ", "-\n", "\n> ", "\nTom: ", "\nQ. ", "<a href='x|y'>", "WEBVTT\n", "\n\nNOTE a"],
    "\n\n1\n00:00:01,000 --> 00:00:02,000\n",
]
VALUES: list[Any] = [None, -1, 0, 1, 2**40, 0.5, float("nan"), "", "x", "a\tb", [], [[]], {}, True]
TEXT = "The storm didn't break Ada's 3 windows. Du é!"
REQUEST = (
    'pattern { V [ upos = VERB | AUX , !Mood ] | [ form = re"w.*" ] ; e : V -[ 1 = nsubj ]-> S ; '
    "f : V -> O$ ; S << V ; V ->> O$ ; length ( S , V ) < 4 ; e <> f ; S . lemma <> V . form } "
    "without { * -[ ^ obj ]-> V ; X [ lemma = /a/i ] ; X << e } global { is_projective ; text } "
    "BY ( V # S , V -> S , e . length [ gap = 2 ] , meta . sent_id ) BY { S < V }"
)
# For each format, its first line and a word's row.
LAYOUTS = {
    "plus": ("# global.columns = ID FORM MY:OWN HEAD DEPREL\n", "{0} {1} * {6} {7}"),
    "plus without ids": ("# global.columns = FORM HEAD MY:OWN UPOS\n", "{1} {6} * {3}"),
    "three columns": ("", "{1} {4} {6}"),
    "conll-2009": ("", "{0} {1} {2} _ _ {4} {5} _ {6} {6} {7} {7} _ _ A0"),
}


def damage_bytes(source: Path, target: Path, random: Random) -> None:
    data = bytearray(source.read_bytes()[: random.choice([300, 1500])].rpartition(b"\n")[0])
    for _ in range(random.randint(1, 4)):
        start, other = random.randint(0, len(data)), random.randint(0, len(data))
        choices = [random.choice(PIECES).encode()] * 5 + [b"", random.randbytes(2)]
        data[start : start + random.choice([0, 1, 1, 9])] = random.choice(
            [*choices, data[other:][:60]]
        )
    target.write_bytes(data)


def damage_layout(header: str, row: str, target: Path, random: Random) -> None:
    """Damages files that were joined, each with its byte-order mark."""
    row = row.replace(" ", "\t") + "\n"
    parts = (
        "".join(["\ufeff", header, *(row.format(*word.columns()) for word in sentence), "\n"])
        for sentence in islice(depparse.read(SAMPLE), 8)
    )
    target.write_text("".join(parts), "utf-8")
    damage_bytes(target, target, random)


def damage_found_text(target: Path, random: Random) -> None:
    target.write_text("".join(random.choices([*FOUND, *PIECES], k=random.randint(1, 40))), "utf-8")


def use_found_text(model: depparse.Model, path: Path) -> None:
    text = path.read_bytes().decode()
    for kind in ("text", "lines"):
        sentences = model.parse(text, kind=kind, entities=True)
        if sentences and depparse.original_text(sentences) != text:
            raise AssertionError("the text is not rebuilt")
        depparse.write(sentences, path.with_name("copy"))
        for sentence in depparse.read(path.with_name("copy")):
            sentence.triples("all")


def damage_table(target: Path, random: Random) -> None:
    cells = random.choices(['"', '""', "\t", "\n", "\r\n", ",", "\ufeff", "7", "Ada ran."], k=30)
    target.write_text(
        random.choice(["id\ttext\n", "text\n", "id,text\n"]) + "".join(cells), "utf-8"
    )


def use_table(model: depparse.Model, path: Path) -> None:
    list(model.parse_file(path, kind="tsv", column="text", skip_invalid=True))


def damage_release(target: Path, random: Random) -> None:
    """Changes a byte of a release's archive, before or after it is compressed."""
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name in ("README.md", "a-ud-train.conllu"):
            damage_bytes(SAMPLE, target, random)
            archive.add(target, f"UD_A-B-r1.0/{name}")

    def damaged(data: bytes) -> bytes:
        place = random.randrange(len(data) * 3)
        return data[:place] + random.randbytes(place < len(data)) + data[place + 1 :]

    target.write_bytes(damaged(gzip.compress(damaged(packed.getvalue()))))


def damage_archive(kind: ArchiveFormat, source: Path, target: Path, random: Random) -> None:
    """Changes one value, and saves with a good checksum so that the loader has to look inside."""
    state = kind.load(source, dict)
    holder: Any = state
    while True:
        key = random.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[key], dict | list) and holder[key] and random.random() < 0.9):
            break
        holder = holder[key]
    holder[key] = _damaged(holder[key], random)
    kind.save(state, target)


def _damaged(value: Any, random: Random) -> Any:
    if isinstance(value, np.ndarray) and value.size:
        noisy = value.copy()
        noisy.view(np.uint8).flat[random.randrange(value.nbytes)] = random.randrange(256)
        shapes = [value[:-1], value[:0], value[..., :1], value[None], value.ravel()[:1].reshape(())]
        return random.choice([noisy, noisy, noisy, *shapes, value.view(np.uint8), None])
    if isinstance(value, list | str) and value and random.random() < 0.6:
        return random.choice([value[:-1], value[1:], value * 2])
    return random.choice(VALUES)


def use_treebank(path: Path) -> None:
    for sentence in depparse.read(path):
        sentence.to_conllu(), sentence.to_svg(), sentence.draw(), sentence.triples("all")
        depparse.oracle(sentence), sentence.enhanced()


def use_layout(model: depparse.Model, path: Path) -> None:
    sentences = list(depparse.read(path, encoding=UnlessUtf8("cp1251"), skip_invalid=True))
    depparse.write(sentences, path.with_name("copy"))
    if len(list(depparse.read(path.with_name("copy")))) != len(sentences):
        raise AssertionError("what was written does not read back")
    use_input(model, path)


def use_release(path: Path) -> None:
    """Downloads the archive from a server on loopback, which answers once."""

    class Mirror(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            self.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n" + path.read_bytes())

    os.environ["no_proxy"] = "*"
    with HTTPServer(("127.0.0.1", 0), Mirror) as server, tempfile.TemporaryDirectory() as scratch:
        threading.Thread(target=server.handle_request, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        list(report(download("A-B", "1.0", url, Path(scratch))))
        sort_folder(scratch)


def use_input(model: depparse.Model, path: Path) -> None:
    for sentence in model.parse_file(path):
        sentence.to_conllu(), sentence.triples("all")


def use_templates(sentence: depparse.Sentence, path: Path) -> None:
    list(oracle_examples([sentence], load_features(path)).rows)


def damage_request(target: Path, random: Random) -> None:
    pieces = REQUEST.split(" ")
    for _ in range(random.randint(1, 3)):
        start = random.randrange(len(pieces))
        pieces[start : start + random.randint(0, 2)] = [random.choice([*pieces, *PIECES, ""])]
    target.write_text(" ".join(pieces), "utf-8")


def use_request(trees: Batch, path: Path) -> None:
    request, *keys = path.read_text("utf-8").split("BY")
    for search in (
        Search(parse_request(request, own), "concordance", False, 40) for own in ([], keys)
    ):
        list(search.lines(search.found(trees)))


def use_trees(path: Path) -> None:
    trees = list(pcfg.read_trees(path))
    pcfg.evaluate(trees, trees), [tree.to_svg() for tree in trees]
    for plain in (True, False):
        pcfg.parse(pcfg.Grammar.from_trees(trees, plain=plain), trees[0].words())


def use_grammar(path: Path) -> None:
    grammar = pcfg.load(path)
    for words in (["Ada", "saw", "the", "comet"], ["Ada", "wrote", "the", "notes", "."], []):
        for algorithm in ALGORITHMS if isinstance(grammar, pcfg.Grammar) else ["cky"]:
            str(pcfg.parse(grammar, words, algorithm).tree)
        pcfg.nbest(grammar, words, 3)


def use_model(path: Path) -> None:
    model = depparse.load(path)
    linked = model.parse(f"{TEXT} She left.", entities="coreference" in model._pipeline.names)
    for sentence in [*linked, *model.nbest(TEXT, 2, confidence=True)[0]]:
        sentence.to_conllu()


def targets() -> dict[str, tuple[Callable[[Path, Random], None], Callable[[Path], None]]]:
    model = depparse.load(SAVED / "linear-1.model")
    texts: dict[str, tuple[Path, Callable[[Path], None]]] = {
        "treebank": (SAMPLE, use_treebank),
        "conll input": (SAMPLE, partial(use_input, model)),
        "text": (ROOT / "README.md", partial(use_input, model)),
        "templates": (
            ROOT / "depparse/features/rich.features",
            partial(use_templates, next(depparse.read(SAMPLE))),
        ),
        "trees": (ROOT / "corpora/sample.mrg", use_trees),
        "rules": (ROOT / "corpora/toy.gr", use_grammar),
    }
    grammar = partial(damage_archive, GRAMMAR_FORMAT, SAVED / "learned-1.grammar")
    return {
        **{name: (partial(damage_bytes, source), use) for name, (source, use) in texts.items()},
        **{
            p.name: (partial(damage_archive, MODEL_FORMAT, p), use_model)
            for p in SAVED.glob("*.model")
        },
        **{
            name: (partial(damage_layout, *layout), partial(use_layout, model))
            for name, layout in LAYOUTS.items()
        },
        "request": (
            damage_request,
            partial(use_request, with_enhanced(Batch.of(list(depparse.read(SAMPLE))))),
        ),
        "found text": (damage_found_text, partial(use_found_text, depparse.load())),
        "table": (damage_table, partial(use_table, model)),
        "release": (damage_release, use_release),
        "learned grammar": (grammar, use_grammar),
        **{
            p.name: (partial(damage_archive, SPANS_FORMAT, p), use_grammar)
            for p in SAVED.glob("spans-*.grammar")
        },
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", nargs="+", metavar="TARGET", help="such as plus or trees")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    # A bounds check that fails in a function which may not raise ends up here.
    unraised: list[BaseException | None] = []
    sys.unraisablehook = lambda report: unraised.append(report.exc_value)
    folder, random, finds = Path(tempfile.mkdtemp()), Random(arguments.seed), set()
    runs: Counter[str] = Counter()
    known = targets()
    if unknown := set(arguments.only or ()).difference(known):
        parser.error(f"no target {', '.join(unknown)}; choose from {', '.join(known)}")
    everything = [(name, known[name]) for name in sorted(arguments.only or known)]
    deadline = time.monotonic() + arguments.seconds
    while time.monotonic() < deadline:
        name, (damage, use) = random.choice(everything)
        damage(path := folder / "current", random)
        runs[name] += 1
        try:
            use(path)
            if unraised:
                raise IndexError(unraised.pop())
        except depparse.InputError:
            pass
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            if (find := (name, place.filename, place.lineno)) not in finds:
                finds.add(find)
                print(
                    *find,
                    repr(error)[:200],
                    path.replace(folder / f"find-{len(finds)}"),
                    flush=True,
                )
        unraised.clear()
    print(f"{runs.total():,} files, {len(finds)} finds")
    sys.exit(bool(finds))


if __name__ == "__main__":
    main()
