"""Load lists, the arriving ship, the numbers of cells, and the benchmark's files."""

from pathlib import Path

import pytest
import xlsxwriter

from portcall.policies.stowage.vessel.profile import Slot
from portcall.scenarios import InputError, read_load_list
from portcall.scenarios.readers.vessels.bay_plan import Position
from portcall.scenarios.readers.vessels.benchmark_files import read_profile
from portcall.scenarios.readers.vessels.load_lists import origins_of
from portcall.scenarios.readers.vessels.numbering import Numbering
from portcall.scenarios.readers.vessels.size_types import size_type
from portcall.scenarios.readers.vessels.vessel_files import VESSELS, read_vessel

ONE_BOX = "POD,ISO,Weight (t)\nB,22G1,10\n"
STACKS = "".join(
    f"### Stack: index tcg\n{row} {tcg}\n#### AboveDeck: id\n1 8 60 90 10\n#### Cell: tier reefer\n4 0\n3 1\n"
    "#### BelowDeck: id\n2 6 60 90 2\n#### Cell: tier reefer\n1 0\n0 0\n"
    for row, tcg in enumerate((-2.5, 0, 2.5))
)
PROFILE = "# Ship: bays stacks tiers tcg\n2 3 5 0.1\n## HydroPoints: d\n100 -1 1 9\n900 -1 1 8\n" + "".join(
    f"## Bay: index\n{bay} {lcg} -90 90 900 100 4\n### BuoyancyPoints: b\n50\n450\n{STACKS}"
    for bay, lcg in enumerate((7, -7))
)
BENCHMARK = (
    "# Parameters: n\n3 3\n# Transport type: id\n0 20 9 DC\n1 40 21 HR\n# Container: s\n0 2 1 0 1 0 1\n0 1 0 1 1 0 "
    "2\n0 2 0\n"
)


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def from_texts(text, aboard=None, profile=PROFILE, route="ABC"):
        for name, content in (("list.csv", text), ("aboard.csv", aboard or ""), ("ship.txt", profile)):
            Path(name).write_text(content, encoding="utf-8")
        return read_load_list("list.csv", "ship.txt", route=route and list(route), aboard=aboard and "aboard.csv")

    return from_texts


@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        ("22G1 2210 20DV 20'GP 20 22T6", (20, False, False)),
        ("42G1 4310 40DC 40ft 40OT", (40, False, False)),
        ("45G1 4510 45GP 40HC 40hq", (40, True, False)),
        ("45R1 4532 40RH 40HR", (40, True, True)),
        ("22R1 2232 22RF 20RF", (20, False, True)),
        ("L5G1 9500 45HC 45", (45, True, False)),
        ("12G1 M5G1 45DV G1 4 22G1X", None),
    ],
)
def test_size_codes(codes, expected):
    assert {size_type(code) for code in codes.split()} == {expected}


@pytest.mark.parametrize(
    "text",
    [
        "POD,ISO,Weight (t)\nB,22G1,10\nC,45R1,22.5\nC,L5G1,4\n",
        "Unit Nbr;Discharge Port;SzTp;Gross Weight\n1;b;20DV;10000\n2;c;40RH;22500\n3;c;45HC;4000\n",
        "POD,Size,Type,Height,Weight (lbs)\nB,20,GP,8'6,22046\nC,40,Reefer,9'6,49604\nC,45,GP,9'6,8818\n",
        'POD,ISO,VGM (kg),Gross (t)\nB,2210,"10,000",9\nC,4532,,22.5\nC,9500,0,4\n',
        "POD;ISO;VGM (kg)\nB;2210;10.000\nC;4532;22.500\nC;9500;4.000\n",
        "POD,ISO,Weight,Qty\nB,22G1,10 t,1\nB,22G1,11 t,0\nC,45R1,22500 kg,1\nC,L5G1,4 t,1\n",
    ],
    ids=range(6),
)
def test_every_spelling_gives_the_same_boxes(read, text):
    expected = [(20, 10, 1, False, False), (40, 22.5, 2, True, True), (45, 4, 2, True, False)]
    assert [box[:5] for box in read(text).problem.containers] == expected


def test_excel_with_numeric_codes_and_an_empty_reefer(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "list.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(
            [["Load list"], [], ["POD", "ISO", "VGM", "F/E"], ["B", 4532, 4500, "E"], ["B", 4532, 25000, "F"]]
        ):
            sheet.write_row(at, 0, row)
    boxes = read_load_list(tmp_path / "list.xlsx", "feeder-1000", route=["A", "B"]).problem.containers
    assert [(box.weight_t, box.is_reefer, box.is_empty) for box in boxes] == [(4.5, False, True), (25, True, False)]


@pytest.mark.parametrize(
    ("text", "aboard", "message"),
    [
        (ONE_BOX + "B,33X9,10\n", None, "line 3, column 'ISO': The size code '33X9'"),
        (ONE_BOX + "D,22G1,10\n", None, "line 3, column 'POD': The port 'D' is not on the route"),
        (ONE_BOX + "A,22G1,10\n", None, "line 3.*Start the route with the port of loading"),
        (ONE_BOX + "B,22G1,21000\n", None, "line 3.*21,000 tonnes is no gross weight"),
        (ONE_BOX + "B,22G1,\n", None, "line 3.*no weight"),
        ("POD,ISO,Weight\nB,22G1,52000\n", None, "line 2.*kilograms or pounds"),
        ("POD,ISO,Weight,Qty\nB,22G1,9,50001\n", None, "over the limit of 50,000"),
        ("Container,POD,ISO,Weight\n" + "ABCU1234560,B,22G1,9\n" * 2, None, "line 3.*on line 2 too"),
        (ONE_BOX, "20102,B,42G1,9\n30102,B,22G1,9", "aboard.csv, line 3: Two boxes are in one cell.*line 2"),
        (
            ONE_BOX,
            "20302,B,42G1,9",
            "aboard.csv, line 2: The cell at bay 02, row 03, tier 02 is outside ship.*rows 00, 01, 02",
        ),
        (ONE_BOX, "10102,B,42G1,9", "aboard.csv, line 2: A 40 ft box is in an odd bay"),
        (ONE_BOX, "20102,D,42G1,9", "aboard.csv, line 2: The port 'D'"),
        (BENCHMARK.removesuffix("0 2 0\n"), None, "line 8: .*2 of its 3 boxes.*cut off"),
        (BENCHMARK.replace("1 1 0 2", "0 1 0 2"), None, "line 8: Two boxes are in one cell.*line 7"),
        (BENCHMARK.replace("1 1 0 2", "1 1 2 2"), None, "line 8: .*outside ship"),
        (BENCHMARK.replace("40 21", "30 21"), None, "line 5: The size code '30 HR'"),
        (BENCHMARK.replace("0 2 0\n", "0 3 0\n"), None, "line 9: The port 3 is not on the route"),
        (BENCHMARK.replace("20 9", "20 nan"), None, "line 4: 'nan' is not a number"),
    ],
    ids=range(18),
)
def test_a_fault_names_its_line(read, text, aboard, message):
    with pytest.raises(InputError, match=message):
        read(text, aboard and f"Position,POD,ISO,Weight (t)\n{aboard}\n")


def test_damage_to_the_benchmarks_files_is_explained_or_harmless(read):
    """Any other exception fails the test."""
    refused = 0
    for is_profile, whole in ((True, PROFILE), (False, BENCHMARK)):
        lines = whole.splitlines(keepends=True)
        for at, line in enumerate(lines[:30]):
            for other in ("", line * 2, line.replace("0", "-1"), line.replace("1", "0"), f"{line.strip()} 7\n"):
                text = "".join([*lines[:at], other, *lines[at + 1 :]])
                try:
                    read(BENCHMARK if is_profile else text, profile=text if is_profile else PROFILE, route=None)
                except InputError:
                    refused += 1
    assert 50 < refused < 190
    with pytest.raises(InputError, match="cut off"):
        read(BENCHMARK, profile=PROFILE[: PROFILE.rindex("### Stack")])


def test_the_discharge_comes_first(read):
    rows = ["1,1,2,A,22G1", "3,1,2,C,22G1", "2,1,4,B,42G1", "2,2,82,C,42G1", "6,2,82,C,42G1", "6,0,82,A,42G1"]
    found = read(ONE_BOX, "Bay,Row,Tier,POD,ISO,Weight\n" + "".join(f"{row},9\n" for row in rows))
    assert [box.slot for box in found.problem.containers] == [None, (0, 2, 0, 2), None, (0, 0, 3, 1), (1, 0, 3, 1)]
    assert (origins_of(found).discharged, origins_of(found).lifted) == (2, {2, 3})


def check_numbers(vessel):
    numbering = Numbering(vessel)
    for cell, at in vessel.stack_at.items():
        for half, length_ft in ((1, 40), (1, 20), (2, 20)):
            position, stack = numbering.position(Slot(*cell, half), length_ft), vessel.stacks[at]
            assert numbering.slot(Position.parse(str(position))) == (*cell, half)
            assert (position.on_deck, position.row % 2 == 1) == (stack.on_deck, stack.tcg_m > 0.5)


@pytest.mark.slow
@pytest.mark.parametrize("name", VESSELS)
def test_every_slot_has_a_number_of_its_own(name):
    check_numbers(read_vessel(name))


@pytest.mark.slow
@pytest.mark.parametrize(("size", "teu"), [("S", 7032), ("M", 10264), ("L", 15372)])
def test_the_benchmarks_files_are_read(data, size, teu):
    vessel = read_profile(data / f"vessels/profiles/vessel_{size}.txt")
    check_numbers(vessel)
    assert vessel.teu == teu
    for path in (data / "vessels/loadlists").glob(f"V{size}*.txt"):
        assert len(read_load_list(path, vessel).problem.containers) == int(path.read_text().splitlines()[1].split()[1])
