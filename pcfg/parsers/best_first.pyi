from pcfg.parsers.earley import EarleyRules

class BestFirstParser(EarleyRules):
    def run(self) -> None: ...
