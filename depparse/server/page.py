"""The page where a person types a text. It is a plain form, and has no script."""

from collections.abc import Iterator

from depparse.drawing.markup import ACCENT, escape, page
from depparse.drawing.output import to_html
from depparse.errors import InputError, collecting_warnings
from depparse.server.forms import Submission
from depparse.server.models import Models

MAX_SENTENCES_SHOWN = 200
_STYLE = f"""<style>
textarea {{ display: block; box-sizing: border-box; width: 100%; margin: .3rem 0 .6rem; }}
textarea, select, button {{ font: inherit; padding: .4rem .6rem; }}
button {{ color: #fff; background: {ACCENT}; border: 0; border-radius: .25rem; cursor: pointer; }}
[role=alert] {{ background: #fff4d6; padding: .5rem .8rem; border-radius: .25rem; }}
</style>
"""


def render(models: Models, request: Submission) -> str:
    parameters = request.parameters()
    text, (name, model) = parameters.get("data", ""), models.choose(parameters.get("model"))
    entities = "entities" in parameters
    with collecting_warnings() as notes:
        try:
            sentences = model.parse(text, entities=entities) if text else []
        except InputError as error:
            sentences = []
            notes.append(str(error))
        sections = [to_html(each, "all") for each in sentences[:MAX_SENTENCES_SHOWN]]
    if len(sentences) > len(sections):
        notes.append(f"only the first {len(sections)} of {len(sentences):,} sentences are shown")
    alerts = [f'<p role="alert">Note: {escape(note)}.</p>\n' for note in notes]
    return "".join(
        page([_STYLE, *_form(text, name, entities, models), *alerts, *sections], "depparse")
    )


def _form(text: str, chosen: str, entities: bool, models: Models) -> Iterator[str]:
    yield '<form method="post" enctype="multipart/form-data">\n'
    yield '<label for="data">Type or paste a text, to see its trees and facts.</label>\n'
    # A browser drops the line end that follows the opening tag, so the text keeps its own.
    yield '<textarea id="data" name="data" rows="5" dir="auto" autofocus>\n'
    yield f"{escape(text)}</textarea>\n"
    yield '<button>Parse</button> <label>with <select name="model">\n'
    for name in models.by_name:
        yield f"<option{' selected' * (name == chosen)}>{escape(name)}</option>\n"
    box = f'<input type="checkbox" name="entities"{" checked" * entities}>'
    yield f"</select></label>\n<label>{box} Link names and pronouns</label>\n</form>\n"
