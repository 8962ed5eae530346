"""What the commands print. Users' text is never read as markup."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..policies.notices import Notice, term
from ..policies.plain_data import notice_from_json, notices_as_json

if TYPE_CHECKING:
    from rich.console import Console

    from ..reports.common.table import Table


def console(stderr: bool = False) -> "Console":
    from rich.console import Console

    stream = sys.stderr if stderr else sys.stdout
    return Console(file=stream, markup=False, emoji=False, highlight=False, width=None if stream.isatty() else 200)


def say(text: str = "", style: str | None = None, stderr: bool = False) -> None:
    screen = console(stderr)
    screen.print(text, style=style, soft_wrap=not screen.is_terminal)


def warn(notices: Iterable[Notice]) -> None:
    for notice in notices:
        say(str(term("terminal-warning", text=notice.text)), "yellow", stderr=True)


def announce(notice: Notice) -> None:
    say(notice.text, stderr=True)


def show_reading(sentences: Iterable[str], as_json: bool) -> None:
    for sentence in sentences:
        say(sentence, "dim", stderr=as_json)


def print_json(data: Any) -> None:
    print(json.dumps(data, allow_nan=False), flush=True)


def tell(
    summary: Mapping[str, Any],
    findings: list[str],
    tables: list["Table"],
    page: Path,
    as_json: bool,
    doubts: Iterable[Notice] = (),
) -> None:
    """A command's result: its summary as JSON, or else its findings and tables; then its notices and its report.

    `doubts` are those that the report works out for itself, which JSON lists after the summary's own.
    """
    if as_json:
        more = notices_as_json(doubt for doubt in doubts if doubt.text not in summary["warnings"])
        print_json({**summary, **{key: summary[key] + added for key, added in more.items()}, "report": str(page)})
    else:
        for at, sentence in enumerate(findings):
            say(sentence, None if at else "bold")
        for table in tables:
            print_table(table)
    show_reading(summary.get("reading", []), as_json)
    warn(map(notice_from_json, summary["notices"]))
    say(str(term("terminal-report", path=page)), stderr=as_json)


def print_table(table: "Table") -> None:
    from rich import box
    from rich.table import Table

    shown = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for at, header in enumerate(table.headers):
        shown.add_column(header, justify="left" if at < table.labels else "right", overflow="fold")
    for row in table.rows:
        shown.add_row(*(" ".join(cell).strip() for cell in row))
    console().print(shown)
    if table.note:
        say(table.note)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Meanwhile, whatever a policy prints goes to standard error."""
    from rich.progress import MofNCompleteColumn, Progress

    screen = console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    bar = Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal)
    with redirect_stdout(sys.stderr), bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
