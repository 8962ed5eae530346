"""What the two `plan` commands share: each file under each policy. They never replace a file."""

import sys
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from itertools import count, product
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..policies.errors import within
from ..reports.wording.translation import _
from .options import require_writable
from .terminal import print_json, print_table, say, show_reading, warn

if TYPE_CHECKING:
    from ..reports.common.table import Table
    from ..sim.agents.finding import Agent

_SUFFIXES = (".html", ".json", ".csv", ".edi")


class Presentation(NamedTuple):
    """How one kind of plan is shown."""

    summary: Callable[[Any, Any, str], dict[str, Any]]
    findings: Callable[[Any, Any, str], list[str]]
    table: Callable[[Any, Any], "Table"]
    write: Callable[[Any, Any, str, Path], Path]


def plan_each(
    inputs: Sequence[Any],
    agents: "list[Agent]",
    plan: Callable[[Any, "Agent"], Any],
    presentation: Presentation,
    out: Path | None,
    as_json: bool,
) -> None:
    """`inputs` are line-ups, cargoes or load lists."""
    pairs = list(product(inputs, agents))
    stems = _stems([Path(read.source) for read, _agent in pairs], out)
    warn(notice for owner in (*agents, *inputs) for notice in owner.notices)
    for (read, agent), stem in zip(pairs, stems, strict=True):
        with within(read.source), redirect_stdout(sys.stderr):
            made = plan(read, agent)
        if as_json:
            print_json(presentation.summary(read, made, agent.label))
        else:
            first, *rest = presentation.findings(read, made, agent.label)
            say(f"{read.source}: {first}", "bold")
            for sentence in rest:
                say(sentence)
            if len(pairs) == 1:
                print_table(presentation.table(read, made))
        if agent is agents[-1]:
            show_reading(read.reading, as_json)
        if stem:
            say(_("Plan: {page}", page=presentation.write(read, made, agent.label, stem)), stderr=as_json)


def _stems(files: list[Path], out: Path | None) -> list[Path | None]:
    """For each input, a path without a suffix under which nothing exists yet."""
    if out is None:
        return [None] * len(files)
    require_writable(out)
    stems: list[Path | None] = []
    for file in files:
        wishes = (out / f"{file.stem}-plan{f'-{number}' * (number > 1)}" for number in count(1))
        free = (stem for stem in wishes if not any(Path(f"{stem}{suffix}").exists() for suffix in _SUFFIXES))
        stems.append(next(stem for stem in free if stem not in stems))
    return stems
