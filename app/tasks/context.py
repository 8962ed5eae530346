"""A job as its task sees it: the page's inputs, and ways to show progress and results."""

import re
import shlex
import time
from collections.abc import Callable, Mapping
from math import isfinite
from pathlib import Path
from typing import Any

from markupsafe import Markup

from ...policies.errors import InputError
from ...reports.common.templating import templates
from ...sim.studies.storage.files import json_bytes, writing
from ..job_files import CANCEL, RUNNING, STATUS

TEMPLATES = templates(Path(__file__).parents[1] / "templates")
_TELL_EVERY_S = 0.2
_ON_THE_PAGE = {
    r"--dates \S+(?: or --dates [^\s.]+)*": "choose the order of dates on this page",
    r"--decimal \S(?: or --decimal \S)*": "choose the decimal mark on this page",
    r"(?:give|pass) --column \S+(?: --column \S+)*": "choose its column on this page",
    r"correct them with --group": "correct them below",
    r"Set it with --berths": "Set their number above",
    r"Give the present with --now": "Give the present above",
    r"after --now": "after the present",
    r"or --now\b": "or the present",
    r"--now\b": "The present",
    r"--weights demurrage": "the least demurrage",
    r" `portcall new` writes a valid example\.": "",
    r" \(--[\w-]+\)": "",
    r" Running the scenario ranks them all\.": "",
}


class Cancelled(BaseException):
    """Nobody waits for the job any more."""


def for_the_page(text: str) -> str:
    """Advice on a command's options, as advice on the page's controls."""
    for pattern, words in _ON_THE_PAGE.items():
        text = re.sub(pattern, words, text)
    return text


TEMPLATES.filters["for_the_page"] = for_the_page


class Form:
    """The fields of one of the page's forms, as text."""

    def __init__(self, fields: object) -> None:
        self.fields = {str(name): str(value) for name, value in fields.items()} if isinstance(fields, Mapping) else {}

    def text(self, name: str, default: str = "") -> str:
        return self.fields.get(name, default)

    def number(self, name: str, label: str, default: float = 0) -> float:
        try:
            value = float(self.text(name).strip() or default)
        except ValueError:
            value = float("nan")
        if not isfinite(value) or abs(value) > 1e12:
            raise InputError(f"{label}: must be a number, not '{self.text(name):.30}'.")
        return int(value) if value.is_integer() else value

    def each(self, prefix: str) -> dict[str, str]:
        """The filled fields whose names begin so, without that beginning."""
        return {
            name.removeprefix(prefix): value for name, value in self.fields.items() if name.startswith(prefix) and value
        }


class Context:
    def __init__(self, folder: Path, inputs: Mapping[str, Any]) -> None:
        self.folder, self._inputs = folder, inputs
        self._status: dict[str, Any] = {"status": RUNNING, "version": 0}
        self._told = 0.0

    @property
    def files(self) -> list[Path]:
        return sorted(Path().iterdir())

    def text(self, name: str) -> str:
        return str(self._inputs.get(name) or "")

    def form(self, name: str) -> Form:
        return Form(self._inputs.get(name))

    def progress(self, label: str) -> Callable[[int, int], None]:
        def tell(done: int, total: int) -> None:
            if (self.folder / CANCEL).exists():
                raise Cancelled
            if time.monotonic() > self._told + _TELL_EVERY_S:
                self.save(label=label, done=done, total=total)

        self.save(label=label, done=0, total=0)
        return tell

    def show(self, template: str, **content: Any) -> None:
        html = TEMPLATES.get_template(template).render(**content)
        self.save(html=html, version=self._status["version"] + 1)

    def offer(self, *files: Path) -> None:
        self.save(downloads=[file.name for file in files])

    def save(self, **news: Any) -> None:
        if (self.folder / CANCEL).exists() or not self.folder.is_dir():
            raise Cancelled
        self._status |= news
        self._told = time.monotonic()
        with writing(self.folder / STATUS) as partial:
            partial.write_bytes(json_bytes(self._status))


def command(*words: object) -> str:
    return shlex.join(["portcall", *map(str, words)])


def body_of(report: Path) -> Markup:
    """A report's own content, to stand in the page. Its templates have escaped all text."""
    page = report.read_text("utf-8")
    style, main = (
        page[page.index(f"<{tag}>") : page.index(f"</{tag}>")].removeprefix(f"<{tag}>") for tag in ("style", "main")
    )
    shared = TEMPLATES.get_template("page.css").render()
    return Markup(f'<style>{style.replace(shared, "")}</style><div class="report">{main}</div>')
