"""The pieces of work in the page's folder: their uploads, their settings and their results."""

import re
import secrets
import shutil
from collections.abc import AsyncIterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from ..policies.errors import InputError
from ..policies.limits import MAX_UPLOAD_BYTES, MAX_UPLOAD_FILES
from ..policies.notices import Notice, blocking
from ..sim.studies.storage.files import json_bytes, read_json, writing

_ID = re.compile(r"[0-9a-f]{16}")
_SUFFIXES = (
    ".csv",
    ".tsv",
    ".txt",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".ods",
    ".json",
    ".jsonl",
    ".ndjson",
    ".zip",
    ".toml",
    ".edi",
    ".baplie",
)
_UNFIT_NAME = re.compile(r'[\x00-\x1f/\\:*?"<>|]|^[.\s-]|^(con|prn|aux|nul|com\d|lpt\d)\.', re.IGNORECASE)
_STATE = "work.json"


class Refusal(InputError):
    """A request that the server does not take, with its HTTP status."""

    def __init__(self, notice: Notice, status: int) -> None:
        super().__init__(notice)
        self.status = status


def page_refusal(code: str, /, *, status: int = 400, **values: Any) -> Refusal:
    return Refusal(blocking(code, **values), status)


@dataclass(frozen=True)
class Project:
    folder: Path

    @property
    def uploads(self) -> Path:
        return self.folder / "files"

    def results(self, key: str) -> Path:
        if not _ID.fullmatch(key):
            raise page_refusal("page-unknown-result", status=404)
        return self.folder / "results" / key

    def state(self) -> dict[str, Any]:
        files = sorted(path.name for path in self.uploads.iterdir())
        return read_json(self.folder / _STATE) | {"id": self.folder.name, "files": files}

    def update(self, changes: dict[str, Any]) -> dict[str, Any]:
        """A new scenario must say which revision it replaces, so that two tabs cannot lose each other's edits."""
        state = read_json(self.folder / _STATE)
        revision = changes.pop("revision", None)
        if "scenario" in changes and changes["scenario"] != state.get("scenario"):
            if revision != state.get("revision", 0):
                raise page_refusal("changed-in-another-tab", status=409)
            changes["revision"] = revision + 1
            with writing(self.folder / "versions" / f"{revision + 1}.toml") as partial:
                partial.write_text(str(changes["scenario"]), "utf-8", errors="replace")
        with writing(self.folder / _STATE) as partial:
            partial.write_bytes(json_bytes(state | changes | {"changed": datetime.now().isoformat(" ", "seconds")}))
        return self.state()

    async def add_file(self, name: str, chunks: AsyncIterator[bytes], declared_bytes: int) -> None:
        if _UNFIT_NAME.search(name) or len(name.encode()) > 200:
            raise page_refusal("upload-name-unusable", name=name[:80])
        if not name.lower().endswith(_SUFFIXES):
            raise page_refusal("upload-kind-unknown", name=name, suffixes=_SUFFIXES)
        present = list(self.uploads.iterdir())
        if name.lower() in {path.name.lower() for path in present} or (self.folder / "results").exists():
            raise page_refusal("upload-too-late", status=409, name=name)
        room = MAX_UPLOAD_BYTES - sum(path.stat().st_size for path in present)
        too_much = page_refusal(
            "upload-too-large", status=413, files=MAX_UPLOAD_FILES, megabytes=MAX_UPLOAD_BYTES // 10**6
        )
        if len(present) >= MAX_UPLOAD_FILES or declared_bytes > room:
            raise too_much
        with writing(self.uploads / name) as partial, partial.open("wb") as file:
            async for chunk in chunks:
                if (room := room - len(chunk)) < 0:
                    raise too_much
                file.write(chunk)


class Projects:
    def __init__(self, folder: Path) -> None:
        self._folder = folder.absolute()

    def new(self, title: str) -> Project:
        project = Project(self._folder / secrets.token_hex(8))
        project.uploads.mkdir(parents=True)
        project.update({"title": title[:200]})
        return project

    def get(self, name: str) -> Project:
        if not _ID.fullmatch(name) or not (self._folder / name / _STATE).is_file():
            raise page_refusal("page-unknown-work", status=404)
        return Project(self._folder / name)

    def remove(self, name: str) -> None:
        shutil.rmtree(self.get(name).folder)

    def listed(self) -> list[dict[str, Any]]:
        """The latest first."""
        states = ({**read_json(path), "id": path.parent.name} for path in self._folder.glob(f"*/{_STATE}"))
        brief = [
            {key: str(state.get(key, "")) for key in ("id", "title", "changed")}
            for state in states
            if state.get("kind")
        ]
        return sorted(brief, key=lambda state: state["changed"], reverse=True)
