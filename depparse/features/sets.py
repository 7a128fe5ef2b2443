"""The feature sets that have a name."""

import os
import re
from pathlib import Path

from depparse.errors import InputError
from depparse.features.templates import FeatureSet
from depparse.files.reading import StrPath, read_lines

_POS_SET = re.compile(r"pos([123])((?:\+form|\+legal)*)")


def load_features(features: StrPath | FeatureSet) -> FeatureSet:
    """A named set, or else the template file at that path."""
    if isinstance(features, FeatureSet):
        return features
    name = os.fspath(features)
    # `lean` was an ordinary path in the first release, so a file of that name still comes first.
    if name == "rich" or (name == "lean" and not os.path.isfile(name)):
        return FeatureSet.parse(read_lines(Path(__file__).with_name(f"{name}.features")), name)
    if match := _POS_SET.fullmatch(name):
        positions = [f"{side}{depth}" for side in "sq" for depth in range(int(match[1]))]
        lines = ["[pos]", *(f"{position}.pos" for position in positions)]
        if "+form" in match[2]:
            lines += ["[form]", *(f"{position}.form" for position in positions)]
        if "+legal" in match[2]:
            lines += ["[legal]", "can_la", "can_re"]
        return FeatureSet.parse(lines, name)
    if not os.path.exists(name):
        raise InputError(
            "neither a template file nor a named feature set (rich, lean, or pos1, pos2 or pos3 "
            "with an optional +form and +legal)",
            name,
        )
    return FeatureSet(os.path.basename(name), FeatureSet.parse(read_lines(name), name).templates)
