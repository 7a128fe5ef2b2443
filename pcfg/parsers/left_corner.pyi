from pcfg.parsers.base import Chart

class LeftCornerParser(Chart):
    def run(self) -> None: ...
