"""JSON and JSON Lines, in the layouts that services export."""

import json

import pytest

from helpers import ROOT
from portcall.policies import InputError
from portcall.scenarios import read_log
from portcall.scenarios.tables.formats.sheets import read_sheets

FILE = ROOT / "tests/cases/files/json.json"
CALLS = json.loads(FILE.read_text())
TITLES = list(CALLS[0])
ARRAYS = [list(call.values()) for call in CALLS]
TIMES = [{key: call[key] for key in TITLES[1:]} for call in CALLS]
NESTED = [{"vessel": {"name": call["ship"]}, "times": times} for call, times in zip(CALLS, TIMES, strict=True)]
LAYOUTS = {
    "records": CALLS,
    "wrapped": {"made": "2024-04-01 00:00", "links": [{"rel": "next"}], "result": {"count": 4, "items": CALLS}},
    "nested": NESTED,
    "pages": [CALLS[:3], CALLS[3:], []],
    "by ship": [{"ship": call["ship"], "calls": [times]} for call, times in zip(CALLS, TIMES, strict=True)],
    "by identifier": {f"call {at}": call for at, call in enumerate(CALLS)},
    "by terminal": {"north": CALLS[:2], "south": CALLS[2:]},
    "arrays": [TITLES, *ARRAYS],
    "arrays beside titles": {"columns": TITLES, "data": ARRAYS},
    "arrays beside described fields": {"meta": {"fields": [{"name": title} for title in TITLES]}, "rows": ARRAYS},
    "columns": {title: [call[title] for call in CALLS] for title in TITLES},
    "numbered columns": {title: {str(at): call[title] for at, call in enumerate(CALLS)} for title in TITLES},
    "features": {"features": [{"type": "Feature", "geometry": None, "properties": call} for call in CALLS]},
}


@pytest.fixture
def saved(tmp_path):
    def save(text, name="calls.json", encoding="utf-8"):
        (tmp_path / name).write_text(text if isinstance(text, str) else json.dumps(text, indent=1), encoding)
        return tmp_path / name

    return save


def figures(path):
    calls = read_log(path).calls
    return len(calls), (calls.berthed_h - calls.arrived_h).mean(), (calls.departed_h - calls.berthed_h).mean()


def test_a_list_of_records_is_a_log():
    assert figures(FILE) == (4, 4.375, 12.75)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_calls(saved, layout):
    assert figures(saved(LAYOUTS[layout])) == (4, 4.375, 12.75)


@pytest.mark.parametrize("records", [CALLS, NESTED], ids=["flat", "nested"])
@pytest.mark.parametrize(("name", "encoding"), [("a.jsonl", "utf-8"), ("a.txt", "utf-8-sig"), ("a.json", "utf-16")])
def test_json_lines_are_known_by_their_contents(saved, records, name, encoding):
    assert figures(saved("\n".join(map(json.dumps, records)), name, encoding)) == (4, 4.375, 12.75)


def test_nested_keys_are_joined_and_rows_keep_their_lines(saved):
    text = '[\n{"ship": {"name": "A", "imo": 9000001}, "tugs": ["x", "y"]},\n\n{"ship": {"name": null}, "ok": true}]'
    (sheet,) = read_sheets(saved(text))
    assert list(sheet.rows) == [
        (1, ["ship.name", "ship.imo", "tugs", "ok"]),
        (2, ["A", 9000001.0, "x, y", ""]),
        (4, ["", "", "", "true"]),
    ]


def test_a_list_without_times_does_not_repeat_its_call(saved):
    path = saved([call | {"agents": [{"name": "A"}, {"name": "B"}]} for call in CALLS])
    assert figures(path) == (4, 4.375, 12.75)
    assert "were not read: 'agents'" in " ".join(read_log(path).warnings)


def test_a_unit_beside_the_table_holds_for_each_row(saved):
    (sheet,) = read_sheets(saved({"metadata": {"units": "feet"}, "data": [{"v": 1}, {"v": 2}]}))
    assert [cells for _, cells in sheet.rows] == [["v", "units"], [1.0, "feet"], [2.0, "feet"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[{"a": 1},\n{"a" 2}]', "line 2, character 6: It is not valid JSON: expecting ':'"),
        ('[{"a": 1},\n{"a": "2', "Check that the file is whole"),
        ('[{"a": 1},\n{"a": 1, "a": 2}]', "line 2: The key 'a' has two values"),
        ("[" * 100_000 + "]" * 100_000, "nested too deeply"),
        ("// Calls\n[]", "line 1, character 1: It is not valid JSON"),
        ("[]", "is empty"),
    ],
    ids=["no colon", "cut short", "repeated key", "deep", "comment", "empty"],
)
def test_bad_json_is_refused_with_its_place(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_log(saved(text))
