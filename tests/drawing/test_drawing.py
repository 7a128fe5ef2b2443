from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse.drawing.plots import Series, plot
from depparse.drawing.text import display_width
from pcfg import Tree
from tests.helpers import SAMPLE, from_heads, heads, tree

SVG = "{http://www.w3.org/2000/svg}"


def test_the_terminal_tree(sample):
    assert sample[0].draw().splitlines()[1:6] == [
        "    ┌─> Ada    PROPN  nsubj",
        "┌─┬─┴── wrote  VERB   root",
        "│ │ ┌─> the    DET    det",
        "│ └─┴─> notes  NOUN   obj",
        "└─────> .      PUNCT  punct",
    ]


def test_wide_and_combining_characters_keep_the_columns_straight():
    lines = tree("台北/X/0/root e\u0301/X/1/dep abc/X/1/dep").draw().splitlines()[1:4]
    assert {display_width(line[: line.index("X")]) for line in lines} == {12}


@given(heads(max_size=15), st.data())
def test_no_two_texts_overlap_or_leave_the_picture(shape, data):
    sentence = from_heads(shape)
    for word in sentence:
        word.form = data.draw(st.sampled_from(["a", "台北", "extraordinarily"]))
        word.deprel = data.draw(st.sampled_from(["cc", "nmod:unmarked"]))
    picture = ElementTree.fromstring(sentence._repr_svg_())
    boxes = []
    for text in picture.iter(f"{SVG}text"):
        x, y, size = (float(text.get(name)) for name in ("x", "y", "font-size"))
        half = 0.3 * size * display_width(text.text)
        boxes.append((x - half, x + half, y - size, y))
        assert half <= x <= float(picture.get("width")) - half and y >= size
    assert len(boxes) == 3 * len(shape)
    for a, b in combinations(boxes, 2):
        assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2]


def test_words_stay_text(cli):
    arguments = "parse", "--from", "tokens", "-t", "<script> wrote &notes\nTwo", "--to"
    picture = ElementTree.fromstring(cli(*arguments, "svg").stdout)
    assert {"<script>", "&notes", "Two"} <= {text.text for text in picture.iter(f"{SVG}text")}
    assert "<script>" not in cli(*arguments, "html").stdout


def test_a_page_is_self_contained_and_highlights_triples(cli):
    page = cli("parse", SAMPLE, "--to", "html").stdout
    assert page.count("<svg") == 40 and ">storm</mark>" in page
    assert "src=" not in page and "href=" not in page


@pytest.mark.parametrize(
    ("words", "mirrored"),
    [("הילד כתב מכתב", True), ("IBM كتب رسالة", True), ("סבא means grandfather", False)],
)
def test_a_picture_runs_the_way_its_sentence_is_read(words, mirrored):
    sentence = tree("{}/X/2/a {}/X/0/b {}/X/2/c".format(*words.split()))
    phrase = Tree("S", tuple(Tree("X", (word,)) for word in words.split()))
    for picture in (sentence.to_svg(), phrase.to_svg()):
        texts = ElementTree.fromstring(picture).iter(f"{SVG}text")
        places = {text.text: float(text.get("x")) for text in texts}
        assert sorted(words.split(), key=places.get, reverse=mirrored) == words.split()


def test_confidence_is_drawn_on_the_arcs():
    sentence = tree("Birds/X/2/nsubj sing/X/0/root")
    sentence.words[0].misc, sentence.words[1].misc = "Confidence=0.614", "Confidence=0.9"
    assert ">nsubj 0.61<" in sentence.to_svg() and ">root 0.90<" in sentence.to_svg()


def test_a_log_axis_gives_each_tenfold_the_same_room():
    picture = plot([Series("a", [(20, 1), (200, 2), (2000, 3)])], "x", "y", logarithmic=True)
    xs = [float(dot.get("cx")) for dot in ElementTree.fromstring(picture).iter(f"{SVG}circle")]
    assert xs[1] - xs[0] == pytest.approx(xs[2] - xs[1], abs=0.2) and xs[1] > xs[0] + 50
