from depparse.features.attributes import Hashes
from depparse.features.program import CompiledTemplates
from depparse.transitions.configuration import Configuration

NO_VALUE: int
ROOT_VALUE: int

class Extractor:
    size: int
    def __init__(self, program: CompiledTemplates, words: Hashes) -> None: ...
    def packed_keys(self, state: Configuration, salt: int = 0) -> bytes: ...
    def atom_values(self, state: Configuration) -> list[int]: ...
