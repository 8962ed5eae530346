"""A table that may be too large for memory, and is read piece by piece."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, reduce
from math import inf
from operator import and_, or_
from pathlib import Path
from typing import Any, Protocol

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ...policies.errors import InputError, refusal
from ...policies.notices import setting

_PIECE_ROWS = 100_000


class Source(Protocol):
    @property
    def schema(self) -> pa.Schema: ...

    def pieces(self, columns: list[str]) -> Iterator[pa.Table]: ...


@dataclass(frozen=True)
class InMemory:
    table: pa.Table

    @property
    def schema(self) -> pa.Schema:
        return self.table.schema

    def pieces(self, columns: list[str]) -> Iterator[pa.Table]:
        yield self.table

    def packed(self) -> "Packed":
        packed, options = pa.BufferOutputStream(), pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)
        with pa.ipc.new_stream(packed, self.schema, options=options) as stream:
            stream.write_table(self.table, _PIECE_ROWS)
        return Packed(packed.getvalue().to_pybytes(), self.schema)


@dataclass(frozen=True)
class Packed:
    """A compressed table, which is cheap to send, to hold and to save."""

    content: bytes
    schema: pa.Schema

    def packed(self) -> "Packed":
        return self

    def pieces(self, columns: list[str]) -> Iterator[pa.Table]:
        for piece in pa.ipc.open_stream(self.content, options=pa.ipc.IpcReadOptions(use_threads=False)):
            yield pa.Table.from_batches([piece])


class InParquet:
    """A saved table, or its replications below a number."""

    def __init__(self, path: Path, replications: int | None = None) -> None:
        self._path, self._replications = path.absolute(), replications
        self._stamp = self._stamp_now()
        with self._opened() as file:
            self.schema, self.size = file.schema_arrow.remove_metadata(), file.metadata.num_rows
            self.metadata: Mapping[bytes, bytes] = file.metadata.metadata or {}

    def pieces(self, columns: list[str]) -> Iterator[pa.Table]:
        if self._stamp != self._stamp_now():
            raise refusal("table-changed", str(self._path))
        wanted = [name for name in self.schema.names if name in columns or name == "replication"]
        with self._opened() as file:
            try:
                for group in range(file.num_row_groups):
                    piece = file.read_row_group(group, wanted, use_threads=False)
                    below = self._replications
                    yield piece if below is None else piece.filter(pc.field("replication") < below)
            except (OSError, UnicodeError, pa.ArrowException) as error:
                raise self._damaged(error) from None

    def _stamp_now(self) -> tuple[int, int] | None:
        return (self._path.stat().st_mtime_ns, self._path.stat().st_size) if self._path.exists() else None

    def _opened(self) -> pq.ParquetFile:
        try:
            return pq.ParquetFile(self._path, page_checksum_verification=True)
        except (OSError, UnicodeError, pa.ArrowException) as error:
            raise self._damaged(error) from None

    def _damaged(self, error: Exception) -> InputError:
        return refusal("damaged-study-table", str(self._path), remedy=setting("overwrite"), cause=str(error))


@dataclass(frozen=True)
class LazyTable:
    """Its sources, one after another. A column that one of them lacks is empty there."""

    sources: Sequence[Source]
    draft: "GrowingParquet | None" = None
    """A file that holds the first of them already."""

    @cached_property
    def schema(self) -> pa.Schema:
        return pa.unify_schemas([source.schema for source in self.sources], promote_options="permissive")

    def pieces(self, columns: list[str] | None = None) -> Iterator[pa.Table]:
        schema = pa.schema([self.schema.field(name) for name in columns]) if columns else self.schema
        for source in self.sources:
            yield from _pieces_as(schema, source)

    def frame(
        self,
        runs: Sequence[Mapping[str, Any]] = (),
        columns: list[str] | None = None,
        replications: float = inf,
        every: int = 1,
    ) -> pd.DataFrame:
        """The rows that match any of `runs`, or all, in the first `replications`. `every` thins them evenly."""
        is_wanted = [reduce(and_, (pc.field(key) == value for key, value in run.items())) for run in runs]
        kept, seen = [], 0
        for whole in self.pieces(columns):
            early = whole if replications == inf else whole.filter(pc.field("replication") < replications)
            piece = early.filter(reduce(or_, is_wanted)) if runs else early
            kept.append(piece if every == 1 else piece.take(np.arange(-seen % every, len(piece), every)))
            seen += len(piece)
            if len(early) < len(whole):
                break
        return pa.concat_tables(kept or [self.schema.empty_table().select(columns or self.schema.names)]).to_pandas()

    def in_memory(self) -> "LazyTable":
        return LazyTable([InMemory(pa.concat_tables([self.schema.empty_table(), *self.pieces()]))])

    def write(self, path: Path, metadata: Mapping[bytes, bytes]) -> None:
        draft = self.draft if self.draft and self.draft.is_open else GrowingParquet(path)
        try:
            draft.extend(self.sources)
            draft.finish(path, metadata)
        finally:
            draft.close()


class GrowingParquet:
    """A Parquet file that grows with a study, so that little is left to write when the last worker is done."""

    def __init__(self, path: Path) -> None:
        self.path, self._written = path, 0
        self._file: pq.ParquetWriter | None = None
        self._waiting = pa.table({})

    @property
    def is_open(self) -> bool:
        return self._file is not None

    def extend(self, sources: Sequence[Source]) -> None:
        """`sources` begin with those of the last call. One with a new column makes the file start again."""
        schemas = [self._waiting.schema, *(source.schema for source in sources[self._written :])]
        schema = pa.unify_schemas(schemas, promote_options="permissive")
        if self._file is None or schema != self._waiting.schema:
            self.close()
            texts = [column.name for column in schema if pa.types.is_string(column.type)]
            options = {
                "use_dictionary": texts,
                "compression": "lz4",
                "write_page_checksum": True,
                "write_statistics": False,
            }
            self._file = pq.ParquetWriter(self.path, schema, **options)
            self._waiting, self._written = schema.empty_table(), 0
        for source in sources[self._written :]:
            for piece in _pieces_as(schema, source):
                self._waiting = pa.concat_tables([self._waiting, piece])
                if len(self._waiting) >= _PIECE_ROWS:
                    self._file.write_table(self._waiting, 2 * _PIECE_ROWS)
                    self._waiting = schema.empty_table()
        self._written = len(sources)

    def finish(self, path: Path, metadata: Mapping[bytes, bytes]) -> None:
        assert self._file is not None
        self._file.write_table(self._waiting)
        self._file.add_key_value_metadata(dict(metadata))
        self._file.close()
        self.path.replace(path)

    def close(self) -> None:
        """Give up what is not finished."""
        file, self._file = self._file, None
        if file is not None:
            with suppress(OSError):
                file.close()
            file.is_open = False


def _pieces_as(schema: pa.Schema, source: Source) -> Iterator[pa.Table]:
    for piece in source.pieces(schema.names):
        have = piece.schema.names
        arrays = [piece[c.name] if c.name in have else pa.nulls(len(piece), c.type) for c in schema]
        yield pa.table(arrays, schema=schema)
