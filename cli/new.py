from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..policies.errors import refusal, suggest
from ..policies.notices import term
from .terminal import say


def new(
    file: Annotated[Path, Argument(help="The file to write.")] = Path("port.toml"),
    example: Annotated[str | None, Option(metavar="NAME", help="Start from a bundled example instead.")] = None,
) -> None:
    """Write a commented scenario to start from."""
    from ..scenarios.loading import EXAMPLES, STARTER

    if example is not None and example not in EXAMPLES:
        raise refusal("no-such-example", name=example, suggestion=suggest(example, EXAMPLES))
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with file.open("xb") as written:
            written.write((EXAMPLES[example] if example else STARTER).read_bytes())
    except OSError as error:
        raise refusal("cannot-write-there", str(file), cause=error.strerror) from None
    say(str(term("terminal-wrote-scenario", path=file)))
