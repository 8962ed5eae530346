"""Which columns of a log hold its times, its ships and its berths, where their titles do not settle it."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise, permutations, product
from typing import Any

import numpy as np
import pandas as pd

from ....policies.errors import InputError, refusal
from ....policies.notices import doubt, term
from ...schema.distributions import Floats
from ...tables.formats.sheets import Cell, as_text
from ...tables.headers import words_of
from ...tables.table import Table
from ...tables.values.cells import as_number, is_blank
from ...tables.values.column_kinds import date_text, lacks_time_of_day
from ...tables.values.dates import Day, as_moment
from ..common.headers import ESTIMATED
from .anchorages import is_anchorage

ROLES = ("arrived", "berthed", "departed")
_STEMS = {
    "departed": r"\b(depart\w*|atd|sail\w*|un(berth|moor|dock)\w*|desatra\w*|sa[il]+da|exit|"
    r"leav\w*|left|out|end|stop)\b",
    "berthed": r"\b(berth\w*|atb|moor\w*|dock\w*|alongside|fast|atra[cq]\w*|start|begin)\b",
    "arrived": r"\b(arriv\w*|ata|anchor\w*|llegad\w*|chegad\w*|entr\w*|enter\w*|in)\b",
}
_CLERICAL = re.compile(
    r"\b(creat\w*|updat\w*|modif\w*|report\w*|receiv\w*|regist\w*|scrap\w*|fetch\w*|load(ed)? at|export\w*|"
    r"invoice\w*|built|issued?|notif\w*|\w+ timestamp)\b"
)
_SPANS = {
    ("arrived", "berthed"): re.compile(r"\b(wait\w*|pre berth\w*|espera|attente|warte\w*)\b"),
    ("berthed", "departed"): re.compile(r"(?<!pre )\b(berth\w*|alongside|atracad\w*|quai|liege\w*)\b"),
}
"""The titles of columns that give the hours between two times."""
_IN_ORDER = 0.9
"""The share of rows in which one time must come before another."""
_MOST_TIMES = 16

_Gaps = dict[tuple[str, str], Floats]
"""For two titles, the hours from the first time to the second in a sample of rows. NaN where one is missing."""


def time_columns(table: Table, has_anchorage: bool) -> dict[str, str]:
    """The column that holds each time. In a log of stays, the only time before departure is the stay's start."""
    filled = [name for name in (*ROLES, "entered", "started") if not all(map(is_blank, table.cells.get(name, [])))]
    berthed = next(
        (name for name in ("berthed", "started", "entered", *["arrived"] * has_anchorage) if name in filled), None
    )
    arrived = next((name for name in ("arrived", "entered") if name in filled and name != berthed), None)
    found = {"arrived": arrived, "berthed": berthed, "departed": "departed" if "departed" in filled else None}
    named = {role: column for role, column in found.items() if column}
    if "departed" in table.cells and "departed" not in named:
        _require_another_departure(table)
    if not {"berthed", "departed"} <= named.keys():
        named = _by_order(table, named)
    if "berthed" not in named:
        named["berthed"] = named.pop("arrived")
        table.notes.append(doubt("log-without-berthing", title=table.headers[named["berthed"]]))
    return {role: named[role] for role in ROLES if role in named}


def spare_times(table: Table) -> list[str]:
    """The titles of unused columns of times that really happened."""
    titles = [title for title in table.others if table.kinds[title] == "time"]
    return [
        title
        for title in titles
        if not any(words.search(" ".join(words_of(title))) for words in (ESTIMATED, _CLERICAL))
    ]


def _require_another_departure(table: Table) -> None:
    """Where the column of departures is empty, the other dates are no stand-ins unless their titles say so."""
    spare = spare_times(table)
    gaps = _gaps(table, {role: role for role in ROLES[:2] if role in table.cells}, spare[:_MOST_TIMES])
    if any(_said(later) == "departed" and _is_in_order(gaps_h) for (_, later), gaps_h in gaps.items()):
        return
    times = [title for title in table.others if table.kinds[title] == "time"]
    estimates = {
        role: title
        for role, words in (("berthed", {"eta", "etb"}), ("departed", {"etd", "ets"}))
        for title in sorted(times, key=len, reverse=True)
        if words & set(words_of(title))
    }
    raise refusal(
        "log-is-a-schedule" if len(estimates) == 2 else "log-departures-empty",
        table.source,
        remedy=table.options.hint_columns(estimates if len(estimates) == 2 else {"departed": "HEADER"}),
        title=table.headers["departed"],
    )


def _by_order(table: Table, named: dict[str, str]) -> dict[str, str]:
    """The times within a row show which is which. It is taken only if no other reading fits as well."""
    spare, missing = spare_times(table), [role for role in ROLES if role not in named]
    are_estimates = len(spare) + len(named) < 2
    if are_estimates:
        spare = [title for title in table.others if table.kinds[title] == "time"]
    if len(spare) + len(named) < 2:
        role = "departed" if "departed" in missing else "berthed"
        raise refusal(
            "log-time-column-missing",
            table.source,
            remedy=table.options.hint_columns({role: "HEADER"}),
            column=role,
            titles=list(table.kinds),
        )
    titles = {role: table.headers[column] for role, column in named.items()}
    gaps = _gaps(table, named, spare[: 2 * _MOST_TIMES]) if spare else {}
    is_before = {pair: _is_in_order(gaps_h) for pair, gaps_h in gaps.items()}
    spare = _observed(table, spare[: 2 * _MOST_TIMES], gaps, is_before)[:_MOST_TIMES]
    spans = _spans(table, gaps)
    fitting = {}
    for choice in set(permutations([*spare, *[""] * len(missing)], len(missing))):
        reading = titles | {role: title for role, title in zip(missing, choice, strict=True) if title}
        in_turn = [reading[role] for role in ROLES if role in reading]
        is_whole = "departed" in reading and ("berthed" in reading or "arrived" in titles)
        is_whole = is_whole and ("departed" in titles or _said(reading["departed"]) in (None, "departed"))
        if is_whole and all(is_before.get(pair, not any(choice)) for pair in pairwise(in_turn)):
            fitting[choice] = sum(_merit(title, role) for role, title in zip(missing, choice, strict=True) if title)
            fitting[choice] += 5 * sum(
                (roles, (reading.get(roles[0]), reading.get(roles[1]))) in spans for roles in _SPANS
            )
    best = sorted(choice for choice, merit in fitting.items() if merit == max(fitting.values()))
    if len(best) != 1:
        raise _undecided(table, missing, spare, best, is_before)
    taken = {role: title for role, title in zip(missing, best[0], strict=True) if title}
    for role, title in taken.items():
        if role in table.cells:
            table.release(role)
        table.take(role, title)
    if taken:
        how = [term("title-as-time", title=title, column=role) for role, title in taken.items()]
        code = "estimates-taken-by-order" if are_estimates else "times-taken-by-order"
        table.notes.append(doubt(code, remedy=table.options.hint_columns(taken), taken=how))
    return named | {role: role for role in taken}


@lru_cache(maxsize=1000)
def _said(title: str) -> str | None:
    """The time that a title's words speak of."""
    return next((role for role, stems in _STEMS.items() if re.search(stems, " ".join(words_of(title)))), None)


def _merit(title: str, role: str) -> int:
    """A reading is better for each column that it uses, and for each title whose words agree with it."""
    said = _said(title)
    return 2 if said is None else 3 if said == role else 1 if (said, role) == ("arrived", "berthed") else -3


def _sampled(cells: list[Cell]) -> list[Cell]:
    return cells[:: 1 + len(cells) // 2000]


def _gaps(table: Table, named: dict[str, str], spare: list[str]) -> _Gaps:
    """Each pair is read in the order of day and month that suits it best."""
    cells = {table.headers[column]: table.cells[column] for column in named.values()}
    cells |= {title: table.others[title] for title in spare}
    days = dict[str, Day | None]()
    moments = {
        title: [as_moment(date_text(cell), days) for cell in _sampled(column)] for title, column in cells.items()
    }
    sides = [table.options.dates == "month-first"] if table.options.dates else [False, True]
    hours = {
        (side, title): np.array([24 * m.day[side] + m.hour if m and m.day[side] else np.nan for m in column])
        for side in sides
        for title, column in moments.items()
    }
    return {
        (first, second): max(
            (hours[side, second] - hours[side, first] for side in sides),
            key=lambda gaps_h: (_is_in_order(gaps_h), np.sum(np.abs(gaps_h) < 24 * 20)),
        )
        for first, second in permutations(cells, 2)
    }


def _is_in_order(gaps_h: Floats) -> bool:
    known_h = gaps_h[~np.isnan(gaps_h)]
    if len(known_h) < max(0.3 * len(gaps_h), 1):
        return False
    return bool(np.mean(known_h >= 0) >= _IN_ORDER and np.mean(known_h > 0) > 0.2 and np.median(known_h) < 24 * 60)


def _observed(table: Table, spare: list[str], gaps: _Gaps, is_before: dict[tuple[str, str], bool]) -> list[str]:
    """Without second copies of a time, and without deadlines that are set a fixed time before the berthing."""

    def usual_h(first: str, second: str) -> float | None:
        known_h = np.round(gaps[first, second][~np.isnan(gaps[first, second])], 3)
        is_fixed = len(known_h) >= 0.3 * len(gaps[first, second]) and np.mean(known_h == np.median(known_h)) >= 0.98
        return float(np.median(known_h)) if is_fixed else None

    def clarity(title: str) -> tuple[int, int]:
        moments = [m for cell in _sampled(table.others[title]) if (m := as_moment(date_text(cell), {}))]
        return len(moments), sum(m.day.day_first == m.day.month_first for m in moments)

    kept: list[str] = []
    for title in sorted(spare, key=clarity, reverse=True):
        if not any(_said(title) == _said(other) and usual_h(title, other) == 0 for other in kept):
            kept.append(title)
    followed = {first for (first, _), holds in is_before.items() if holds}
    deadlines = {
        title
        for title, later in gaps
        if title in kept
        and later in followed
        and len(table) >= 8
        and not _said(title)
        and (usual_h(title, later) or 0) > 0
    }
    table.notes += [
        doubt("time-taken-as-deadline", remedy=table.options.hint_columns({"arrived": title}), title=title)
        for title in sorted(deadlines)
    ]
    kept = [title for title in spare if title in kept and title not in deadlines]
    timed = [title for title in kept if _said(title) or not lacks_time_of_day(_sampled(table.others[title]))]
    return timed if len(timed) >= 3 else kept


def _spans(table: Table, gaps: _Gaps) -> set[tuple[tuple[str, str], tuple[str, str]]]:
    """A log's own column of waits or of stays shows between which two times they run."""
    found = set()
    for (roles, words), (title, cells) in product(_SPANS.items(), table.others.items()):
        if gaps and table.kinds[title] == "number" and words.search(" ".join(words_of(title))):
            stated_h = np.array([as_number(cell, ".") or as_number(cell, ",") for cell in _sampled(cells)], float)
            agreeing = {pair: np.sum(np.abs(gap_h - stated_h) < 0.051) for pair, gap_h in gaps.items()}
            least = max(0.8 * np.sum(~np.isnan(stated_h)), 3)
            found |= {(roles, pair) for pair, count in agreeing.items() if count >= least}
    return found


def _undecided(
    table: Table,
    missing: list[str],
    spare: list[str],
    best: list[tuple[str, ...]],
    is_before: dict[tuple[str, str], bool],
) -> InputError:
    in_turn = sorted(spare, key=lambda title: sum(is_before.get((other, title), False) for other in spare))
    readings = sorted(
        best, key=lambda choice: [-in_turn.index(t) if at else in_turn.index(t) for at, t in enumerate(choice) if t]
    )
    if not readings and not any(_said(title) in (None, "departed") for title in spare) and "departed" in missing:
        titles = [*(table.headers[role] for role in ROLES if role in table.cells), *in_turn]
        hint = table.options.hint_columns({"departed": in_turn[-1]})
        return refusal("log-without-departures", table.source, remedy=hint, titles=titles)
    if not readings:
        roles = [role for role in missing if role != "arrived"]
        readings = [tuple(dict(zip(roles[::-1], in_turn[::-1], strict=False)).get(role, "") for role in missing)]
    options = [{role: title for role, title in zip(missing, choice, strict=True) if title} for choice in readings[:4]]
    hint = table.options.hint_columns(*options)
    return refusal(
        "ambiguous-time-columns" if best else "unordered-time-columns", table.source, remedy=hint, titles=in_turn
    )


def find_ships(table: Table) -> None:
    """The column of text with the most names in it."""
    counts = {title: len(set(cells)) for title, cells in table.others.items() if table.kinds[title] == "text"}
    wordy = [title for title in counts if not re.search(r"\d{3}", as_text(table.others[title][0]))]
    if (
        "ship" not in table.cells
        and wordy
        and counts[title := max(wordy, key=counts.__getitem__)] > min(len(table) / 4, 30)
    ):
        table.take("ship", title)


def find_anchorage_column(table: Table, names: Sequence[str]) -> None:
    """A column that names an anchorage in some rows holds the berths."""
    for title in [title for title in table.others if "berth" not in table.cells and table.kinds[title] != "time"]:
        labels = {as_text(cell) for cell in set(table.others[title])}
        if (
            "berth" not in table.cells
            and len(labels) < max(len(table) / 3, 4)
            and 0 < sum(is_anchorage(label, names) for label in labels) < len(labels)
        ):
            table.take("berth", title)


def find_berths(table: Table, berthed_h: Floats, departed_h: Floats) -> None:
    """The one column of labels under which stays hardly ever overlap, although they often do in the port."""

    def overlaps(labels: Any) -> float:
        stays = pd.DataFrame({"label": labels, "from": berthed_h, "to": departed_h}).dropna().sort_values("from")
        return float((stays["from"] < stays.groupby("label")["to"].shift()).mean())

    if "berth" in table.cells or len(table) < 20 or overlaps(0) < 0.15:
        return
    labels = {
        title: list(map(str, cells))
        for title, cells in table.others.items()
        if table.kinds[title] in ("text", "number")
    }
    luck = np.random.default_rng(0)
    fitting = [
        title
        for title, names in labels.items()
        if len(set(names)) <= len(table) / 4 and overlaps(names) < 0.25 * overlaps(luck.permutation(names)) - 0.01
    ]
    if len(fitting) == 1:
        table.take("berth", fitting[0])
