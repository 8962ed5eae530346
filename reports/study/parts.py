"""What a study's report says about the parts of a port: time by cause, resources, stock and money."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from ...policies.errors import counted
from ...scenarios.scenario import Scenario
from ...scenarios.schema.parts import Laytime, Stoppage
from ...scenarios.schema.tide import Tide
from ...sim.measures.record import AT_BERTH_CAUSES
from ..common.figures import Figure, TimeAxis, colour, figure, plain, rounded, titled
from ..common.table import Table
from ..common.wording import number
from .charts import stacked_hours
from .naming import names_of


def at_berth_chart(summary: Mapping[str, Any]) -> Figure | None:
    kpis = {label: f"mean_at_berth_{cause}_h" for cause, label in AT_BERTH_CAUSES.items()}
    return stacked_hours(summary, kpis, "Mean time at berth, h")


def resource_table(summary: Mapping[str, Any]) -> Table | None:
    results = summary["results"]
    names = dict.fromkeys(name for result in results for name in result.get("resources", ()))
    rows = [
        [
            (name.replace(".", ": ", 1), ""),
            *((number(r.get("resources", {}).get(name, {}).get("mean"), "%"), "") for r in results),
        ]
        for name in names
    ]
    return Table(["", *names_of(summary)], rows) if names else None


def stock_charts(stocks: Mapping[str, pd.DataFrame], axis: TimeAxis, end_h: float) -> dict[str, Figure]:
    lines: dict[str, list[dict[str, Any]]] = {}
    for at, (name, table) in enumerate(stocks.items()):
        for cargo, rows in table[table["time_h"].between(-240, end_h + 240)].groupby("cargo"):
            rows = rows.iloc[:: 1 + len(rows) // 3000]
            line = {
                "x": axis.at(rows["time_h"]),
                "y": rounded(rows["stock_t"], 0),
                "name": plain(name),
                "mode": "lines",
            }
            style = {"line": {"color": colour(at), "width": 1.2}, "visible": True if at < 2 else "legendonly"}
            lines.setdefault(cargo, []).append(line | style)
    y = titled("Tonnes") | {"rangemode": "tozero"}
    return {cargo: figure(data, 280, axis.layout, y, showlegend=True) for cargo, data in lines.items()}


def part_assumptions(scenario: Scenario) -> Iterator[tuple[str, str]]:
    if scenario.tide:
        yield "Tide", _tide(scenario.tide)
    for name, part in scenario.fairway.items():
        depth = "" if part.depth_m is None else f", {part.depth_m:g} m deep"
        ways = "one way at a time" if part.one_way else "both ways"
        yield f"Fairway: {name}", f"{part.passage_h:g} h{depth}, {ways}, with ships {part.spacing_h:g} h apart."
    for name, pool in scenario.pools.items():
        needs = ", ".join(f"{pool.need_of(ships)} for {ships}" for ships in scenario.classes)
        yield f"Pool: {name}", f"{pool.count} in all; {needs}; back {pool.return_h:g} h after a passage."
    for name, gear in scenario.cranes.items():
        rates = ", ".join(f"{rate:g} an hour of {cargo}" for cargo, rate in gear.rate_per_h.items())
        shared = (
            f"up to {gear.most_per_ship or gear.count} on a ship, each doing {gear.efficiency:.0%} of the one before"
        )
        shared += "; a ship that would miss its window gets those that others can spare" * (gear.dealt == "by-need")
        yield f"Cranes: {name}", f"{counted(gear.count, 'crane')} at {rates}; {shared}."
    for name, stoppage in scenario.stoppages.items():
        yield f"Stoppage: {name}", _stoppage(stoppage)
    for cargo, yard in scenario.yards.items():
        flows = f"{yard.inflow_t_per_h:,g} t an hour in by land and {yard.outflow_t_per_h:,g} out"
        yield f"Yard: {cargo}", f"Holds {yard.capacity_t:,.0f} t and starts with {yard.opening_t:,.0f}; {flows}."
    for name, ships in scenario.ships.items():
        if ships.laytime:
            yield f"Laytime: {name}", _laytime(ships.laytime, scenario.currency)


def _tide(tide: Tide) -> str:
    parts = ", ".join(f"{name} {part.amplitude_m:g} m" for name, part in tide.constituents.items())
    phases = ", with published phases and nodal corrections" if tide.is_published else ""
    source = (
        f"From the gauge {tide.gauge.file or ''}".strip()
        if tide.gauge
        else f"Mean level {tide.mean_m:g} m; {parts or 'no tide'}{phases}"
    )
    return f"{source}. Ships keep {tide.clearance_m:g} m under the keel. A berth waits {tide.hold_h:g} h for a tide."


def _stoppage(stoppage: Stoppage) -> str:
    if stoppage.every_h:
        when = f"hours between starts: {stoppage.every_h}; hours that it lasts: {stoppage.lasts_h}"
    elif stoppage.table:
        when = f"{counted(len(stoppage.table.from_h), 'spell')} as listed"
    else:
        when = (
            "from {:g} to {:g} h".format(*stoppage.daily_h or (0, 24))
            + f" on {', '.join(stoppage.weekdays or ['every day'])}"
        )
    which = "all" if stoppage.is_widespread else "each" if stoppage.every_h else "one"
    what = (
        f"{which} of the {stoppage.cranes}" if stoppage.cranes else stoppage.stops.replace("both", "work and passage")
    )
    return f"Stops {what}{' at ' + ', '.join(stoppage.berths) if stoppage.berths else ''}; {when}."


def _laytime(terms: Laytime, currency: str) -> str:
    allowed = f"{terms.rate_t_per_day:,g} t a day" if terms.rate_t_per_day else f"{terms.allowed_h:g} h"
    always = [f"{name} (on demurrage too)" for name in terms.always_excepts]
    return (
        f"{allowed}, from {terms.turn_h:g} h after notice at {terms.notice}, excepting "
        f"{' and '.join([*terms.excepts, *always]) or 'nothing'}. "
        f"Demurrage is {currency} {terms.demurrage_per_day:,.0f} a day, and despatch {terms.despatch_per_day:,.0f}."
    )
