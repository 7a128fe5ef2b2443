import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.batch.batch import Batch
from depparse.entities import discourse
from tests.helpers import SAVED

STORY = (
    "Curie wins again\n\nMarie Curie left Warsaw in 1891. She studied physics in Paris, and her "
    "work won two prizes. Albert Einstein, a young physicist, admired Curie. He wrote a letter. "
    "The dog barked. It wanted food. The World Health Organization (WHO) praised the "
    'nurses. They thanked the WHO. "I am proud," said Anna Berg.'
)


@pytest.fixture(scope="module", params=["en", "en-accurate"])
def model(request):
    return depparse.load(request.param)


def chains(model, text):
    (document,) = model.parse_documents([text], entities=True)
    return {(e.name, e.type): [each.text for each in e.mentions] for e in document.entities}


@pytest.mark.parametrize(
    ("text", "name", "kind", "mentions"),
    [
        ("Marie Curie left Warsaw. She won a prize.", "Marie Curie", "PER", "Marie Curie|She"),
        ("Tom Hill met Mary Jones. She smiled.", "Mary Jones", "PER", "Mary Jones|She"),
        (
            "Angela Merkel met Emmanuel Macron. He welcomed her.",
            "Angela Merkel",
            "PER",
            "Angela Merkel|her",
        ),
        (
            "Angela Merkel met Emmanuel Macron. He welcomed her.",
            "Emmanuel Macron",
            "PER",
            "Emmanuel Macron|He",
        ),
        ("Tom Hill met Peter Berg. Hill thanked him.", "Peter Berg", "PER", "Peter Berg|him"),
        ("In his speech, Barack Obama thanked us.", "Barack Obama", "PER", "his|Barack Obama"),
        ("We met President Lincoln's son.", "Lincoln", "PER", "Lincoln"),
        ("Microsoft said that it would appeal.", "Microsoft", "ORG", "Microsoft|it"),
        ("The workers left because they were tired.", "The workers", None, "The workers|they"),
        ("Tom and Anna sold their house.", "Tom and Anna", None, "Tom and Anna|their"),
        ('"I was wrong," said Anna Berg.', "Anna Berg", "PER", "I|Anna Berg"),
        ("Tim Cook, the new boss, resigned.", "Tim Cook", "PER", "Tim Cook|the new boss"),
        (
            "The Department of Justice sued. The DOJ won.",
            "Department of Justice",
            "ORG",
            "Department of Justice|DOJ",
        ),
    ],
)
def test_chains(model, text, name, kind, mentions):
    assert chains(model, text).get((name, kind)) == mentions.split("|")


@pytest.mark.parametrize("title", ["President", "Senator", "Judge", "General", "Director"])
def test_a_title_that_mostly_men_have_makes_nobody_a_man(model, title):
    text = f"{title} Laura Hill met Tom Berg. {title} Hill said that she was glad."
    assert chains(model, text)["Laura Hill", "PER"] == ["Laura Hill", "Hill", "she"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("The critic Nancy Banks-Smith liked the play.", "Nancy Banks-Smith/PER"),
        ("We heard that Kim Jong-un left.", "Kim Jong-un/PER"),
        ("The Clinton-Gore ticket won.", "Clinton/PER, Gore/PER"),
        ("Pfizer sued Moderna.", "Pfizer/ORG, Moderna/ORG"),
        ("Johnson & Johnson hired Rolls-Royce.", "Johnson & Johnson/ORG, Rolls-Royce/ORG"),
        ("Boeing shares fell.", "Boeing/ORG"),
        ("Walt Disney drew a mouse. Disney married in 1925.", "Walt Disney/PER"),
        ("Mr Warren and Mrs Warren left.", "Warren/PER, Warren/PER"),
    ],
)
def test_names_are_whole_and_have_no_title(model, text, names):
    (document,) = model.parse_documents([text], entities=True)
    assert ", ".join(f"{each.name}/{each.type}" for each in document.entities) == names


@pytest.mark.parametrize(
    "text",
    [
        "Google opened an office. It is clear that we need more rain.",
        "Anna Berg left. I stayed.",
        "She sold the house to Peter Hill.",
    ],
)
def test_a_pronoun_with_no_antecedent_is_left_alone(model, text):
    (document,) = model.parse_documents([text], entities=True)
    assert {each.kind for entity in document.entities for each in entity.mentions} == {"name"}


def test_mentions_point_into_their_own_document(en):
    texts = [f"  {STORY}", None, "She thanked Curie’s friends.", STORY]
    first, empty, short, last = en.parse_documents(texts, entities=True)
    assert empty.entities == [] and [each.name for each in short.entities] == ["Curie"]
    assert [each.text for each in short.entities[0].mentions] == ["Curie"]
    assert [each.name for each in first.entities] == [each.name for each in last.entities]
    assert not {each.id for each in first.entities} & {each.id for each in last.entities}
    for mention in (each for entity in first.entities for each in entity.mentions):
        assert first.text[mention.start : mention.end] == mention.text
        assert 0 < mention.confidence <= 1


def test_nothing_changes_without_the_option(en, cli):
    (document,) = en.parse_documents([STORY])
    assert document.entities == [] and document.sentences[0].mentions is None
    plain, linked = (cli("parse", "-t", STORY, *more).stdout for more in ([], ["--entities"]))
    assert plain == re.sub(r"# global.Entity.*\n|Entity=[^|]*\|", "", linked) != linked


@settings(max_examples=25)
@given(st.sets(st.integers(1, 39)))
def test_no_result_depends_on_where_the_input_is_cut(en, cuts):
    documents = en.parse_documents([" ".join([STORY] * 3), STORY])
    sentences = [sentence for document in documents for sentence in document.sentences]

    def linked(edges):
        batches = (
            Batch.of(sentences[a:b]) for a, b in zip([0, *edges], [*edges, None], strict=True)
        )
        found = [s for batch in en._pipeline.with_entities(batches) for s in batch.sentences()]
        return found, [each.mentions for each in found]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(discourse, "LOOKAHEAD", 8)
        assert linked(sorted(cuts)) == linked([])


def test_a_long_document_is_given_out_while_it_is_read(en):
    batch, read = Batch.of(en.parse("Marie Curie left Warsaw. She won a prize. " * 50)), []
    stream = en._pipeline.with_entities(read.append(n) or batch for n in range(100))
    first = next(stream)
    assert len(read) == 3
    *_, last = stream
    assert first.info[0].mentions[0].entity == last.info[-1].mentions[0].entity


def test_jobs_change_nothing(cli, en, file):
    path = file("\n\n".join([STORY] * 500), "long.txt")
    one, two = (cli("triples", path, "--entities", "--to", "json", "--jobs", n) for n in (1, 2))
    assert one.stdout == two.stdout
    one, two = (en.parse_documents([STORY] * 400, entities=True, jobs=n) for n in (1, 2))
    assert [each.entities for each in one] == [each.entities for each in two]


def test_each_file_is_a_document(cli, file):
    texts = "Marie Curie left Warsaw.", "She won a prize."
    paths = [file(cli("parse", "-t", text).stdout, f"{n}.conllu") for n, text in enumerate(texts)]
    lines = cli("triples", *paths, "--entities", "--to", "json").stdout.splitlines()
    assert [json.loads(line)["resolved"]["subject"] for line in lines] == ["Marie Curie", "She"]


def test_udapi_reads_the_chains(cli, en, file):
    udapi = pytest.importorskip("udapi")
    path = file(cli("parse", "-t", STORY, "--entities").stdout, "story.conllu")
    theirs = udapi.Document(str(path)).coref_entities
    (ours,) = en.parse_documents([STORY], entities=True)
    assert {e.eid: ["".join(w.form for w in m.words) for m in e.mentions] for e in theirs} == {
        e.id: [m.text.replace(" ", "") for m in e.mentions] for e in ours.entities
    }
    assert {"person", "place", "organization"} <= {each.etype for each in theirs}
    assert cli("parse", path, "--entities").stdout == path.read_text("utf-8")


def test_the_page_shows_the_chains_and_names_stay_text(cli):
    page = cli("parse", "-t", "AT&T said that it won <b>.", "--entities", "--to", "html").stdout
    assert page.count('data-entity="d1e1"') == 2 and ">it <small>AT&amp;T</small></mark>" in page
    assert "won <b>" not in page


def test_spacy_gets_the_names_and_the_chains():
    nlp = pytest.importorskip("spacy").blank("en")
    nlp.add_pipe("depparse", config={"entities": True})
    first, second = nlp.pipe(["Marie Curie left Warsaw. She won.", "She sang."])
    assert [(e.text, e.label_) for e in first.ents] == [("Marie Curie", "PER"), ("Warsaw", "LOC")]
    assert [each.text for each in first.spans["coref_clusters_1"]] == ["Marie Curie", "She"]
    assert not second.ents and not second.spans


@pytest.mark.parametrize("command", ["parse", "triples"])
def test_a_model_with_no_entities_says_so(cli, command):
    result = cli(command, "-t", "", "-m", SAVED / "linear-1.model", "--entities", code=1)
    assert "finds no entities" in result.stderr and not result.stdout


def test_a_quotation_that_a_fact_shows_whole_keeps_its_pronouns(en):
    (sentence,) = en.parse('"I love my job," Anna Berg told Reuters.', entities=True)
    assert [str(triple.resolved) for triple in sentence.triples()] == [
        "Anna Berg love Anna Berg's job",
        'Anna Berg told Reuters "I love my job,"',
    ]


@pytest.mark.parametrize("name", ["entities-5", "entities-8"])
def test_a_saved_model_links_as_it_did(name):
    parsed = depparse.load(SAVED / f"{name}.model").parse(STORY, entities=True)
    expected = (SAVED / f"{name}.linked").read_text("utf-8")
    assert "".join(sentence.to_conllu() for sentence in parsed) == expected
