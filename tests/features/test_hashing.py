import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from depparse.features.spelling import hash_text
from depparse.features.window import Window

COLUMNS = ["form", "lower", "pos", "tag"]
TEMPLATES = st.lists(st.sampled_from(COLUMNS), min_size=1, max_size=7).map(" + ".join)


def saved_key(template, row):
    """The key that model files of every format hold."""
    state = hash_text(template) << 32
    for name in template.split(" + "):
        state = (state + row[name] + 1) * 0x9E3779B97F4A7C15 % 2**64
        state ^= state >> 29
    return state >> 32 or 1


@given(
    st.lists(TEMPLATES, min_size=1, max_size=30),
    st.fixed_dictionaries(dict.fromkeys(COLUMNS, st.integers(0, 2**32 - 1))),
)
def test_a_key_depends_on_its_own_template_alone(templates, row):
    window = Window(", ".join(templates), COLUMNS)
    columns = {name: np.array([value], np.uint32) for name, value in row.items()}
    (keys,) = window.keys(columns, np.zeros(1, np.int32)).tolist()
    assert keys == [saved_key(template, row) for template in window.templates.split(", ")]
