"""The time to read and report the largest real BAPLIE."""

from pathlib import Path
from tempfile import TemporaryDirectory
from timeit import repeat

from measure import Figure, data, portcall, show
from portcall.reports import report_baplie


def figures():
    file = data("vessels/baplie/shanghai-1.5.edi")
    with TemporaryDirectory() as scratch:
        inside_s = min(repeat(lambda: report_baplie(file, Path(scratch, "page.html")), number=1, repeat=5))
        whole_s = min(portcall("report", file, "--out", Path(scratch, "report")).seconds for _ in range(5))
    yield Figure(
        "A BAPLIE of 5,609 boxes, read and reported with its page",
        f"{inside_s:.2f} s; {whole_s:.2f} s as a command, with start-up",
        "target 1 s",
    )


if __name__ == "__main__":
    show(figures())
