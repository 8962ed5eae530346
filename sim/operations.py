"""How a port did over a period, from a log or from one run of a study. A call counts when it berths."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..policies.errors import refusal, suggest
from ..policies.notices import Notice, doubt, note, setting, term, texts
from ..policies.plain_data import as_json, notices_as_json
from ..scenarios.readers.logs.log import (
    Log,
    corrected,
    describe_corrections,
    name_of,
    on_rows_left_out,
    reading_of,
    unused_rows,
)
from ..scenarios.scenario import Scenario
from ..scenarios.schema.calibration import CalibrationKeys
from ..scenarios.world.layout import Site, sites_of
from ..scenarios.world.reporting_periods import LogClock, Span
from .calibration.structure.groups import Group, NamedGroup, describe_changes, groups_of
from .measures.berth_use import berths_in_use, wait_while_full_h, was_overtaken
from .studies.study import Study, data_of

_WORST = 10
_LEAD_H = 24


@dataclass(frozen=True)
class PlainReading:
    """The period's calls as the log's rows have them, uncorrected."""

    calls: int
    mean_wait_h: float
    mean_at_berth_h: float


@dataclass(frozen=True, eq=False)
class Subject:
    """What the figures are of."""

    port: str
    groups: list[NamedGroup]
    plain: PlainReading
    whole_months: list[str]
    terminal_names: Mapping[str, str]
    reading: Mapping[str, Any]
    scenario: Scenario | None
    run: Mapping[str, Any]
    """With `scenario`, the run of a study that the calls come from."""

    @property
    def berths(self) -> int:
        return sum(group.count for group in self.groups)


@dataclass(frozen=True, eq=False)
class Operations:
    """What `operations_of` returns. Each table has a row per group, and a column per measure that is known."""

    source: str
    """The log's files and filters, or the study's run."""
    period: str
    """The period's name."""
    overall: pd.Series
    """Each measure over the whole period."""
    tables: dict[str, pd.DataFrame]
    """By `month`, `berth` and `ship_class`, and by `terminal` and `group` of berths where there are several."""
    change: pd.DataFrame | None
    """The period before, and the period. For a whole log, its last two whole months."""
    worst: pd.DataFrame
    """The calls that waited longest or, without arrivals, stayed longest."""
    left_out: pd.DataFrame
    """The file, line and reason of each row that is left out, in whole or in part."""
    notices: list[Notice]
    """What could make the figures wrong, and notes on how the calls were read."""
    _subject: Subject

    @property
    def warnings(self) -> list[str]:
        """The text of each notice."""
        return texts(self.notices)

    def summary(self) -> dict[str, Any]:
        """As plain data. `observed` is the plain reading of the log, and all else the corrected one."""
        return {
            "source": self.source,
            "port": self._subject.port,
            "period": self.period,
            "observed": as_json(self._subject.plain),
            "corrected": _data(self.overall),
            "berths": self._subject.berths,
            "groups": as_json(self._subject.groups),
            **{f"by_{by}": {name: _data(row) for name, row in rows.iterrows()} for by, rows in self.tables.items()},
            "change": None if self.change is None else {name: _data(row) for name, row in self.change.iterrows()},
            "left_out": self.left_out["reason"].value_counts().to_dict(),
            **self._subject.reading,
            **notices_as_json(self.notices),
        }


def subject_of(operations: Operations) -> Subject:
    return operations._subject  # noqa: SLF001


def operations_of(
    source: Log | Study, period: str | None = None, run: Mapping[str, object] | None = None
) -> Operations:
    """`period` is like `2024`, `2024-03` or `2024-01-15..2024-02-14`.

    For a study, `run` picks the `case`, `policy` and `replication`. By default it is the baseline's first.
    """
    if isinstance(source, Study):
        picked, stays, groups, per_berth = _simulated(source, run or {})
        name = f"{source.scenario.name}, " + ", ".join(f"{key} {value}" for key, value in picked.items())
        notices = [note("one-simulated-run", remedy=setting("where"))]
        calendar, whole_h = LogClock(source.scenario.start), (0.0, 24.0 * source.scenario.days)
        plain, left_out = stays, pd.DataFrame(columns=["file", "line", "reason"])
    else:
        name, calendar, plain, groups = source.source, LogClock(source.start), source.calls, groups_of(source)
        stays = _with_full_names(corrected(source).stays)
        per_berth = {key: berths_in_use(rows) for key, rows in stays.groupby("berth")}
        left_out, picked = unused_rows(source), {}
        notices = [*source.notices, *describe_corrections(source), *describe_changes(groups, calendar)]
        notices += on_rows_left_out(source)
        # A year's file of departures holds a few ships that berthed long before, and those must not stretch it.
        recent = (
            stays["berthed_h"]
            >= stays["departed_h"].min() - (stays["departed_h"] - stays["berthed_h"]).quantile(0.9) - _LEAD_H
        )
        whole_h = stays["berthed_h"][recent].min(), max(stays["departed_h"].max(), stays["berthed_h"].max() + 1e-3)
        if not source.has_arrivals and not any(notice.code == "log-without-berthing" for notice in notices):
            notices.insert(0, doubt("waits-unknown", remedy=setting("column", {"arrived": "HEADER"})))
    stays, whole = _enriched(stays, groups), calendar.between(*whole_h)
    berthed_h, departed_h = (
        stays[key].clip(whole.from_h, whole.to_h - 1e-6).to_numpy() for key in ("berthed_h", "departed_h")
    )

    def row(span: Span) -> pd.Series:
        inside = Span(max(span.from_h, whole.from_h), min(span.to_h, whole.to_h), span.title)
        is_near = (berthed_h < inside.to_h) & (departed_h >= inside.from_h)
        berths = sum(group.mean_count(inside.from_h, inside.to_h) for group in groups)
        return _measures(stays[is_near], inside, None, berths, whole).iloc[0].rename(span.name)

    span = whole if period is None else calendar.span_of(period)
    if not _berths_in(stays, span, whole).any():
        raise refusal("no-calls-in-period", name, period=span.title, whole=whole.title)
    seen = Span(max(span.from_h, whole.from_h), min(span.to_h, whole.to_h), span.title)
    if seen.to_h - seen.from_h < 0.9 * (span.to_h - span.from_h):
        notices.append(doubt("period-partly-covered", covered=calendar.between(seen.from_h, seen.to_h).title))
    months = calendar.months(seen)
    tables = {"month": pd.DataFrame([row(month) for month in months])}
    per_group = pd.Series({group.name: group.mean_count(seen.from_h, seen.to_h) for group in groups})
    terminals = {group.name: group.stays["terminal"].iloc[0] for group in groups}
    sizes = {"terminal": dict(per_group.groupby(terminals).sum()), "group": dict(per_group), "berth": per_berth}
    has_many = len(sizes["terminal"]) > 1
    for by in (*["terminal"] * has_many, *["group"] * (len(groups) > len(sizes["terminal"])), "berth", "ship_class"):
        tables[by] = _measures(stays, seen, by, sizes.get(by), whole).sort_values(
            "calls", ascending=False, kind="stable"
        )
    whole_months = [month for month in months if not month.is_part]
    pair = whole_months[-2:] if period is None else [calendar.before(span), span]
    has_before = len(pair) == 2 and pair[0].from_h >= whole.from_h - 0.1 * (pair[0].to_h - pair[0].from_h)

    plain = plain[_berths_in(plain, seen, whole)]
    ends_h = np.array([seen.from_h, seen.to_h])
    subject = Subject(
        port=name_of(source) if isinstance(source, Log) else source.scenario.name,
        groups=[
            NamedGroup(group.name, group.title, group.berths, int(group.count_at(ends_h).max())) for group in groups
        ],
        plain=PlainReading(
            len(plain),
            (plain["berthed_h"] - plain["arrived_h"]).mean(),
            (plain["departed_h"] - plain["berthed_h"]).mean(),
        ),
        whole_months=[month.name for month in whole_months],
        terminal_names=corrected(source).terminal_names if isinstance(source, Log) else {},
        reading=reading_of(source) if isinstance(source, Log) else {},
        scenario=None if isinstance(source, Log) else source.scenario,
        run=picked,
    )
    return Operations(
        source=name,
        period=span.name,
        overall=row(span),
        tables={by: table.dropna(axis=1, how="all") for by, table in tables.items()},
        change=pd.DataFrame(map(row, pair)).dropna(axis=1, how="all") if has_before else None,
        worst=_worst(stays[_berths_in(stays, seen, whole)], calendar),
        left_out=left_out,
        notices=notices,
        _subject=subject,
    )


def _with_full_names(stays: pd.DataFrame) -> pd.DataFrame:
    return stays.assign(berth=stays["terminal"] + " · " + stays["berth"]) if stays["terminal"].nunique() > 1 else stays


def _simulated(
    study: Study, run: Mapping[str, object]
) -> tuple[dict[str, Any], pd.DataFrame, list[Group], dict[str, int]]:
    runs = study.kpis[[*data_of(study).keys, "replication"]].drop_duplicates()
    for key in (key for key in run if key not in runs):
        raise refusal("unknown-run-key", setting("where", key), suggestion=suggest(key, runs))
    picked = {}
    for key in runs:
        known = {str(value): value for value in runs[key].unique().tolist()}
        if (wanted := str(run.get(key, next(iter(known))))) not in known:
            raise refusal("unknown-run", setting("where", {key: wanted}), suggestion=suggest(wanted, known))
        picked[key] = known[wanted]
    calls = data_of(study).tables["calls"].frame([picked])
    if calls["departed_h"].isna().all():
        raise refusal("no-calls-in-run", study.scenario.name)
    sites, calls = sites_of(study.scenario.cases()[picked["case"]].places), calls[calls["departed_h"].notna()]
    stays = calls.assign(terminal=calls.get("port", ""), is_shift=False, working_h=np.nan)
    stays["ship"] = (
        calls.get("ship", pd.Series(dtype=object)).reindex(calls.index).fillna("call " + calls["call"].astype(str))
    )
    queues: dict[Any, list[Site]] = {}
    for site in sites:  # Berths that take the same classes share a queue.
        queues.setdefault((site.group.port, *sorted(site.group.accepts or study.scenario.classes)), []).append(site)
    title_of = (study.scenario.calibration or CalibrationKeys()).title_of
    groups = [
        Group(" and ".join(names), mine, len(queue), label=str(term("names-together", names=[*map(title_of, names)])))
        for queue in queues.values()
        if len(mine := stays[stays["berth"].isin([site.name for site in queue])])
        if (names := dict.fromkeys(site.group_name for site in queue))
    ]
    return picked, stays, groups, {site.name: 1 for site in sites}


def _enriched(stays: pd.DataFrame, groups: list[Group]) -> pd.DataFrame:
    stays = stays.assign(at_berth_h=stays["departed_h"] - stays["berthed_h"], is_call=~stays["is_shift"])
    full_h, overtaken = np.empty((2, len(stays)))
    names = np.empty(len(stays), object)
    for group in groups:
        mine, rows = group.stays, stays.index.get_indexer(group.stays.index)
        names[rows], overtaken[rows], counts = (
            group.name,
            was_overtaken(mine),
            group.count_at(mine["berthed_h"].to_numpy()),
        )
        for count in np.unique(counts):
            full_h[rows[counts == count]] = wait_while_full_h(mine, max(count, 1))[counts == count]
    if "wait_berth_h" in stays and "berth_share" in stays:  # A quay is full when the ship finds no room.
        full_h = stays["wait_berth_h"].to_numpy()
    turn_round_h = stays.groupby("call")["departed_h"].transform("max") - stays["arrived_h"]
    cargo_t = stays.get("cargo_t", pd.Series(np.nan, stays.index))  # A study that counts only moves has none.
    return stays.assign(
        cargo_t=cargo_t,
        group=names,
        full_h=full_h,
        overtaken=overtaken,
        turn_round_h=turn_round_h.where(stays["wait_h"].notna()),
        cargo_h=stays["at_berth_h"].where(cargo_t > 0),
        working_h=np.minimum(stays["working_h"], stays["at_berth_h"]),
        timed_h=stays["at_berth_h"].where(stays["working_h"].notna()),
    )


def _berths_in(stays: pd.DataFrame, span: Span, whole: Span) -> pd.Series:
    """Ships that berthed outside the whole log's span count at its ends."""
    berthed_h = stays["berthed_h"].clip(whole.from_h, whole.to_h - 1e-6)
    return (berthed_h >= span.from_h) & (berthed_h < span.to_h)


def _measures(
    stays: pd.DataFrame, span: Span, by: str | None, berths: float | Mapping[str, float] | None, whole: Span
) -> pd.DataFrame:
    key = stays[by] if by else pd.Series(0, stays.index)
    inside = _berths_in(stays, span, whole)
    groups, index = stays[inside].groupby(key[inside]), key[inside].unique() if by else [0]
    summed = ["is_call", "at_berth_h", "wait_h", "full_h", "cargo_t", "cargo_h", "working_h", "timed_h"]
    total = groups[summed].sum(min_count=1).reindex(index).astype(float)
    calls = total["is_call"].fillna(0)
    alongside_h = stays["departed_h"].clip(span.from_h, span.to_h) - stays["berthed_h"].clip(span.from_h, span.to_h)
    alongside_h = (alongside_h * stays.get("berth_share", 1.0)).groupby(key).sum()
    size = pd.Series(berths, dtype=float) if isinstance(berths, Mapping) else berths or np.nan
    table = {
        "calls": calls,
        "mean_wait_h": groups["wait_h"].mean(),
        "median_wait_h": groups["wait_h"].median(),
        "p95_wait_h": groups["wait_h"].quantile(0.95),
        "max_wait_h": groups["wait_h"].max(),
        "mean_at_berth_h": total["at_berth_h"] / (groups.size() if by in ("berth", "group") else calls),
        "mean_in_port_h": groups["turn_round_h"].mean(),
        "berth_occupancy": alongside_h / (span.to_h - span.from_h) / size,
        "berths": size if isinstance(berths, dict) else np.nan,
        "throughput_t": total["cargo_t"],
        "tonnes_per_h": total["cargo_t"] / total["cargo_h"],
        "working_share": total["working_h"] / total["timed_h"],
        "wait_while_free": 1 - total["full_h"] / total["wait_h"],
        "overtaken": groups["overtaken"].mean(),
    }
    if "teu" in stays:
        boxes = stays[inside & stays["moves"].notna()].groupby(key)[["moves", "teu", "at_berth_h"]].sum()
        table |= {"throughput_moves": boxes["moves"], "throughput_teu": boxes["teu"]}
        table["berth_productivity"] = boxes["moves"] / boxes["at_berth_h"]
    return pd.DataFrame(table, index=index).replace([np.inf, -np.inf], np.nan).clip(lower=0)


def _worst(stays: pd.DataFrame, calendar: LogClock) -> pd.DataFrame:
    by = "wait_h" if stays["wait_h"].notna().any() else "at_berth_h"
    worst = stays.dropna(subset=by).nlargest(_WORST, by)
    berthed = worst["berthed_h"].map(calendar.moment) if calendar.start else worst["berthed_h"]
    shown = worst[["ship", "ship_class", "berth"]].assign(
        berthed=berthed, wait_h=worst["wait_h"], at_berth_h=worst["at_berth_h"]
    )
    return shown.dropna(axis=1, how="all").reset_index(drop=True)


def _data(row: Mapping[str, Any]) -> dict[str, Any]:
    counts = ("calls", "berths")
    return {
        key: None if pd.isna(value) else round(value) if key in counts else float(value) for key, value in row.items()
    }
