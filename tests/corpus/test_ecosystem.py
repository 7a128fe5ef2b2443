import pytest
from nltk.parse import DependencyGraph

import depparse
from depparse.corpus.sentence import MultiwordToken
from tests.helpers import tree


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


def test_a_doc_has_the_original_text_and_working_attributes(en):
    pytest.importorskip("spacy")
    text = "\n She  wrote\tthe long notes.\r\n\r\nHe can't read\u00a0them. "
    sentences = en.parse(text)
    doc = depparse.to_spacy(sentences)
    assert doc.text == text and len(list(doc.sents)) == 2
    start, end = sentences[0].triples()[0].offsets.object
    assert doc.char_span(start, end)[0].dep_ == "obj"
    assert [chunk.text for chunk in doc.noun_chunks] == ["She", "the long notes", "He", "them"]
    assert (doc[1].lower_, doc[1].is_alpha) == ("she", True)
    assert analysis(depparse.from_spacy(doc)) == analysis(sentences)


def test_a_contraction_that_its_words_do_not_spell_stays_whole():
    pytest.importorskip("spacy")
    sentence = tree("Parle/VERB/0/root de/ADP/4/case le/DET/4/det film/NOUN/1/obl")
    sentence.multiwords.append(MultiwordToken(2, 3, "du"))
    doc = depparse.to_spacy(sentence)
    assert [(t.text, t.head.text) for t in doc][1:] == [("du", "film"), ("film", "Parle")]


def test_features_come_back_in_the_order_of_ud():
    pytest.importorskip("spacy")
    sentence = tree("first/ADJ/0/root")
    sentence.words[0].feats = feats = "Number=Sing|NumForm=Word|NumType=Ord"
    assert depparse.from_spacy(depparse.to_spacy(sentence))[0].words[0].feats == feats
