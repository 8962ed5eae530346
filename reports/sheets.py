"""Tables written for spreadsheets, in which users' text must stay text."""

from pathlib import Path

import pandas as pd

from ..sim.folder import writing


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    with writing(path) as partial:
        table.map(_defused).rename(columns=_defused).to_csv(partial, index=False, encoding="utf-8-sig")


def _defused(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
