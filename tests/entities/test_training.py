from itertools import product

import pytest

import depparse
from tests.helpers import SAMPLE, SAVED

PEOPLE = {"Anna Berg": "She", "Maria Lopez": "She", "Peter Hill": "He", "John Smith": "He"}


@pytest.fixture(scope="module")
def treebank(en, tmp_path_factory):
    """Documents that `en` has labelled."""
    texts = [
        f"{name} {verb} {place}. {pronoun} sold the house."
        for (name, pronoun), verb, place in product(
            PEOPLE.items(), ["left", "visited", "loved", "saw"], ["Paris", "Spain", "London"]
        )
    ]
    path = tmp_path_factory.mktemp("entities") / "chains.conllu"
    depparse.write([s for d in en.parse_documents(texts, entities=True) for s in d.sentences], path)
    return path


def found(path, text):
    (document,) = depparse.load(path).parse_documents([text], entities=True)
    return [(e.type, [each.text for each in e.mentions]) for e in document.entities]


def test_a_new_model_learns_from_a_treebank(cli, treebank, tmp_path):
    for jobs in (1, 2):
        cli("train", treebank, "--entities", "--jobs", jobs, "-o", tmp_path / str(jobs))
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    assert found(tmp_path / "1", "Anna Smith left Rome. She sold the house.") == [
        ("PER", ["Anna Smith", "She"]),
        ("LOC", ["Rome"]),
    ]
    assert "names, coreference" in cli("info", tmp_path / "1").stdout


def test_chains_are_learned_only_on_request(treebank):
    assert "coreference" not in depparse.train(depparse.read(treebank)).info["components"]


def test_names_of_any_type_are_added_to_a_model(cli, file, tmp_path):
    block = "We O\nlike O\n{} B-{}\n. O\n\n".format
    names = [file(block(*each) * 20, each[0]) for each in (("Tofu", "FOOD"), ("Jazz", "MISC"))]
    vectors = file("Tofu 1 0\nMiso 1 0.1\nJazz 0 1\n", "vectors")
    options = "--only", "entities", "--vectors", vectors, "--names", *names
    cli("train", "--start-from", SAVED / "linear-1.model", *options, "-o", path := tmp_path / "new")
    assert found(path, "We like Tofu. We like Jazz. We like Tofu.") == [("FOOD", ["Tofu", "Tofu"])]
    text = "Ada wrote the notes."
    assert depparse.load(path).parse(text) == depparse.load(SAVED / "linear-1.model").parse(text)


def test_a_gazetteer_overrules_what_was_learned(cli, file, tmp_path):
    listed = file("# ours\nSHIP: Mary Rose, Jean-Bart\nFem: Captain\n", "listed.txt")
    path = tmp_path / "new"
    options = "--start-from", "en", "--only", "entities", "-o", path
    cli("train", *options, "--gazetteer", listed)
    assert found(path, "We saw Mary Rose and Jean-Bart. Mary Rose Hill left.") == [
        ("SHIP", ["Mary Rose"]),
        ("SHIP", ["Jean-Bart"]),
        ("PER", ["Mary Rose Hill"]),
    ]
    text = "Captain Hill said that he was late."
    assert found("en", text) == [("PER", ["Hill", "he"])]
    assert found(path, text) == [("PER", ["Hill"])]
    assert depparse.load(path).info["entities"] == depparse.load().info["entities"]
    broken = file("ORG: Acme\nBolt and Sons\n", "broken.txt")
    assert (
        "broken.txt, line 2: expected"
        in cli("train", *options, "--gazetteer", broken, code=1).stderr
    )
    cli("train", SAMPLE, "--gazetteer", listed, "-o", path, code=2)


def test_further_training_keeps_the_entities(cli, tmp_path):
    cli("train", SAMPLE, "--start-from", "en", "--only", "parser", "-o", tmp_path / "more")
    assert found(tmp_path / "more", "Marie Curie left. She won.") == [
        ("PER", ["Marie Curie", "She"])
    ]


def test_bad_data_shows_before_training(cli, file, treebank, tmp_path):
    broken = file(treebank.read_text("utf-8").replace("d1e1)", "d9e9)", 1), "broken.conllu")
    for arguments, cause in [
        ([SAMPLE, "--entities"], "no word has Entity="),
        ([broken, "--entities"], "broken.conllu, line 7: Entity= closes d9e9"),
        ([SAMPLE, "--names", file("Ada B-PER\nleft ?\n", "a.iob2")], "a.iob2, line 2: '?' is not"),
        ([SAMPLE, "--names", file("Ada O\n", "b.iob2")], "every tag is O"),
    ]:
        message = cli("train", *arguments, "-o", tmp_path / "no", code=1).stderr
        assert cause in message and "Tagger" not in message
    cli("train", SAMPLE, "--only", "entities", "-o", tmp_path / "no", code=2)
    cli("train", "-o", tmp_path / "no", code=2)
