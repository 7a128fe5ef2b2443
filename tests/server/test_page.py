import pytest

from tests.server.browser import find_browser, open_tab

LONG = "She wrote " + "the long notes, " * 14 + "the letters and a short book."
ARABIC = "كتب الولد رسالة إلى صديقه"


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    if not (program := find_browser()):
        pytest.skip("needs Chromium or Chrome on the PATH, such as chromium-headless-shell")
    with open_tab(program, tmp_path_factory.mktemp("profile")) as tab:
        yield tab


def submit(tab, server, text):
    with tab.loading():
        tab.call("Page.navigate", url=server)
    tab.value("document.querySelector('textarea').focus()")
    tab.call("Input.insertText", text=text)
    with tab.loading():
        tab.value("document.querySelector('button').click()")


def each(tab, selector, expression="e.textContent"):
    return tab.value(f"[...document.querySelectorAll({selector!r})].map(e => {expression})")


def test_a_person_types_and_sees_trees_and_facts(tab, server):
    markup = "</textarea><script>document.title = 'run'</script> <img src=x> &amp;"
    submit(tab, server, text := f"She sold houses.\n\n{markup}")
    assert each(tab, "mark")[:3] == ["She", "sold", "houses"]
    assert {"nsubj", "obj", "houses"} < set(each(tab, "svg text"))
    assert each(tab, "textarea", "e.value") == [text]
    assert each(tab, "script, img") == [] and tab.value("document.title") == "depparse"
    assert tab.value("performance.getEntriesByType('resource').length") == 0


def test_a_long_sentence_fits_and_can_be_zoomed(tab, server):
    submit(tab, server, LONG)
    (fitted,) = each(tab, "svg", "e.getBoundingClientRect().right")
    tab.value("document.querySelector('.zoom').click()")
    (full,) = each(tab, "svg", "e.getBoundingClientRect().right")
    assert fitted <= tab.value("innerWidth") < full / 2
    assert tab.value("document.documentElement.scrollWidth <= innerWidth")


def test_arabic_runs_from_the_right_and_gets_a_note(tab, server):
    submit(tab, server, ARABIC)
    places = each(tab, "svg text[direction=rtl]", "[e.getBoundingClientRect().x, e.textContent]")
    assert "".join(word for _, word in sorted(places, reverse=True)) == ARABIC.replace(" ", "")
    assert "model's language" in each(tab, "[role=alert]")[0]
