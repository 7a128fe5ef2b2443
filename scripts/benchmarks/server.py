"""16 clients at once against `depparse serve` on loopback, a sentence in each request"""

import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from http.client import HTTPConnection, HTTPException
from itertools import islice
from statistics import median, quantiles
from urllib.parse import urlencode

import psutil

import depparse
from benchmarks.timing import Setup, report

CLIENTS, REQUESTS = 16, 2_000
_FORM = {"Content-Type": "application/x-www-form-urlencoded"}

Answer = tuple[str, str | None, float]  # the text, its CoNLL-U unless that was lost, and seconds


def run(setup: Setup) -> None:
    """The requests go in two halves, and memory is read after each."""
    treebank = depparse.read(setup.corpora / "en_ewt/train.conllu")
    texts = [each.text for each in islice(treebank, REQUESTS)]
    answers: list[Answer] = []
    memory = []
    command = [sys.executable, "-m", "depparse", "serve", "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stderr
            client = partial(_client, server.stderr.readline().split("/")[2])
            client(texts[:1])  # waits for the server to start
            process = psutil.Process(server.pid)
            start, used = time.perf_counter(), sum(process.cpu_times()[:2])
            for half in (texts[: REQUESTS // 2], texts[REQUESTS // 2 :]):
                with ThreadPoolExecutor(CLIENTS) as pool:
                    for own in pool.map(client, [half[n::CLIENTS] for n in range(CLIENTS)]):
                        answers += own
                memory.append(process.memory_info().rss)
            taken, used = time.perf_counter() - start, sum(process.cpu_times()[:2]) - used
        finally:
            server.terminate()
    model = depparse.load()
    faults = sum(
        result != "# newdoc\n" + "".join(each.to_conllu() for each in model.parse(text))
        for text, result, _ in answers
    )
    times = [1000 * seconds for *_, seconds in answers]
    report(f"wrong or lost answers, of {len(answers):,}", faults, "")
    report("requests a second", len(answers) / taken, "")
    report("the server's processor time for a request", 1000 * used / len(answers), "ms")
    report("median time", median(times), "ms")
    report("99th percentile", quantiles(times, n=100)[98], "ms")
    report("memory at the end", memory[1] / 1e6, "MB")
    report("memory at the end / halfway", memory[1] / memory[0], "times")
    if faults:
        raise SystemExit("the server's answers differ from the library's")


def _client(address: str, texts: list[str]) -> list[Answer]:
    answers = []
    with closing(HTTPConnection(address, timeout=120)) as connection:
        for text in texts:
            body = urlencode({"data": text, "tokenizer": "", "tagger": "", "parser": ""})
            start = time.perf_counter()
            try:
                connection.request("POST", "/process", body, _FORM)
                result = json.load(connection.getresponse())["result"]
            except (OSError, HTTPException, ValueError):
                result = None
                connection.close()
            answers.append((text, result, time.perf_counter() - start))
    return answers
