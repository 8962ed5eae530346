"""The templates of the reports, which escape all text."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ..wording.translation import translate, translate_plural


def templates(*more: Path) -> Environment:
    loader = FileSystemLoader([*more, Path(__file__).parent / "templates"])
    found = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    found.add_extension("jinja2.ext.i18n")
    found.policies["ext.i18n.trimmed"] = True
    found.install_gettext_callables(translate, translate_plural, newstyle=True)  # type: ignore[attr-defined]
    return found
