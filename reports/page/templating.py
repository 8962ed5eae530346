"""The page's templates, which can also use those of the reports."""

from pathlib import Path

from ...policies.notices import Notice, Place
from ..common.table import Table
from ..common.templating import templates
from ..wording.notices import words
from ..wording.numbers import LOG_PLACES, number
from ..wording.settings import COLUMN_CONTROLS, CONTROLS
from ..wording.translation import translate


def on_page(notice: Notice) -> str:
    """Its settings are named as the page's controls. One of them may be its place, and so begin the sentence."""
    text, place = words(notice, on_page=True), next(iter(notice.places), Place())
    return text[0].upper() + text[1:] if place.setting and not place.file else text


TEMPLATES = templates(Path(__file__).parent / "templates")
TEMPLATES.filters["on_page"] = on_page
TEMPLATES.globals |= {
    "control": lambda name: translate(CONTROLS[name]),
    "column_controls": lambda: {role: translate(label) for role, label in COLUMN_CONTROLS.items()},
    "text_table": Table.of_text,
    "number": number,
    "LOG_PLACES": LOG_PLACES,
}
