import zipfile
from datetime import datetime, timedelta

import pandas as pd
import pytest
import xlsxwriter

from portcall.scenarios import InputError, read_log
from portcall.sim import operations_of

HEADER = ["ship", "berth", "arrived", "berthed", "departed"]
START = datetime(2024, 3, 11)
HOURS = [[6, 8.5, 30], [13, 30, 75.25]]
ROWS = [
    [ship, "Cais 1", *(START + timedelta(hours=hour) for hour in hours)]
    for ship, hours in zip(["São João", "Aurora"], HOURS, strict=True)
]


def log_text(separator=",", form="%Y-%m-%d %H:%M", header=HEADER):
    rows = [header, *([*row[:2], *(time.strftime(form) for time in row[2:])] for row in ROWS)]
    return "".join(separator.join(row) + "\n" for row in rows)


def assert_is_the_log(log):
    assert log.start == START
    assert log.calls.ship.tolist() == ["São João", "Aurora"]
    assert log.calls[["arrived_h", "berthed_h", "departed_h"]].to_numpy().tolist() == HOURS


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "log.csv").write_bytes(text.encode(encoding))
        return tmp_path / "log.csv"

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_encodings_and_separators(saved, encoding, separator):
    assert_is_the_log(read_log(saved(log_text(separator).replace("\n", "\r\n"), encoding)))


@pytest.mark.parametrize(
    "form", ["%d/%m/%Y %H:%M:%S", "%m/%d/%y %I:%M %p", "%d.%m.%Y %H:%M", "%d-%b-%Y %H:%M", "%Y-%m-%dT%H:%M:%S-03:00"]
)
def test_date_spellings(saved, form):
    assert_is_the_log(read_log(saved(log_text(form=form))))


def test_title_rows_empty_rows_and_other_headers(saved):
    text = log_text(header=["VESSEL", "Berço", "ATA", "ATB", "Sailed away"])
    assert_is_the_log(read_log(saved(f"Calls of March\n,,,,\n{text},,,,\n"), columns={"departed": "sailed away"}))


def test_a_workbook_in_a_zip(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "log.xlsx", {"default_date_format": "dd/mm/yy hh:mm"}) as workbook:
        sheet = workbook.add_worksheet()
        for at, row in enumerate([HEADER, *ROWS]):
            sheet.write_row(at + 2, 1, row)
    with zipfile.ZipFile(tmp_path / "log.zip", "w") as archive:
        archive.write(tmp_path / "log.xlsx", "log.xlsx")
    assert_is_the_log(read_log(tmp_path / "log.zip"))


def test_time_zone_offsets_are_honoured(saved):
    log = read_log(saved("arrived,berthed,departed\n2024-03-31 01:00+01:00,2024-03-31 04:00+02:00,2024-03-31 09:00Z"))
    assert log.calls[["arrived_h", "berthed_h", "departed_h"]].to_numpy().tolist() == [[1, 3, 10]]


def test_an_ambiguous_order_of_day_and_month_names_the_option(saved):
    path = saved("arrived,berthed,departed\n01/02/2024,01/03/2024,01/04/2024")
    with pytest.raises(InputError, match=r"line 2.*--dates day-first"):
        read_log(path)
    assert read_log(path, dates="month-first").calls.berthed_h.tolist() == [24]
    assert read_log(path, dates="day-first").calls.berthed_h.tolist() == [29 * 24]


def test_rows_left_out_are_counted_with_their_lines(saved):
    log = read_log(saved("ship,arrived,berthed,departed\nA,0,1,2\nA,0,1,2\nB,,1,2\nC,5,4,9\nD,1,9,8\n"))
    assert log.calls.ship.tolist() == ["A"]
    assert dict(zip(log.left_out.line, log.left_out.reason, strict=True)) == {
        3: "a duplicate",
        4: "no time in 'arrived'",
        5: "berthed before it arrived",
        6: "departed before it berthed",
    }


@pytest.mark.parametrize(
    ("text", "where", "message"),
    [
        (log_text(), {"ship": "Auroa"}, "selects no rows. Did you mean 'Aurora'"),
        (log_text(), {"shp": "Aurora"}, "no column 'shp'. Did you mean 'ship'"),
        ("ship,departed\nAurora,2024-03-11 06:00\n", {}, "--column berthed=HEADER"),
        (log_text().replace("Aurora", '"Aurora') + log_text(), {}, "line 3: A quotation mark"),
        (",".join(HEADER), {}, "no rows"),
        ("", {}, "is empty"),
    ],
)
def test_bad_logs(saved, text, where, message):
    with pytest.raises(InputError, match=message):
        read_log(saved(text), where=where)


def year_of_calls(tmp_path, **row_40):
    """A ship a day, at two berths in turn. The keys change one row."""
    day = pd.date_range("2024-01-01", periods=100)
    times = {"arrived": day, "berthed": day + pd.Timedelta("5h"), "departed": day + pd.Timedelta("45h")}
    calls = pd.DataFrame({"ship": [f"S{n}" for n in range(100)], "berth": [1, 2] * 50, **times, "remarks": ""})
    for key, change in row_40.items():
        calls.loc[38, key] = change if isinstance(change, str) else calls.loc[38, key] + pd.Timedelta(days=change)
    calls.to_csv(tmp_path / "log.csv", index=False)
    return tmp_path / "log.csv"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"departed": 31}, "a departure far too late"),
        ({"departed": 366}, "a departure far too late"),
        (dict.fromkeys(("arrived", "berthed", "departed"), -365), "perhaps a wrong year"),
        (dict.fromkeys(("arrived", "berthed", "departed"), 366), "perhaps a wrong year"),
        ({"remarks": "Cancelled"}, "cancelled"),
    ],
)
def test_one_wrong_row_adds_no_berth_and_leaves_the_occupancy(tmp_path, change, reason):
    found = operations_of(read_log(year_of_calls(tmp_path, **change)))
    calls, hours = (100, 99 * 40 + 48) if "departure" in reason else (99, 99 * 40)
    assert found.overall["calls"] == calls
    assert found.overall["berth_occupancy"] == pytest.approx(hours / (2 * (99 * 24 + 40)))
    assert [reason in warning and "line 40" in warning for warning in found.warnings if "midnight" not in warning] == [
        True
    ]


@pytest.mark.slow
def test_a_long_stay_that_may_be_real_is_kept_and_pointed_out(tmp_path):
    log = read_log(
        year_of_calls(tmp_path, departed=40, remarks="Cancelled by agent, then rebooked"), columns={"berth": "ship"}
    )
    assert operations_of(log).overall["calls"] == 100
    assert "Check the dates of 1 stay" in log.warnings[0]


def test_where_can_drop_rows_and_refuses_other_comparisons(tmp_path):
    assert set(read_log(year_of_calls(tmp_path), where={"berth!": "1"}).calls.berth) == {"2"}
    assert "drops no rows" in read_log(tmp_path / "log.csv", where={"berth!": "3"}).warnings[0]
    with pytest.raises(InputError, match="only = and !="):
        read_log(tmp_path / "log.csv", where={"berth>": "1"})


def test_a_header_in_two_rows_keeps_the_times_of_day(tmp_path):
    rows = ["Ship,Arrived,,Berthed,,Off,", ",Date,Time,Date,Time (LT),Date,Local time"]
    (tmp_path / "log.csv").write_text("\n".join([*rows, "A,2024-01-01,08:00,2024-01-01,11:30,2024-01-02,01:00"]))
    log = read_log(tmp_path / "log.csv", columns={"departed": "Off"})
    assert (log.calls[["arrived_h", "berthed_h", "departed_h"]].to_numpy().tolist(), log.warnings) == (
        [[8, 11.5, 25]],
        [],
    )


def test_a_sheet_with_a_renamed_header_is_pointed_out_and_can_be_mapped(tmp_path):
    with pd.ExcelWriter(tmp_path / "log.xlsx", engine="xlsxwriter") as book:
        for name, title in (("Jan", "ATD"), ("Feb", "Gone")):
            pd.DataFrame({"Ship": [name], "ATA": [0], "ATB": [1], title: [5]}).to_excel(book, sheet_name=name)
    assert read_log(tmp_path / "log.xlsx").warnings[0].startswith("A whole table was not read")
    mapped = read_log(tmp_path / "log.xlsx", columns={"departed": "Gone"})
    assert list(mapped.calls.ship) == ["Jan", "Feb"]
    assert "'ATD' is read in its place" in mapped.warnings[0]
    with pytest.raises(InputError, match="no column 'Went'"):
        read_log(tmp_path / "log.xlsx", columns={"departed": "Went"})
