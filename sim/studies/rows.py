"""A table that may be too large for memory, and is read piece by piece."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import and_, or_
from pathlib import Path
from typing import Any, Protocol

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ...policies.errors import InputError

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


class InParquet:
    """A saved table, or its replications below a number."""

    def __init__(self, path: Path, replications: int | None = None) -> None:
        self._path, self._replications = path.absolute(), replications
        self._stamp = self._stamp_now()
        with self._opened() as file:
            self.schema, self.size = file.schema_arrow.remove_metadata(), file.metadata.num_rows

    def pieces(self, columns: list[str]) -> Iterator[pa.Table]:
        if self._stamp != self._stamp_now():
            raise InputError(f"{self._path}: has changed since this study was opened. Open it again with load_study.")
        wanted = [name for name in self.schema.names if name in columns or name == "replication"]
        with self._opened() as file:
            try:
                for group in range(file.num_row_groups):
                    piece = file.read_row_group(group, wanted, use_threads=False)
                    below = self._replications
                    yield piece if below is None else piece.filter(pc.field("replication") < below)
            except (OSError, pa.ArrowException) as error:
                raise self._damaged(error) from None

    def _stamp_now(self) -> tuple[int, int] | None:
        return (self._path.stat().st_mtime_ns, self._path.stat().st_size) if self._path.exists() else None

    def _opened(self) -> pq.ParquetFile:
        try:
            return pq.ParquetFile(self._path, page_checksum_verification=True)
        except (OSError, pa.ArrowException) as error:
            raise self._damaged(error) from None

    def _damaged(self, error: Exception) -> InputError:
        return InputError(f"{self._path}: is missing or damaged ({error}). Run the study again, with --overwrite.")


@dataclass(frozen=True)
class Rows:
    """Its sources, one after another. A column that one of them lacks is empty there."""

    sources: Sequence[Source]

    @cached_property
    def schema(self) -> pa.Schema:
        return pa.unify_schemas([source.schema for source in self.sources], promote_options="permissive")

    def pieces(self, columns: list[str] | None = None) -> Iterator[pa.Table]:
        schema = pa.schema([self.schema.field(name) for name in columns]) if columns else self.schema
        for source in self.sources:
            for piece in source.pieces(schema.names):
                have = piece.schema.names
                arrays = [piece[c.name] if c.name in have else pa.nulls(len(piece), c.type) for c in schema]
                yield pa.table(arrays, schema=schema)

    def frame(
        self, runs: Sequence[Mapping[str, Any]] = (), columns: list[str] | None = None, every: int = 1
    ) -> pd.DataFrame:
        """The rows that match any of `runs`, or all. `every` thins them evenly."""
        is_wanted = [reduce(and_, (pc.field(key) == value for key, value in run.items())) for run in runs]
        kept, seen = [], 0
        for piece in self.pieces(columns):
            piece = piece.filter(reduce(or_, is_wanted)) if runs else piece
            kept.append(piece if every == 1 else piece.take(np.arange(-seen % every, len(piece), every)))
            seen += len(piece)
        return pa.concat_tables(kept or [self.schema.empty_table().select(columns or self.schema.names)]).to_pandas()

    def in_memory(self) -> "Rows":
        return Rows([InMemory(pa.concat_tables([self.schema.empty_table(), *self.pieces()]))])

    def write(self, path: Path) -> None:
        texts = [column.name for column in self.schema if not pa.types.is_floating(column.type)]
        with pq.ParquetWriter(path, self.schema, use_dictionary=texts, write_page_checksum=True) as file:
            waiting = self.schema.empty_table()
            for piece in self.pieces():
                waiting = pa.concat_tables([waiting, piece])
                if len(waiting) >= _PIECE_ROWS:
                    file.write_table(waiting, 2 * _PIECE_ROWS)
                    waiting = self.schema.empty_table()
            file.write_table(waiting)
