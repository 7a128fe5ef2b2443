import logging

import pytest

from depparse import InputError
from depparse.corpus.folders import sort_folder, training_files

TREE = "1\tGo\t_\tVERB\t_\t_\t0\troot\t_\t_\n\n"
OTHERS = {
    "LICENSE.txt": b"\xa9 2020",
    "README.md": b"# Summary\n\nA treebank.",
    "old.model": b"\x89depparse model\0\0",
    "test.txt": b"Go.",
}


@pytest.fixture
def folder(tmp_path):
    def make(names):
        for name, content in {**OTHERS, **dict.fromkeys(names.split(), TREE.encode())}.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(content)
        return tmp_path

    return make


@pytest.mark.parametrize(
    ("train", "dev", "test", "ignored"),
    [
        (
            "x_test-ud-train-a.conllu x_test-ud-train-b.conllu",
            "x_test-ud-dev.conllu",
            "x_test-ud-test.conllu",
            "not-to-release/train.conllu parsed.conllu",
        ),
        ("more.conllu train.txt", "Valid.conll", "test_blind.conll", ""),
        ("train/1.dp", "dev/1.dp", "test/1.dp", ""),
        ("contest.conllu devil.conllu", "", "", ""),
    ],
)
def test_files_are_sorted_by_name_and_content(folder, train, dev, test, ignored):
    path = folder(f"{train} {dev} {test} {ignored}")
    found = {
        role: {file.relative_to(path).as_posix() for file in files}
        for role, files in vars(sort_folder(path)).items()
    }
    expected = {"train": train, "dev": dev, "test": test, "ignored": " ".join([ignored, *OTHERS])}
    assert found == {role: set(names.split()) for role, names in expected.items()}


def test_the_note_says_what_became_of_each_file(folder, caplog):
    path = folder("train.conllu dev.conllu test.conllu")
    with caplog.at_level(logging.INFO, "depparse"):
        train, dev = training_files([path, "-"])
    assert (train, dev) == ([str(path / "train.conllu"), "-"], [str(path / "dev.conllu")])
    assert caplog.messages == [
        f"{path}: learning from train.conllu; taking dev.conllu as --dev; "
        "leaving test.conllu alone; ignoring LICENSE.txt, README.md, old.model, test.txt"
    ]


def test_a_given_dev_file_wins_and_is_not_learned(folder):
    path = folder("a.conllu b.conllu dev.conllu")
    a, b, dev = (str(path / f"{name}.conllu") for name in ("a", "b", "dev"))
    assert training_files([path], b) == ([a], [b])
    assert training_files(["other"], path) == (["other"], [dev])


@pytest.mark.parametrize(
    ("names", "message"),
    [("x-ud-test.conllu", "no training file, only x-ud-test.conllu"), ("", "no CoNLL file")],
)
def test_a_folder_with_nothing_to_learn_from(folder, names, message):
    with pytest.raises(InputError, match=message):
        training_files([folder(names)])
