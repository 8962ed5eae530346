"""Excel workbooks in which users' text stays text."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from io import BytesIO
from pathlib import Path

import pandas as pd
import xlsxwriter

from ...policies.limits import MAX_SHEET_ROWS
from ...sim.studies.storage.edits import writing_for_people
from ..wording.translation import _

_FORMATS = {"%": "0%", "h": "#,##0.0", "": "#,##0"}


@contextmanager
def workbook_at(path: Path) -> Iterator[xlsxwriter.Workbook]:
    """It is zipped in memory, since XlsxWriter hides a full disk behind an error of its own."""
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        yield book
    with writing_for_people(path) as partial:
        partial.write_bytes(content.getbuffer())


def write_workbook(sheets: Mapping[str, pd.DataFrame], units: Mapping[str, str] | None, path: Path) -> None:
    """`units` has the unit of each numeric column, by its title. Without it, numbers are not rounded for show."""
    with workbook_at(path) as book:
        bold, date = (
            book.add_format({"bold": True, "text_wrap": True}),
            book.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
        )
        formats = {unit: book.add_format({"num_format": form}) for unit, form in _FORMATS.items()}
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 1)
            for column, (title, values) in enumerate(table.head(MAX_SHEET_ROWS).items()):
                sheet.write_string(0, column, title, bold)
                number, width = (
                    None if units is None else formats.get(units.get(title, ""), formats[""]),
                    max(13, len(title) * (units is None) + 2),
                )
                for row, value in enumerate(values.tolist(), start=1):
                    if isinstance(value, str):
                        sheet.write_string(row, column, value)
                        width = max(width, min(len(value) + 2, 110))
                    elif isinstance(value, datetime):
                        sheet.write_datetime(row, column, value, date)
                        width = 18
                    elif isinstance(value, bool):
                        sheet.write_boolean(row, column, value)
                    elif pd.notna(value):
                        sheet.write_number(row, column, value, number)
                sheet.set_column(column, column, width)
            if len(table) > MAX_SHEET_ROWS:
                sheet.write_string(
                    MAX_SHEET_ROWS + 1, 0, _("... and {count:,} more rows", count=len(table) - MAX_SHEET_ROWS)
                )
