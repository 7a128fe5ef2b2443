import csv
import io
import json
import random
import re
from itertools import islice
from pathlib import Path

import pytest

import depparse
from depparse import Sentence, Word
from depparse.corpus.sentence import MultiwordToken
from depparse.triples.factuality import CONTEXTS
from depparse.triples.roles import Roles
from depparse.triples.triple import KINDS

BLOCKS = Path(__file__).with_name("facts.txt").read_text("utf-8").strip().split("\n\n")
CASES = {lines[0]: lines[1:] for block in BLOCKS if (lines := block.split("\n"))[0][0] != "#"}


def sentence(text):
    words = []
    for number, item in enumerate(text.split(), 1):
        form, tag, head, label, extra = [*item.split("/"), "_"][:5]
        lemma, feats = ("_", extra) if "=" in extra else (extra, "_")
        words.append(Word(number, form, lemma, tag, tag, feats, int(head), label))
    return Sentence(words)


def case(start):
    return next(each for each in map(sentence, CASES) if each.text.startswith(start))


def shown(triple):
    context = f" [{' '.join(triple.context)}]" * (not triple.asserted)
    pieces = " | ".join(piece or "-" for piece in triple.fact)
    return f"{'NOT ' * triple.negated}{triple.kind}: {pieces}{context}"


@pytest.fixture
def treebank(file):
    return lambda *starts: file("".join(case(each).to_conllu() for each in starts), "a.conllu")


@pytest.mark.parametrize("text", CASES, ids=lambda text: sentence(text).text)
def test_facts(text):
    assert sorted(map(shown, sentence(text).triples("all"))) == sorted(CASES[text])


@pytest.mark.parametrize(
    ("start", "last"),
    [
        ("Ada pleaded", "(Bob, sell, cars)"),
        ("Léa prend", "(Léa, lire, Zola)"),
        ("Bob was given", "(Ada, given, books)"),
        ("Ada sang", "(Ada, drank, wine)"),
    ],
)
def test_who_does_what(start, last):
    assert str(case(start).triples()[-1]) == last


def test_the_other_fields():
    moved = case("In 1990").triples("all")[0]
    assert moved.verb == moved.phrases.verb == "moved in"
    assert [t.phrases.object for t in case("Ada bought red").triples()] == [
        "red apples",
        "green pears",
    ]
    assert case("Ada can not").triples()[0].phrases.verb == "can read"
    assert case("Léa fait").triples()[0].governor == "fait"
    assert case("Ada gave").triples("recipient")[0].object == "Bob"
    assert case("The thief").triples("agentless")[0].fact.relation == "was arrested in"
    assert case("Ada put").triples("oblique")[0].fact.relation == "put the book on"
    assert case("Ada made").triples("complement")[0].object == "happy"
    assert len(case("Ada Ada").triples(plain=True)) == 1


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("The Department of Justice sued Google.", "Department of Justice"),
        ("The Centers for Disease Control sued Google.", "Centers for Disease Control"),
        ("The Louvre in Paris sued Google.", "Louvre"),
        ("The head of Acme sued Google.", "head"),
    ],
)
def test_a_short_name_keeps_the_rest_of_a_proper_name(en, text, name):
    assert en.parse(text)[0].triples()[0].names.subject == name


def test_a_fused_preposition_stays_whole():
    french = sentence("Léa/X/2/nsubj parle/VERB/0/root de/ADP/5/case le/DET/5/det vélo/X/2/obl")
    french.multiwords.append(MultiwordToken(3, 4, "du"))
    assert french.triples("all")[0].fact == ("Léa", "parle du", "vélo")


def test_every_format_has_the_fact_and_its_context(cli, treebank):
    path = treebank("Bob denies")
    record = json.loads(cli("triples", path, "--to", "json").stdout)
    assert json.dumps(record["fact"]) == '{"subject": "Ada", "relation": "stole", "object": "cars"}'
    assert (record["asserted"], record["context"]) == (False, ["reported"])
    for to, delimiter in (("csv", ","), ("tsv", "\t")):
        text = cli("triples", path, "--to", to).stdout
        (row,) = csv.DictReader(io.StringIO(text), delimiter=delimiter)
        names = "fact_subject", "fact_relation", "fact_object", "asserted", "context"
        assert [row[name] for name in names] == ["Ada", "stole", "cars", "False", "reported"]
    assert "not asserted: reported" in cli("triples", path).stdout


def test_the_table_of_facts_and_the_filter(cli, treebank):
    text = cli("triples", treebank("Did Ada", "Ada put"), "--facts", "--only-asserted").stdout
    header, _, row = (re.split("  +", line) for line in text.splitlines())
    assert header == ["Subject", "Relation", "Object", "Kind", "Sentence"]
    assert row == ["Ada", "put the book on", "the shelf", "object", "2"]
    assert case("Did Ada").triples(only_asserted=True) == []


def test_the_page_shows_each_fact_and_whether_it_is_asserted(cli, treebank):
    page = cli("convert", treebank("Did Ada", "Ada put"), "--to", "html").stdout
    assert "<q>Ada <b>put the book on</b> the shelf</q>" in page
    assert page.count("not asserted: question") == 1


def test_counts_keep_contexts_apart(cli, file):
    will = sentence("Ada/X/3/nsubj will/MD/3/aux sign/VB/0/root contract/X/3/obj")
    does = sentence("Ada/X/3/nsubj does/VBZ/3/aux sign/VB/0/root contract/X/3/obj")
    path = file("".join(s.to_conllu() for s in (does, does, will, case("Ada refused"))), "a.conllu")
    rows = [
        re.split("  +", line.strip()) for line in cli("triples", path, "--count").stdout.split("\n")
    ]
    assert [(row[0], row[-1]) for row in rows[2:-1]] == [
        ("2", "yes"),
        ("1", "no: modal, will"),
        ("1", "no: governed, under refused"),
    ]
    assert "refused to sign" in cli("triples", path, "--count", "--facts", "--to", "csv").stdout


@pytest.mark.parametrize(("lemma", "asserted"), [("have", True), ("would", False), ("_", False)])
@pytest.mark.parametrize("form", ["'d", "\N{RIGHT SINGLE QUOTATION MARK}d"])
def test_a_contraction_is_a_modal_by_its_lemma(form, lemma, asserted):
    tree = sentence(f"He/PRP/3/nsubj {form}/MD/3/aux/{lemma} sown/VB/0/root wheat/NN/3/obj")
    assert [triple.asserted for triple in tree.triples()] == [asserted]


def test_unknown_labels_get_a_hint(cli, file):
    path = file(sentence("Ana/N/2/SUJ vende/V/0/ROOT mapas/N/2/CD").to_conllx(), "a.conll")
    hint = cli("triples", path).stderr
    assert all(word in hint for word in ("--subject", "--object", "SUJ, CD"))
    assert "mapas" in cli("triples", path, "--subject", "SUJ", "--object", "CD").stdout


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        (
            "We/PRP/2/nsubj teach/VBP/0/root ins/NNS/2/obj/in and/CC/5/cc outs/NNS/3/conj",
            ["We teach ins and outs"],
        ),
        (
            "We/PRP/2/nsubj teach/VBP/0/root art/NN/2/obj and/CC/5/cc law/NN/3/conj",
            ["We teach art", "We teach law"],
        ),
        (
            "I/PRP/2/nsubj saw/VBD/0/root Long/NNP/2/obj Bay/NNP/3/flat and/CC/7/cc I/PRP/7/nsubj "
            "saw/VBD/2/conj Long/NNP/9/compound Bay/NNP/7/obj",
            ["I saw Long Bay"],
        ),
    ],
)
def test_triples_with_other_heads_may_still_be_one_fact(text, facts):
    assert [str(triple.fact) for triple in sentence(text).triples()] == facts


def random_tree(choose):
    forms = 'not only who by if but or said put between no there x y z ? , " ( )'.split()
    tags = "VB VBD VBG VBN MD NN NNS NNP JJ IN WP NUM PRON".split()
    common = "nsubj obj conj obl xcomp ccomp advcl acl:relcl cop case punct appos".split()
    order, words = choose.sample(range(1, (size := choose.randint(1, 14)) + 1), size), {}
    for place, number in enumerate(order):
        head = choose.choice(order[: choose.randint(1, place)]) if place else 0
        label = choose.choice(common if choose.random() < 0.7 else sorted(Roles()))
        tag = choose.choice(tags)
        words[number] = Word(number, choose.choice(forms), "_", tag, tag, "_", head, label)
    return Sentence([words[number] for number in sorted(words)])


def test_any_tree_gives_each_fact_once_and_in_its_own_words():
    choose, kinds = random.Random(0), set()
    for _ in range(3000):
        tree = random_tree(choose)
        triples, forms = tree.triples("all"), {word.form for word in tree}
        for own in triples, tree.triples():
            assert len({triple.fact for triple in own}) == len(own), tree.to_conllu()
        for triple in triples + tree.triples(plain=True):
            kinds.add(triple.kind)
            subject, relation, object_ = triple.fact
            said = f"{subject} {object_ or ''} {relation * (triple.kind != 'apposition')}"
            assert subject and relation and forms.issuperset(said.split()), tree.to_conllu()
            assert triple.kind != "apposition" or relation == "is"
            assert triple.asserted != bool(triple.context) and set(triple.context) <= set(CONTEXTS)
            if triple.object:
                assert tree.text[slice(*triple.offsets.object)] == triple.object
                assert triple.object in triple.phrases.object
    assert kinds == set(KINDS)


def test_stanford_trees_give_facts(corpora):
    trees = depparse.read(corpora / "craft/dev.conll.gz")
    found = [triple for tree in islice(trees, 300) for triple in tree.triples("all")]
    assert {"object", "passive", "copula", "oblique", "clause"} <= {each.kind for each in found}
    obliques = [each for each in found if each.kind == "oblique" and " " in each.verb]
    assert obliques and all(t.verb.split()[-1].lower() in str(t.fact).lower() for t in obliques)
