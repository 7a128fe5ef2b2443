"""Attribution: who says or thinks what a reported clause states."""

from depparse.triples.clause import Argument, is_source
from depparse.triples.factuality import Factuality
from depparse.triples.nodes import Node
from depparse.triples.roles import SUBJECTS, Role


class SpeakerFinder:
    """Finds the nearest source above a clause: in `Ada said Bob thinks it works`, Bob."""

    def __init__(self, factuality: Factuality) -> None:
        self.factuality, self.words, self.clauses = factuality, factuality.words, factuality.clauses
        self._known: dict[Node, list[Argument]] = {}

    def speaker(self, node: Node | None) -> Argument | None:
        path, found = [], None
        while node and (found := self._known.get(node) or self._source(node)) is None:
            path.append(node)
            node = node.parent
        self._known |= dict.fromkeys(path, found or [])
        return found[0] if found else None

    def _source(self, node: Node) -> list[Argument] | None:
        """The source that this node's own place names, which may be no one. None looks further."""
        words, parent = self.words, node.parent
        for oblique in clause.obliques if (clause := self.clauses.get(node)) else ():
            if is_source(oblique, words):
                return [oblique]
        for tag in filter(self.factuality.is_speech_tag, node[Role.PARATAXIS]):
            return self._doers(tag)
        if parent is None:
            return None
        if node.role is Role.NOUN_CLAUSE and node.having(Role.MARKER, *SUBJECTS):
            return list(map(Argument, parent[Role.POSSESSOR]))  # `her claim that`
        is_content = node.role is Role.CLAUSE and not words.certainties.has(parent.word)
        if is_content or (node.role is Role.PARATAXIS and words.reporting.has(parent.word)):
            return [] if words.semblances.has(parent.word) else self._doers(parent)
        return None

    def _doers(self, verb: Node) -> list[Argument]:
        """A verb with no object may have no clause, if only such triples were asked for."""
        clause = self.clauses.get(verb)
        if verb[Role.EXPLETIVE] or (clause and clause.passive):
            return clause.agents if clause else []
        return clause.subjects if clause else list(map(Argument, verb[Role.SUBJECT]))
