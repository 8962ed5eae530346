from pathlib import Path
from typing import Annotated

from typer import Option

from .options import require_writable


def page(
    port: Annotated[
        int, Option(metavar="N", min=0, max=65535, help="The port to listen on. By default, a free one.")
    ] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    out: Annotated[Path, Option(metavar="DIR", help="The folder that keeps your work.")] = Path("results/app"),
) -> None:
    """Open a local page that leads from a spreadsheet to a decision, with no commands to type."""
    from ..app.server import serve

    require_writable(out)
    serve(out, port, opens_browser=not no_browser)
