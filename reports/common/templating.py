"""The templates of the reports, which escape all text."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from .outline import outline


def templates(*more: Path) -> Environment:
    loader = FileSystemLoader([*more, Path(__file__).parent / "templates"])
    found = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    found.filters["outline"] = outline
    return found
