"""Each kind has the examples that it was mended on, and then others. `¦` ends a sentence."""

import tracemalloc

import pytest

import depparse
from depparse import InputError, Sentence, Word
from depparse.language.lists import load_language
from depparse.tokenizer.cleaning.blanks import MAX_BLANK_LENGTH
from depparse.tokenizer.rules.matches import Rule
from depparse.tokenizer.training import train_tokenizer

SENTENCES = {
    "titles": [
        "I told Mrs. Brown the news.",
        "They met Col. Reed, Capt. Shaw, Sgt. Hill and Hon. Jane Cole.",
    ],
    "other titles": [
        "The letter went to Lt. Park and Gov. Young.",
        "Rev. Green thanked Messrs. Long and White. ¦ They left.",
    ],
    "abbreviations": [
        "Chen et al. found an effect.",
        "See p. 4 of vol. 4 for approx. 40 cases from ca. 1900.",
        "Read Smith v. Green in a table, e.g. Excel, as in Fig. S2 below.",
    ],
    "other abbreviations": [
        "Add 2 tbsp. oil, i.e. Olive oil, as on pp. 12 and 13.",
        "Acme Inc. sold its plant on Elm St. in Jan. 2020. ¦ Nobody noticed.",
    ],
    "numbers after abbreviations": ["He left on Oct. 3. ¦ The rest is easy."],
    "other numbers after abbreviations": [
        "Prices rose on Jan. 15. ¦ Smith disagreed.",
        "It is on pp. 4–7. ¦ Read it by Nov. 2, if you can.",
    ],
    "false abbreviations": ["We chose plan B. ¦ It worked.", "*Keep it dry.* ¦ Water ruins it."],
    "other false abbreviations": [
        "Oranges are rich in vitamin C. ¦ They keep well.",
        "**Do not run.** ¦ The floor is wet.",
    ],
    "speakers": ['"Where is it?" Helen asked.'],
    "other speakers": [
        "“Get out!” Mr. Hale shouted. ¦ Nobody moved.",
        '"Is it late?" ¦ The clock had stopped.',
    ],
    "footnotes": ["She won the prize.[5] ¦ She then retired."],
    "other footnotes": [
        "The town grew fast.[12][13] ¦ Its port closed.",
        "It was never proved.² ¦ Few believed it.",
    ],
}
LAYOUTS = {
    "bullets": [f"{mark} Cats eat fish\n¦{mark} Dogs eat meat" for mark in "-*•"],
    "labels": ["1. Cats eat fish\n¦2. Dogs eat meat", "a) Cats eat fish\n¦b) Dogs eat meat"],
    "other lists": [
        "You need:\n¦  + two eggs\n¦  + some flour\n¦Then you can bake.",
        "(i) open the lid\n¦(ii) pour the water",
    ],
    "headings": ["# Pets\n¦Cats eat fish."],
    "other headings": [
        "It ended.\n¦### What we found\n¦prices rose.",
        "Results\n=======\n¦We won.",
    ],
    "wrapped prose": ["The storm destroyed\nthe barn."],
    "other wrapped prose": [
        "The price rose from\n3. ¦ It fell later.",
        "She wrote to John\nF. Kennedy.",
    ],
}
WORDS = {
    "dashes": [
        ("The storm—a bad one—destroyed the barn.", "The storm — a bad one — destroyed the barn ."),
        ("It takes 3–6 days.", "It takes 3 – 6 days ."),
    ],
    "other dashes": [
        ("We left―nobody cared.", "We left ― nobody cared ."),
        ("The war of 1914‒1918 ended--at last.", "The war of 1914 ‒ 1918 ended -- at last ."),
    ],
    "hyphens": [
        ("We need the insur- insurance.", "We need the insur- insurance ."),
        ("We need the- theory.", "We need the- theory ."),
    ],
    "joined words": [
        ("A semi-liquid, neo-gothic leaf-spring.", "A semi-liquid , neo-gothic leaf - spring ."),
    ],
    "neighbouring marks": [
        ("It rose 7%, then 9% [3,4].", "It rose 7 % , then 9 % [ 3 , 4 ] ."),
        ("They left Oʻahu for Kauaʻi.", "They left Oʻahu for Kauaʻi ."),
    ],
    "currencies": [(f"She paid {sign}200.", f"She paid {sign} 200 .") for sign in "$£€¥"],
    "other currencies": [
        ("It costs ₹1,500 or ₩3.5 million.", "It costs ₹ 1,500 or ₩ 3.5 million ."),
        ("They owe 40€ now.", "They owe 40 € now ."),
    ],
    "apostrophes": [
        (f"The team doesn{a}t like it.", f"The team does n{a}t like it .") for a in "´`′"
    ],
    "other apostrophes": [("Weʼre sure Ada´s late.", "We ʼre sure Ada ´s late .")],
    "contractions": [("I'd've stayed.", "I 'd 've stayed .")],
    "other contractions": [
        ("You shouldn't've come.", "You should n't 've come ."),
        ("They’ll’ve left.", "They ’ll ’ve left ."),
        ("She mightn't've met O'Brien's son.", "She might n't 've met O'Brien 's son ."),
    ],
    "colours": [("\x1b[32mAda\x1b[0m wrote it.", "Ada wrote it .")],
    "other terminal codes": [
        ("The \x1b[1;38;5;196mbuild\x1b[m\x1b[K failed.", "The build failed .")
    ],
}


@pytest.mark.parametrize("kind", SENTENCES)
def test_sentences(en, kind):
    for marked in SENTENCES[kind]:
        found = en.tokenize(marked.replace(" ¦", ""))
        assert " ¦ ".join(sentence.text for sentence in found) == marked


@pytest.mark.parametrize("kind", LAYOUTS)
def test_layout(en, kind):
    for marked in LAYOUTS[kind]:
        found = en.tokenize(text := marked.replace("¦", ""))
        assert [each.text.split() for each in found] == list(map(str.split, marked.split("¦")))
        assert depparse.original_text(found) == text


@pytest.mark.parametrize("kind", WORDS)
def test_words(en, kind):
    for text, words in WORDS[kind]:
        (sentence,) = en.tokenize(text)
        assert [word.form for word in sentence] == words.split()
        assert depparse.original_text([sentence]) == text


@pytest.mark.parametrize("word", ["fight-for-fewest-features", "over-eater", "Joo-Ho", "On/Off"])
def test_a_joining_mark_is_cut_on_both_sides_or_on_neither(en, word):
    for form in (each.form for each in en.tokenize(f"It is a {word} thing.")[0]):
        assert len(form) == 1 or form == form.strip("-/")


def test_an_abbreviation_keeps_its_stop_and_a_footnote_is_three_words(en):
    (sentence,) = en.tokenize("Mrs. Brown won.[5]")
    assert [word.form for word in sentence] == "Mrs. Brown won . [ 5 ]".split()


@pytest.mark.parametrize("apostrophe", "'´`′ʼ")
def test_negation_survives_any_apostrophe(en, apostrophe):
    (triple,) = en.parse(f"The team doesn{apostrophe}t like the plan.")[0].triples()
    assert str(triple) == "(team, NOT like, plan)"


@pytest.mark.parametrize("blank", [" ", "\n", "\t\xa0", "\r\n"])
def test_a_long_blank_takes_little_memory_or_is_refused(en, blank):
    en.tokenize("Warm up.")
    text = f"It ended.{blank * (MAX_BLANK_LENGTH // len(blank))}We left."
    tracemalloc.start()
    try:
        assert len(en.tokenize(text)) == 2
        with pytest.raises(InputError, match="white space is over the limit"):
            en.tokenize(f"It ended.{blank * 3 * MAX_BLANK_LENGTH}We left.")
        assert tracemalloc.get_traced_memory()[1] < 40e6
    finally:
        tracemalloc.stop()


def test_a_language_file_and_plain_text_teach_abbreviations(cli, file, sample, tmp_path):
    depparse.write(sample, treebank := tmp_path / "a.conllu")
    language = file('leading_abbreviations = "Hr."', "xx.toml")
    text = file("We saw zgl. the house. " * 5, "a.txt")
    cli(
        "train", treebank, "--language", language, "--text", text, "--jobs", 1, "-o", tmp_path / "m"
    )
    (sentence,) = depparse.load(tmp_path / "m").tokenize("We met Hr. Berg zgl. his dog.")
    assert {"Hr.", "zgl."} <= {word.form for word in sentence}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("titles = []", "not one of the lists"),
        ("abbreviations = 3", "must be a list"),
        ("[", "TOML"),
    ],
)
def test_a_bad_language_file_is_named(file, content, cause):
    with pytest.raises(InputError, match=f"xx.toml.*{cause}"):
        load_language(file(content, "xx.toml"))


def test_a_treebank_switches_off_a_rule_that_it_contradicts():
    treebank = [
        Sentence([Word(1, "Pay"), Word(2, f"${n}"), Word(3, "now")], [f"# text = Pay ${n} now"])
        for n in range(20)
    ]
    tokenizer = train_tokenizer(treebank)
    assert Rule.CURRENCY not in tokenizer.splitter.rules.in_force
    assert "$75" in [word.form for each in tokenizer.tokenize("Pay $75 now") for word in each]
