"""A gazetteer: names whose type is known beforehand, and titles whose gender is."""

from collections.abc import Iterable

from depparse.errors import InputError
from depparse.files.reading import StrPath, read_lines, source_name

GENDERS = ("Masc", "Fem")  # the labels of titles


def read_gazetteer(paths: Iterable[StrPath], encoding: str | None = None) -> dict[str, str]:
    """The label of each entry, from lines such as `ORG: Acme, Bolt & Sons` and `Fem: Mrs, Queen`.

    An entry loses its spaces, so that it fits however it is tokenized.
    """
    found: dict[str, str] = {}
    for path in paths:
        for number, line in enumerate(read_lines(path, encoding), 1):
            if not line.strip() or line.lstrip().startswith("#"):
                continue
            label, _, rest = map(str.strip, line.partition(":"))
            names = list(filter(None, ("".join(name.split()) for name in rest.split(","))))
            if not names or len(label.split()) != 1:
                cause = "expected a type, a colon and names, such as `ORG: Acme, Bolt & Sons`"
                raise InputError(cause, source_name(path), number)
            found |= dict.fromkeys(names, label)
    return found
