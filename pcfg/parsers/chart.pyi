from pcfg.parsers.base import Chart

class ChartParser(Chart):
    def run(self) -> None: ...
