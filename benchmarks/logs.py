"""Time and memory of `portcall report` on ANTAQ's 2024, and on ten such years. Needs PORTCALL_DATA."""

import os
import resource
import subprocess
import sys
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter


def report(log, out):
    started = perf_counter()
    command = [sys.executable, "-c", "from portcall.cli import main; main()", "report", log, "--out", out]
    subprocess.run(command, check=True, capture_output=True)
    peak_mb = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"{log.name}: {perf_counter() - started:.1f} s, {peak_mb:,.0f} MB")


def main():
    year = Path(os.environ["PORTCALL_DATA"]) / "calls/2024Atracacao.zip"
    with TemporaryDirectory() as scratch, zipfile.ZipFile(year) as archive:
        report(year, Path(scratch, "one"))
        header, _, rows = archive.read(archive.namelist()[0]).partition(b"\n")
        with Path(scratch, "ten-years.txt").open("wb") as longer:
            longer.write(header + b"\n")
            for shift in range(0, 40, 4):  # Four years at a time, so that leap days stay valid.
                longer.write(
                    rows.replace(b"/2024 ", b"/%d " % (2024 + shift)).replace(b"/2023 ", b"/%d " % (2023 + shift))
                )
        report(Path(longer.name), Path(scratch, "ten"))


if __name__ == "__main__":
    main()
