"""Finds the saved row of the call that a user asks about."""

from collections.abc import Iterator, Mapping
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ....policies.errors import refusal, suggest
from ....policies.notices import setting
from ..study_data import StudyData

Row = dict[str, Any]


def chosen_row(data: StudyData, call: int | None, wanted: Mapping[str, Any]) -> Row:
    """Without a call, the longest wait in the runs that match. With one, what is not given is the study's first.

    A ship that went elsewhere has no `wait_h`.
    """
    run = {key: value for key, value in wanted.items() if value is not None}
    for key, value in run.items():
        known = data.kpis[key].unique().tolist() if key in data.kpis else []
        if key == "replication" and value not in known:
            raise refusal("no-such-replication", setting(key, value), last=max(known))
        if not known:
            raise refusal("stowage-without-liners")
        if value not in known:
            raise refusal("not-in-study", setting(key, value), hint=suggest(value, known))
    if call is None:
        pieces = _pieces(data, "calls", run)
        longest = [piece.slice(pc.index(piece["wait_h"], pc.max(piece["wait_h"])).as_py(), 1) for piece in pieces]
        if not longest:
            raise refusal("no-call-to-explain")
        return max((piece.to_pylist()[0] for piece in longest), key=lambda row: row["wait_h"])
    run = data.kpis[[*data.keys, "replication"]].head(1).to_dict("records")[0] | run
    numbers: list[int] = []
    for piece in (piece for table in ("calls", "diverted") for piece in _pieces(data, table, run)):
        if call in (found := piece["call"].to_pylist()):
            return piece.slice(found.index(call), 1).to_pylist()[0]
        numbers += found
    if not numbers:
        raise refusal("no-call-to-explain")
    raise refusal(
        "no-such-call", setting("call", call), replication=run["replication"], first=min(numbers), last=max(numbers)
    )


def rows_of(data: StudyData, run: Mapping[str, Any]) -> list[Row]:
    return [row for piece in _pieces(data, "calls", run) for row in piece.to_pylist()]


def _pieces(data: StudyData, table: str, run: Mapping[str, Any]) -> Iterator[pa.Table]:
    for piece in data.tables[table].pieces() if table in data.tables else ():
        for key, value in run.items():
            piece = piece.filter(pc.field(key) == value) if len(piece) else piece
        if len(piece):
            yield piece
