"""Where a command on a log writes. A folder that holds anything else is left as it is."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..policies.errors import refusal
from ..policies.notices import note, setting
from ..scenarios.tables.formats.text import folded
from ..sim.studies.storage.files import json_bytes, writing
from ..sim.studies.storage.layout import is_vacant
from .options import require_writable
from .terminal import warn

if TYPE_CHECKING:
    import pandas as pd

DEFAULT_PARENT = Path("results")


def default_folder(name: str) -> Path:
    return DEFAULT_PARENT / ("-".join(folded(name).split())[:60] or "study")


def numbered(wish: Path) -> Iterator[Path]:
    yield wish
    yield from (Path(f"{wish.absolute() if wish.name in ('', '..') else wish}-{number}") for number in count(2))


def check_folder(out: Path | None, marker: str) -> None:
    """Refuse a folder of other files, before the work is done. `marker` is the command's own JSON file."""
    if out is not None and not is_vacant(out) and not (out / marker).is_file():
        if not out.is_dir():
            raise refusal("folder-is-a-file", str(out))
        raise refusal("folder-holds-files", str(out), names=sorted(path.name for path in out.iterdir()))
    require_writable(out or DEFAULT_PARENT)


def working_folder(out: Path | None, name: str, marker: str, runs: str) -> Path:
    """Where a command may keep its `runs` before it has results."""
    if not (out and _holds_only(out, runs)):
        check_folder(out, marker)
    folders = numbered(out or default_folder(name))
    return next(path for path in folders if is_vacant(path) or _holds_only(path, runs) or (path / marker).is_file())


def _holds_only(folder: Path, subfolder: str | None) -> bool:
    return folder.is_dir() and [path.name for path in folder.iterdir() if path.name[0] != "."] == [subfolder]


def claim_folder(
    out: Path | None, name: str, marker: str, summary: dict[str, Any], overwrite: bool, beside: str | None = None
) -> Path:
    """Write the summary into the folder, or into a numbered one beside it if that holds other results."""
    text, wish = json_bytes(summary), out or default_folder(name)
    for folder in numbered(wish):
        saved = folder / marker
        if (
            is_vacant(folder)
            or _holds_only(folder, beside)
            or (saved.is_file() and (overwrite or saved.read_bytes() == text))
        ):
            break
    if out and folder != out:
        warn([note("earlier-results-kept", remedy=setting("overwrite"), wanted=str(out), folder=str(folder))])
    with writing(folder / marker) as partial:
        partial.write_bytes(text)
    return folder


def save_left_out(rows: "pd.DataFrame", path: Path) -> None:
    from ..reports.common.csv_files import write_csv

    if len(rows):
        write_csv(rows, path)
