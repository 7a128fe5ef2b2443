from pcfg.parsers.agenda import AgendaChart

class LeftCornerParser(AgendaChart):
    def run(self) -> None: ...
