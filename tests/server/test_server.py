import asyncio
import json
import socket
import threading
import time
from contextlib import ExitStack
from email.message import EmailMessage
from email.policy import HTTP
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

import pytest

from tests.helpers import SAMPLE, SAVED

TEXT = "Zoë wrote the notes & 2+2 letters.\r\n\r\nHe can't read them."
STEPS = {"tokenizer": "", "tagger": "", "parser": ""}
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def connect(server):
    return HTTPConnection(urlsplit(server).netloc, timeout=120)


def ask(server, path, body=None, headers=FORM):
    connection = connect(server)
    connection.request("GET" if body is None else "POST", path, body, headers)
    with connection.getresponse() as response:
        answer = response.status, response.read().decode()
    connection.close()
    return answer


def result(answer):
    assert answer[0] == 200, answer
    return json.loads(answer[1])["result"]


def process(server, **parameters):
    return result(ask(server, "/process", urlencode(parameters)))


def test_each_way_of_asking_gives_the_commands_answer(server, cli):
    expected, parameters = "# newdoc\n" + cli("parse", "-t", TEXT).stdout, {"data": TEXT, **STEPS}
    assert process(server, **parameters) == expected
    assert result(ask(server, f"/process?{urlencode(parameters)}")) == expected
    form = EmailMessage(HTTP)
    form["Content-Type"] = 'multipart/form-data; boundary="edge"'
    for name, value in (parameters | {"input": "conllu", "output": "conllu"}).items():
        form.attach(part := EmailMessage(HTTP))
        part["Content-Disposition"] = f'form-data; name="{name}"; filename="a.txt"'
        part.set_payload(value.encode())
    body = form.as_bytes().partition(b"\r\n\r\n")[2]
    assert result(ask(server, "/process", body, dict(form.items()))) == expected
    as_curl_sends_it = "tokenizer&output=horizontal&data=Zoë left".encode()
    assert result(ask(server, "/process", as_curl_sends_it)) == "Zoë left\n"


def test_models_are_listed_and_chosen_by_name(server, cli):
    listed = {"models": {"en": list(STEPS), "small-ud": list(STEPS)}, "default_model": "en"}
    assert json.loads(ask(server, "/models")[1]) == listed
    answer = json.loads(
        ask(server, "/process", urlencode({"data": TEXT, "model": "small", **STEPS}))[1]
    )
    expected = "# newdoc\n" + cli("parse", "-t", TEXT, "-m", SAVED / "linear-1.model").stdout
    assert answer == {"model": "small-ud", "acknowledgements": [], "result": expected}


@pytest.mark.parametrize(
    ("steps", "filled"),
    [({}, [0, 0]), ({"tagger": ""}, [1, 0]), ({"parser": "", "tagger": "none"}, [0, 1])],
)
def test_only_the_steps_asked_for_are_run(server, steps, filled):
    printed = process(server, data="Birds sing", input="horizontal", **steps)
    columns = printed.splitlines()[4].split("\t")
    assert [columns[3] != "_", columns[6] != "_"] == filled


@pytest.mark.parametrize(
    ("input", "output"),
    [
        *(("conllu", each) for each in ("conllu", "horizontal", "vertical")),
        *(("conllu", f"{each}=paragraphs") for each in ("horizontal", "vertical")),
        ("conllu", "plaintext=normalized_spaces"),
        ("horizontal", "vertical"),
        ("vertical", "horizontal"),
    ],
)
def test_formats_agree_with_udpipes_own_library(server, input, output):
    udpipe = pytest.importorskip("ufal.udpipe")
    data = {
        "conllu": SAMPLE.read_text("utf-8") + process(server, data=TEXT, tokenizer=""),
        "horizontal": "in  New\u00a0York\t.\n\nYes\n",
        "vertical": "in\tADP\nNew York\n\n\nYes\n",
    }[input]
    reader = udpipe.InputFormat.newInputFormat(input)
    writer = udpipe.OutputFormat.newOutputFormat(output)
    reader.setText(data)
    sentence, expected = udpipe.Sentence(), ""
    while reader.nextSentence(sentence):
        expected += writer.writeSentence(sentence)
    assert process(server, data=data, input=input, output=output) == expected != ""


def test_tokenizer_options(server):
    assert process(server, data=TEXT, tokenizer="ranges", output="plaintext") == TEXT
    assert "Spaces" not in process(server, data=TEXT, tokenizer="normalized_spaces")
    lines = process(server, data="Go. Stop.\nWait", tokenizer="presegmented", output="horizontal")
    assert lines.splitlines()[1:] == ["Wait"]


def test_documents_have_the_commands_sentences_and_triples(server, cli):
    documents = [{"id": "007", "text": TEXT + " "}, {"text": None}, "They sold the house. "]
    status, body = ask(server, "/documents", json.dumps({"documents": documents}), {})
    found = json.loads(body)["documents"]
    assert status == 200 and [each["id"] for each in found] == ["007", "2", "3"]
    rows = "".join(json.dumps(each) + "\n" for each in [*documents[:2], {"text": documents[2]}])
    for command, key in (("parse", "sentences"), ("triples", "triples")):
        printed = cli(command, "--column", "text", "--id-column", "id", "--to", "json", "-t", rows)
        expected = list(map(json.loads, printed.stdout.splitlines()))
        assert [item for each in found for item in each[key]] == expected != []


@pytest.mark.parametrize(
    ("path", "body", "cause"),
    [
        ("/process", "tokenizer", "data is required"),
        ("/process", "data=Hi", "add the parameter tokenizer"),
        ("/process", "data=%FF&tokenizer", "not UTF-8"),
        ("/process", "data=Hi&tokenizer&model=en-accurate", "choose from en, small-ud"),
        ("/process", urlencode({"data": "", "model": SAVED / "linear-1.model"}), "no model"),
        ("/process", "data=Hi&tokenizer&output=matxin", "'matxin' is not supported"),
        ("/process", "data=Hi&tokenizer=joint_with_parsing", "'joint_with_parsing'"),
        ("/documents", "Hi", "not JSON"),
        ("/documents", '{"documents": [3]}', "document 1"),
        ("/documents", '{"documents": [], "modle": "en"}', "unknown key 'modle'"),
        ("/documents", '{"documents": ["Hi"], "kinds": "odd"}', "odd"),
    ],
)
def test_bad_input_gets_400_and_the_cause(server, path, body, cause):
    status, message = ask(server, path, body)
    assert status == 400 and cause in message


def test_a_large_body_gets_413(server):
    body = b"data=" + b"a" * 2_000_000
    refusal = 413, "the request is larger than the limit of 100,000 bytes\n"
    assert ask(server, "/process", body) == ask(server, "/process", iter([body])) == refusal


def test_a_full_queue_gets_503_and_recovers(server):
    def wait_for(requests):
        deadline = time.monotonic() + 60
        while json.loads(ask(server, "/health")[1]) != {"status": "ok", "requests": requests}:
            assert time.monotonic() < deadline
            time.sleep(0.02)

    with ExitStack() as stack:
        for _ in range(3):  # each promises a body, and so holds its place
            stack.callback((connection := connect(server)).close)
            connection.request("POST", "/process", headers={"Content-Length": "9"})
        wait_for(3)
        assert ask(server, "/process?tokenizer&data=Hi")[0] == 503
    wait_for(0)
    assert ask(server, "/process?tokenizer&data=Hi")[0] == 200


def test_health_answers_while_a_request_is_at_work(en, monkeypatch):
    app = pytest.importorskip("depparse.server.app")
    healthy = threading.Event()
    monkeypatch.setattr(
        app.udpipe, "process", lambda *_: [f'"waited":{json.dumps(healthy.wait(30))}']
    )
    routes, bodies = app.make_app(app.Models({"en": en}), app.Admission(100, 1)), []

    messages = [{"type": "http.request"}]

    async def receive():
        return messages.pop() if messages else await asyncio.Future()

    async def send(message):
        if body := message.get("body"):
            bodies.append(json.loads(body))
            healthy.set()

    async def both():
        scope = {"type": "http", "method": "GET", "headers": [], "query_string": b""}
        await asyncio.gather(
            *(routes(scope | {"path": path}, receive, send) for path in ("/process", "/health"))
        )

    asyncio.run(both())
    assert bodies == [{"status": "ok", "requests": 1}, {"waited": True}]


def test_a_port_in_use_is_an_error(cli):
    pytest.importorskip("uvicorn")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "cannot listen" in cli("serve", "--port", taken.getsockname()[1], code=1).stderr


def test_every_route_takes_entities(server, cli):
    text = "Marie Curie left. She sold maps."
    expected = "# newdoc\n" + cli("parse", "-t", text, "--entities").stdout
    assert process(server, data=text, entities="", **STEPS) == expected
    assert (
        ask(server, "/process", urlencode({"data": text, "tokenizer": "", "entities": ""}))[0]
        == 400
    )
    order = {"documents": [text], "entities": True}
    (document,) = json.loads(ask(server, "/documents", json.dumps(order))[1])["documents"]
    assert [each["text"] for each in document["entities"][0]["mentions"]] == ["Marie Curie", "She"]
    assert document["triples"][0]["resolved"]["subject"] == "Marie Curie"
    assert ask(server, "/documents", json.dumps(order | {"model": "small"}))[0] == 400
    assert (
        ask(server, "/", urlencode({"data": text, "entities": "on"}))[1].count("data-entity") == 2
    )


@pytest.mark.parametrize(
    ("input", "data"),
    [
        ("horizontal", "a b\nc\n\nd e\n"),
        ("vertical", "a\nb\n\nc\n\n\nd\n"),
        ("horizontal", "\na\n\n\nb"),
    ],
)
def test_paragraphs_and_documents_open_as_in_udpipes_own_library(server, input, data):
    udpipe = pytest.importorskip("ufal.udpipe")
    reader, writer = (
        udpipe.InputFormat.newInputFormat(input),
        udpipe.OutputFormat.newOutputFormat("conllu"),
    )
    reader.setText(data)
    theirs = ""
    while reader.nextSentence(sentence := udpipe.Sentence()):
        theirs += writer.writeSentence(sentence)

    def outline(conllu):
        return [line for line in conllu.split("\n") if line.startswith(("# new", "1\t"))]

    assert outline(process(server, data=data, input=input)) == outline(theirs)


@pytest.mark.parametrize("name", ["english", "eng", "English"])
def test_a_languages_name_or_code_chooses_its_model(server, name):
    assert json.loads(ask(server, "/process", f"data=&model={name}")[1])["model"] == "en"
    assert ask(server, "/process", "data=&model=czech")[0] == 400


@pytest.mark.parametrize(("input", "gap"), [("horizontal", " "), ("vertical", "\n")])
def test_words_that_come_split_have_the_limits_of_raw_text(server, input, gap):
    answer = ask(
        server, "/process", urlencode({"data": f"a{gap}" * 1_200, "input": input, "parser": ""})
    )
    assert result(answer).count("# sent_id") == 3
    assert "limit of 500 tokens" in json.loads(answer[1])["warnings"][0]


def test_an_answer_too_large_for_memory_comes_whole(server):
    texts = ["a b c d e f g h"] * 5_000
    status, body = ask(server, "/documents", json.dumps({"documents": texts}, separators=",:"))
    assert status == 200 and len(json.loads(body)["documents"]) == len(texts)


def test_the_work_of_clients_that_have_left_is_dropped():
    from starlette.requests import Request
    from starlette.responses import Response

    from depparse.server.admission import Admission

    admission, started = Admission(100, 10), []

    def work(submission):
        started.append(submission.body)
        assert submission.body == b"stays" or submission.abandoned.wait(60)
        return Response("done")

    async def ask_and_then(body, leaves):
        messages = [{"type": "http.request", "body": body}]

        async def receive():
            if messages:
                return messages.pop()
            await leaves.wait()
            return {"type": "http.disconnect"}

        scope = {"type": "http", "query_string": b"", "headers": []}
        return await admission.answer(Request(scope, receive), work)

    async def clients():
        first, others = asyncio.Event(), asyncio.Event()
        asking = [ask_and_then(b"first", first), *(ask_and_then(b"next", others) for _ in range(5))]
        tasks = list(map(asyncio.create_task, [*asking, ask_and_then(b"stays", asyncio.Event())]))
        while admission.admitted < len(tasks) or not started:
            await asyncio.sleep(0.01)
        others.set()
        await asyncio.gather(*tasks[1:-1])
        first.set()
        return await tasks[-1]

    assert asyncio.run(clients()).body == b"done"
    assert started == [b"first", b"stays"]
