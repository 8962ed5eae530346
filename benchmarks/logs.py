"""A real log replayed, and the time and memory of `portcall report` on ANTAQ's 2024 and on ten such years."""

import json
import zipfile
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import Figure, data, portcall, show

YEAR = "calls/2024Atracacao.zip"


def report(what, log, out):
    cost = portcall("report", log, "--out", out)
    return Figure(f"`portcall report` on {what}", f"{cost.seconds:.0f} s, {cost.peak_mb:,.0f} MB", "")


def figures():
    log = data("calls/antaq-praia-mole-2019-2024.txt")
    with TemporaryDirectory() as scratch:
        options = ["--where", "CDTUP=BRES003", "--policy", "fcfs", "--policy", "aloca-berco", "--json", "--out"]
        found = json.loads(portcall("replay", log, *options, Path(scratch, "replay")).out)
        fcfs, aloca = (result["kpis"]["mean_wait_h"]["mean"] for result in found["results"])
        yield Figure(
            f"Mean wait of Praia Mole's {found['observed']['calls']} coal calls, replayed",
            f"`fcfs` {fcfs:.2f} h, `aloca-berco` {aloca:.2f} h",
            f"observed {found['observed']['mean_wait_h']:.2f} h",
        )
        yield report("ANTAQ's 2024, 107,000 rows", data(YEAR), Path(scratch, "year"))


def ten_years():
    with TemporaryDirectory() as scratch, zipfile.ZipFile(data(YEAR)) as archive:
        header, _, rows = archive.read(archive.namelist()[0]).partition(b"\n")
        with Path(scratch, "ten-years.txt").open("wb") as longer:
            longer.write(header + b"\n")
            for shift in range(0, 40, 4):  # Four years at a time, so that leap days stay valid.
                longer.write(
                    rows.replace(b"/2024 ", b"/%d " % (2024 + shift)).replace(b"/2023 ", b"/%d " % (2023 + shift))
                )
        yield report("ten such years", longer.name, Path(scratch, "ten"))


if __name__ == "__main__":
    show(chain(figures(), ten_years()))
