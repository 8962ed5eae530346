"""BAPLIE files: their syntax, their faults, what we write, and the restows that they hold."""

import re
from itertools import permutations
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portcall.reports import report_baplie
from portcall.reports.plans.baplie_writer import write_baplie
from portcall.scenarios import InputError
from portcall.scenarios.readers.vessels.baplie import read_baplie
from portcall.scenarios.readers.vessels.bay_plan import BayPlan, PlacedBox, Position, VoyageHeader
from portcall.sim.planning import restows
from portcall.sim.planning.restows import restows_of

MESSAGE = """UNB+UNOA:2+A+B+250101:1200+1'
UNH+1+BAPLIE:D:95B:UN:SMDG22'
TDT+20+7+++XYZ:172:20+++CALL:103:ZZZ:L?'ETOILE ?+ CO??'
LOC+61+BBBBB'
LOC+147+0010182::5'
MEA+VGM++KGM'
MEA+WT++LBR:22046'
LOC+11+BBBBB'
EQD+CN+ABCU 1234560+22G1+++5'
LOC+147+0020184::5'
MEA+WT++KGM:1000'
MEA+VGM++KGM:20500'
TMP+2+-18:CEL'
LOC+11+CCCCC'
EQD+CN+ABCU7654320+45R1+++5'
DGS+IMD+3+1263'
FTX+AAD+++PAINT'
UNT+17+1'
UNZ+1+1'
"""


@pytest.fixture
def read(tmp_path):
    def from_text(text):
        (tmp_path / "ship.edi").write_bytes(text.encode())
        return read_baplie(tmp_path / "ship.edi")

    return from_text


def wrapped(text, width):
    line = text.replace("\n", "")
    return "\r\n".join(line[at : at + width] for at in range(0, len(line), width))


def with_other_signs(text):
    signs = str.maketrans(":+'", "|*~")
    return "UNA|*,\\ ~\n" + re.sub(r"\?(.)|.", lambda own: own[1] or own[0].translate(signs), text)


@pytest.mark.parametrize(
    "text",
    [
        MESSAGE,
        MESSAGE.replace("\n", ""),
        "UNA:+.? '" + MESSAGE,
        with_other_signs(MESSAGE),
        *(wrapped(MESSAGE, n) for n in (7, 11, 80)),
    ],
    ids=range(7),
)
def test_every_spelling_gives_the_same_boxes(read, text):
    plan = read(text)
    assert (plan.voyage.vessel, plan.notices) == ("L'ETOILE + CO?", [])
    assert [box[:-1] for box in plan.boxes] == [
        ((1, 1, 82), "BBBBB", "22G1", 20, False, 10_000, False, False, "ABCU1234560", "", False),
        ((2, 1, 84), "CCCCC", "45R1", 40, True, 20_500, True, False, "ABCU7654320", "", True),
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0020184", "0020182", r"segment 10 \(line 10\): Two boxes are in one cell.*segment 5 "),
        ("LOC+147+0020184::5'\n", "", "segment 14 .*Two boxes are in one cell"),
        ("45R1", "7XQ1", "segment 15 .*size code '7XQ1'"),
        ("0020184", "2-1-84", "segment 10 .*no position"),
        ("KGM:20500", "KGM:heavy", "segment 12 .*no weight"),
        ("KGM:20500", "KGM:205000", "segment 12 .*more than a container"),
        ("LOC+11+CCCCC'\n", "", "segment 10 .*no port of discharge"),
        ("95B:UN:SMDG22", "13B:UN:SMDG31", "segment 2 .*BAPLIE 3.1.*version 2.2"),
        ("BAPLIE", "COPRAR", "segment 2 .*not a BAPLIE"),
        ("L?'E", "L'E", "segment 4 .*must be written as"),
        ("UNZ", "UNH+2+BAPLIE'UNZ", "segment 19 .*second message"),
    ],
)
def test_a_fault_names_its_segment(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(MESSAGE.replace(old, new))


def test_no_cut_off_file_is_accepted(read):
    for end in range(4, MESSAGE.index("UNT+17+1'") + 9, 3):
        with pytest.raises(InputError, match=r"segment \d+.*cut off"):
            read(MESSAGE[:end])


def test_a_port_off_the_route_names_its_segment(read):
    with pytest.raises(InputError, match=r"segment 10 .*'CCCCC' is not on the route"):
        restows_of(read(MESSAGE), ["bbbbb", "DDDDD"])


def test_remarks_are_passed_on(read, tmp_path):
    write_baplie(read(MESSAGE), tmp_path / "out.edi")
    text = (tmp_path / "out.edi").read_text()
    assert "TMP+2+-18:CEL'\nLOC+11" in text
    assert "45R1+++5'\nDGS+IMD+3+1263'\nFTX+AAD+++PAINT'\nUNT" in text


WORDS = st.text("AZ09:+?'É.-", min_size=1, max_size=8)
SIZES = {"22G1": (20, False), "2510": (20, True), "42U1": (40, False), "45R1": (40, True), "L5G1": (45, True)}


@st.composite
def bay_plans(draw):
    cells = st.tuples(st.integers(0, 30), st.integers(0, 24), st.sampled_from([2, 4, 22, 72, 82, 98]))
    boxes = []
    for bay, row, tier in draw(st.lists(cells, unique=True, max_size=8)):
        code = draw(st.sampled_from(list(SIZES)))
        for step in draw(st.sampled_from([[-1], [1], [-1, 1]])) if code[0] == "2" else [0]:
            position, flags = Position(4 * bay + 2 + step, row, tier), (draw(st.booleans()), draw(st.booleans()))
            rest = draw(st.integers(1, 60_000)), *flags, draw(WORDS), draw(WORDS), draw(st.booleans())
            boxes.append(PlacedBox(position, draw(WORDS), code, *SIZES[code], *rest))
    return BayPlan("", VoyageHeader(*(draw(WORDS) for _ in range(6))), boxes)


@pytest.mark.slow
@given(bay_plans(), st.integers(5, 90))
def test_reading_what_we_write_gives_the_same_plan(plan, width):
    with TemporaryDirectory() as folder:
        path = Path(folder, "plan.edi")
        write_baplie(plan, path)
        for text in (path.read_text("utf-8"), wrapped(path.read_text("utf-8"), width)):
            path.write_bytes(text.encode())
            again = read_baplie(path)
            assert ([box._replace(remarks=()) for box in again.boxes], again.voyage) == (plan.boxes, plan.voyage)
            assert again.notices == []


def plan_of(ports, next_port=""):
    boxes = [PlacedBox(Position(*cell), port, "", 20 if cell[0] % 2 else 40, False, 1) for cell, port in ports.items()]
    return BayPlan("", VoyageHeader(next_port=next_port), boxes)


def test_restows_on_paper():
    hold = {(1, 1, 2): "C", (3, 1, 2): "A", (2, 1, 4): "B", (2, 2, 2): "B"}
    deck = {(2, 1, 82): "A", (2, 2, 82): "C", (2, 3, 82): "C", (1, 4, 82): "A", (3, 4, 82): "B", (3, 4, 84): "B"}
    found = restows_of(plan_of(hold | deck), ["A", "B", "C"])
    assert (found.overstows, found.on_hatches) == ({2: 0}, {5: 1})


@pytest.mark.parametrize("seed", range(8))
def test_the_assumed_route_has_the_fewest_overstows_of_all(seed):
    draw = Random(seed)
    plan = plan_of({(2, row, tier): draw.choice("ABCDE") for row in range(12) for tier in (2, 4, 6, 82, 84)}, "C")
    routes = (["C", *rest] for rest in permutations("ABDE"))
    fewest = min((len(own.overstows), len(own.on_hatches)) for own in (restows_of(plan, route) for route in routes))
    found = restows_of(plan)
    assert (found.route[0], len(found.overstows), len(found.on_hatches)) == ("C", *fewest)


def test_a_long_route_is_found_from_a_clean_stow():
    route = [f"P{number}" for number in Random(1).sample(range(99), restows.EXACT_PORTS + 9)]
    cells = {
        (2, row, tier): port for row in range(len(route) - 1) for tier, port in ((4, route[row]), (2, route[row + 1]))
    }
    assert restows_of(plan_of(cells)).route == route


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "lengths", "gross_kg", "overstows", "busiest"),
    [
        ("singapore-2.0", [1223, 858, 0], 34_691_500, 0, ("AUSYD", 703)),
        ("shanghai-1.5", [3648, 1810, 151], 42_213_400, 1, ("CNNGB", 2758)),
        ("southampton-2.0", [40, 1417, 0], 29_140_000, 0, ("DEBRV", 546)),
        ("khalifa-2.2", [314, 294, 1], 12_438_340, 17, ("BHKBS", 313)),
    ],
)
def test_real_files(data, tmp_path, name, lengths, gross_kg, overstows, busiest):
    found = report_baplie(data / f"vessels/baplie/{name}.edi", tmp_path / "page.html")["bay_plan"]
    assert (list(found["by_length_ft"].values()), found["gross_kg"], found["overstows"]) == (
        lengths,
        gross_kg,
        overstows,
    )
    assert next(iter(found["by_discharge_port"].items())) == busiest
