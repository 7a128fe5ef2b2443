"""Text as it is found. Each kind has the examples that it was mended on, and then others."""

import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse.tokenizer import windows
from tests.helpers import SAMPLE, SAVED

SRT = "1\n00:00:01,000 --> 00:00:02,000\n{}\n\n2\n00:00:02,500 --> 00:00:04,000\n{}\n"
VTT = "WEBVTT\n\nNOTE Hi\n\nA\n00:01.000 --> 00:02.000 line:0\n{}\n\n00:03.000 --> 00:04.000\n{}"

# What was found, and a clean text that must give the same lemmas, trees and facts.
SAME = {
    "broken words": [
        ("The court dis-\nmissed the appeal.", "The court dismissed the appeal."),
        ("The court dis\xad\nmissed the appeal.", "The court dismissed the appeal."),
        ("She met a well-\nknown poet.", "She met a well-known poet."),
    ],
    "other broken words": [
        (
            "The jury re-\r\n  jected the govern-\nment's case.",
            "The jury rejected the government's case.",
        ),
        ("They hired a full-\ntime ac\xadcount\xadant.", "They hired a full-time accountant."),
        ("> We found an ef-\n> ﬁcient method.", "We found an efficient method."),
        ("He took a 10-\nyear loan from North-\nWest.", "He took a 10-year loan from North-West."),
    ],
    "compatibility characters": [
        ("The pilot ﬂew the plane.", "The pilot flew the plane."),
        ("𝐓𝐡𝐞 𝐩𝐢𝐥𝐨𝐭 𝑓𝑙𝑒𝑤 the plane.", "The pilot flew the plane."),
        ("Ｔｈｅ ｐｉｌｏｔ ｆｌｅｗ ｔｈｅ ｊｅｔ．", "The pilot flew the jet."),
    ],
    "other compatibility characters": [
        ("The staﬀ ﬁxed the oﬃce.", "The staff fixed the office."),
        ("𝕎𝕖 𝚜𝚘𝚕𝚍 ３ 𝓫𝓸𝓪𝓽𝓼！ It was fun.", "We sold 3 boats! It was fun."),
    ],
    "TeX's quotation marks": [
        ("``Megan won,'' he said.", "“Megan won,” he said."),
        ("She sang ``Don't Go'' and `Help'.", "She sang “Don't Go” and ‘Help'."),
    ],
    "references": [
        ("The firm hasn&#39;t paid the fine.", "The firm hasn't paid the fine."),
        ("Tom &amp; Anna bought a boat.", "Tom & Anna bought a boat."),
    ],
    "other references": [
        ("Ren&eacute;e didn&rsquo;t buy&nbsp;the caf&#xE9;.", "Renée didn’t buy the café."),
        ("We don&amp;#39;t sell &quot;junk&quot;.", 'We don\'t sell "junk".'),
    ],
    "tags": [
        (
            "The soup was cold.<br>The waiter ignored us.",
            "The soup was cold. The waiter ignored us.",
        ),
        ("The <em>tenant</em> broke the window.", "The tenant broke the window."),
    ],
    "other tags": [
        ("<p>We won the cup<BR />they lost it</p>", "We won the cup\n\nthey lost it"),
        ('I read <a href="/a?b=c" rel=next>your <b>post</b></a>, Sam.', "I read your post, Sam."),
        ("<ul><li>Cats eat fish</li><li>Dogs eat meat</li></ul>", "Cats eat fish\n\nDogs eat meat"),
    ],
    "margins": [
        ("> The courier left the\n> parcel outside.", "The courier left the parcel outside.")
    ],
    "other margins": [
        (
            ">> Ann took the\n>> key\n> Bob lost it\nI found it",
            "Ann took the key\n\nBob lost it\n\nI found it",
        ),
        (
            "> > We need\r\n> > 5 chairs\r\n> >\r\n> > they have none",
            "We need 5 chairs\n\nthey have none",
        ),
    ],
    "subtitles": [
        (SRT.format("The captain ordered", "a new sail."), "The captain ordered a new sail.")
    ],
    "other subtitles": [
        (VTT.format("<v Ann>My sister sold", "her <c.red>bike</c>."), "My sister sold her bike."),
        (
            SRT.format("{\\an8}<i>We need</i>", "42\nhorses.").replace("\n", "\r\n"),
            "We need 42 horses.",
        ),
    ],
    "no apostrophe": [
        ("He hadnt seen the sign.", "He hadn't seen the sign."),
        ("It isnt a toy, and she hasnt paid it.", "It isn't a toy, and she hasn't paid it."),
    ],
    "other words with no apostrophe": [
        ("They werent using the lift.", "They weren't using the lift."),
        ("Youre right, we shouldnt touch it.", "You're right, we shouldn't touch it."),
    ],
    "elisions": [
        ("We told 'em twice.", "We told them twice."),
        ("They were goin' home.", "They were going home."),
    ],
    "other elisions": [
        ("He was fixin’ the roof ’cause it leaked.", "He was fixing the roof because it leaked."),
        ("Wait 'til we catch 'em.", "Wait until we catch them."),
    ],
}

# A text, and its words with `¦` between sentences.
WORDS = {
    "a tag as a word": [("I like the <div> element.", "I like the <div> element .")],
    "other tags as words": [
        ("Each <br> tag adds a line.", "Each <br> tag adds a line ."),
        ("We replaced <table> with lists.", "We replaced <table> with lists ."),
        ("It holds if x < y and y > z.", "It holds if x < y and y > z ."),
        ("We kept those with p\n> 0.05 in both.", "We kept those with p > 0.05 in both ."),
    ],
    "emoticons": [
        ("The shop closed :-(", "The shop closed :-("),
        ("I love this town <3", "I love this town <3"),
        ("I passed 😀 My parents cheered.", "I passed 😀 ¦ My parents cheered ."),
    ],
    "other emoticons": [
        ("We lost :'( They won ;-P", "We lost :'( ¦ They won ;-P"),
        ("Thanks! ^_^ See you.", "Thanks ! ^_^ ¦ See you ."),
        ("It rained😭 We stayed in for <3 hours.", "It rained 😭 ¦ We stayed in for < 3 hours ."),
    ],
    "technical words": [
        (f"We moved it to {word} last year.", f"We moved it to {word} last year .")
        for word in [".NET", "C++", "--verbose", "1.2e-5", r"C:\Temp\log.txt"]
    ],
    "other technical words": [
        (f"They asked about {word}.", f"They asked about {word} .")
        for word in [
            "F#",
            "g++",
            "--dry-run",
            "6.02E+23",
            "/etc/ssh/sshd_config",
            ".gitignore",
            "setup.py",
            r"\\host\share",
        ]
    ],
    "missing spaces": [
        ("It works!Try it.", "It works ! ¦ Try it ."),
        ("bread;milk;eggs", "bread ; milk ; eggs"),
    ],
    "other missing spaces": [
        ("Is it late?We should go.", "Is it late ? ¦ We should go ."),
        ("It broke.They sold pens,ink,paper", "It broke . ¦ They sold pens , ink , paper"),
    ],
    "citations": [
        ("It appears in Cal. Civ. Code § 1714.", "It appears in Cal. Civ. Code § 1714 ."),
        (
            "See id., Ga. Code Ann. § 5, and 12 F.Supp. 3.",
            "See id. , Ga. Code Ann. § 5 , and 12 F.Supp. 3 .",
        ),
    ],
    "other citations": [
        ("We apply Fed. R. Evid. 403 here.", "We apply Fed. R. Evid. 403 here ."),
        (
            "Read Mass. Gen. Laws ch. 93 and 5 N.E.2d 7.",
            "Read Mass. Gen. Laws ch. 93 and 5 N.E.2d 7 .",
        ),
        ("I thanked Ann. Bob left.", "I thanked Ann . ¦ Bob left ."),
    ],
}

TURNS = {
    "labels": [
        (
            "Tom: I booked the room\nSara: We need a projector",
            ["I booked the room", "We need a projector"],
        ),
        ("Q. Who drove the car\nA. Smith drove it", ["Who drove the car", "Smith drove it"]),
    ],
    "other labels": [
        ("MR. HALE: I signed the form\nTHE COURT: We have it", ["I signed the form", "We have it"]),
        ("[10:02] ann: fixed the bug\n[10:03] bob: we need tests", ["we need tests"]),
    ],
}


def analysis(sentences):
    words = [[(w.lemma, w.upos, w.head, w.deprel) for w in each] for each in sentences]
    return words, [(t.fact, t.negated) for each in sentences for t in each.triples("all")]


def assert_true_to(text, sentences):
    assert depparse.original_text(sentences) == text
    for token in (token for sentence in sentences for token in sentence.tokens()):
        start, end = map(int, token.misc.rpartition("TokenRange=")[2].split(":"))
        assert token.form.replace(" ", "") == "".join(text[start:end].split())


@pytest.mark.parametrize("kind", SAME)
def test_found_text_reads_as_clean_text(en, kind):
    for found, clean in SAME[kind]:
        assert_true_to(found, sentences := en.parse(found))
        assert analysis(sentences) == analysis(en.parse(clean))


@pytest.mark.parametrize("kind", WORDS)
def test_words(en, kind):
    for text, expected in WORDS[kind]:
        assert " ¦ ".join(" ".join(w.form for w in each) for each in en.tokenize(text)) == expected


@pytest.mark.parametrize("kind", TURNS)
def test_a_label_opens_a_sentence_and_is_no_subject(en, kind):
    for text, facts in TURNS[kind]:
        sentences = en.parse(text)
        assert [each.text for each in sentences] == text.split("\n")
        assert [str(t.fact) for each in sentences for t in each.triples()] == facts


def test_a_colon_in_wrapped_prose_is_no_label(en):
    assert len(en.parse("She found three things in\nParis: bread, wine and peace.")) == 1


@pytest.mark.parametrize(
    ("text", "lemmas"),
    [
        ("My aunt has diabetes.", "my aunt have diabetes ."),
        ("I shan't go.", "I shall not go ."),
        (
            "The dog had rabies and the boy has measles.",
            "the dog have rabies and the boy have measles .",
        ),
        ("He hadnt told 'em.", "he have not tell they ."),
    ],
)
def test_lemmas(en, text, lemmas):
    assert " ".join(word.lemma for word in en.parse(text)[0]) == lemmas


@pytest.mark.parametrize("text", ["Use ``a b`` or `don't`.", "It is 12'' wide, and x = ''."])
def test_code_and_inches_are_no_quotation(en, text):
    assert "CleanForm" not in en.parse(text)[0].to_conllu()


def test_the_words_of_a_contraction_stay_as_typed(en):
    assert [w.form for w in en.parse("It hasn&#39;t")[0]] == ["It", "has", "n&#39;t"]
    assert [w.form for w in en.parse("He hadnt")[0]] == ["He", "had", "nt"]


def test_facts_and_names_point_into_the_text_as_typed(en):
    text = "<b>Marie Cu-\n  rie</b> dis-\ncovered the ele-\nment&#39;s mass. She ﬁled a report."
    [document] = en.parse_documents([text], entities=True)
    first, second = document.triples()
    assert text[slice(*first.offsets.verb)] == "dis-\ncovered"
    assert str(second.resolved) == "Marie Curie filed a report"
    assert document.entities[0].mentions[0].text == "Marie Cu-\n  rie"


def test_saved_trees_give_the_same_facts_and_parse_the_same(en, cli):
    saved = cli("parse", "-t", "The court dis-\nmissed Tom&#39;s appeal.").stdout
    assert "dismissed  Tom's appeal" in cli("triples", "--facts", stdin=saved).stdout
    assert cli("parse", "--retag", stdin=saved).stdout == saved


def test_cleaning_can_be_turned_off_and_an_older_model_has_none(en, cli):
    text = "The <em>cat</em> &amp; dis-\nmissed"
    for sentences in (
        en.parse(text, clean=False),
        depparse.load(SAVED / "slim-4.model").parse(text),
    ):
        assert "".join(w.form for each in sentences for w in each) == "".join(text.split())
    assert "CleanForm" in cli("parse", "-t", text).stdout
    assert "CleanForm" not in cli("parse", "--no-clean", "-t", text).stdout


def test_a_line_stays_a_sentence_if_the_caller_says_so(en):
    found = en.parse("It is a pre-\nfix and<br>no more", kind="lines")
    assert [each.text for each in found] == ["It is a pre-", "fix and no more"]


def test_a_styled_character_that_the_treebank_uses_stays(sample):
    for sentence in sample:
        sentence.comments, sentence.words[-1].form = ["# text = x"], "！"
    [sentence] = depparse.train(sample[:40]).tokenize("ﬁne ！")
    assert ["CleanForm" in word.misc for word in sentence] == [True, False]


PIECES = st.sampled_from([
    "The", "court", "dis", "missed", "n", "t", "ﬁ", "𝐚", "Ｂ", ".", "'", " ", " ", "\n", "\r\n",
    "\n\n", "-", "-\n", "\xad", "\xa0", "\u2028", "<", ">", "> ", "\n>", "<br>", "<em>", "</em>",
    "<a href='x|y'>", "<!-- \\s -->", "&", ";", "&amp;", "&#39;", "&#10;", "&nbsp;", "&fjlig;",
    "&#0;", "&#x200b;", "Tom: ", "Q. ", "\n1\n00:00:01,000 --> 00:00:02,000\n", "WEBVTT\n", ":-)",
    "😀", "hadnt", "'em",
])  # fmt: skip


@pytest.mark.filterwarnings("ignore::depparse.InputWarning")
@given(st.lists(PIECES, max_size=25).map("".join), st.sampled_from(["text", "lines"]))
def test_any_mix_of_markup_is_rebuilt_exactly(en, text, kind):
    sentences = en.parse(text := f"{text} end", kind=kind)
    if sentences:  # or else it was all a subtitle's header
        assert depparse.original_text(sentences) == text
    conllu = "".join(each.to_conllu() for each in sentences)
    assert [each.to_conllu() for each in en.parse(conllu, kind="conll")] == [
        each.to_conllu() for each in sentences
    ]
    for triple in (triple for each in sentences for triple in each.triples("all")):
        assert all(0 <= start < end <= len(text) for start, end in filter(None, triple.offsets))


@pytest.mark.filterwarnings("ignore::depparse.InputWarning")
@given(st.lists(st.lists(PIECES, max_size=8).map("".join), min_size=2, max_size=4))
def test_documents_are_cleaned_apart(en, texts):
    together = [[list(map(str, s)) for s in each.sentences] for each in en.parse_documents(texts)]
    alone = [[list(map(str, s)) for s in next(en.parse_documents([t])).sentences] for t in texts]
    assert together == alone


def test_found_text_is_valid_conllu_in_windows_of_any_size(en, tmp_path, monkeypatch):
    texts = [text for table in (SAME, TURNS) for pairs in table.values() for text, _ in pairs]
    text = "\n\n".join([*texts, "It\xa0was\xa0\xa0so\x0c\u2028far."])
    depparse.write(whole := en.parse(text), tmp_path / "found.conllu")
    assert "SpacesAfter=\xa0|" in whole[-1].to_conllu()
    validator = [Path(sys.executable).with_name("udvalidate"), "--lang", "en", "--level", "2"]
    result = subprocess.run([*validator, tmp_path / "found.conllu"], capture_output=True)
    assert b"PASSED" in result.stderr, result.stderr.decode()
    monkeypatch.setattr(windows, "SIZE", 400)
    assert en.parse(text) == whole


def test_the_older_escape_of_a_space_is_still_read():
    word = depparse.Word(1, "a", misc=r"SpacesAfter=\u00A0\s")
    assert depparse.original_text([depparse.Sentence([word])]) == "a\xa0 "


def test_an_older_model_gets_the_clean_reading_with_new_words_alone(cli, tmp_path, sample):
    old, options = SAVED / "slim-4.model", ["--only", "words", "--language", "en"]
    cli("train", SAMPLE, "--start-from", old, *options, "-o", tmp_path / "new")
    new = depparse.load(tmp_path / "new")
    assert [word.form for word in new.tokenize("The <b>storm</b> ended")[0]] == [
        "The",
        "storm",
        "ended",
    ]
    assert new.parse(sample) == depparse.load(old).parse(sample) and new.info["language"] == "en"


def test_an_ordinary_plural_is_not_taken_for_a_game_or_a_disease(en):
    (sentence,) = en.parse("The fact checkers replaced the roof shingles.")
    assert {"checker", "shingle"} <= {word.lemma for word in sentence}
