import conllu
import pytest

import depparse
from depparse import InputError, InputWarning, Sentence
from depparse.corpus.reader import looks_like_conll
from tests.helpers import SAMPLE, arcs

AWKWARD = """\
# newdoc
# sent_id = odd
# text =a = b
0.1\tgone\t_\t_\t_\t_\t_\t_\t1:dep\t_
1-2\tdu\t_\t_\t_\tTypo=Yes\t_\t_\t_\tBare|SpaceAfter=No
1\t#\t#\tSYM\t_\t_\t0\troot\t_\t_
2\t_\t_\tSYM\t_\t_\t1\tdep\t_\t_
2.1\tgone\t_\t_\t_\t_\t_\t_\t1:dep\t_
3-4\tau\t_\t_\t_\t_\t_\t_\t_\t_
3\ttwo  words\t_\tX\t_\t_\t1\tdep\t_\t_
4\t\xa0a\x85b\u2028\t_\tX\t_\t_\t1\tdep\t_\t_

"""
CLEAN = "1\t#\t_\tN\tN\t_\t2\tSS\t_\t_\n2\tsov\t_\tV\tV\t_\t0\tROOT\t_\t_\n\n"


def row(word_id, head):
    return f"{word_id}\tw\t_\tX\t_\t_\t{head}\tdep\t_\t_\n"


def test_awkward_but_valid_conllu_writes_back_the_same(file):
    (sentence,) = depparse.read(file(AWKWARD))
    assert [word.form for word in sentence] == ["#", "_", "two  words", "\xa0a\x85b\u2028"]
    assert (sentence.id, sentence.text) == ("odd", "a = b")
    assert sentence.to_conllu() == sentence.copy().to_conllu() == AWKWARD


def test_reference_files_write_back_byte_for_byte(corpora, tmp_path):
    paths = sorted(corpora.glob("*/*.conllu"))
    assert paths
    for path in paths:
        depparse.write(depparse.read(path), tmp_path / "copy")
        assert (tmp_path / "copy").read_bytes() == path.read_bytes(), path


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\t_\t_\n", "\n"),
        CLEAN.replace("\t", "   "),
        CLEAN.replace("\n", " \t\n"),
        CLEAN.replace("\t_\tN", "\t\tN"),
        f"\n\n{CLEAN}\n\n",
        "#\tN\t2\tSS\nsov\tV\t0\tROOT\n\n",
    ],
    ids=["8 columns", "spaces", "trailing blanks", "empty cell", "blank lines", "Malt-TAB"],
)
def test_conllx_dialects(file, text):
    assert looks_like_conll(text.split("\n"))
    assert [s.to_conllx() for s in depparse.read(file(text * 2))] == [CLEAN] * 2


def test_six_columns_have_no_tree(file):
    (sentence,) = depparse.read(file("1\tHej\t_\tI\tI\t_\n"))
    assert arcs(sentence) == [(None, "_")]


@pytest.mark.parametrize("text", ["1 cup of sugar and flour", "# Title\nText.", "1\tOne item"])
def test_prose_is_not_taken_for_conll(text):
    assert not looks_like_conll(text.split("\n"))


FAULTS = {
    "line 6: the heads form a cycle: 2 -> 3 -> 2": row(1, 0) + row(2, 3) + row(3, 2),
    "line 6: HEAD 7 is out of range": row(1, 0) + row(2, 7),
    "line 6: HEAD should be": row(1, 0) + row(2, -1),
    "line 6: word 2 has no HEAD": row(1, 0) + row(2, "_"),
    "line 6: IDs are out of order": row(1, 0) + row(3, 1),
    "line 6: expected 10 columns but found 8": row(1, 0) + row(2, 1)[:-5] + "\n",
    "line 4: a multiword token runs past": row("1-2", "_") + row(1, 0),
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults_name_line_cause_and_sentence(file, message):
    path = file(f"{CLEAN}# sent_id = bad\n{FAULTS[message]}\n{CLEAN}")
    with pytest.raises(InputError, match=rf"input, {message}.*\(sentence bad\)"):
        list(depparse.read(path))
    with pytest.warns(InputWarning, match="skipped 1 invalid sentence"):
        assert len(list(depparse.read(path, skip_invalid=True))) == 2


def test_a_sentence_past_the_limit_is_refused(file):
    with pytest.raises(InputError, match=r"line 4: .*longer than the limit"):
        list(depparse.read(file(CLEAN + row(1, 0) * 30_000)))


def test_a_sentence_with_no_id_is_named_by_its_number(file):
    with pytest.raises(InputError, match=r"line 4: .*\(sentence 2\)"):
        list(depparse.read(file(CLEAN + row(1, 1))))


def test_tokenlists_agree_with_the_conllu_package(sample):
    theirs = conllu.parse(SAMPLE.read_text("utf-8"))
    assert [sentence.to_tokenlist() for sentence in sample] == theirs
    assert [Sentence.from_tokenlist(tokens) for tokens in theirs] == sample


def test_awkward_words_survive_a_tokenlist(file):
    (sentence,) = depparse.read(file(AWKWARD))
    back = Sentence.from_tokenlist(sentence.to_tokenlist())
    assert (back.words, back.empty_nodes) == (sentence.words, sentence.empty_nodes)
    assert back.comments[0] == "# newdoc"
