"""Parses requests and clustering keys, by recursive descent. docs/search.md has the language."""

import re
from collections.abc import Sequence

from depparse.query.request import (
    SENTENCE,
    Condition,
    Constraint,
    Edge,
    Key,
    Pattern,
    Relation,
    Request,
    Slot,
    SomeEdge,
    Test,
)
from depparse.query.tokens import Token, Tokens

MAX_SLOTS = 200
EDGE_FEATURES = ("label", "1", "2", "deep", "enhanced", "length", "delta")
_FAR = 1 << 30
_STRUCTURE = re.compile(r"is_(not_)?(tree|forest|cyclic|projective)")
_ITEMS = ("pattern", "with", "without", "global")
_UNSUPPORTED_ITEMS = ("commands", "rule", "strat", "package", "import", "include")
_BETWEEN_NODES = {
    "<": (Relation.DELTA, 1, 1),
    "<<": (Relation.DELTA, 1, _FAR),
    ">": (Relation.DELTA, -1, -1),
    ">>": (Relation.DELTA, -_FAR, -1),
    "->>": (Relation.DOMINATES, 0, 0),
}
_BETWEEN_EDGES = {"><": Relation.CROSSES, "<<": Relation.COVERED, "<>": Relation.DISJOINT}


def parse_request(text: str, keys: Sequence[str] = ()) -> Request:
    """The request, or a RequestError that shows the place of its fault."""
    request, tokens = (
        Request([Slot("", False)], [Pattern("pattern", [], [], [], [], [])], []),
        Tokens(text, "request"),
    )
    items = _items(tokens)
    main = _ClauseParser(tokens, request, request.patterns[0], {})
    main.read([start for kind, start in items if kind == "pattern"])
    for kind, start in items:
        if kind == "global":
            main.read_global(start)
        elif kind != "pattern":
            _filter(tokens, request, kind, start)
    for key in keys:
        parser = _KeyParser(Tokens(key, "key"), request, request.patterns[0], request.names)
        request.keys.extend(parser.keys())
    return request


def _items(tokens: Tokens) -> list[tuple[str, int]]:
    """Each item's keyword and the place of its brace, since a filter may precede its pattern."""
    found: list[tuple[str, int]] = []
    while tokens.peek().kind != "end" or not found:
        if (token := tokens.peek()).text in _UNSUPPORTED_ITEMS:
            raise tokens.error(f"`{token.text}` is for rewriting, which is not supported", token)
        found.append((tokens.expect(*_ITEMS), tokens.place))
        tokens.expect("{")
        while tokens.peek().text not in ("}", "{", ""):
            tokens.take()
        tokens.expect("}")
    return found


def _filter(tokens: Tokens, request: Request, kind: str, start: int) -> None:
    request.patterns.append(pattern := Pattern(kind, [], [], [], [], []))
    _ClauseParser(tokens, request, pattern, request.names).read([start])


class _ClauseParser:
    """Adds clauses to a pattern. `names` has the slot of each name that they may use."""

    def __init__(
        self, tokens: Tokens, request: Request, pattern: Pattern, names: dict[str, int]
    ) -> None:
        self.tokens, self.slots, self.pattern, self.names = tokens, request.slots, pattern, names
        self.request = request

    def read(self, starts: list[int]) -> None:
        """Reads the clauses between braces at these places. A name may come before its clause."""
        tokens = self.tokens
        for start in starts:
            self._declare(start)
        for tokens.place in starts:
            tokens.expect("{")
            while not tokens.accept("}"):
                if not tokens.accept(";"):
                    self._clause()
                    self._end_of_clause()

    def read_global(self, start: int) -> None:
        tokens = self.tokens
        tokens.place = start + 1
        while not tokens.accept("}"):
            if _STRUCTURE.fullmatch(tokens.peek().text):
                self._structure()
            elif not tokens.accept(";"):
                test = self._test()
                self._require(SENTENCE, test._replace(feature=f"meta.{test.feature}"))
            else:
                continue
            self._end_of_clause()

    def _end_of_clause(self) -> None:
        """As in Grew, the end of a line may stand for a semicolon."""
        tokens = self.tokens
        gap = tokens.text[tokens.peek(-1).start : tokens.peek().start]
        if tokens.peek().text not in (";", "}") and "\n" not in gap:
            raise tokens.unexpected("`;` or `}`")

    def _declare(self, start: int) -> None:
        """Gives a slot to each node and named edge that the item's nodes and edges mention."""
        tokens, is_inside = self.tokens, False
        tokens.place = start
        while (token := tokens.take()).text != "}":
            before, after = tokens.peek(-2).text, tokens.peek().text
            is_inside = token.text in ("[", "-[") or (is_inside and token.text not in ("]", "]->"))
            if is_inside or token.kind != "word":
                continue
            if after == ":" and tokens.peek(2).text in ("->", "-["):
                if token.text in self.names:
                    raise tokens.error(f"the name {token.text} is taken", token)
                self.names[token.text] = self._new_slot(token, token.text, True)
            elif (
                after in ("[", "->", "-[") or before in ("->", "]->")
            ) and token.text not in self.names:
                self.names[token.text] = self._new_slot(token, token.text, False)
                self.pattern.nodes.append(self.names[token.text])

    def _new_slot(self, token: Token, name: str, is_edge: bool) -> int:
        if len(self.slots) > MAX_SLOTS:
            raise self.tokens.error(f"there are over {MAX_SLOTS} nodes and edges", token)
        self.slots.append(Slot(name, is_edge))
        return len(self.slots) - 1

    def _slot(self, is_edge: bool | None = False) -> int:
        """The slot of the next name, which is a node's, an edge's, or with None either."""
        token = self.tokens.word("the name of a node")
        if (slot := self.names.get(token.text)) is None:
            cause = f"{token.text} is not declared; a node needs `{token.text} []` or an edge"
            raise self.tokens.error(cause, token)
        if is_edge is not None and self.slots[slot].is_edge != is_edge:
            raise self.tokens.error(
                f"{token.text} is not {'an edge' if is_edge else 'a node'}", token
            )
        return slot

    def _require(self, slot: int, *tests: Test) -> None:
        self.pattern.conditions.append(Condition(slot, [list(tests)]))

    def _clause(self) -> None:
        tokens = self.tokens
        first, second = tokens.peek(), tokens.peek(1).text
        if first.text == "global" and second == ".":
            tokens.place += 2
            self._structure()
        elif first.text == "!" or second == ".":
            self._value_constraint()
        elif second == "(":
            relation, ends = self._distance()
            self.pattern.constraints.append(Constraint(relation, *ends, *self._range()))
        elif second == "[":
            slot, alternatives = self._slot(), [self._tests("[", "]")]
            while tokens.accept("|"):
                alternatives.append(self._tests("[", "]"))
            self.pattern.conditions.append(Condition(slot, alternatives))
        elif second in (":", "->", "-["):
            self._edge()
        else:
            self._position()

    def _structure(self) -> None:
        token = self.tokens.word("a property, such as is_projective")
        if not (found := _STRUCTURE.fullmatch(token.text)):
            raise self.tokens.error(
                "the properties are is_tree, is_forest, is_cyclic and is_projective", token
            )
        self._require(SENTENCE, Test(f"global.{found[2]}", negated=bool(found[1])))

    def _tests(self, opening: str, closing: str) -> list[Test]:
        self.tokens.accept(opening) or self.tokens.expect(opening)
        found = []
        while not self.tokens.accept(closing):
            start = self.tokens.peek()
            found.append(self._test())
            self._check_feature(found[-1].feature, opening == "-[", start)
            if self.tokens.peek().text != closing:
                self.tokens.expect(",", closing)
        return found

    def _test(self, feature: str | None = None, is_negated: bool = False) -> Test:
        tokens = self.tokens
        if feature is None:
            is_negated, feature = bool(tokens.accept("!")), tokens.word("a feature").text
        if is_negated or not (sign := tokens.accept("=", "<>")):
            return Test(feature, negated=is_negated)
        if sign == "=" and tokens.accept("*"):
            return Test(feature)
        return self._values(feature, sign == "<>")

    def _values(self, feature: str, is_negated: bool) -> Test:
        if regex := self.tokens.regex():
            return Test(feature, regex=regex, negated=is_negated)
        values = [self.tokens.value()]
        while self.tokens.accept("|"):
            values.append(self.tokens.value())
        return Test(feature, frozenset(values), negated=is_negated)

    def _check_feature(self, feature: str, is_edge: bool, token: Token) -> None:
        if is_edge and feature not in EDGE_FEATURES:
            raise self.tokens.error(f"an edge has the features {', '.join(EDGE_FEATURES)}", token)
        if feature.startswith("__") and not feature.startswith("__MISC__"):
            raise self.tokens.error(f"{feature} is not supported here", token)

    def _edge(self) -> None:
        tokens, start = self.tokens, self.tokens.peek()
        slot = self._slot(is_edge=True) if tokens.peek(1).text == ":" else None
        tokens.accept(":")
        head = None if tokens.accept("*") else self._slot()
        tests = self._label_tests()
        dependent = None if head is not None and tokens.accept("*") else self._slot()
        if head is not None and dependent is not None:
            slot = slot or self._new_slot(start, "", True)
            self.pattern.edges.append(Edge(slot, head, dependent))
            self._require(slot, *tests)
        elif slot:
            raise tokens.error("an edge with a `*` binds nothing, so it takes no name", start)
        else:
            self.pattern.some_edges.append(SomeEdge(head or dependent or 0, head is None, tests))

    def _label_tests(self) -> list[Test]:
        tokens = self.tokens
        if tokens.accept("->"):
            return []
        if tokens.peek(1).text in ("!", "]->") or tokens.peek(2).text in ("=", "<>", ","):
            return self._tests("-[", "]->")
        tokens.expect("-[")
        test = self._values("label", bool(tokens.accept("^")))
        tokens.expect("]->")
        return [test]

    def _field(self) -> tuple[int, str]:
        """`X.f`, `e.label` or `meta.k`, as a slot and a feature."""
        tokens = self.tokens
        slot = SENTENCE if tokens.accept("meta") else self._slot(None)
        tokens.expect(".")
        token = tokens.word("a feature")
        if slot == SENTENCE:
            return slot, f"meta.{token.text}"
        if token.text != "__id__" or self.slots[slot].is_edge:
            self._check_feature(token.text, self.slots[slot].is_edge, token)
        return slot, token.text

    def _value_constraint(self) -> None:
        tokens = self.tokens
        is_negated, (slot, feature) = bool(tokens.accept("!")), self._field()
        sign, other = tokens.peek(), tokens.peek(1).text
        has_field = tokens.peek(2).text == "." and (other in self.names or not other[:1].isdigit())
        if feature == "__id__":
            order = tokens.expect("<", ">") * 2
            if (second := self._field())[1] != "__id__":
                raise tokens.error("__id__ is compared only with another __id__", sign)
            relation, least, most = _BETWEEN_NODES[order]
            self.pattern.constraints.append(Constraint(relation, slot, second[0], least, most))
        elif sign.text in ("<", ">", "<=", ">="):
            raise tokens.error(f"`{sign.text}` between values is not supported", sign)
        elif sign.text in ("=", "<>") and has_field and not is_negated:
            relation = Relation.SAME if tokens.take().text == "=" else Relation.DIFFERENT
            second = self._field()
            features = feature, second[1]
            self.pattern.constraints.append(Constraint(relation, slot, second[0], 0, 0, features))
        else:
            self._require(slot, self._test(feature, is_negated))

    def _distance(self) -> tuple[Relation, tuple[int, int]]:
        tokens = self.tokens
        relation = (
            Relation.LENGTH if tokens.expect("length", "delta") == "length" else Relation.DELTA
        )
        _, first, _, second, _ = (
            tokens.expect("("), self._slot(), tokens.expect(","), self._slot(), tokens.expect(")")
        )  # fmt: skip
        return relation, (first, second)

    def _range(self) -> tuple[int, int]:
        sign, token = self.tokens.expect("=", "<", "<=", ">", ">="), self.tokens.peek()
        if not re.fullmatch(r"-?[0-9]{1,9}", token.text):
            raise self.tokens.unexpected("a whole number")
        number = int(self.tokens.take().text)
        least = -_FAR if sign[0] == "<" else number + (sign == ">")
        return least, _FAR if sign[0] == ">" else number - (sign == "<")

    def _position(self) -> None:
        tokens = self.tokens
        if tokens.peek(1).text not in (*_BETWEEN_NODES, *_BETWEEN_EDGES):
            tokens.word("a clause")
            raise tokens.unexpected("`[`, an edge, or a relation such as `<<`")
        first, sign, second = self._slot(None), tokens.take(), self._slot(None)
        kinds = self.slots[first].is_edge, self.slots[second].is_edge
        if kinds == (False, False) and sign.text in _BETWEEN_NODES:
            relation, least, most = _BETWEEN_NODES[sign.text]
            constraint = Constraint(relation, first, second, least, most)
        elif kinds == (True, True) and sign.text in _BETWEEN_EDGES:
            constraint = Constraint(_BETWEEN_EDGES[sign.text], first, second)
        elif kinds == (False, True) and sign.text == "<<":
            constraint = Constraint(Relation.INSIDE, first, second)
        else:
            ends = " and ".join("an edge" if is_edge else "a node" for is_edge in kinds)
            raise tokens.error(f"`{sign.text}` does not relate {ends}", sign)
        self.pattern.constraints.append(constraint)


class _KeyParser(_ClauseParser):
    """Reads a clustering key, which may use the names of the pattern."""

    def keys(self) -> list[Key]:
        """The one key, or those of a tuple."""
        tokens = self.tokens
        is_tuple, found = tokens.accept("("), [self._key()]
        while is_tuple and tokens.expect(",", ")") == ",":
            found.append(self._key())
        if tokens.peek().kind != "end":
            raise tokens.unexpected("the end of the key")
        return found

    def _key(self) -> Key:
        tokens, start = self.tokens, self.tokens.peek().start
        key = self._unnamed_key()
        return key._replace(text=tokens.text[start : tokens.peek().start].strip())

    def _unnamed_key(self) -> Key:
        tokens, second = self.tokens, self.tokens.peek(1).text
        if tokens.peek().text == "{":
            if all(token.text != "}" for token in tokens.all[tokens.place :]):
                raise tokens.error("this `{` is not closed", tokens.peek())
            _filter(tokens, self.request, "whether", tokens.place)
            return Key("", "whether", (len(self.request.patterns) - 1,))
        if second == "(":
            relation, ends = self._distance()
            return Key("", relation.name.lower(), ends, bins=self._bins())
        if second == "#":
            slots = [self._slot()]
            while tokens.accept("#"):
                slots.append(self._slot())
            return Key("", "order", tuple(slots))
        if second in ("->", "<->"):
            first, kind = self._slot(), tokens.take().text
            return Key("", kind, (first, self._slot()))
        slot, feature = self._field()
        features = [feature]
        while tokens.accept("/"):
            features.append(tokens.word("a feature").text)
        for each in features:
            self._check_feature(each, self.slots[slot].is_edge, tokens.peek(-1))
        return Key("", "feature", (slot,), tuple(features), self._bins())

    def _bins(self) -> tuple[float, float | None, float | None] | None:
        tokens, start, found = self.tokens, self.tokens.peek(), {}
        sign = tokens.accept("[")
        while sign in ("[", ","):
            name, _, token = tokens.expect("gap", "min", "max"), tokens.expect("="), tokens.peek()
            if not re.fullmatch(r"-?[0-9]{1,9}(\.[0-9]{1,9})?", number := tokens.value("a number")):
                raise tokens.error("expected a number", token)
            found[name], sign = float(number), tokens.expect(",", "]")
        if found and not found.get("gap", 0) > 0:
            raise tokens.error("bins need a `gap` above 0", start)
        return (found["gap"], found.get("min"), found.get("max")) if found else None
