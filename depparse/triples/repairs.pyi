from depparse.triples.roles import Roles
from depparse.triples.tree import Tree
from depparse.triples.wordlists import WordLists

def repaired(tree: Tree, roles: Roles, words: WordLists) -> Tree: ...
