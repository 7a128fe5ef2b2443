"""The step that gives the components a clean reading of a text. See docs/splitting.md."""

from itertools import chain

from depparse.language.lists import Language
from depparse.startup import light_dataclass
from depparse.tokenizer.cleaning import characters, hyphenation, markup
from depparse.tokenizer.cleaning.edits import EditedText
from depparse.tokenizer.rules.statistics import SpellingStatistics
from depparse.tokenizer.symbols import has_any


def is_clean(text: str) -> bool:
    """Whether a text is sure to need no edit, as most lone sentences are."""
    has_signs = has_any(text, "<>&{\n\r\xad") or characters.has_tex_quotes(text)
    return not (has_signs or characters.styled_characters(text))


@light_dataclass
class Cleaner:
    """Reads a text as its writer meant it. `native` are the treebank's own styled characters."""

    language: Language
    statistics: SpellingStatistics
    native: frozenset[str]

    def clean(self, text: str, by_lines: bool) -> EditedText:
        """The clean reading. With `by_lines`, no line is joined to another, or cut in two."""
        tags = list(markup.tags(text, self.language.markup_words, " " if by_lines else "\n\n"))
        edits = chain(
            markup.subtitle_cues(text),
            markup.margins(text),
            markup.spaces_between_words(text, tags),
            characters.references(text),
            characters.tex_quotes(text),
        )
        # Each round reads what the last has left: `ef-⏎> ﬁcient` is one word.
        result = EditedText(text).edited(edits)
        result = result.edited(characters.compatibility_characters(result.text, self.native))
        result = result.edited(hyphenation.soft_hyphens(result.text, by_lines))
        if by_lines:
            return result
        return result.edited(hyphenation.broken_words(result.text, self.language, self.statistics))
