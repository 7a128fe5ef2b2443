"""Triples of model-labelled trees in other languages than English."""

import pickle

import pytest

from depparse import Sentence, Word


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
        ("boit/VERB/0/root", "de/ADP/5/case l'/DET/5/det eau/NOUN/2/obl:arg", ["eau"]),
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
