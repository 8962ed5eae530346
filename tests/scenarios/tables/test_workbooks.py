"""Merged cells, hidden sheets and stray cells."""

import zipfile

import pytest
import xlsxwriter

from helpers import ROOT
from portcall.policies import limits
from portcall.scenarios import read_log
from portcall.scenarios.tables.formats.sheets import read_sheets

FILES = ROOT / "tests/cases/files"
TABLE = [["ship", "berth", "tonnes"], ["A", "North", 10.0], ["B", "South", 20.0], ["C", "North", 30.0]]


@pytest.fixture
def book(tmp_path):
    return xlsxwriter.Workbook(tmp_path / "book.xlsx")


def with_table(book, name=None, top=0, left=0):
    sheet = book.add_worksheet(name)
    for at, row in enumerate(TABLE):
        sheet.write_row(top + at, left, row)
    return sheet


def read(book):
    book.close()
    return [
        (list(sheet.rows), {notice.code: notice.values for notice in sheet.notes})
        for sheet in read_sheets(book.filename)
    ]


def test_a_label_merged_down_holds_for_each_row():
    assert len(read_log(FILES / "merged-cells.xlsx", where={"terminal": "North"}).calls) == 3


def test_a_number_merged_down_gets_a_note(book):
    with_table(book).merge_range("C2:C3", 10, book.add_format())
    ((rows, notes),) = read(book)
    assert [cells[2] for _, cells in rows] == ["tonnes", 10, 10, 30]
    assert notes == {"merged-number-repeated": {"cell": "C3"}}


def test_a_title_merged_over_a_header_in_two_rows_is_not_repeated(book):
    sheet = book.add_worksheet()
    sheet.merge_range("A1:A2", "ship")
    sheet.merge_range("B1:C1", "berthed")
    sheet.write_row("B2", ["date", "time"])
    sheet.write_row("A3", ["A", "2024-03-14", "10:00"])
    ((rows, _),) = read(book)
    assert [cells for _, cells in rows[:2]] == [["ship", "berthed", ""], ["", "date", "time"]]


def test_a_hidden_sheet_is_skipped_with_a_note():
    log = read_log(FILES / "hidden-sheet.xlsx")
    assert len(log.calls) == 6
    assert "The hidden sheet 'old' was skipped" in " ".join(log.warnings)


def test_a_hidden_sheet_is_read_when_the_others_are_empty(book):
    book.add_worksheet()
    with_table(book).hide()
    ((rows, notes),) = read(book)
    assert [cells for _, cells in rows] == TABLE
    assert "only-hidden-sheets" in notes


def test_a_stray_cell_costs_no_more_than_a_filled_one(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TABLE_CELLS", 1000)
    log = read_log(FILES / "stray-cell.xlsx")
    assert len(log.calls) == 40
    assert "GS200001" in " ".join(log.warnings)


@pytest.mark.slow
@pytest.mark.parametrize("place", ["XFD1048576", "XFD2", "A1048576"])
def test_a_stray_cell_is_left_out_and_named(book, place):
    with_table(book).write(place, "x")
    ((rows, notes),) = read(book)
    assert rows == list(enumerate(TABLE, start=1))
    assert notes == {"stray-cells-left-out": {"cells": [place]}}


def test_a_table_far_from_the_corner_keeps_its_lines_and_merged_cells(book):
    with_table(book, top=500_000, left=700).merge_range(500_001, 701, 500_002, 701, "North", book.add_format())
    ((rows, notes),) = read(book)
    assert rows[2] == (500_003, ["B", "North", 20.0])
    assert not notes


def test_an_open_document_sheet_has_merged_and_stray_cells_too(tmp_path):
    def cell(text, more=""):
        return f'<table:table-cell office:value-type="string" {more}><text:p>{text}</text:p></table:table-cell>'

    rows = [
        cell("berth") + cell("ship") + cell("day"),
        cell("North", 'table:number-rows-spanned="2"') + cell("A") + cell("2024-03-14"),
        "<table:covered-table-cell/>" + cell("B") + cell("2024-03-15"),
    ]
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    body += '<table:table-row table:number-rows-repeated="900000"><table:table-cell/></table:table-row>'
    body += f'<table:table-row><table:table-cell table:number-columns-repeated="999"/>{cell("x")}</table:table-row>'
    with zipfile.ZipFile(tmp_path / "book.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        table = f'<table:table table:name="calls">{body}</table:table>'
        archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    (sheet,) = read_sheets(tmp_path / "book.ods")
    assert list(sheet.rows)[1:] == [(2, ["North", "A", "2024-03-14"]), (3, ["North", "B", "2024-03-15"])]
    assert sheet.notes[0].text.endswith("in ALL900004.")
