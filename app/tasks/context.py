"""A job as its task sees it: the page's inputs, and ways to show progress and results."""

import shlex
import time
from collections.abc import Callable, Mapping
from math import isfinite
from pathlib import Path
from typing import Any

from ...policies.errors import refusal
from ...policies.notices import Term
from ...reports.page.templating import TEMPLATES
from ...sim.studies.storage.files import json_bytes, writing
from ..job_files import CANCEL, RUNNING, STATUS

_TELL_EVERY_S = 0.2


class Cancelled(BaseException):
    """Nobody waits for the job any more."""


class Form:
    """The fields of one of the page's forms, as text."""

    def __init__(self, fields: object) -> None:
        self.fields = {str(name): str(value) for name, value in fields.items()} if isinstance(fields, Mapping) else {}

    def text(self, name: str, default: str = "") -> str:
        return self.fields.get(name, default)

    def number(self, name: str, label: Term | str, default: float = 0) -> float:
        try:
            value = float(self.text(name).strip() or default)
        except ValueError:
            value = float("nan")
        if not isfinite(value) or abs(value) > 1e12:
            raise refusal("field-not-a-number", label, given=self.text(name)[:30])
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

    def progress(self, label: Term | str) -> Callable[[int, int], None]:
        def tell(done: int, total: int) -> None:
            if (self.folder / CANCEL).exists():
                raise Cancelled
            if time.monotonic() > self._told + _TELL_EVERY_S:
                self.save(label=str(label), done=done, total=total)

        self.save(label=str(label), done=0, total=0)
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
