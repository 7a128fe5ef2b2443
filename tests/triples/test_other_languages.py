"""Triples of model-labelled trees in other languages than English."""

import pickle

import pytest

from depparse import Sentence, Word

EATS = "猫/NOUN/{}/nsubj は/ADP/1/case 魚/NOUN/5/obj を/ADP/3/case 食べ/VERB/{}"
MUST_NOT = "て/SCONJ/5/mark は/ADP/{0}/fixed なら/VERB/{0}/fixed ない/SCONJ/{0}/fixed"


def tree(text, spaced=True):
    """Each word is form/UPOS/head/label, with a lemma or features after that."""
    words = []
    for number, item in enumerate(text.split(), 1):
        form, upos, head, label, extra = [*item.split("/"), item.partition("/")[0].lower()][:5]
        lemma, feats = (form, extra) if "=" in extra else (extra, "_")
        misc = "_" if spaced else "SpaceAfter=No"
        words.append(Word(number, form, lemma, upos, "_", feats, int(head), label, misc=misc))
    return Sentence(words)


def facts(text, spaced=True):
    return [(str(each.fact), each.negated) for each in tree(text, spaced).triples()]


@pytest.mark.parametrize(
    ("text", "is_negated"),
    [
        ("Ana/PROPN/3/nsubj nu/PART/3/advmod vinde/VERB/0/root mere/NOUN/3/obj", True),
        ("Han/PRON/2/nsubj säljer/VERB/0/root nu/ADV/2/advmod äpplen/NOUN/2/obj", False),
        ("Hun/PRON/2/nsubj sælger/VERB/0/root ikke/ADV/2/advmod æbler/NOUN/2/obj", True),
        ("Ana/PROPN/3/nsubj nunca/ADV/3/advmod vende/VERB/0/root peras/NOUN/3/obj", True),
        ("Anna/PROPN/2/nsubj nečte/VERB/0/root/Polarity=Neg knihy/NOUN/2/obj", True),
        ("Anna/PROPN/3/nsubj ei/AUX/3/aux/Polarity=Neg lue/VERB/0/root kirjaa/NOUN/3/obj", True),
    ],
)
def test_a_word_negates_only_in_its_own_language(text, is_negated):
    assert [negated for _, negated in facts(text)] == [is_negated]


@pytest.mark.parametrize(
    ("verb", "rest", "expected"),
    [
        ("vio/VERB/0/root/ver", "a/ADP/4/case Luis/PROPN/2/obl", ["Luis"]),
        ("boit/VERB/0/root/boire", "de/ADP/5/case l'/DET/5/det eau/NOUN/2/obl:arg", ["eau"]),
        ("llegó/VERB/0/root/llegar", "a/ADP/4/case Madrid/PROPN/2/obl", []),
        ("parle/VERB/0/root/parler", "de/ADP/5/case l'/DET/5/det eau/NOUN/2/obl:arg", []),
        ("mata/VERB/0/root/matar", "a/ADP/4/case tiros/NOUN/2/obl", []),
        ("llama/VERB/0/root/llamar", "a/ADP/5/case las/DET/5/det tres/NUM/2/obl", []),
        (
            "ve/VERB/0/root/ver",
            "a/ADP/5/case la/DET/5/det luz/NOUN/2/obl Roma/PROPN/2/obj",
            ["Roma"],
        ),
    ],
)
def test_a_marked_object_is_an_object_only_after_a_verb_that_takes_one(verb, rest, expected):
    triples = tree(f"Ana/PROPN/2/nsubj {verb} {rest}").triples()
    assert [each.object for each in triples] == expected


@pytest.mark.parametrize(
    ("text", "fact", "is_negated"),
    [
        ("没有/VERB/0/root 人/NOUN/3/nsubj 买/VERB/1/ccomp 书/NOUN/3/obj", "没有人买书", True),
        ("没有/VERB/3/nsubj 人/NOUN/3/nsubj 买/VERB/0/root 书/NOUN/3/obj", "没有人买书", True),
        ("没/VERB/2/compound 人/NOUN/3/nsubj 买/VERB/0/root 书/NOUN/3/obj", "没人买书", True),
        ("他/PRON/3/nsubj 没有/VERB/3/advcl 买/VERB/0/root 书/NOUN/3/obj", "他没有买书", True),
        ("他/PRON/2/nsubj 无法/VERB/0/root 买/VERB/2/xcomp 书/NOUN/3/obj", "他无法买书", True),
        (
            "他/PRON/4/nsubj 把/ADP/3/case 门/NOUN/4/obl:patient 打开/VERB/0/root",
            "他把门打开",
            False,
        ),
        (
            "他/PRON/4/nsubj:pass 被/AUX/4/aux:pass 警察/NOUN/4/nsubj 逮捕/VERB/0/root",
            "他被警察逮捕",
            False,
        ),
        (
            EATS.format(7, "7/advcl たく/AUX/5/aux/たい ない/ADJ/0/root"),
            "猫は魚を食べたくない",
            True,
        ),
        (
            EATS.format(
                5, "0/root た/AUX/5/aux こと/NOUN/5/compound が/ADP/7/fixed ない/AUX/7/fixed"
            ),
            "猫は魚を食べたことがない",
            True,
        ),
        (EATS.format(5, f"0/root {MUST_NOT.format(6)}"), "猫は魚を食べてはならない", True),
        (
            EATS.format(5, f"0/root なく/SCONJ/5/mark/ない {MUST_NOT.format(7)}"),
            "猫は魚を食べなくてはならない",
            False,
        ),
    ],
)
def test_chinese_and_japanese_constructions(text, fact, is_negated):
    assert facts(text, spaced=False) == [(fact, is_negated)]


def test_ne_que_affirms_though_both_its_words_are_marked_as_negative():
    text = "Il/PRON/3/nsubj ne/ADV/3/advmod/Polarity=Neg lit/VERB/0/root "
    text += "que/ADV/5/advmod/Polarity=Neg Proust/PROPN/3/obj"
    assert facts(text) == [("Il ne lit que Proust", False)]


def test_a_relative_clause_is_known_by_its_pronoun():
    text = "Omul/NOUN/0/root care/PRON/3/nsubj/PronType=Int,Rel vinde/VERB/1/acl mere/NOUN/3/obj"
    (triple,) = tree(text).triples()
    assert (triple.subject, triple.asserted) == ("Omul", True)
    question = "îndoiala/NOUN/0/root despre/ADP/4/mark cine/PRON/4/nsubj/PronType=Int,Rel "
    question += "vinde/VERB/1/acl mere/NOUN/4/obj"
    assert [each.subject for each in tree(question).triples()] == ["cine"]


@pytest.mark.parametrize(
    ("features", "subjects"),
    [("VerbForm=Inf", ["Ion"]), ("Mood=Sub|Person=3", ["Ion"]), ("Mood=Sub|Person=2", [])],
)
def test_a_complement_in_the_same_person_shares_the_subject(features, subjects):
    text = f"Ion/PROPN/2/nsubj vrea/VERB/0/root/Person=3 vinde/VERB/2/ccomp/{features}"
    assert [each.subject for each in tree(f"{text} mere/NOUN/3/obj").triples()] == subjects


def test_a_korean_sentence_without_a_subject_is_no_command():
    text = "아이가/NOUN/3/nsubj 숙제를/NOUN/3/obj 못했다고/VERB/4/ccomp/못하+었+다고"
    (triple,) = tree(f"{text} 들었다/VERB/0/root").triples()
    assert (triple.context, triple.negated) == (("reported",), True)


def test_a_script_without_spaces_gets_none_and_keeps_its_order():
    japanese = "猫/NOUN/5/nsubj は/ADP/1/case 魚/NOUN/5/obj を/ADP/3/case 食べ/VERB/0/root"
    assert facts(f"{japanese} た/AUX/5/aux", spaced=False) == [("猫は魚を食べた", False)]
    assert facts(f"{japanese} ない/SCONJ/5/mark", spaced=False) == [("猫は魚を食べない", True)]
    chinese = "他/PRON/4/nsubj 不/ADV/4/advmod 常/ADV/4/advmod 喝/VERB/0/root 咖啡/NOUN/4/obj"
    (triple,) = tree(chinese, spaced=False).triples()
    assert tuple(triple.fact) == ("他", "不常喝", "咖啡") and triple.negated
    assert str(pickle.loads(pickle.dumps(triple.fact))) == "他不常喝咖啡"


def test_a_korean_topic_is_a_subject_and_its_auxiliary_negates():
    rest = "사과를/NOUN/3/obj/사과+를 먹지/VERB/0/root/먹+지 않았다/AUX/3/aux/않+았+다"
    assert facts(f"아이는/NOUN/3/dislocated/아이+는 {rest}") == [
        ("아이는 사과를 먹지 않았다", True)
    ]
    assert facts(f"집에서는/NOUN/3/dislocated/집+에서+는 {rest}") == []


def test_a_negation_does_not_reach_the_next_korean_clause():
    text = (
        "아이가/NOUN/3/nsubj 밥을/NOUN/3/obj 먹지/VERB/0/root 않고/AUX/3/aux/않+고 "
        "물을/NOUN/6/obj 마셨다/VERB/3/conj"
    )
    assert [negated for _, negated in facts(text)] == [True, False]
