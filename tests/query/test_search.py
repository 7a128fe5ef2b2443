import csv
import io
import json

import numpy as np
import pytest

import depparse
from depparse.drawing.text import display_width
from tests.helpers import SAMPLE, tree

pytestmark = pytest.mark.filterwarnings("ignore:.*never occurs")

OBJECTS = "pattern { e: V -[obj]-> O }"
CONLLU = """\
# sent_id = a
1-2	don't	_	_	_	_	_	_	_	_
1	do	do	AUX	_	Number[psor]=Sing	3	aux	3:aux	Case=Odd|Score=7.5
2	n't	not	PART	_	_	3	advmod	3:advmod	_
3	go(es)	_	VERB	_	Case=Nom	0	root	0:root|3.1:conj	Score=2
3.1	go	_	_	_	_	_	_	3:conj	_

# sent_id = b
# genre = news
1	A	a	X	_	_	3	obl:agent	_	_
2	B	b	X	_	_	4	obj	_	_
3	C	c	X	_	_	0	root	_	_
4	é	e	X	_	_	3	xcomp	_	_

"""


@pytest.fixture
def treebank(file):
    return file(CONLLU, "a.conllu")


@pytest.mark.parametrize(
    ("clauses", "forms"),
    [
        ("X [Number__psor=Sing]", "do"),
        ("X [Case]", "go(es)"),
        ("X [__MISC__Case=Odd, Score=7.5]", "do"),
        ('X [textform="don\'t"]', "do"),
        ("X [!lemma]", "__0__ go(es) __0__"),
        ('X [form="é"] % a comment', "é"),
        ('X [form=re"go(es)"]', "go(es)"),
        (r'X [form=re"\(A\|B\)"]', "A B"),
        ("X [form=/a|b/i]", "A B"),
        ("* -[obl:agent]-> X", "A"),
        ('* -[re"E:a.*"]-> X', "do n't"),
        ("* -[2=*]-> X", "A"),
        ("X -[root]-> Y; meta.genre = news", "__0__"),
        ("* -[root]-> X; !meta.genre", "go(es)"),
        ("* -[root]-> X; global.is_not_projective", "C"),
        ("e: Y -[obj]-> X\n f: Z -> W; e >< f", "B B"),
        ("e: Y$ -> X; f: Z$ -[obj]-> W$; e << f", "é B"),
        ("e: Y$ -> X; f: Z$ -[xcomp]-> W$; e <> f", "C A"),
        ("e: Y -[obj]-> Z; X []; X << e", "C"),
        ("e: V -> X; f: V -> Y; e.label <> f.label; X.__id__ < Y.__id__; X.upos = X", "A"),
    ],
)
def test_the_language(treebank, clauses, forms):
    request, sentences = f"pattern {{ {clauses}\n}}", depparse.read(treebank)
    assert [match["X"].form for match in depparse.search(request, sentences)] == forms.split()


def test_with_no_pattern_each_sentence_matches_once(treebank):
    request = 'global { is_tree; sent_id <> "a"|"c" }'
    assert [m.sentence.id for m in depparse.search(request, depparse.read(treebank))] == ["b"]


@pytest.mark.parametrize(
    ("before", "rest", "cause"),
    [
        ("", "", "expected `pattern`"),
        ("pattern { V [upos=VERB] ", "V -> O }", "expected `;` or `}`"),
        ("pattern { V [upos=VERB]", "", "expected `}`"),
        ("pattern { V []; V << ", "O }", "O is not declared"),
        ("pattern { V [form=", '"a] }', "not closed"),
        ("pattern { V [form=", "/(/] }", "malformed"),
        ("pattern { V -[", "rel=obj]-> O }", "an edge has the features"),
        ("pattern { V -> O; V.Score ", "< O.Score }", "not supported"),
        ("pattern { V -> O } ", "commands { del_node V }", "not supported"),
        ("pattern { e: V -> O; ", "e: V -> S }", "is taken"),
        ("pattern { V -> O; V ", "<> O }", "does not relate a node and a node"),
    ],
)
def test_a_wrong_request_is_shown_before_any_file_is_read(cli, before, rest, cause):
    message = cli("search", before + rest, "no-such-file", code=2).stderr
    assert cause in message and message.endswith(f"  {before}{rest}\n  {' ' * len(before)}^\n")


@pytest.mark.parametrize(
    ("key", "counts"),
    [
        ("X.Case/upos", "X 3, AUX 1, PART 1"),
        ("e.2", "__undefined__ 4, agent 1"),
        ("delta(Y,X)", "-2 3, -1 1, 1 1"),
        ("e.length[gap=2]", "[2, 4[ 3, [0, 2[ 2"),
        ("X.Score[gap=1, min=0, max=5]", "__undefined__ 4, [5, +∞[ 1"),
        ("Y#X", "X << Y 4, Y << X 1"),
        ("X <-> Y", "__multi__ 2, -obj 1, -obl:agent 1, -xcomp 1"),
        ("X -> Y", "__none__ 5"),
        ("meta.genre", "news 3, __undefined__ 2"),
        ("{ X -> Z }", "No 4, Yes 1"),
        ("(meta.sent_id, Y.form)", "a go(es) 2, b C 2, b é 1"),
    ],
)
def test_keys(cli, treebank, key, counts):
    request = "pattern { e: Y -[!enhanced]-> X; Y [upos] }"
    lines = cli("search", request, treebank, "--by", key, "--to", "json").stdout.splitlines()
    assert ", ".join(" ".join(map(str, json.loads(line).values())) for line in lines) == counts


def test_every_output(cli, treebank):
    def search(*options):
        return cli("search", OBJECTS, treebank, *options).stdout

    assert search().split() == ["b", "A", "[B]", "C", "[é]"]
    assert search("--count") == "1\n"
    assert search("--to", "conllu") == CONLLU.partition("\n\n")[2]
    (row,) = csv.DictReader(io.StringIO(search("--to", "csv")))
    assert (row["sentence_id"], row["V.form"], row["O.id"], row["e.label"]) == (
        "b",
        "é",
        "2",
        "obj",
    )
    assert json.loads(search("--to", "json"))["nodes"]["O"]["lemma"] == "b"
    assert "obj  <== O\n" in search("--to", "tree")
    assert search("--to", "html").count('fill="#ffe7a3"') == 2
    cli("search", OBJECTS, treebank, "--count", "--to", "html", code=2)


@pytest.mark.parametrize("width", [20, 50, 80])
def test_the_concordance_fits_and_keeps_the_matched_words(cli, file, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    filler = " ".join(["漢字/X/31/dep"] * 30)
    path = file(tree(f"{filler} v/X/0/root {filler} o/X/31/obj {filler}").to_conllu())
    (line,) = cli("search", OBJECTS, path).stdout.splitlines()
    assert display_width(line) <= width and "[v]" in line and (width < 50 or "[o]" in line)


def test_text_and_tables_are_parsed_on_the_way(cli, file):
    table = file("id,text\n7,Ada wrote notes.\n", "a.csv")
    found = cli("search", OBJECTS, table, "--column", "text", "--id-column", "id", "--to", "json")
    assert json.loads(found.stdout)["document"] == "7"


def test_jobs_change_nothing(cli, file):
    path = file(SAMPLE.read_text("utf-8") * 60, "a.conllu")
    assert cli("search", OBJECTS, path, "--jobs", 2).stdout == cli("search", OBJECTS, path).stdout


@pytest.mark.filterwarnings("default")
@pytest.mark.parametrize(
    ("clauses", "hint"),
    [
        ("V -[dobj]-> O", "the label dobj never occurs in the input; did you mean obj?"),
        ("V [upos=verb]", "did you mean VERB?"),
        ("V [deprel=obj]", "deprel never occurs in the input; use an edge"),
        ("V -[E:obj]-> O", "--enhanced adds such edges"),
    ],
)
def test_hints(cli, clauses, hint):
    result = cli("search", f"pattern {{ {clauses} }}", SAMPLE, "--count")
    assert result.stdout == "0\n" and hint in result.stderr
    assert cli("search", OBJECTS, SAMPLE, "--count").stderr == ""


@pytest.mark.parametrize("more", ["", "; F.upos = E.form"])
def test_a_request_that_explodes_meets_a_limit(cli, file, more):
    long, short = (tree("w/X/0/root" + " w/X/1/dep" * n).to_conllu() for n in (60, 4))
    request = f"pattern {{ A []; B []; C []; D []; E []; F []{more} }}"
    result = cli("search", request, file(short + long, "a.conllu"), "--count")
    assert "a.conllu, line 7: this sentence is left out" in result.stderr
    assert result.stdout == ("0\n" if more else "720\n")


def test_the_count_that_other_tools_give(cli, corpora):
    request = "pattern { V [upos=VERB]; V -[nsubj]-> S; V -[obj]-> O }"
    assert cli("search", request, corpora / "en_ewt/train.conllu", "--count").stdout == "5330\n"


def test_walking_a_tree():
    sentence = tree("The/DET/2/det dog/NOUN/3/nsubj:pass ran/VERB/0/root home/NOUN/3/obl")
    the, dog, ran, home = sentence
    assert (sentence.root, sentence[-1], sentence[:2]) == (ran, home, [the, dog])
    assert (sentence.head(dog), sentence.head(ran)) == (ran, None)
    assert (sentence.children(ran), sentence.children(ran, "nsubj")) == ([dog, home], [dog])
    assert (sentence.ancestors(the), sentence.subtree(dog)) == ([dog, ran], [the, dog])
    assert sentence.noun_chunks() == [[the, dog], [home]]
    assert sentence.without_tree().root is None


def test_numpy_does_not_unpack_a_sentence(sample):
    assert np.array(sample).tolist() == sample
    assert np.array([sample[0]] * 2, dtype=object).shape == (2,)
