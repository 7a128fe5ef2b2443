import csv
import io
import json

import pytest

import depparse
from depparse import InputError, InputWarning
from tests.helpers import SAMPLE, tree

# The trees of these sentences are in the model-labelled sample treebank.
TABLE = {
    "The storm broke the window.": ("object", "(storm, broke, window)"),
    "The window was broken by the storm.": ("passive", "(storm, broken, window)"),
    "Ada wrote and published the notes.": ("object", "(Ada, wrote, notes) (Ada, published, notes)"),
    "Ada and Charles built engines and looms.": (
        "object",
        "(Ada, built, engines) (Ada, built, looms) "
        "(Charles, built, engines) (Charles, built, looms)",
    ),
    "I met the engineer who designed the bridge.": (
        "object",
        "(I, met, engineer) (engineer, designed, bridge)",
    ),
    "The book that she wrote won a prize.": ("object", "(she, wrote, book) (book, won, prize)"),
    "They want to buy a house.": ("object", "(They, buy, house)"),
    "She asked him to sign the form.": ("object", "(She, asked, him) (him, sign, form)"),
    "The board did not approve the plan.": ("object", "(board, NOT approve, plan)"),
    "The cats never chased mice.": ("object", "(cats, NOT chased, mice)"),
    "He gave up the job.": ("object", "(He, gave up, job)"),
    "Paris is the capital of France.": ("copula", "(Paris, is, capital)"),
    "She relies on public transport.": ("oblique", "(She, relies on, transport)"),
    "The window was broken.": ("agentless", "(-, broken, window)"),
    "He said that prices rose.": ("clause intransitive", "(He, said, rose) (prices, rose, -)"),
}
TREES = {
    "(We, NOT saw, cats)": "We/PRON/2/nsubj saw/VERB/0/root no/DET/4/det cats/NOUN/2/obj",
    "(Nobody, NOT saw, it)": "Nobody/PRON/2/nsubj saw/VERB/0/root it/PRON/2/obj",
    "(We, saw, it)": "We/PRON/4/nsubj not/PART/3/advmod only/ADV/4/advmod "
    "saw/VERB/0/root it/X/4/obj",
    "(she, wrote, book)": "book/NOUN/0/root she/PRON/3/nsubj wrote/VERB/1/acl:relcl",
    "(We, come, -) (We, see, it)": "We/PRON/2/nsubj come/VERB/0/root "
    "and/X/4/cc see/VERB/2/conj it/PRON/4/obj",
    "(I, promise, you) (I, pay, it)": "I/X/2/nsubj promise/VERB/0/root you/X/2/iobj "
    "to/X/5/mark pay/VERB/2/xcomp it/X/5/obj",
    "(Il, NOT voit, rien)": "Il/PRON/3/nsubj ne/ADV/3/advmod voit/VERB/0/root rien/PRON/3/obj",
    "(Il, boit, eau)": "Il/X/3/nsubj ne/X/3/advmod boit/VERB/0/root que/X/5/advmod eau/X/3/obj",
    # ClearNLP
    "(Ada, NOT built, It)": "It/PRP/4/nsubjpass was/VBD/4/auxpass not/RB/4/neg built/VBN/0/root "
    "by/IN/4/agent Ada/NNP/5/pobj",
    "(It, is, red)": "It/PRP/2/nsubj is/VBZ/0/root red/JJ/2/acomp",
    "(We, rely on, it)": "We/PRP/2/nsubj rely/VBP/0/root on/IN/2/prep it/PRP/3/pobj",
    "(I, ate, a) (I, ate, b) (I, ate, c)": "I/PRP/2/nsubj ate/VBD/0/root a/NN/2/dobj "
    "b/NN/3/conj c/NN/4/conj",
    # Talbanken
    "(Hon, NOT läser, brev)": "Hon/PO/2/SS läser/VV/0/ROOT inte/AB/2/NA brev/NN/2/OO",
}
CHAIN = " ".join(f"w{n}/NOUN/{n + 3}/conj" for n in range(3000))


def shown(triples):
    return " ".join(map(str, triples))


@pytest.fixture
def gold(sample):
    return {sentence.text: sentence for sentence in sample}


@pytest.mark.parametrize("text", TABLE)
def test_the_table(gold, text):
    kind, expected = TABLE[text]
    assert shown(gold[text].triples("all")) == expected
    assert {triple.kind for triple in gold[text].triples("all")} == set(kind.split())
    assert shown(gold[text].triples()) == (expected if kind in ("object", "passive") else "")


@pytest.mark.parametrize("expected", TREES)
def test_other_constructions_and_label_schemes(expected):
    assert shown(tree(TREES[expected]).triples("all")) == expected


def test_what_a_triple_carries(gold):
    def first(start):
        return next(s for text, s in gold.items() if text.startswith(start)).triples("all")[0]

    both = first("Ada and")
    assert both.coordinated and both.phrases == ("Ada", "built", "engines")
    assert (both.lemmas, both.offsets) == (("Ada", "build", "engine"), ((0, 3), (16, 21), (22, 29)))
    assert (both.file, both.sentence_id) == (str(SAMPLE), "sample-5")
    assert first("They want").governor == "want"
    assert first("You should").modals == ("should",)
    assert first("Three").names.object == "New York"
    assert first("There is").names.subject == "steam engine"
    assert first("He said").phrases.object == "prices rose"
    assert first("Paris").phrases.object == "the capital of France"
    assert first("The book").phrases.object == "The book"
    assert first("The board").phrases.verb == "did not approve"


def test_offsets_point_into_the_parsed_text(en):
    text = "Hello!\r\n\r\nThey've  sold Ada's old\nhouse."
    (triple,) = en.parse(text)[1].triples()
    assert [text[a:b] for a, b in triple.offsets] == ["They", "sold", "house"]
    assert text[slice(*triple.phrase_offsets.object)] == "Ada's old\nhouse"


def test_plain_infers_nothing(gold):
    found = [t for text in list(TABLE)[1:4] for t in gold[text].triples(plain=True)]
    assert shown(found) == "(Ada, wrote, notes) (Ada, built, engines)"


def test_other_labels_and_word_lists(file):
    sentence = tree("Er/N/2/SB sah/V/0/ROOT es/N/2/OA nie/A/2/advmod")
    options = {"subjects": ["SB"], "objects": ["OA"]}
    assert shown(sentence.triples(**options)) == "(Er, sah, es)"
    german = str(file('negations = ["nie"]', "de.toml"))
    assert shown(sentence.triples(**options, language=german)) == "(Er, NOT sah, es)"
    with pytest.raises(InputError, match="not one of the lists"):
        sentence.triples(language=str(file("colours = []", "bad.toml")))


def test_a_long_chain_of_clauses_is_freed_without_recursion():
    verbs = " ".join(f"try/VERB/{head}/xcomp" for head in range(2, 200_000))
    (triple,) = tree(f"I/PRON/2/nsubj try/VERB/0/root {verbs} it/PRON/200000/obj").triples()
    assert str(triple) == "(I, try, it)"


def test_long_lists_stay_linear():
    assert len(tree(f"I/X/2/nsubj ate/VERB/0/root w/NOUN/2/obj {CHAIN}").triples()) == 3001
    lists = " ".join(f"x{head}{n}/N/{head}/conj" for head in (2, 3) for n in range(500))
    both = f"ate/VERB/0/root a/N/1/nsubj b/N/1/obj {lists}"
    with pytest.warns(InputWarning, match="two long lists"):
        assert len(tree(both).triples()) == 1001


def test_negation_shows_in_every_format_and_counts_apart(cli):
    def run(*options):
        return cli("triples", "-t", "We sell maps. We never sell maps.", *options).stdout

    assert "NOT sell" in run() and "NOT sell" in run("--count")
    assert [json.loads(line)["negated"] for line in run("--to", "json").splitlines()] == [
        False,
        True,
    ]
    for to, delimiter in (("csv", ","), ("tsv", "\t")):
        rows = csv.DictReader(io.StringIO(run("--count", "--to", to)), delimiter=delimiter)
        assert [(row["count"], row["negated"]) for row in rows] == [("1", "False"), ("1", "True")]
    assert "NOT sell" in cli("parse", "-t", "We never sell maps.", "--to", "html").stdout


def test_given_trees_need_no_model_and_an_empty_result_has_a_hint(cli):
    assert "storm" in cli("triples", SAMPLE, "-m", "missing").stdout
    result = cli("triples", "-t", "Paris is the capital of France.")
    assert not result.stdout and "--kinds all" in result.stderr
    cli("triples", SAMPLE, "--kinds", "odd", code=2)


@pytest.mark.parametrize(
    ("name", "pairs", "triples", "leader"),
    [
        ("en_ewt/train.conllu", 17_377, 5_472, [22, "you", "have", "questions", False]),
        ("sv_talbanken05/test.conll", 508, 156, None),
    ],
)
def test_textbook_counts(cli, corpora, name, pairs, triples, leader):
    for option, expected in (("--pairs", pairs), ("--count", triples)):
        lines = cli(
            "triples", corpora / name, "--plain", option, "--to", "json"
        ).stdout.splitlines()
        assert sum(json.loads(line)["count"] for line in lines) == expected
    assert leader in (None, list(json.loads(lines[0]).values()))


def test_french_trees_give_every_kind(corpora):
    found = [t for s in depparse.read(corpora / "fr_sequoia/dev.conllu") for t in s.triples("all")]
    assert len({triple.kind for triple in found}) >= 11 and any(t.negated for t in found)
    assert {"condition", "reported", "governed", "modal"} <= {c for t in found for c in t.context}
    assert {t.verb for t in found if t.kind == "apposition"} >= {"est"}
    assert not {"qui", "que"} & {t.subject for t in found if t.kind == "passive"}
