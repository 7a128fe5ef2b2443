import csv
import io
import json

import pytest

from depparse import InputWarning
from depparse.drawing.tables import table
from depparse.drawing.text import display_width
from tests.helpers import REPOSITORY, tree

ARTICLES = REPOSITORY / "corpora/articles.csv", "--column", "text", "--id-column", "id"


@pytest.fixture
def records(cli):
    def run(*arguments):
        return list(map(json.loads, cli("triples", *arguments, "--to", "json").stdout.splitlines()))

    return run


def test_the_new_fields(records):
    text = "Marie Curie left Warsaw. She sold her house and taught herself French."
    plain, linked = records("-t", text), records("-t", text, "--entities")
    assert [{key: each[key] for key in plain[0]} for each in linked] == plain
    assert linked[1].keys() - plain[1].keys() == {"entities", "resolved"}
    curie = {"id": "d1e1", "name": "Marie Curie", "type": "PER"}
    assert linked[1]["entities"] == {"subject": curie, "object": None}
    assert list(linked[1]["resolved"].values()) == ["Marie Curie", "sold", "Marie Curie's house"]


@pytest.mark.parametrize(
    ("text", "speaker"),
    [
        ("Smith stole the van, police said.", "police"),
        ("The new mayor, a doctor, said that Smith stole the van.", "The new mayor"),
        ("According to the police, Smith stole the van.", "the police"),
        ("Ada said that Bob thinks that Smith stole the van.", "Bob"),
        ("Police said that Smith stole the van and sold it.", "Police"),
        ("It was reported by the BBC that Smith stole the van.", "the BBC"),
        ("I was told that Smith stole the van.", None),
        ("It seems that Smith stole the van.", None),
        ("Smith allegedly stole the van.", None),
        ("Smith stole the van.", None),
    ],
)
def test_speakers(en, text, speaker):
    assert {each.speaker for each in en.parse(text)[0].triples() if each.subject == "Smith"} == {
        speaker
    }


def test_a_fact_keeps_a_doubtful_pronoun(en):
    sentence = en.parse("Marie Curie left. She sold maps.", entities=True)[1]
    assert sentence.triples()[0].resolved.subject == "Marie Curie"
    sentence.mentions = [each._replace(confidence=0.4) for each in sentence.mentions]
    (triple,) = sentence.triples()
    assert (triple.resolved.subject, triple.entities.subject) == ("She", None)


def test_a_speaker_is_resolved(records):
    (fact,) = records("-t", "Anna Berg arrived. She said that Smith stole the van.", "--entities")
    assert fact["speaker"] == "Anna Berg"


@pytest.mark.parametrize(
    ("options", "verbs"),
    [
        (["--entities", "--about", "acme"], "bought hired sued hid pay sold"),
        (["--entities", "--about", "Lopez"], "hired opened"),
        (["--entities", "--about", "DOJ"], "sued"),
        (["--entities", "--about", "Corporation"], ""),
        (["--entities", "--about", "Acme Corporation", "--verb", "buy,sell"], "bought sold"),
        (["--about", "Acme"], "bought sued hid pay"),
        (["--verb", "hide"], "hid"),
    ],
)
def test_filters(records, options, verbs):
    assert [each["verb"] for each in records(*ARTICLES, *options)] == verbs.split()


def test_counts_go_by_entity_and_lemma(records):
    text = "Marie Curie won prizes. Curie wins a prize. She won the prize."
    (row,) = records("-t", text, "--entities", "--count")
    assert list(row.values())[:4] == [3, "Marie Curie", "win", "prize"]


def test_kept_columns(cli, file, records):
    rows = (
        '{"text": "Ada sold maps.", "subject": "Hi", "n": 7}\n{"text": "Bob ate it.", "n": [1]}\n'
    )
    arguments = file(rows, "a.jsonl"), "--column", "text", "--keep", "subject,n"
    found = [(each["subject"], each["kept_subject"], each["n"]) for each in records(*arguments)]
    assert found == [("Ada", "Hi", "7"), ("Bob", "", '["1"]')]
    text = cli("triples", *ARTICLES, "--entities", "--keep", "date", "--to", "csv").stdout
    last = list(csv.DictReader(io.StringIO(text)))[-1]
    assert (last["date"], last["subject_entity_name"]) == ("2031-05-09", "Acme Corporation")
    assert "'date'" in cli("triples", *ARTICLES, "--keep", "day", code=1).stderr
    cli("triples", "-t", "Ada sold maps.", "--keep", "date", code=2)


def test_networkx_reads_the_graph(cli):
    networkx = pytest.importorskip("networkx")

    def read(*arguments):
        text = cli("triples", *arguments, "--entities", "--to", "graphml").stdout
        graph = networkx.parse_graphml(text, force_multigraph=True)
        names = dict(graph.nodes(data="name"))
        return graph, {d["verb"]: (names[a], names[b], d) for a, b, d in graph.edges(data=True)}

    graph, edges = read(*ARTICLES, "--keep", "date")
    assert [n["type"] for _, n in graph.nodes(data=True) if "Acme" in n["name"]] == ["ORG"]
    assert edges["hire"][:2] == ("Acme Corporation", "Maria Lopez")
    hide, pay = edges["hide"][2], edges["pay"][2]
    assert (hide["asserted"], hide["negated"], hide["speaker"]) == (False, False, "prosecutors")
    assert (pay["asserted"], pay["negated"], pay["document"]) == (True, True, "a3")
    assert pay["date"] == "2031-05-09" and pay["sentence"].endswith("the fine.")
    assert read("-t", 'AT&T bought the "<tag>" \x01firm.')[1]["buy"][0] == "AT&T"
    assert not read("-t", "Hello.")[0].nodes


@pytest.mark.parametrize("limit", [30, 80])
def test_a_wrapped_table_fits_and_loses_nothing(limit):
    cells = ["many short words " * 9, "漢" * 70, "x"]
    lines = list(table(["A", "B", "C"], [cells], limit))
    assert max(display_width(line.rstrip("\n")) for line in lines) <= limit
    assert sorted("".join("".join(lines[2:]).split())) == sorted("".join("".join(cells).split()))


def test_a_chain_of_clauses_gives_facts_of_bounded_length():
    links = (f"I/PRON/{2 * n}/nsubj say/VERB/{2 * n - 2}/ccomp" for n in range(2, 1001))
    chain = tree(f"I/PRON/2/nsubj say/VERB/0/root {' '.join(links)}")
    with pytest.warns(InputWarning, match="over 500 words"):
        assert len(chain.triples("all")) == 250
