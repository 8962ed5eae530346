"""The finished batches of a study that is under way: in memory, or each in a file of its own."""

import re
import shutil
import tempfile
import weakref
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import Any

import pyarrow as pa

from ..execution.batches import Batch
from ..lazy_tables import GrowingParquet, LazyTable, Packed, Source
from .files import PARTIAL, explaining, writing
from .fingerprints import identity_from

_BATCH_NAME = re.compile(r"(\d+)-(\d+)\.batch")
_UNREADABLE = (OSError, ValueError, EOFError, RuntimeError, zipfile.BadZipFile)


class BatchStore:
    def __init__(self, folder: Path | None = None, drafts: bool = False, mark: bytes = b"") -> None:
        """With `drafts`, the calls also go into one file as they come. Each batch's file carries the `mark`."""
        self._folder, self._mark = folder, mark
        self._batches: dict[range, Mapping[str, Source]] = {}
        self._draft = GrowingParquet(folder / f"calls{PARTIAL}") if folder and drafts else None

    @classmethod
    def on_scratch_disk(cls) -> "BatchStore":
        """Its files last as long as anything refers to its rows."""
        with explaining(Path(tempfile.gettempdir())):
            store = cls(Path(tempfile.mkdtemp(prefix="portcall-")))
        weakref.finalize(store, shutil.rmtree, str(store._folder), ignore_errors=True)
        return store

    @property
    def units_done(self) -> int:
        return sum(map(len, self._batches))

    def add(self, batch: Batch) -> None:
        if not batch.units:
            return
        if self._folder is None:
            self.adopt(batch.units, batch.tables)
            return
        path = self._folder / f"{batch.units.start:08}-{batch.units.stop:08}.batch"
        with writing(path) as partial, zipfile.ZipFile(partial, "w") as file:
            file.comment = self._mark
            for name, table in batch.tables.items():
                file.writestr(name, table.packed().content)
        self.adopt(batch.units, batch.tables)  # The draft takes them from memory, if their turn has come.
        if self._draft:
            gap_at = min((gap.start for gap in self.missing(self.units_done)), default=self.units_done)
            if gap_at:
                with explaining(self._folder):
                    self._draft.extend(self._sources("calls", gap_at))
        self.adopt(
            batch.units, {name: _InBatch(path, name, table.schema, self) for name, table in batch.tables.items()}
        )

    def close(self) -> None:
        if self._draft:
            self._draft.close()
            self._draft.path.unlink(missing_ok=True)

    def adopt(self, units: range, sources: Mapping[str, Source]) -> None:
        self._batches[units] = sources

    def recover(self) -> None:
        """Take up the batches that an earlier run left in the folder. A damaged one is run again."""
        for units, path in saved_batches(self._folder).items() if self._folder else ():
            is_new = not any(units.start < other.stop and other.start < units.stop for other in self._batches)
            if is_new and (schemas := _schemas_in(path, self._mark)):
                self.adopt(units, {name: _InBatch(path, name, schema, self) for name, schema in schemas.items()})
            else:
                path.unlink()

    def missing(self, units: int) -> list[range]:
        done = sorted(self._batches, key=lambda batch: batch.start)
        starts, stops = [0, *(batch.stop for batch in done)], [*(batch.start for batch in done), units]
        return [gap for start, stop in zip(starts, stops, strict=True) if (gap := range(start, min(stop, units)))]

    def rows(self, table: str) -> LazyTable | None:
        sources = self._sources(table)
        return LazyTable(sources, self._draft if table == "calls" else None) if sources else None

    def _sources(self, table: str, below: float = inf) -> list[Source]:
        in_order = sorted(self._batches.items(), key=lambda batch: batch[0].start)
        return [tables[table] for units, tables in in_order if table in tables and units.start < below]


def saved_batches(folder: Path) -> dict[range, Path]:
    found = ((_BATCH_NAME.fullmatch(path.name), path) for path in sorted(folder.glob("*.batch")))
    return {range(int(match[1]), int(match[2])): path for match, path in found if match}


def batch_identities(folder: Path) -> dict[Path, dict[str, Any]]:
    """The study that each saved batch belongs to, unless it is too damaged to tell. Empty for one with no mark."""
    identities = {}
    for path in saved_batches(folder).values():
        with suppress(*_UNREADABLE), zipfile.ZipFile(path) as file:
            if (identity := identity_from(file.comment)) or not file.comment:
                identities[path] = identity
    return identities


@dataclass(frozen=True)
class _InBatch:
    path: Path
    name: str
    schema: pa.Schema
    owner: Any
    """Keeps a scratch folder alive."""

    def pieces(self, columns: list[str]) -> Iterator[pa.Table]:
        with zipfile.ZipFile(self.path) as file:
            packed = Packed(file.read(self.name), self.schema)
        return packed.pieces(columns)


def _schemas_in(path: Path, mark: bytes) -> dict[str, pa.Schema]:
    """Empty if the file fails its checksums, or has lost its mark."""
    try:
        with zipfile.ZipFile(path) as file:
            schemas = {name: pa.ipc.open_stream(file.read(name)).schema for name in file.namelist()}
            is_ours = file.comment == mark
    except _UNREADABLE:
        return {}
    return schemas if is_ours and {"calls", "kpis"} <= schemas.keys() else {}
