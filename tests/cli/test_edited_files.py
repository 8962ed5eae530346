"""A rerun loses nothing that the user has edited, and a fault of the disk or of a key gets a message."""

import errno
import shutil
from pathlib import Path

import pytest

from helpers import ROOT
from portcall.sim.studies.storage.edits import DIGESTS

CASE, LOG = ROOT / "tests/cases/answers/won-back-ships-cost.toml", ROOT / "docs/samples/calls.csv"
RUN = ("run", CASE, "--jobs", 1, "--out", "out")
INVEST = ("invest", *RUN[1:])


def kept():
    return {path.name: path.read_bytes() for path in Path("out").glob("*-edited-*")}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "file"),
    [(RUN, "report.html"), (INVEST, "investment.xlsx"), (("report", LOG, "--out", "out"), "report.xlsx")],
)
def test_an_edited_file_is_kept_and_an_untouched_one_is_replaced(portcall, command, file):
    path = Path("out", file)
    assert [portcall(*command).code, portcall(*command).code, kept()] == [0, 0, {}]
    for number in (1, 2):
        path.write_bytes(b"edit %d" % number)
        assert f"kept as {path.stem}-edited-{number}{path.suffix}" in portcall(*command).err
    assert sorted(kept().values()) == [b"edit 1", b"edit 2"] and path.stat().st_size > 1000
    path.write_bytes(b"edit 3")
    assert [portcall(*command, "--overwrite").code, portcall(*command).code, len(kept())] == [0, 0, 2]
    assert path.stat().st_size > 1000


@pytest.mark.slow
def test_extending_a_study_keeps_its_edited_reports_and_drops_the_others(portcall):
    assert [portcall(*RUN).code, portcall("report", "out").code] == [0, 0]
    Path("out/operations.xlsx").write_bytes(b"mine")
    assert portcall(*RUN, "--replications", 3).code == 0
    assert kept() == {"operations-edited-1.xlsx": b"mine"} and not Path("out/operations.html").exists()


@pytest.mark.slow
def test_a_file_without_a_digest_counts_as_edited_only_if_it_differs(portcall):
    portcall(*RUN)
    Path("out", DIGESTS).unlink()
    assert (portcall(*RUN).code, kept()) == (0, {})
    Path("out", DIGESTS).unlink()
    Path("out/report.html").write_bytes(b"an earlier release's")
    assert (portcall("report", "out").code, kept()) == (0, {"report-edited-1.html": b"an earlier release's"})


@pytest.mark.slow
@pytest.mark.parametrize("command", [INVEST, ("export", "study")])
def test_a_full_disk_under_a_workbook_gets_a_message(portcall, monkeypatch, command):
    portcall(*RUN[:-1], "study")
    write = Path.write_bytes

    def filling(path, content):
        if ".xlsx" in path.name:
            write(path, content[:100])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", filling)
    finished = portcall(*command)
    assert finished.code == 2 and "Free some space" in finished.err and not list(Path().rglob("*.xlsx*"))


KEY = ".".join(["berths"] * 3000)


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("", ["--set", f"{KEY}=1"]),
        ("", ["--set", f"berths.pier={{{KEY} = 1}}"]),
        ("", ["--vary", f"{KEY}=1,2"]),
        *((line, []) for line in (f"{KEY} = 1", f"what_if.deep.{KEY} = 1", f'what_if.deep."{KEY}" = 1')),
        *((line, []) for line in (f"vary.{KEY} = [1, 2]", f'vary."{KEY}" = [1, 2]', f"[{KEY}]")),
    ],
    ids=range(9),
)
def test_a_key_of_thousands_of_parts_gets_a_short_message(portcall, line, options):
    with Path(shutil.copy(CASE, "port.toml")).open("a") as file:
        file.write(line)
    finished = portcall("run", "port.toml", *options)
    assert finished.code == 2 and "parts" in finished.err and len(finished.err) < 300
