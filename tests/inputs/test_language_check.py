from functools import cache

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse

WORDS = """
    the The of and house wrote engineers Paris , . 12 a ist und der nicht regierung Regierung größer
    été où déjà правительство и не Élysée x-ray co2 ˈhaʊs 政府 zzq qqqqqqqqqqqqqqqqqqqqqq
""".split()


@cache
def english():
    return depparse.load()._pipeline.vocabulary


def may_look_foreign(tokens):
    lengths = np.array([len(token) for token in tokens], np.intp)
    ends = (lengths + 1).cumsum() - 1
    return english().may_look_foreign(" ".join(tokens), ends - lengths, ends)


@settings(max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(WORDS), max_size=12))
def test_the_quick_test_lets_no_foreign_text_pass(tokens):
    assert may_look_foreign(tokens) or not english().looks_foreign(tokens)


def test_the_quick_test_settles_ordinary_english_and_not_german():
    assert not may_look_foreign("The engineers wrote the notes of the meeting .".split())
    german = "die Regierung hat den Plan nicht gebilligt und ist zurückgetreten".split()
    assert may_look_foreign(german) and english().looks_foreign(german)
