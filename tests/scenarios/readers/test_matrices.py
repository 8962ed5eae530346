"""A cargo matrix is found among a workbook's other sheets."""

import pytest
import xlsxwriter

from portcall.policies import InputError
from portcall.scenarios import read_cargo

PORTS = ["", "Santos", "Rio", "Recife"]
CARGO = [PORTS, ["Santos", 0, 3, 4], ["Rio", 0, 0, 5], ["Recife", 0, 0, 0]]
OTHERS = {
    "empty": [],
    "cover": [["Voyage 12"], ["\u200b"] * 3, ["Prepared by", "Ana"]],
    "schedule": [["Port", "ETA", "Next"], ["Santos", "2024-03-01", "Rio"], ["Rio", "2024-03-03", "Recife"]],
    "legs": [["From", "To", "Miles"], ["Santos", "Rio", 200], ["Rio", "Recife", 1000]],
    "distances": [PORTS, ["Santos", 0, 200, 1200], ["Rio", 200, 0, 1000], ["Recife", 1200, 1000, 0]],
}


def read(folder, hidden=None, **sheets):
    with xlsxwriter.Workbook(folder / "voyage.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
            if name == hidden:
                sheet.hide()
    return read_cargo(folder / "voyage.xlsx", stacks=5, tiers=4)


@pytest.mark.parametrize("other", OTHERS)
def test_the_matrix_may_follow_another_sheet(tmp_path, other):
    cargo = read(tmp_path, first=OTHERS[other], cargo=CARGO)
    assert cargo.problem.boxes.tolist() == [row[1:] for row in CARGO[1:]]
    assert len(cargo.warnings) == (other == "distances")


def test_of_two_matrices_the_first_is_read_and_both_are_named(tmp_path):
    cargo = read(tmp_path, may=CARGO, june=[PORTS, ["Santos", 0, 1, 1], *CARGO[2:]])
    assert cargo.problem.boxes.sum() == 12
    assert "sheet 'may', and not from" in cargo.warnings[0]
    assert "sheet 'june'" in cargo.warnings[0]


def test_a_hidden_matrix_is_skipped_with_a_note(tmp_path):
    cargo = read(tmp_path, "old", cover=OTHERS["cover"], old=[PORTS, ["Santos", 0, 1, 1], *CARGO[2:]], new=CARGO)
    assert cargo.problem.boxes.sum() == 12
    assert "The hidden sheet 'old' was skipped" in cargo.warnings[0]


def test_a_slip_in_the_matrix_does_not_hand_over_to_the_distances(tmp_path):
    with pytest.raises(InputError, match="sheet 'cargo', line 2, column 'Rio'"):
        read(tmp_path, miles=OTHERS["distances"], cargo=[PORTS, ["Santos", 0, "3o", 4], *CARGO[2:]])
