"""The causes and KPIs that users' parts bring, which join ours so that every table and report can name them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf

from ...policies.errors import refusal
from ...policies.notices import term
from .kpis import KPIS, Kpi
from .record import AT_BERTH_CAUSES, CAUSES
from .totals import COST, HALVES, SHIP_HOURS, TIME_COST

_OUR_KPIS = {*KPIS, COST, SHIP_HOURS, TIME_COST, *HALVES, *(kpi.needs for kpi in KPIS.values())}
_OUR_COLUMNS = {
    "case",
    "policy",
    "stowage",
    "replication",
    "call",
    "ship",
    "ship_class",
    "berth",
    "port",
    "weight",
    "by",
    "group",
    "use",
}
_OUR_TIMES = re.compile(r"(due|announced|arrived|ready|berthed|departed|(mean_)?(wait|at_berth)_\w+)_h")
_NOT_FOR_PARTS = {"readiness", "berth", "policy", "work"}


@dataclass(frozen=True)
class Declared:
    """Each name with its title. A study saves this, so that its folder opens without the part."""

    part: str
    wait_causes: dict[str, str]
    berth_causes: dict[str, str]
    kpis: dict[str, str]


def refuse_taken(parts: Sequence[Declared]) -> None:
    uses = Counter(name for part in parts for name in (f"parts.{part.part}", *part.kpis))
    for part in parts:
        taken = {name for name in part.kpis if name in _OUR_KPIS | _OUR_COLUMNS or _OUR_TIMES.fullmatch(name)}
        taken |= {*part.wait_causes, *part.berth_causes} & _NOT_FOR_PARTS
        for name in sorted(taken | {name for name in (f"parts.{part.part}", *part.kpis) if uses[name] > 1}):
            raise refusal("name-taken", term("user-part", name=part.part), name=name)


def declare(parts: Iterable[Declared]) -> None:
    """Only titles and units are entered. What a run measures never depends on them."""
    for part in parts:
        for name, title in part.kpis.items():
            unit = "h" if name.endswith("_h") else "%" if name.endswith("_share") else ""
            KPIS[name] = Kpi(unit, name=name, least=0 if unit == "%" else -inf, title=term("as-named", name=title))
        for cause, title in part.wait_causes.items():
            if (name := f"mean_wait_{cause}_h") not in _OUR_KPIS:
                CAUSES[cause] = term("as-named", name=title)
                KPIS[name] = Kpi("h", name=name, title=CAUSES[cause])
        for cause, title in part.berth_causes.items():
            if (name := f"mean_at_berth_{cause}_h") not in _OUR_KPIS:
                AT_BERTH_CAUSES[cause] = term("as-named", name=title)
                KPIS[name] = Kpi("h", name=name, title=term("at-berth-for", cause=title))
