"""Options that several commands share."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ..policies.errors import refusal, within
from ..policies.notices import Setting, doubt, setting, term
from .terminal import warn

if TYPE_CHECKING:
    from ..scenarios import Log, Scenario


def _minding_edits(overwrite: bool) -> bool:
    """Any command that takes --overwrite may write where it wrote before."""
    from ..sim.studies.storage.edits import mind_edits

    mind_edits(lambda notice: warn([notice]), overwrite)
    return overwrite


ScenarioName = Annotated[str, Argument(metavar="SCENARIO", help="A scenario file, or the name of a bundled example.")]
LogFiles = Annotated[list[Path], Argument(metavar="LOG...", help="A log of calls: CSV, Excel, JSON or a zip of them.")]
BerthCount = Annotated[
    int | None, Option("--berths", metavar="N", min=1, help="Take the port as one group of this many berths.")
]
Settings = Annotated[
    list[str] | None, Option("--set", metavar="KEY=VALUE", help="Change a key, as in berths.pier.count=3. Repeatable.")
]
Policies = Annotated[
    list[str] | None,
    Option(
        "--policy",
        metavar="P",
        help=(
            "fcfs, fcfs-load, aloca-berco, shortest-first, priority, windows, atp-lp, anneal, exact, jit-beam or "
            "file.py:Name. Repeat to compare; the first is the baseline."
        ),
    ),
]
Stowages = Annotated[
    list[str] | None,
    Option("--stowage", metavar="P", help="How liner ships are stowed, as in plan stowage. Repeatable."),
]
Parts = Annotated[
    list[str] | None, Option("--part", metavar="FILE:NAME", help="A part of your own, as file.py:Name. Repeatable.")
]
Vary = Annotated[
    list[str] | None,
    Option(metavar="KEY=A,B,C", help="Try each value, as in traffic_scale=1,1.1,1.2. Repeat for a grid."),
]
Replications = Annotated[int | None, Option(metavar="N", help="Independent runs of each case and policy.")]
Seed = Annotated[int | None, Option(metavar="N", help="The same seed gives the same numbers.")]
Kpi = Annotated[str | None, Option(metavar="NAME", help="The KPI to rank by, such as mean_wait_h or p95_wait_h.")]
Jobs = Annotated[int | None, Option(metavar="N", help="Worker processes. By default, all cores.")]
Cluster = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="Where to write. By default, a folder under results/.")]
PlanOut = Annotated[Path | None, Option("--out", metavar="DIR", help="Write the plan there: a chart, CSV and JSON.")]
PlanSeed = Annotated[int, Option("--seed", metavar="N", min=0, help="Without a time limit, it fixes the plan.")]
TimeLimit = Annotated[float | None, Option(metavar="S", help="Seconds for each file.")]
Bound = Annotated[bool, Option("--bound", help="Also show the least mean wait that any policy could reach.")]
Overwrite = Annotated[
    bool, Option("--overwrite", callback=_minding_edits, help="Replace earlier results at --out, even if edited.")
]
Json = Annotated[bool, Option("--json", help="Print JSON and nothing else.")]
Where = Annotated[list[str] | None, Option(metavar="COLUMN=VALUE", help="Keep only these; != drops them. Repeatable.")]
Columns = Annotated[
    list[str] | None,
    Option("--column", metavar="NAME=HEADER", help="Map a header, as in arrived=Anchored. Repeatable."),
]
Anchorages = Annotated[
    list[str] | None, Option("--anchorage", metavar="NAME", help="A place at which ships only wait. Repeatable.")
]
Groups = Annotated[
    list[str] | None,
    Option("--group", metavar="NAME=BERTH,BERTH", help="Berths that share a queue. The rest are found. Repeatable."),
]
GroupCounts = Annotated[
    list[str] | None,
    Option("--group-count", metavar="NAME=N", help="How many ships a group takes at once. Repeatable."),
]
Dates = Annotated[str | None, Option(metavar="FORM", help="If ambiguous: day-first, month-first, hours or excel.")]
Decimal = Annotated[str | None, Option(metavar="MARK", help="If ambiguous: the decimal mark, . or ,")]


def pairs(option: str, texts: list[str] | None) -> list[tuple[str, str]]:
    """The names and values of a repeated NAME=VALUE option."""
    parts = [text.partition("=") for text in texts or []]
    for name, equals, value in parts:
        if not equals or not name.strip():
            raise refusal("option-not-a-pair", setting(option.removeprefix("--"), name + equals + value))
    return [(name.strip(), value.strip()) for name, _, value in parts]


def ports_in(route: str | None) -> list[str] | None:
    return None if route is None else [port.strip() for port in route.split(",")]


def given(options: Mapping[str, object]) -> list[Setting]:
    """Those of the options that the user gave, for a command to refuse where they would have no effect."""
    return [setting(name) for name, value in options.items() if value is not None and value is not False]


def require_writable(folder: Path) -> None:
    target = folder.absolute()
    nearest = next(path for path in (target, *target.parents) if path.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise refusal("folder-not-writable", str(folder), remedy=setting("out"))


def log_from(
    files: list[Path],
    where: list[str] | None,
    columns: list[str] | None,
    dates: str | None,
    decimal: str | None,
    anchorage: list[str] | None,
    groups: list[str] | None,
    group_counts: list[str] | None,
) -> "Log":
    from ..scenarios import read_log

    members: dict[str, list[str]] = {}
    for name, berths in pairs("--group", groups):
        members.setdefault(name, []).extend(berth.strip() for berth in berths.split(","))
    for name, count in (counts := dict(pairs("--group-count", group_counts))).items():
        if not count.isdecimal():
            stated, example = (setting("group-count", {name: value}) for value in (count, 3))
            raise refusal("group-count-not-whole", stated, remedy=example)
    return read_log(
        files,
        where=pairs("--where", where),
        columns=dict(pairs("--column", columns)),
        dates=dates,
        decimal=decimal,
        anchorage=anchorage or (),
        groups=members,
        group_counts={name: int(count) for name, count in counts.items()},
    )


def scenario_with(name: str, settings: list[str] | None, vary: list[str] | None = None) -> "Scenario":
    from ..scenarios.loading import load_scenario

    return with_options(load_scenario(name), name, settings, vary)


def with_options(scenario: "Scenario", name: str, settings: list[str] | None, vary: list[str] | None) -> "Scenario":
    from ..scenarios.loading import parse_value, parse_values

    with within(term("scenario-with-option", scenario=name, option=setting("set"))):
        changed = scenario.changed({key: parse_value(value) for key, value in pairs("--set", settings)})
    added = changed.places.keys() - scenario.places
    warn(doubt("set-adds-berths", option=setting("set"), name=place, scenario=name) for place in added)
    grid = {key: parse_values(values) for key, values in pairs("--vary", vary)}
    if len(grid) < len(vary or ()):
        raise refusal("key-varied-twice", setting("vary"))
    with within(term("scenario-with-option", scenario=name, option=setting("vary"))):
        return changed.changed({"vary": grid} if grid else {})
