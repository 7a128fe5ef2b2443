import re

import pytest

import depparse
from depparse.transitions.systems import find_system
from tests.helpers import SAMPLE, SAVED

TEXT = "I saw the man with a telescope. Time flies, they say."


def moves_of(sentence):
    return [line.split()[3] for line in sentence.comments if line.startswith("# move = ")]


@pytest.mark.parametrize("model", ["en", "en-accurate", SAVED / "tree-1.model"])
@pytest.mark.parametrize("search", [[], ["--nbest", 2]])
def test_the_trace_rebuilds_the_tree_and_changes_nothing(cli, file, model, search):
    source = ["-t", TEXT] if isinstance(model, str) else [SAMPLE]
    command = "parse", *source, "-m", model, *(search if isinstance(model, str) else [])
    traced, system = cli(*command, "--trace").stdout, find_system("arc-eager")
    assert re.sub(r"(?m)^# (move =|  over) .*\n", "", traced) == cli(*command).stdout
    for sentence in depparse.read(file(traced)):
        state = system.configuration(len(sentence), True, True)
        for move in moves_of(sentence):
            state.apply(system.moves.index(move.partition(".")[0]))
        assert state.is_final()
        assert "↑" in "".join(sentence.comments) or state.heads() == [w.head for w in sentence]


def test_a_step_has_the_stack_the_queue_the_scores_and_the_heaviest_features(cli):
    lines = cli("parse", "-t", "Ada wrote notes", "--trace", "--to", "tree").stdout.split("\n")
    assert lines[0] == "sh  [] [Ada wrote notes ROOT]  the only legal one"
    step = re.fullmatch(
        r"la.nsubj  \[Ada\] \[wrote notes ROOT\]  la (\S+), (\w+) (\S+), .*", lines[1]
    )
    assert float(step[1]) > float(step[3])
    leads = [float(each) for each in re.findall(r"\+\d+\.\d\d", lines[2])]
    assert lines[2].startswith(f"  over {step[2]} by ") and "q0." in lines[2] and "VERB" in lines[2]
    assert len(leads) == 3 and leads == sorted(leads, reverse=True)


def test_parsing_again_drops_the_old_trace(cli):
    traced = cli("parse", "-t", TEXT, "--trace").stdout
    assert cli("parse", stdin=traced).stdout == cli("parse", "-t", TEXT).stdout
    assert "no place" in cli("parse", "-t", TEXT, "--trace", "--to", "svg", code=2).stderr
