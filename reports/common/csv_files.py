"""Tables written for spreadsheets, in which users' text must stay text."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from ...sim.studies.storage.edits import writing_for_people


def write_csv(table: pd.DataFrame | Iterable[pd.DataFrame], path: Path) -> None:
    """A table, or its pieces. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    with writing_for_people(path) as partial, partial.open("w", encoding="utf-8-sig", newline="") as file:
        for at, piece in enumerate([table] if isinstance(table, pd.DataFrame) else table):
            texts = {name: piece[name].map(_defused) for name in piece.select_dtypes(exclude="number")}
            piece.assign(**texts).rename(columns=_defused).to_csv(file, index=False, header=not at)


def _defused(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
