import json
import pickle

import depparse
from depparse.corpus.reader import conll_chunks

WORDS = "".join(
    f"{number}\t{form}\t_\t{tag}\t_\t_\t{head}\t{label}\t_\t_\n"
    for number, (form, tag, head, label) in enumerate(
        [("We", "PRON", 2, "nsubj"), ("sell", "VERB", 0, "root"), ("maps", "NOUN", 2, "obj")], 1
    )
)
OPENINGS = ["", "# newdoc id = A17\n", "# newdoc_note = x\n", "# newdoc\n", "#newdoc id=0=7\n", ""]
TEXT = "".join(f"{opening}{WORDS}\n" for opening in OPENINGS)
IDS = [None, "A17", "A17", None, "0=7", "0=7"]


def test_the_id_reaches_every_sentence_and_its_copies(file, en):
    read = list(depparse.read(file(TEXT, "a.conllu")))
    copies = [each.copy() for each in read], pickle.loads(pickle.dumps(read))
    for sentences in (read, *copies, en.parse(read), en.parse(read, retag=True)):
        assert [each.document for each in sentences] == IDS
    assert [triple.document for each in read for triple in each.triples()] == IDS


def test_the_id_crosses_batches(monkeypatch):
    monkeypatch.setattr("depparse.corpus.reader._SMALLEST_CHUNK", 1)
    batches = conll_chunks(TEXT.split("\n"), None, check_trees=True)
    assert [each.document for batch in batches for each in batch.sentences()] == IDS


def test_a_skipped_sentence_still_opens_its_document(cli, file):
    path = file(f"# newdoc id = B\n7\tx\t_\t_\t_\t_\t0\troot\t_\t_\n\n{WORDS}\n", "a.conllu")
    for command in ("parse", "triples"):
        record = json.loads(cli(command, path, "--skip-invalid", "--to", "json").stdout)
        assert record["document"] == "B"
