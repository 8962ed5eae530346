from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..policies.notices import term
from .terminal import say, warn


def export(
    study: Annotated[Path, Argument(metavar="DIR", help="A study's folder.")],
    out: Annotated[
        Path | None,
        Option(metavar="PATH", help="A .xlsx or .csv file, or a folder for CSV. By default, DIR/study.xlsx."),
    ] = None,
    table: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="ranking, estimates, differences, changes, kpis, calls, diverted or warnings."),
    ] = None,
    overwrite: Annotated[bool, Option("--overwrite", help="Replace a file that is there.")] = False,
) -> None:
    """Write a study's tables as Excel or CSV."""
    from ..reports.study.export import write_tables
    from ..sim import load_study

    out = out or study / "study.xlsx"
    warn(write_tables(load_study(study), out, table, overwrite))
    say(str(term("terminal-wrote", path=out)))
