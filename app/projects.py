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
    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Project:
    folder: Path

    @property
    def uploads(self) -> Path:
        return self.folder / "files"

    def results(self, key: str) -> Path:
        if not _ID.fullmatch(key):
            raise Refusal("There is no such result.", 404)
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
                raise Refusal("The scenario was changed in another tab. Copy any edits that you need, and reload.", 409)
            changes["revision"] = revision + 1
            with writing(self.folder / "versions" / f"{revision + 1}.toml") as partial:
                partial.write_text(str(changes["scenario"]), "utf-8", errors="replace")
        with writing(self.folder / _STATE) as partial:
            partial.write_bytes(json_bytes(state | changes | {"changed": datetime.now().isoformat(" ", "seconds")}))
        return self.state()

    async def add_file(self, name: str, chunks: AsyncIterator[bytes], declared_bytes: int) -> None:
        if _UNFIT_NAME.search(name) or len(name.encode()) > 200:
            raise Refusal(f"'{name:.80}' cannot be used as a file's name. Rename the file.")
        if not name.lower().endswith(_SUFFIXES):
            raise Refusal(f"'{name}' is not a table, a scenario or a bay plan. Use one of: {', '.join(_SUFFIXES)}.")
        present = list(self.uploads.iterdir())
        if name.lower() in {path.name.lower() for path in present} or (self.folder / "results").exists():
            raise Refusal(f"'{name}' cannot be added to this work any more. Start again with all the files.", 409)
        room = MAX_UPLOAD_BYTES - sum(path.stat().st_size for path in present)
        too_much = Refusal(
            f"The page takes up to {MAX_UPLOAD_FILES} files, with {MAX_UPLOAD_BYTES // 10**6} MB in all. Use the "
            "command line for more.",
            413,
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
            raise Refusal("There is no such work in this folder.", 404)
        return Project(self._folder / name)

    def remove(self, name: str) -> None:
        shutil.rmtree(self.get(name).folder)

    def listed(self) -> list[dict[str, Any]]:
        """The latest first."""
        states = ({**read_json(path), "id": path.parent.name} for path in self._folder.glob(f"*/{_STATE}"))
        brief = [
            {key: str(own.get(key, "")) for key in ("id", "title", "changed")} for own in states if own.get("kind")
        ]
        return sorted(brief, key=lambda own: own["changed"], reverse=True)
