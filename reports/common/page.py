"""One HTML file that needs no network."""

from pathlib import Path
from typing import Any

from markupsafe import Markup
from plotly.offline import get_plotlyjs

from ...policies.version import VERSION
from ...sim.studies.storage.files import writing
from .templating import templates

_TEMPLATES = templates()


def write_page(path: Path, template: str, **content: Any) -> Path:
    page = _TEMPLATES.get_template(template).render(plotly=Markup(get_plotlyjs()), version=VERSION, **content)
    with writing(path) as partial:
        partial.write_text(page, encoding="utf-8", errors="replace")
    return path
