"""Gives informal spellings such as `hadnt`, `'em` and `goin'` their standard one as a reading."""

from functools import cached_property, lru_cache

from depparse.batch.batch import Batch
from depparse.corpus.spacing import clean_form, with_clean_form
from depparse.features.spelling import plain
from depparse.startup import light_dataclass
from depparse.tokenizer.spans import FormFilter


@light_dataclass
class Respeller:
    """The standard spelling of whole `words` and of `endings`, by their informal one."""

    words: dict[str, str]
    endings: dict[str, str]

    @classmethod
    @lru_cache(8)  # the rules ask for it with each text
    def of(cls, listed: frozenset[str]) -> "Respeller":
        """Reads a language's list, with items such as `'em=them` and, for an ending, `-in'=ing`."""
        pairs = {
            old: new for old, _, new in (item.partition("=") for item in listed) if old and new
        }
        endings = {old[1:]: new for old, new in pairs.items() if old[0] == "-" and old[1:]}
        return cls({old: new for old, new in pairs.items() if old[0] != "-"}, endings)

    def __call__(self, batch: Batch) -> Batch:
        if not (self.words or self.endings):
            return batch
        if not (rows := self._may_differ.rows(batch.forms)):
            return batch
        miscs = list(batch.miscs)
        for row in rows:
            if standard := self.standard(clean_form(batch.forms.at(row), miscs[row])):
                miscs[row] = with_clean_form(miscs[row], standard)
        return batch.changed(miscs=miscs)

    def standard(self, form: str) -> str:
        """The standard spelling in the form's own case, or "" if it has no other."""
        lower = (form := plain(form)).lower()
        found = self.words.get(lower, "")
        for old, new in () if found else self.endings.items():
            if lower.endswith(old) and lower[: -len(old)].isalpha():
                found = lower.removesuffix(old) + new
        if form.isupper():
            return found.upper()
        return found.capitalize() if form.lstrip("'")[:1].isupper() else found

    @cached_property
    def _may_differ(self) -> FormFilter:
        return FormFilter([*self.endings, ";"], self.words, "&")  # `&#39;` hides an apostrophe
