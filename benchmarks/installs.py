"""Installs the last commit from a wheel and from git, and runs every example there. One install is read-only."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import Figure, show
from page import CURRENT, opened
from portcall.scenarios.loading import EXAMPLES

ROOT = Path(__file__).parents[1]


def call(*command, **options):
    finished = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert finished.returncode == 0, finished.stderr
    return finished


def tried(scratch, name, source, read_only):
    environment, home = scratch / name, scratch / f"{name}-home"
    call(sys.executable, "-m", "venv", environment)
    call(environment / "bin/pip", "install", "-c", ROOT / "constraints.txt", source)
    home.mkdir()
    user = {"cwd": home, "env": {"HOME": str(home), "PATH": os.defpath}}
    plainly = ["setpriv", "--bounding-set=-dac_override"] * (os.getuid() == 0)  # Or root could write anywhere.
    if read_only:
        call("chmod", "-R", "a-w", environment)
        assert subprocess.run([*plainly, "touch", environment / "probe"], capture_output=True).returncode

    def compiles(*arguments):
        return "Compiling" in call(*plainly, environment / "bin/portcall", "run", *arguments, **user).stderr

    first, second = (compiles("praia-mole", "--policy", "anneal", "--replications", 2, "--out", out) for out in "ab")
    assert (first, second) == (True, False)
    for example in EXAMPLES:
        compiles(example, "--replications", 1 if example == "vessel-loop" else 2, "--out", example)
    reports = sum((home / example / "report.html").stat().st_size > 0 for example in EXAMPLES)
    with opened([*plainly, environment / "bin/portcall"], **user) as tab:
        tab.click("[data-example=praia-mole]")
        tab.click(".port [data-next]")
        tab.wait_for_selector(CURRENT)
    call("chmod", "-R", "u+w", environment)
    what = f"Installed from {name}" + ", read-only" * read_only
    return Figure(
        what, f"{reports} reports; the page answers; only the first run compiles", f"{len(EXAMPLES)} examples"
    )


def figures():
    with TemporaryDirectory() as folder:
        scratch, from_git = Path(folder), f"git+{ROOT.resolve().as_uri()}"
        call(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", scratch, from_git)
        yield tried(scratch, "wheel", next(scratch.glob("*.whl")), read_only=True)
        yield tried(scratch, "git", from_git, read_only=False)


if __name__ == "__main__":
    show(figures())
