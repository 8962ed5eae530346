"""How a port did over a period, from a log or from one run of a study. A call counts when it berths."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..policies.errors import InputError, suggest
from ..policies.notices import Notice, as_given
from ..scenarios.readers.logs.log import (
    Log,
    corrected,
    describe_corrections,
    name_of,
    on_rows_left_out,
    possible_misreadings,
    reading_of,
    unused_rows,
)
from ..scenarios.scenario import Scenario
from ..scenarios.schema.calibration import CalibrationKeys
from ..scenarios.world.layout import Site, sites_of
from ..scenarios.world.reporting_periods import LogClock, Span
from .calibration.structure.groups import Group, describe_changes, groups_of
from .measures.berth_use import berths_in_use, wait_while_full_h, was_overtaken
from .studies.study import Study, data_of

_WORST = 10
_LEAD_H = 24


@dataclass(frozen=True, eq=False)
class Subject:
    """What the figures are of."""

    port: str
    doubts: list[str]
    """What could make the figures wrong, as opposed to routine notes."""
    terminal_names: Mapping[str, str]
    scenario: Scenario | None = None
    run: Mapping[str, Any] = field(default_factory=dict)
    """With `scenario`, the run of a study that the calls come from."""


@dataclass(frozen=True, eq=False)
class Operations:
    """What `operations_of` returns. Each table has a row per group, and a column per measure that is known."""

    source: str
    period: str
    overall: pd.Series
    tables: dict[str, pd.DataFrame]
    """By `month`, `berth` and `ship_class`, and by `terminal` and `group` of berths where there are several."""
    change: pd.DataFrame | None
    """The period before, and the period. For a whole log, its last two whole months."""
    worst: pd.DataFrame
    left_out: pd.DataFrame
    warnings: list[str]
    _plain: dict[str, Any]
    _groups: list[dict[str, Any]]
    _reading: dict[str, Any]
    _subject: Subject

    @property
    def notices(self) -> list[Notice]:  # SHIM: to become the field, and `warnings` the property
        return [as_given(str(text)) for text in self.warnings]

    def summary(self) -> dict[str, Any]:
        """As plain data. `observed` is the plain reading of the log, and all else the corrected one."""
        return {
            "source": self.source,
            "port": self._subject.port,
            "period": self.period,
            "observed": _data(self._plain),
            "corrected": _data(self.overall),
            "berths": sum(group["count"] for group in self._groups),
            "groups": self._groups,
            **{f"by_{by}": {name: _data(row) for name, row in rows.iterrows()} for by, rows in self.tables.items()},
            "change": None if self.change is None else {name: _data(row) for name, row in self.change.iterrows()},
            "left_out": self.left_out["reason"].value_counts().to_dict(),
            **self._reading,
            "warnings": self.warnings,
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
        warnings = [
            "These are the simulated calls of one run, without the ships of its warm-up. Pick another with --where."
        ]
        subject = Subject(source.scenario.name, [], {}, source.scenario, picked)
        calendar, whole_h = LogClock(source.scenario.start), (0.0, 24.0 * source.scenario.days)
        plain, left_out = stays, pd.DataFrame(columns=["file", "line", "reason"])
    else:
        name, calendar, plain, groups = source.source, LogClock(source.start), source.calls, groups_of(source)
        stays = _with_full_names(corrected(source).stays)
        per_berth = {key: berths_in_use(rows) for key, rows in stays.groupby("berth")}
        left_out, warnings = unused_rows(source), source.warnings + describe_corrections(source)
        warnings += describe_changes(groups, calendar)
        doubts = possible_misreadings(source) + on_rows_left_out(source)
        subject = Subject(name_of(source), doubts, corrected(source).terminal_names)
        # A year's file of departures holds a few ships that berthed long before, and those must not stretch it.
        recent = (
            stays["berthed_h"]
            >= stays["departed_h"].min() - (stays["departed_h"] - stays["berthed_h"]).quantile(0.9) - _LEAD_H
        )
        whole_h = stays["berthed_h"][recent].min(), max(stays["departed_h"].max(), stays["berthed_h"].max() + 1e-3)
        if not source.has_arrivals and not any("waits are unknown" in warning for warning in warnings):
            warnings.insert(0, "The log has no arrival times, so waits are unknown. Is --column arrived=HEADER needed?")
            subject.doubts.insert(0, warnings[0])
    stays, whole = _enriched(stays, groups), calendar.between(*whole_h)
    berthed_h, departed_h = (
        stays[key].clip(whole.from_h, whole.to_h - 1e-6).to_numpy() for key in ("berthed_h", "departed_h")
    )

    def row(span: Span) -> pd.Series:
        inside = Span(max(span.from_h, whole.from_h), min(span.to_h, whole.to_h), span.name)
        is_near = (berthed_h < inside.to_h) & (departed_h >= inside.from_h)
        berths = sum(group.mean_count(inside.from_h, inside.to_h) for group in groups)
        return _measures(stays[is_near], inside, None, berths, whole).iloc[0].rename(span.name)

    span = whole if period is None else calendar.span_of(period)
    if not _berths_in(stays, span, whole).any():
        raise InputError(f"{name}: no ship berthed in {span.name}. The calls run from {whole.name}.")
    seen = Span(max(span.from_h, whole.from_h), min(span.to_h, whole.to_h), span.name)
    if seen.to_h - seen.from_h < 0.9 * (span.to_h - span.from_h):
        warnings.append(f"The calls cover only {calendar.between(seen.from_h, seen.to_h).name} of this period.")
        subject.doubts.append(warnings[-1])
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
    pair = (
        [month for month in months if "part" not in month.name][-2:]
        if period is None
        else [calendar.before(span), span]
    )
    has_before = len(pair) == 2 and pair[0].from_h >= whole.from_h - 0.1 * (pair[0].to_h - pair[0].from_h)

    plain = plain[_berths_in(plain, seen, whole)]
    observed = {"calls": len(plain), "mean_wait_h": (plain["berthed_h"] - plain["arrived_h"]).mean()}
    return Operations(
        source=name,
        period=span.name,
        overall=row(span),
        tables={by: table.dropna(axis=1, how="all") for by, table in tables.items()},
        change=pd.DataFrame(map(row, pair)).dropna(axis=1, how="all") if has_before else None,
        worst=_worst(stays[_berths_in(stays, seen, whole)], calendar),
        left_out=left_out,
        warnings=warnings,
        _plain=observed | {"mean_at_berth_h": (plain["departed_h"] - plain["berthed_h"]).mean()},
        _groups=[
            {
                "name": group.name,
                "title": group.title,
                "berths": group.berths,
                "count": max(group.count_at(np.array([seen.from_h, seen.to_h])).tolist()),
            }
            for group in groups
        ],
        _reading={} if isinstance(source, Study) else reading_of(source),
        _subject=subject,
    )


def _with_full_names(stays: pd.DataFrame) -> pd.DataFrame:
    return stays.assign(berth=stays["terminal"] + " · " + stays["berth"]) if stays["terminal"].nunique() > 1 else stays


def _simulated(
    study: Study, run: Mapping[str, object]
) -> tuple[dict[str, Any], pd.DataFrame, list[Group], dict[str, int]]:
    runs = study.kpis[[*data_of(study).keys, "replication"]].drop_duplicates()
    for key in (key for key in run if key not in runs):
        raise InputError(f"--where {key}: a study's runs have no such key. {suggest(key, runs)}")
    picked = {}
    for key in runs:
        known = {str(value): value for value in runs[key].unique().tolist()}
        if (wanted := str(run.get(key, next(iter(known))))) not in known:
            raise InputError(f"--where {key}={wanted}: the study has no such run. {suggest(wanted, known)}")
        picked[key] = known[wanted]
    calls = data_of(study).tables["calls"].frame([picked])
    if calls["departed_h"].isna().all():
        raise InputError(f"{study.scenario.name}: no ship came and left in this run.")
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
        Group(" and ".join(names), mine, len(own), label=" and ".join(map(title_of, names)))
        for own in queues.values()
        if len(mine := stays[stays["berth"].isin([site.name for site in own])])
        if (names := dict.fromkeys(site.group_name for site in own))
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
