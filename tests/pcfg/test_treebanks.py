"""Folders, broken trees and lemmas: treebanks as they are shipped."""

import json
import random
import warnings

import pytest

import pcfg
from depparse import InputError, InputWarning
from pcfg import Tree
from tests.helpers import REPOSITORY

SAMPLE = (REPOSITORY / "corpora/sample.mrg").read_text("utf-8").splitlines()
LAYOUTS = {
    "a line": lambda text: text,
    "no wrapper": lambda text: text.removeprefix("(ROOT ")[:-1],
    "indented": lambda text: text.replace("(ROOT", "(").replace(" (VP", "\n    (VP") + "\n",
    "all indented": lambda text: "  " + text.replace(" (NP", "\n\t\t\t(NP"),
    "flush": lambda text: text.replace(" (", "\n("),
    "weighed": lambda text: f"# a comment :-(\n{text}\n12.5",
}
SPANISH = "(S (sn (np0 Ada Ada)) (gv (vmis3s0 anunció anunciar)) (sn.e *0*) (Fp . .))"


def read(path, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return list(pcfg.read_trees(path, **options)), [str(each.message) for each in caught]


def test_files_without_trees_are_skipped_in_a_folder_with_one_note(file, tmp_path):
    file(SAMPLE[0], "a.mrg"), file(f"# trees\n\n{SAMPLE[1]}", "b")
    file("(This is the corpus.)", "README.md"), file(b"%PDF-1.4", "guide.pdf")
    notice = file("(c) 1999 the authors", "notice.txt")
    trees, (note,) = read(tmp_path)
    assert list(map(str, trees)) == SAMPLE[:2]
    assert "skipped 3 files with no trees" in note and "README.md" in note
    with pytest.raises(InputError, match="outside any tree"):
        read(notice)
    file(f"junk\n{SAMPLE[2]}", "c.mrg")
    with pytest.raises(InputError, match=r"c\.mrg, line 1: 'junk'"):
        read(tmp_path)


def test_many_legacy_files_get_one_warning(pcfg_cli, file, tmp_path):
    paths = [file("(S (N año))".encode("latin-1"), f"{number}.mrg") for number in range(4)]
    for inputs in (paths, [tmp_path]):
        result = pcfg_cli("train", *inputs, "--plain")
        assert "\taño\n" in result.stdout and result.stderr.count("Windows-1252") == 1
        assert "0.mrg" in result.stderr and "3 more files" in result.stderr


@pytest.mark.parametrize("layout", LAYOUTS)
def test_only_the_unbalanced_trees_are_skipped(file, layout):
    generator, texts = random.Random(0), list(map(LAYOUTS[layout], SAMPLE))
    whole, _ = read(file("\n".join(texts)))
    assert len(whole) == len(SAMPLE) and read(file("\n".join(texts)), skip_invalid=True) == (
        whole,
        [],
    )
    for _ in range(25):
        broken, spoiled = generator.sample(range(len(texts)), 3), texts.copy()
        for number in broken:
            text = texts[number]
            at = generator.choice([i for i, character in enumerate(text) if character == ")"])
            spoiled[number] = text[:at] + generator.choice(["", "))"]) + text[at + 1 :]
        trees, (note,) = read(file("\n".join(spoiled)), skip_invalid=True)
        kept = [tree for number, tree in enumerate(whole) if number not in broken]
        assert (trees, [t.line for t in trees]) == (kept, [t.line for t in kept])
        assert "skipped 3 invalid trees" in note and f"line {whole[min(broken)].line}:" in note


@pytest.mark.parametrize("top", ["", "ROOT"])
def test_two_faults_do_not_cancel_out(file, top):
    with pytest.raises(InputError, match=r"line 1: .*never closed"):
        read(file(f"({top} (S (N a))\n({top} (S (N b))))"))


def test_every_command_can_skip_invalid_trees(pcfg_cli, file, tmp_path):
    gold = file("\n".join([SAMPLE[0], "stray text", SAMPLE[1][:-1], *SAMPLE[2:5]]), "gold")
    grammar, parsed = tmp_path / "grammar", tmp_path / "parsed"
    untagged = file("(ROOT (S (NP the dog) (V ran)))")
    assert "line 2" in pcfg_cli("train", gold, "-o", grammar, code=1).stderr
    result = pcfg_cli("train", gold, untagged, "-o", grammar, "--skip-invalid")
    assert "skipped 3 invalid trees" in result.stderr
    pcfg_cli("parse", gold, "--from", "trees", "-g", grammar, "--skip-invalid", "-o", parsed)
    complete = file("\n".join(SAMPLE[:5]), "complete")
    for files in ((gold, parsed), (gold, complete), (complete, gold), (gold, gold)):
        scores = json.loads(pcfg_cli("evaluate", *files, "--skip-invalid", "--json").stdout)
        assert (scores["sentences"], scores["f1"]) == (4, 100)


def test_a_lemma_is_not_a_word(file, pcfg_cli):
    path = file(f"(S (vsip3s0 Es ser))\n{SPANISH}")
    trees, (note,) = read(path)
    assert [tree.words() for tree in trees] == [["Es"], ["Ada", "anunció", "*0*", "."]]
    assert "(tag word lemma)" in note
    assert "anunciar" not in pcfg_cli("train", path, "--plain").stdout
    with pytest.raises(InputError, match=r"\(np0 Ada Ada\) .* lemma"):
        pcfg.Grammar.from_trees([Tree.from_string(SPANISH)])


@pytest.mark.parametrize("text", ["(S (NP the theory) (VP ran away))", "(S (A a a) (B b b))"])
def test_a_phrase_of_two_words_keeps_both(file, text):
    with warnings.catch_warnings(action="error", category=InputWarning):
        assert list(map(str, pcfg.read_trees(file(text)))) == [text]
