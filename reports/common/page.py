"""One HTML file that needs no network."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from markupsafe import Markup
from plotly.offline import get_plotlyjs

from ...policies.version import VERSION
from ...sim.studies.storage.edits import writing_for_people
from .templating import templates

_TEMPLATES = templates()
_BODIES: ContextVar[dict[Path, Markup]] = ContextVar("bodies")


def write_page(path: Path, template: str, **content: Any) -> Path:
    page = _TEMPLATES.get_template(template).make_module(
        {"plotly": Markup(get_plotlyjs()), "version": VERSION, "detail_parts": [], "note_parts": [], **content}
    )
    with writing_for_people(path) as partial:
        partial.write_text(str(page), encoding="utf-8", errors="replace")
    _BODIES.get({})[path] = Markup('<style>{0.styles}</style><div class="report">{0.main}</div>').format(page)
    return path


@contextmanager
def keeping_bodies() -> Iterator[None]:
    """Meanwhile, `body_of` knows each report that is written."""
    token = _BODIES.set({})
    try:
        yield
    finally:
        _BODIES.reset(token)


def body_of(report: Path) -> Markup:
    """A report's content and its own styles, without its frame, to stand in the local page."""
    return _BODIES.get()[report]
