import json
import logging

import pytest

import depparse
from depparse import InputError, InputWarning
from depparse.lemmatizer.lemmatizer import Lemmatizer
from depparse.parser.parser import Parser
from depparse.pipeline.model import load_pipeline
from depparse.tagger.tagger import Tagger
from depparse.tokenizer.tokenizer import Tokenizer
from depparse.transitions.projectivity import is_projective
from tests.helpers import SAMPLE, SAVED, arcs, tree

NEW = "The/DET/2/det {}/GIZMO/3/doer hummed/VERB/0/root ./PUNCT/3/punct"
LESSON = [tree(NEW.format(word)) for word in ["zorp", "blick", "wug"] * 12]


def las(model, gold):
    return depparse.evaluate(gold, model.parse(gold, retag=True)).summary()["las"]


def blanked(sentences, *columns):
    copies = [sentence.copy() for sentence in sentences]
    for word in (word for sentence in copies for word in sentence):
        for column in columns:
            setattr(word, column, None if column == "head" else "_")
    return copies


@pytest.mark.parametrize("name", ["en", "en-accurate"])
def test_new_words_tags_and_relations_are_learned_and_the_old_are_kept(name, sample, tmp_path):
    if name == "en-accurate":
        pytest.importorskip("torch")
    parent = depparse.load(name)
    depparse.train(LESSON + sample[:3], start_from=parent).save(tmp_path / "child")
    child = depparse.load(tmp_path / "child")
    (parsed,) = child.parse("The wug hummed.")
    assert parsed.words[1].upos == "GIZMO" and arcs(parsed) == arcs(LESSON[0])
    assert las(child, sample) > las(parent, sample) - 5


def test_corrected_lemmas_and_word_breaks_are_learned(en):
    def corrected(code):
        forms = f"We tested {code} today".split()
        sentence = en.parse([forms])[0]
        sentence.words[1].lemma = "assay"
        return sentence

    codes = [f"{name}-{kind}" for name in ("Pax", "Sox", "Hox", "Lim") for kind in ("cre", "lac")]
    child = depparse.train(list(map(corrected, codes * 10)), start_from=en)
    for model, words, lemma in ((en, 6, "test"), (child, 4, "assay")):
        (parsed,) = model.parse("We tested Tbx-cre today")
        assert (len(parsed), parsed.words[1].lemma) == (words, lemma)


def test_a_tokenizer_does_not_learn_the_same_treebank_twice():
    whole = tree("We/PRON/2/nsubj like/VERB/0/root it-all/PRON/2/obj")
    cut = tree("We/PRON/2/nsubj like/VERB/0/root it/PRON/2/obj -/PUNCT/3/punct all/DET/3/det")
    whole.comments = cut.comments = ["# text = We like it-all"]
    parent = depparse.train([whole, cut], jobs=1)
    same, other = (depparse.train(each, start_from=parent) for each in ([whole, cut], [cut, whole]))
    assert (
        same._pipeline[Tokenizer] is parent._pipeline[Tokenizer] is not other._pipeline[Tokenizer]
    )


def test_a_component_with_nothing_to_learn_is_kept(sample):
    parent = depparse.train(sample)
    old = parent._pipeline
    tags_only = depparse.train(blanked(LESSON, "head", "deprel"), start_from=parent)._pipeline
    assert tags_only[Parser].model is old[Parser].model and tags_only[Tagger] is not old[Tagger]
    with_trees = depparse.train(blanked(LESSON, "upos"), start_from=parent)._pipeline
    assert with_trees[Tagger] is old[Tagger] and with_trees[Lemmatizer] is old[Lemmatizer]
    assert "doer" in with_trees[Parser].scheme.labels


def test_info_shows_the_ancestry_with_credit_and_licence(cli, tmp_path):
    first, second, third = (tmp_path / name for name in ("first", "second", "third"))
    cli("train", SAMPLE, "--only", "parser", "--credit", "us", "--licence", "CC0", "-o", first)
    cli("train", SAMPLE, "--only", "parser", "--start-from", first, "-o", second)
    cli("train", SAMPLE, "--only", "parser", "--start-from", second, "-o", third)
    ancestors = json.loads(cli("info", third, "--json").stdout)["ancestors"]
    assert [(a["model"], a["licence"]) for a in ancestors] == [("second", None), ("first", "CC0")]
    rows = [line.split() for line in cli("info", second).stdout.splitlines()]
    assert ["parent", "credit", "us"] in rows and ["parent", "licence", "CC0"] in rows


@pytest.mark.parametrize("name", ["linear-1", "neural-1"])
def test_a_file_of_the_first_format_can_be_a_parent(sample, name):
    pytest.importorskip("torch")
    parent = depparse.load(SAVED / f"{name}.model")
    assert las(depparse.train(sample, start_from=parent), sample) >= las(parent, sample)


def test_only_ample_data_is_learned_in_large_steps():
    pytest.importorskip("torch")
    from depparse.neural.training.inheritance import Parent

    parser = load_pipeline("en-accurate")[Parser]
    recipe = Parent(parser.model.encoder, [], parser.scheme).recipe
    gentle = recipe(3_000, 0).rate
    assert recipe(80_000, 500_000).rate == gentle
    assert recipe(400_000, 0).rate == recipe(3_000, 2_000_000).rate > 10 * gentle
    finishing = recipe(400_000, 0, is_finishing=True)
    assert gentle < finishing.rate < recipe(400_000, 0).rate
    assert recipe(3_000, 0, is_finishing=True).rate == gentle


def test_another_label_scheme_gets_a_warning(parser_model):
    with pytest.warns(InputWarning, match="another label scheme: 100% of its relations.*SS"):
        depparse.train([tree("Ada/PN/2/SS log/VV/0/ROOT")], start_from=parser_model, only="parser")


def test_what_cannot_go_on_says_so(cli, tmp_path):
    def train(*options, code):
        return cli(
            "train", SAMPLE, "--start-from", *options, "-o", tmp_path / "m", code=code
        ).stderr

    assert "only a linear or neural model" in train(
        SAVED / "tree-1.model", "--only", "parser", code=1
    )
    assert "no such file" in train(tmp_path / "missing", code=1)
    assert "does not go with --start-from" in train("en", "--classifier", "svm", code=2)


@pytest.mark.parametrize("tier", [{}, {"classifier": "neural", "epochs": 12}])
def test_each_component_learns_from_what_is_annotated(sample, caplog, tier):
    if tier:
        pytest.importorskip("torch")
    caplog.set_level(logging.INFO, "depparse")
    untagged = blanked(sample[::2], "upos", "xpos", "feats", "lemma")
    data = [*blanked(LESSON, "head", "deprel"), *blanked(sample[::3], "deprel"), *untagged]
    model = depparse.train([*data, *sample[1::2]], **tier)
    trees = len(sample) + len(sample[::3])
    assert f"{trees} have a tree, {len(sample)} all their relations" in caplog.text
    parsed = model.parse([*sample, *LESSON[:1]], retag=True)
    assert all("_" not in (word.upos, word.deprel) for sentence in parsed for word in sentence)
    assert parsed[-1].words[1].upos == "GIZMO" and las(model, sample) > 60


def test_with_no_tree_at_all_there_is_no_parser_to_train(sample):
    with pytest.raises(InputError, match=r"sample\.conllu.*a tree is needed"):
        depparse.train(blanked(sample, "head"))


@pytest.mark.parametrize("parent", ["en", "en-accurate"])
def test_two_corrected_trees_stick_and_the_command_says_so(cli, tmp_path, parent):
    if parent == "en-accurate":
        pytest.importorskip("torch")
    trees = depparse.load(parent).parse("She opened the door with a key. We fed the dog biscuits.")
    key, dog = trees[0][6], trees[1][3]
    key.head, key.deprel = (4, "nmod") if key.head == 2 else (2, "obl")
    trees[1][2].head, dog.head, dog.deprel = (5, 5, "compound") if dog.head == 2 else (4, 2, "iobj")
    depparse.write(trees, path := tmp_path / "corrected.conllu")
    said = cli("train", path, "--start-from", parent, "-o", tmp_path / "m").stderr
    assert "Of the 2 trees that the parent parsed otherwise, the model now gets 2 right" in said
    parses = depparse.load(tmp_path / "m").parse(" ".join(each.text for each in trees))
    assert depparse.evaluate(trees, parses)["las"].f1 == 100


@pytest.mark.parametrize("parent", ["en", "en-accurate"])
def test_ten_corrections_among_200_parses_are_learned_at_little_cost(corpora, parent):
    if parent == "en-accurate":
        pytest.importorskip("torch")
    model, gold = depparse.load(parent), list(depparse.read(corpora / "gum/dev.conllu"))[:600:3]
    parses, dev = model.parse(gold, retag=True), list(depparse.read(corpora / "en_ewt/dev.conllu"))
    wrong = [
        n for n, pair in enumerate(zip(gold, parses, strict=True)) if arcs(pair[0]) != arcs(pair[1])
    ]
    chosen = [n for n in wrong if is_projective([word.head for word in gold[n]])][::7][:10]
    child = depparse.train(
        [gold[n] if n in chosen else each for n, each in enumerate(parses)], start_from=model
    )
    corrected = [gold[n] for n in chosen]
    assert len(chosen) == 10
    assert list(map(arcs, child.parse(corrected, retag=True))) == list(map(arcs, corrected))
    before, after = (
        depparse.evaluate(dev, m.parse(dev, retag=True))["las"].f1 for m in (model, child)
    )
    assert after > before - 1.2
