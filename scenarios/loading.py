"""Scenario files and the bundled examples."""

import re
import tomllib
from pathlib import Path
from typing import Any

from ..policies.errors import refusal, suggest, within
from ..policies.limits import MAX_SCENARIO_BYTES
from ..policies.notices import Place
from .readers.named_files import with_tables_read
from .scenario import Scenario
from .tables.formats.text import read_text

EXAMPLES = {path.stem: path for path in sorted((Path(__file__).parent / "examples").glob("*.toml"))}
STARTER = Path(__file__).parent / "starter.toml"


def load_scenario(source: str | Path) -> Scenario:
    """Read and validate a scenario file, or the bundled example of that name."""
    path = Path(source)
    if not path.is_file() and str(source) in EXAMPLES:
        path = EXAMPLES[str(source)]
    elif not path.exists():
        nearby = [str(file) for file in path.parent.glob("*.toml")]
        raise refusal("no-such-scenario", str(source), hint=suggest(str(source), [*EXAMPLES, *nearby]))
    text = read_text(path, MAX_SCENARIO_BYTES)
    with within(str(source)):
        return scenario_from(text, path)


def scenario_from(text: str, path: Path) -> Scenario:
    """As if the text were in a file at `path`."""
    try:
        keys = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        found = re.fullmatch(r"(.*\(at )line (\d+), (.*)", str(error))  # tomllib gives its line in no other way.
        line, cause = (int(found[2]), found[1] + found[3]) if found else (len(text.splitlines()), str(error))
        has_curls = set("“”‘’") & set(text)
        raise refusal("curly-quotes" if has_curls else "invalid-toml", Place(line=line), cause=cause) from None
    return Scenario(**with_tables_read({"name": path.stem, **keys}, path.parent))


def parse_value(text: str) -> Any:
    """A value typed on the command line: as in a scenario file, or else as text."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text


def parse_values(text: str) -> list[Any]:
    """Values with commas between them."""
    values = parse_value(f"[{text}]")
    return (
        values if isinstance(values, list) else [parse_value(part.strip()) for part in text.split(",") if part.strip()]
    )
