import pytest
from nltk.parse import DependencyGraph

import depparse


def analysis(sentences):
    return [[word.columns()[:8] for word in sentence] for sentence in sentences]


def test_spacy_there_and_back(sample):
    pytest.importorskip("spacy")
    doc = depparse.to_spacy(sample)
    assert [sentence.text for sentence in doc.sents] == [sentence.text for sentence in sample]
    assert (doc[0].head.text, doc[0].dep_, doc[1].lemma_, doc[1].dep_) == (
        "wrote",
        "nsubj",
        "write",
        "ROOT",
    )
    assert doc[3].morph.get("Number") == ["Plur"]
    assert analysis(depparse.from_spacy(doc)) == analysis(sample)


def test_an_unparsed_spacy_doc_can_be_parsed(en):
    doc = pytest.importorskip("spacy").blank("en")("Ada  wrote\nthe notes.")
    (sentence,) = en.parse(depparse.from_spacy(doc))
    assert (
        sentence.text == "Ada wrote the notes."
        and str(sentence.triples()[0]) == "(Ada, wrote, notes)"
    )


def test_nltk_there_and_back(sample):
    for sentence in sample:
        ours, theirs = (
            depparse.to_nltk(sentence),
            DependencyGraph(sentence.to_conllx(), top_relation_label="root"),
        )
        assert ours.tree() == theirs.tree() and sorted(ours.triples()) == sorted(theirs.triples())
        assert analysis([depparse.from_nltk(theirs), depparse.from_nltk(ours)]) == analysis(
            [sentence] * 2
        )


def test_rows_load_into_pandas(sample):
    pandas = pytest.importorskip("pandas")
    words = pandas.DataFrame(row for sentence in sample for row in sentence.to_rows())
    assert len(words) == sum(map(len, sample)) and words["head"].dtype == "int64"
    assert words[words["deprel"] == "root"]["sentence_id"].is_unique
    triples = pandas.DataFrame(t.to_row() for sentence in sample for t in sentence.triples())
    assert triples["negated"].dtype == bool and triples.loc[0, "verb_lemma"] == "write"
