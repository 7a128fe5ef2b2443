import copy
import re
from dataclasses import replace

import pytest

from depparse.startup import lazy_pattern, light_dataclass


def test_a_holder_takes_its_fields_and_can_be_replaced():
    @light_dataclass
    class Pair:
        first: int
        second: int = 2

    assert vars(replace(Pair(1), second=3)) == {"first": 1, "second": 3}


def test_a_lazy_pattern_is_compiled_on_use_with_its_flags():
    assert copy.copy(lazy_pattern("a+", re.IGNORECASE)).findall("Aa b a") == ["Aa", "a"]
    broken = lazy_pattern("(")
    with pytest.raises(re.error):
        broken.match("")
