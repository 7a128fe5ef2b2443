import pickle
import shutil
import tomllib
from importlib import import_module

import pytest

from tests.helpers import REPOSITORY

spacy = pytest.importorskip("spacy")
TEXT = " She  wrote the long\nnotes. He can't read them.\n"


@pytest.fixture(scope="module")
def nlp():
    """The module is the one that the entry point names; scripts/check_wheel tries that itself."""
    project = tomllib.loads((REPOSITORY / "pyproject.toml").read_text("utf-8"))["project"]
    module, _, name = project["entry-points"]["spacy_factories"]["depparse"].partition(":")
    assert callable(getattr(import_module(module), name))
    nlp = spacy.blank("en")
    nlp.add_pipe("depparse")
    return nlp


def analysis(doc):
    return [(t.text, t.lemma_, t.pos_, t.tag_, str(t.morph), t.head.i, t.dep_) for t in doc]


def test_the_doc_keeps_its_tokens_and_gets_the_analysis(nlp):
    doc = nlp(TEXT)
    assert doc.text == TEXT and [t.text for t in doc] == [t.text for t in nlp.make_doc(TEXT)]
    assert [each.root.lemma_ for each in doc.sents] == ["write", "read"]
    assert analysis(doc)[7] == ("notes", "note", "NOUN", "NNS", "Number=Plur", 3, "obj")
    assert list(map(str, doc._.triples)) == ["(She, wrote, notes)", "(He, NOT read, them)"]
    assert [TEXT[slice(*each.offsets.object)] for each in doc._.triples] == ["notes", "them"]
    assert [chunk.root.text for chunk in doc.noun_chunks] == ["She", "notes", "He", "them"]


def test_pipe_gives_what_single_calls_give(nlp):
    texts = [TEXT, "", " \n", "the cat ate", "the fish"]
    assert list(map(analysis, nlp.pipe(texts, batch_size=3))) == [analysis(nlp(t)) for t in texts]
    assert nlp("")._.triples == nlp(" ")._.triples == []


def test_sentence_starts_that_are_set_stay(nlp):
    words, starts = ["It", "rained", ".", "We", "left"], [True, False, False, False, True]
    doc = nlp(spacy.tokens.Doc(nlp.vocab, words, sent_starts=starts))
    assert [len(each) for each in doc.sents] == [4, 1]


def test_displacy_the_matcher_and_docbin_work(nlp):
    doc = nlp(TEXT)
    assert ">nsubj</textPath>" in spacy.displacy.render(doc, jupyter=False)
    matcher = spacy.matcher.DependencyMatcher(nlp.vocab)
    verb = {"RIGHT_ID": "verb", "RIGHT_ATTRS": {"LEMMA": "write"}}
    thing = {"LEFT_ID": "verb", "REL_OP": ">", "RIGHT_ID": "it", "RIGHT_ATTRS": {"DEP": "obj"}}
    matcher.add("written", [[verb, thing]])
    assert [[doc[i].text for i in ids] for _, ids in matcher(doc)] == [["wrote", "notes"]]
    (back,) = spacy.tokens.DocBin(docs=[doc], store_user_data=True).get_docs(nlp.vocab)
    assert back._.triples == doc._.triples


def test_a_saved_pipeline_holds_its_own_model(nlp, tmp_path):
    path = shutil.copy(REPOSITORY / "tests/saved/linear-1.model", tmp_path)
    own = spacy.blank("en")
    component = own.add_pipe("depparse", config={"model": str(path)})
    own.to_disk(tmp_path / "saved")
    (tmp_path / "linear-1.model").unlink()
    expected = analysis(own(TEXT))
    assert analysis(spacy.load(tmp_path / "saved")(TEXT)) == expected
    assert analysis(pickle.loads(pickle.dumps(component))(own.make_doc(TEXT))) == expected


def test_noun_chunks_keep_their_objects_in_a_sourced_component_and_after_a_docbin(nlp):
    from depparse.spacy_component import noun_chunks

    other, expected = spacy.blank("en"), ["She", "the notes"]
    other.add_pipe("depparse", source=nlp)
    doc = other("She wrote the notes.")
    assert [chunk.text for chunk in doc.noun_chunks] == expected
    packed, vocab = spacy.tokens.DocBin(docs=[doc]), spacy.blank("en").vocab
    vocab.get_noun_chunks = noun_chunks  # as the manual says
    assert [chunk.text for chunk in next(packed.get_docs(vocab)).noun_chunks] == expected


def test_the_error_handler_is_called():
    broken, seen = spacy.blank("en"), []
    broken.add_pipe("depparse", config={"model": "no such model"})
    broken.set_error_handler(lambda name, component, docs, error: seen.append(len(docs)))
    assert list(broken.pipe(["One.", "Two."])) == [] and seen == [2]


def test_triples_go_into_json(nlp):
    record = nlp("She wrote the notes.").to_json(underscore=["triple_dicts"])
    assert record["_"]["triple_dicts"][0]["object"] == "notes"


def test_evaluate_gives_scores(nlp):
    gold = nlp("She wrote the notes.")
    gold[3].dep_ = "iobj"
    scores = nlp.evaluate([spacy.training.Example(nlp.make_doc(gold.text), gold)])
    assert (scores["dep_uas"], scores["dep_las"], scores["pos_acc"]) == (1, 0.75, 1)
