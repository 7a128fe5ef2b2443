"""What the trainer must learn with no options, in scripts and languages unlike English."""

import depparse
from depparse import Sentence, Word
from depparse.corpus.sentence import MultiwordToken
from depparse.inputs.language_check import known_words
from depparse.lemmatizer.training import train_lemmatizer
from depparse.tokenizer.tokenizer import Tokenizer
from depparse.tokenizer.training import train_tokenizer, update_tokenizer


def treebank(corpora, code, part="dev"):
    return list(depparse.read(next((corpora / "languages" / code).glob(f"{part}.conllu*"))))


def split(tokenizer, text):
    return " ¦ ".join(" ".join(word.form for word in each) for each in tokenizer.tokenize(text))


def test_sentences_end_though_each_is_a_document_with_a_space_after_it(corpora):
    trees = treebank(corpora, "ja")
    for each in trees:
        each.comments.insert(0, "# newdoc")
        each.words[-1].misc = "_"
    tokenizer = Tokenizer.from_state(train_tokenizer(trees).to_state())
    assert tokenizer.splitter.lexicon
    assert (
        split(tokenizer, "猫が魚を食べた。犬が肉を食べた。")
        == "猫 が 魚 を 食べ た 。 ¦ 犬 が 肉 を 食べ た 。"
    )
    assert split(tokenizer, "雨が降った。 私は家に帰った。").count("¦") == 1


def test_the_last_stop_of_a_text_is_cut_off_though_the_treebank_has_no_paragraphs(corpora):
    trees = treebank(corpora, "ro", "train")[:4000]
    tokenizer, unseen = train_tokenizer(trees), treebank(corpora, "ro")[:100]
    ends = [split(tokenizer, each.text).split()[-1] == each.words[-1].form for each in unseen]
    assert sum(ends) >= 98


def test_a_common_last_word_is_no_abbreviation_in_a_script_without_case(corpora):
    tokenizer = train_tokenizer(treebank(corpora, "ko"))
    assert (
        split(tokenizer, "비가 오게 되었다. 우리는 집에 갔다.")
        == "비가 오게 되었다 . ¦ 우리는 집에 갔다 ."
    )
    assert split(tokenizer, "책이 있다. 그는 학생이다.") == "책이 있다 . ¦ 그는 학생이다 ."


def test_a_language_of_long_words_is_not_foreign_to_itself(corpora):
    known = known_words(train_lemmatizer(treebank(corpora, "ko")).dictionary)
    unseen = [[word.form for word in each] for each in treebank(corpora, "ko", "test")[:200]]
    assert not any(map(known.looks_foreign, unseen))
    assert known.looks_foreign("this is not the language that it knows".split())


def test_clitics_are_cut_off_a_new_host_with_their_hyphen(corpora):
    tokenizer = train_tokenizer(treebank(corpora, "fr", "train"))
    assert split(tokenizer, "Où vas-tu ?") == "Où vas -tu ?"
    assert split(tokenizer, "Prends-le.") == "Prends -le ."
    assert split(tokenizer, "Donne-le-moi au rendez-vous.") == "Donne -le -moi à le rendez-vous ."


def sentence_of(token, words, tag):
    parts = [Word(n, form, upos=tag if len(form) > 3 else "ADP") for n, form in enumerate(words, 1)]
    sentence = Sentence([*parts, Word(len(words) + 1, ".", upos="PUNCT")], ["# text = x"])
    sentence.multiwords += [MultiwordToken(1, len(words), token)] * (len(words) > 1)
    return sentence


def test_prefixes_endings_and_changes_at_the_joint_are_learned():
    stems = [a + b + c for a in "bdfgkmpst" for b in "aeiou" for c in "lnr"]
    trees = []
    for number, stem in enumerate(stems):
        verb, noun = f"{stem}ando", f"{stem}tum"
        trees += [sentence_of(verb, [verb], "VERB"), sentence_of(noun, [noun], "NOUN")]
        trees += [sentence_of(f"{stem}ilo", [f"{stem}ilo"], "NOUN")] * (number % 2)
        trees += [sentence_of(f"ha{stem}", [f"ha{stem}"], "NOUN")] * (number % 2)
        if number % 3:
            trees += [sentence_of(f"{stem}ándolo", [verb, "lo"], "VERB")]
            trees += [sentence_of(f"ha{noun}", ["ha", noun], "NOUN")]
    tokenizer = Tokenizer.from_state(train_tokenizer(trees).to_state())
    expected = {"Balándolo": "Balando lo", "zuvándolo": "zuvando lo", "habaltum": "ha baltum"}
    expected |= {"hazuvtum": "ha zuvtum", "balilo": "balilo", "hazuv": "hazuv"}
    assert {token: split(tokenizer, token) for token in expected} == expected


def test_going_over_the_parents_data_again_does_not_make_a_lexicon_seem_complete(corpora):
    parent, unseen = depparse.load("zh"), treebank(corpora, "zh")
    tokenizer = update_tokenizer(parent._pipeline[Tokenizer], treebank(corpora, "zh", "train"), 0)
    child = depparse.Model(parent._pipeline.including(tokenizer), parent.info)
    text = "".join(each.text for each in unseen)
    before, after = (depparse.evaluate(unseen, m.parse(text)).summary() for m in (parent, child))
    assert after["words"] > before["words"] - 1
