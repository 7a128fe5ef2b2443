"""The tokens of a request, and errors that point at one."""

import re
from typing import NamedTuple

from depparse.drawing.text import display_width
from depparse.errors import InputError

_TOKEN = re.compile(
    r"""(?P<space>\s+|%[^\n]*)
    | (?P<str>re"(?:[^"\\]|\\.)*") | (?P<string>"(?:[^"\\]|\\.)*")
    | (?P<sign>->>|<->|\]->|-\[|->|<<|>>|><|<>|<=|>=|[]\[{}();,.:|=<>!*^\#/@])
    | (?P<word>-?\w(?:\w|'|-(?![>[]))*\$?)""",
    re.VERBOSE | re.DOTALL,
)
_PCRE = re.compile(r"/((?:[^/\\]|\\.)*)/(i?)", re.DOTALL)
# A bracket expression, an escape, or a character that only Python takes for an operator.
_STR_PIECE = re.compile(r"(\[\^?\]?[^]]*\])|\\(.)|([(){}|])", re.DOTALL)


class RequestError(InputError):
    """A request that is malformed, or that asks for what is not supported."""


class Token(NamedTuple):
    kind: str
    text: str
    start: int


class Tokens:
    """A cursor over the tokens of a text. `source` is what errors call that text."""

    def __init__(self, text: str, source: str) -> None:
        self.text, self.source, self.place = text, source, 0
        self.all: list[Token] = []
        start = 0
        while start < len(text):
            may_be_regex = self.all and self.all[-1].text in ("=", "<>", "-[")
            if found := may_be_regex and _PCRE.match(text, start):
                self.all.append(Token("pcre", found[0], start))
            elif not (found := _TOKEN.match(text, start)):
                cause = "this quotation is not closed" if text[start] == '"' else None
                raise self.error(cause or f"{text[start]!r} needs quotes", Token("", "", start))
            elif found.lastgroup != "space":
                self.all.append(Token(found.lastgroup or "", found[0], start))
            start = found.end()
        self.all.append(Token("end", "", len(text.rstrip())))

    def peek(self, ahead: int = 0) -> Token:
        return self.all[min(self.place + ahead, len(self.all) - 1)]

    def take(self) -> Token:
        self.place += 1
        return self.peek(-1)

    def accept(self, *signs: str) -> str:
        """Takes and gives the next token if it is one of these, and otherwise gives nothing."""
        return self.take().text if self.peek().text in signs else ""

    def expect(self, *signs: str) -> str:
        if not (found := self.accept(*signs)):
            raise self.unexpected(" or ".join(f"`{sign}`" for sign in signs))
        return found

    def word(self, what: str) -> Token:
        if self.peek().kind != "word":
            raise self.unexpected(what)
        return self.take()

    def value(self, what: str = "a value") -> str:
        """A quoted string, or a word whose parts may be joined as in `obl:agent` and `2.5`."""
        if self.peek().kind == "string":
            return re.sub(r'\\(["\\])', r"\1", self.take().text[1:-1])
        text = (first := self.word(what)).text
        while self.peek().text in (":", "@", ".") and self.peek().start == first.start + len(text):
            text += self.take().text + self.word(what).text
        return text

    def regex(self) -> re.Pattern[str] | None:
        """The next token as a regular expression, if it is one."""
        if (token := self.peek()).kind not in ("str", "pcre"):
            return None
        body, _, flags = self.take().text[1:].rpartition("/")
        source = _STR_PIECE.sub(_from_str, token.text[3:-1]) if token.kind == "str" else body
        try:
            return re.compile(source, re.IGNORECASE if token.kind == "pcre" and flags else 0)
        except (re.error, OverflowError, RecursionError) as error:
            cause = getattr(error, "msg", "it is too large")
            raise self.error(f"the regular expression is malformed: {cause}", token) from None

    def unexpected(self, wanted: str) -> RequestError:
        token = self.peek()
        found = "the end" if token.kind == "end" else f"`{token.text[:30]}`"
        return self.error(f"expected {wanted}, but found {found}", token)

    def error(self, cause: str, token: Token) -> RequestError:
        before, after = self.text[: token.start], self.text[token.start :]
        left, right = before.rpartition("\n")[2].replace("\t", " "), after.partition("\n")[0]
        shown = f"  {left[-60:]}{right[:40]}\n  {' ' * display_width(left[-60:])}^"
        cause = f"at column {len(left) + 1}, {cause}\n{shown}"
        return RequestError(cause, self.source, before.count("\n") + 1)


def _from_str(piece: re.Match[str]) -> str:
    """A piece of OCaml's Str dialect in Python's, where groups and `|` need no backslash."""
    brackets, escaped, literal = piece.groups()
    if brackets:
        return "[" + re.sub(r"([][\\&~|])", r"\\\1", brackets[1:-1]) + "]"
    if literal:
        return f"\\{literal}"
    return (
        escaped if escaped in "()|" else piece[0] if escaped in "b123456789" else re.escape(escaped)
    )
