"""Oversized tables are refused before they are parsed."""

import zipfile

import pytest

from helpers import ROOT
from portcall.policies import InputError, limits
from portcall.scenarios import read_log
from portcall.scenarios.tables.formats.sheets import read_sheets
from portcall.scenarios.tables.formats.sizes import Tally

FILES = ROOT / "tests/cases/files"
HEADER, ROW = b"arrived,berthed,departed\n", b"1,2,3\n"


def test_a_zipped_log_of_too_many_rows_is_refused_before_its_first_row(tmp_path):
    with zipfile.ZipFile(tmp_path / "calls.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("calls.csv", HEADER + ROW * limits.MAX_TABLE_ROWS)
    with pytest.raises(InputError, match=r"calls\.zip/calls\.csv: It is over the limit of 1,200,000 rows"):
        next(read_sheets(tmp_path / "calls.zip"))


def test_ten_years_of_a_country_are_allowed_and_twenty_are_not():
    tally = Tally()
    tally.add_bytes("first", 370_000_000)
    tally.add_rows("first", 1_070_000, 29)
    with pytest.raises(InputError, match=r"second: .* with what is read before it"):
        tally.add_rows("second", 1_070_000, 29)


def test_files_that_are_read_together_share_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TABLE_ROWS", 10)
    paths = [tmp_path / "first.csv", tmp_path / "second.csv"]
    for path in paths:
        path.write_bytes(HEADER + ROW * 6)
    with pytest.raises(InputError, match=r"second\.csv: It is over the limit of 10 rows, with what is read before it"):
        read_log(paths)


def test_rows_of_bare_separators_do_not_count_as_cells(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TABLE_CELLS", 200)
    (tmp_path / "calls.csv").write_bytes(HEADER + ROW + b",,\r\n" * 100)
    assert len(read_log(tmp_path / "calls.csv").calls) == 1


@pytest.mark.parametrize(
    ("file", "limit", "message"),
    [
        ("stray-cell.xlsx", "MAX_WORKBOOK_CELLS", "3 cells in a workbook"),
        ("stray-cell.xlsx", "MAX_WORKBOOK_BYTES", "MB in an unpacked workbook"),
        ("merged-cells.xlsx", "MAX_TABLE_ROWS", "3 rows"),
        ("json.json", "MAX_JSON_VALUES", "3 values in JSON"),
        ("json.json", "MAX_JSON_OBJECTS", "3 objects and arrays in JSON"),
        ("json.json", "MAX_JSON_BYTES", "MB of JSON"),
        ("json.json", "MAX_TABLE_CELLS", "3 cells"),
        ("json.json", "MAX_TABLE_COLUMNS", "has 4 columns, over the limit of 3"),
    ],
)
def test_each_limit_is_named(monkeypatch, file, limit, message):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(InputError, match=message):
        read_log(FILES / file)


def test_an_endless_line_is_refused(tmp_path):
    (tmp_path / "calls.csv").write_bytes(HEADER + b"1," * limits.MAX_LINE_BYTES)
    with pytest.raises(InputError, match="line 2: It is over the limit of 1,000,000 bytes"):
        read_log(tmp_path / "calls.csv")


def test_running_out_of_memory_gives_a_message(portcall, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(Tally, "add_rows", exhausted)
    finished = portcall("report", FILES / "json.json")
    assert (finished.code, "ran out of memory" in finished.err) == (2, True)
