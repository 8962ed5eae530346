"""The commands, and the one place where bad input becomes a message and exit code 2."""

import sys
from contextvars import copy_context
from typing import Annotated

import typer

from ..policies.budget import clock
from ..policies.errors import InputError
from ..policies.notices import blocking, term
from .backtest import backtest
from .bottlenecks import bottlenecks
from .calibrate import calibrate
from .capacity import capacity
from .check import check
from .explain import explain
from .export import export
from .invest import invest
from .new import new
from .page import page
from .plan_berths import berths
from .plan_stowage import stowage
from .replay import replay
from .report import report
from .run import run
from .slot import slot

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
_ON_STUDIES = (new, check, run, invest, capacity, bottlenecks, slot, explain, export, report)
for command in (*_ON_STUDIES, calibrate, backtest, replay):
    app.command()(command)
app.command("app")(page)
plan = typer.Typer(no_args_is_help=True, help="Plan the berths for a line-up, or the stowage of a ship.")
plan.command()(berths)
plan.command()(stowage)
app.add_typer(plan, name="plan")


def _print_version(asked: bool) -> None:
    if asked:
        from ..policies.version import VERSION

        print(f"portcall {VERSION}")
        raise typer.Exit


@app.callback()
def _portcall(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """Simulate a port and compare what-ifs and policies. Try: portcall run praia-mole"""


def main(arguments: list[str] | None = None) -> None:
    """Run the command line, and exit."""
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")  # A console that lacks a ship's letters still gets the result.
    clock.on_compile = lambda: print(term("terminal-compiling"), file=sys.stderr)
    try:
        copy_context().run(app, arguments, prog_name="portcall")  # What a command sets ends with it.
    except InputError as error:
        print(term("terminal-error", text=str(error)), *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
        sys.exit(2)
    except MemoryError as error:
        error.__traceback__ = None  # Frees what the command held, so that the message can be printed.
        print(term("terminal-error", text=blocking("command-out-of-memory")), file=sys.stderr)
        sys.exit(2)
