"""Every command that reads a kind of file, on that file as other programs save it."""

import gzip
import lzma

import pytest

import depparse.cli
import pcfg.cli
from tests.helpers import REPOSITORY, SAMPLE, program

CONLL = SAMPLE.read_text("utf-8").partition("# sent_id = sample-7")[0].replace("Ada", "Zoë")
TREES = "".join((REPOSITORY / "corpora/sample.mrg").read_text().splitlines(True)[:6]).replace(
    "Ada", "Zoë"
)
GRAMMAR = "1\tS\tN V\n1\tN\tZoë\n1\tV\twrote\n"
FILES = {
    "conll": CONLL,
    "text": "Zoë wrote the notes.\nWe read them.\n",
    "templates": "# Zoë's\ns0.pos + q0.pos\n",
    "trees": TREES,
    "grammar": GRAMMAR,
    "tokens": "Zoë wrote\n",
}
VERSUS = "pcfg versus --jobs 1 --train-trees trees --train-deps conll"
VERSUS += " --test-trees trees --test-deps conll"
READERS = [
    ("conll", "depparse parse conll"),
    ("conll", "depparse triples conll"),
    ("conll", "depparse oracle conll --trace"),
    ("conll", "depparse features conll --features pos1+form"),
    ("conll", "depparse evaluate conll conll"),
    ("conll", "depparse train conll --only parser --jobs 1 -o out"),
    ("conll", "depparse compare conll conll --features pos1 --no-cache --jobs 1 --csv"),
    ("conll", VERSUS),
    ("text", "depparse parse text --to tree"),
    ("text", "depparse triples text"),
    ("text", "pcfg parse text"),
    ("templates", "depparse features conll --features templates"),
    ("trees", "pcfg train trees --plain"),
    ("trees", "pcfg evaluate trees trees"),
    ("trees", "pcfg parse trees --from trees"),
    ("grammar", "pcfg parse -g grammar tokens"),
    ("tokens", "pcfg parse -g grammar tokens"),
]
SAVED_AS = [
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: gzip.compress(text.replace("\n", "\r").encode("utf-16")),
    lambda text: lzma.compress(text.rstrip("\n").encode("cp1252")),
    lambda text: text.replace("\n", " \t\n").encode(),
]


@pytest.fixture
def run(cli, pcfg_cli, file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        file(text, name)

    def run(command, code=0):
        name, *arguments = command.split()
        return (cli if name == "depparse" else pcfg_cli)(*arguments, code=code)

    return run


def outcome(result, tmp_path):
    """Without the timings."""
    lines = [line for line in result.stdout.splitlines() if "second" not in line]
    lines = [",".join(line.split(",")[:8]) if line.startswith("pos1,") else line for line in lines]
    return [line.split() for line in lines if "---" not in line], [
        p.read_bytes() for p in tmp_path.glob("out")
    ]


@pytest.mark.parametrize(("kind", "command"), READERS)
def test_every_way_of_saving_gives_the_same_result(run, file, tmp_path, kind, command):
    expected = outcome(run(command), tmp_path)
    assert any(expected)
    for save in SAVED_AS:
        file(save(FILES[kind]), kind)
        assert outcome(run(command), tmp_path) == expected


@pytest.mark.parametrize(("kind", "command"), READERS)
def test_binary_and_missing_files_are_named(run, file, kind, command):
    path = file(bytes(range(256)), kind)
    assert f"{kind}: this is a binary file" in run(command, code=1).stderr
    path.unlink()
    assert f"{kind}: " in run(command, code=1).stderr


def test_a_spreadsheets_quotes_and_padding_are_undone(run, file):
    clean = '# text = Say "a, b"\n1\t"\t"\tPUNCT\t_\t_\t0\troot\t_\t_\n'
    clean += "2\t,\t,\tPUNCT\t_\t_\t1\tpunct\t_\t_\n\n"
    saved = (
        clean.replace('\t"', '\t""""')
        .replace("\t,", '\t","')
        .replace("\n\n", "\n" + "\t" * 9 + "\n")
    )
    file(saved.replace('# text = Say "a, b"', '"# text = Say ""a, b"""' + "\t" * 9), "conll")
    assert [sentence.to_conllu() for sentence in depparse.read("conll")] == [clean]


@pytest.mark.parametrize("separator", [",", ";"])
def test_conll_saved_as_csv_is_named_for_what_it_is(run, file, separator):
    file(CONLL.replace("\t", separator), "conll")
    for command in ("depparse oracle conll", "depparse parse conll"):
        assert "tabs" in run(command, code=1).stderr


@pytest.mark.parametrize("main", [depparse.cli.main, pcfg.cli.main], ids=lambda main: main.name)
def test_version_completion_and_an_example_for_each_command(run, main):
    assert depparse.__version__ in run(f"{main.name} --version").stdout
    for command in main.subcommands:
        assert (
            f"Example:\n    {main.name} {command} " in run(f"{main.name} {command} --help").stdout
        )
    env = {
        f"_{main.name.upper()}_COMPLETE": "bash_complete",
        "COMP_WORDS": "x pa",
        "COMP_CWORD": "1",
    }
    assert program(main.name, env=env).stdout.split() == [b"plain,parse"]
