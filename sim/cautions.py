"""What a reader must be told before trusting a study's numbers."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from ..policies.errors import counted
from ..scenarios.preview import Preview
from ..scenarios.schema import BASE_CASE, Scenario
from .estimates import estimate
from .parts.cautions import on_kept_berths, on_parts

_FAR = 0.25
"""A simulated mean wait is far from the observed one when it is off by this share."""
_FEW_CALLS, _FEW_DAYS = 20, 30
_FAR_BEHIND_H = 168
_RANDOM = ("interarrival_h", "handling_h", "cargo_t", "rate_t_per_h")


def is_overloaded(scenario: Scenario, preview: Preview) -> bool:
    """A short list of ships has no long run to be overloaded in, and clockwork can run at exactly 100%."""
    if scenario.is_listed and (sum(preview.calls.values()) < _FEW_CALLS or scenario.days < _FEW_DAYS):
        return False
    amounts = (getattr(ships, key) for ships in scenario.ships.values() for key in _RANDOM)
    is_clockwork = not scenario.services and all(amount is None or amount.is_fixed for amount in amounts)
    return preview.peak_load > (1 + 1e-9 if is_clockwork else 1 - 1e-9)


def before_running(cases: Mapping[str, Scenario], previews: Mapping[str, Preview]) -> Iterator[str]:
    for name, scenario in cases.items():
        load, peak = previews[name].peak_load, previews[name].busiest_month_load
        subject = "The port" if len(cases) == 1 else f"Case {name}"
        if is_overloaded(scenario, previews[name]):
            amount = f"is {load:.0%} of" if load < 100 else "is far beyond"
            yield (
                f"{subject} is overloaded: the work that arrives {amount} what its berths can do. The queue "
                "keeps growing, so there is no steady mean wait, and its figures hold only for this period."
            )
        elif peak > max(1, load) + 1e-9:
            yield f"{subject} gets more work than its berths can do in its busiest month ({peak:.0%})."
        elif load > 0.93 and not scenario.is_listed:
            yield (
                f"{subject} is loaded to {load:.0%}. Its queue settles slowly and is sensitive to the inputs; "
                "check that a longer warm-up gives the same waits."
            )
    yield from dict.fromkeys(
        f"The forecast puts {rotation.forecast_loads.max():,.0f} boxes on a ship of '{rotation.name}' leaving "
        f"{rotation.service.rotation[rotation.forecast_loads.argmax()]}, which has {rotation.service.slots:,} slots. "
        "Rolled boxes will pile up."
        for case in cases.values()
        for rotation in case.rotations()
        if rotation.forecast_loads.max() > rotation.service.slots
    )
    yield from dict.fromkeys(note for name, case in cases.items() for note in on_parts(case, previews[name]))
    base = cases[BASE_CASE]
    yield from dict.fromkeys(n for case in cases.values() for s in case.ships.values() for n in s.listed("notes") or [])
    yield from dict.fromkeys(
        f"A closure of '{name}' starts on day {closure.start_day:g}, after the {counted(base.days, 'measured day')}."
        for case in cases.values()
        for name, group in case.places.items()
        for closure in group.closures
        if closure.start_day >= base.days and (closure.every_days or 0) <= closure.start_day
    )
    for name in (name for name, ships in base.ships.items() if ships.table):
        outside = len(base.listed_arrivals(name)) - previews[BASE_CASE].calls[name]
        if outside:
            yield (
                f"The table of '{name}' has {counted(outside, 'ship')} outside the "
                f"{counted(base.days, 'measured day')}. Set run.start and run.days to take them in."
            )


def after_running(scenario: Scenario, results: list[dict[str, Any]]) -> Iterator[str]:
    observed_h, simulated_h = scenario.observed_mean_wait_h, results[0]["kpis"]["mean_wait_h"]["mean"]
    if (
        observed_h is not None
        and simulated_h is not None
        and abs(simulated_h - observed_h) > max(_FAR * observed_h, 0.5)
    ):
        cause = (
            "Real ships also wait for things that are not in it, such as cargo, tide or papers."
            if simulated_h < observed_h
            else "The port may have more berths than the model, or its traffic may have changed or be planned ahead."
        )
        yield (
            f"The model is far from the real port: it gives a mean wait of {simulated_h:,.1f} h under "
            f"{results[0]['policy']}, where {observed_h:,.1f} h was observed. {cause} "
            "Read the differences as effects on the queue for berths, not as a forecast of real waits."
        )
    for result in results:
        kpis, who = result["kpis"], f"Under {_policies(result)} in case {result['case']}"
        if (kpis.get("mean_late_h", {}).get("mean") or 0) > _FAR_BEHIND_H:
            yield (
                f"{who}, liners run {kpis['mean_late_h']['mean']:,.0f} h late on average: they cannot keep their "
                "schedule, and the figures hold only for this period. Add a ship to the service."
            )
        yield from on_kept_berths(kpis, who)
        if kpis["unfinished_calls"]["mean"]:
            yield (
                f"{who}, {kpis['unfinished_calls']['mean']:,.3g} of {kpis['calls']['mean']:,.0f} ships had not left "
                "when the run stopped. Their waits count only so far, so the true figures are higher."
            )
    in_base = [result["kpis"] for result in results if result["case"] == BASE_CASE]
    for name in scenario.what_if:
        if [result["kpis"] for result in results if result["case"] == name] == in_base:
            yield f"Case {name} gives exactly the base case's numbers. Check that its keys affect this scenario."
    if not results[0]["kpis"]["calls"]["mean"]:
        yield "No ship arrived in the measured period. Raise run.days."
    elif 1 < results[0]["replications"] < 10:
        yield f"Intervals from {results[0]['replications']} replications are rough. Use 30 or more for a decision."


def growing_queues(
    cases: Mapping[str, Scenario], previews: Mapping[str, Preview], calls: pd.DataFrame
) -> Iterator[str]:
    """A quay with gaps, or a port with parts, can be overloaded at a load under 100%. Only the runs can tell."""
    for name, scenario in cases.items():
        varies = any(ships.table or ships.monthly_profile for ships in scenario.ships.values())
        if not (scenario.quays or scenario.has_parts) or varies or is_overloaded(scenario, previews[name]):
            continue
        mine = calls[calls["case"] == name]
        for policy, run in mine.groupby("policy", sort=False):
            halves = run.groupby(["replication", run["arrived_h"] >= 12 * scenario.days])["wait_h"].mean().unstack()
            if halves.shape[1] < 2:
                continue
            first_h, second_h = halves.mean()
            rise = estimate((halves[True] - halves[False]).to_numpy())
            is_long = second_h > 3 * (run["departed_h"] - run["berthed_h"]).mean()
            if second_h > 1.5 * first_h and is_long and (rise["low"] is None or rise["low"] > 0):
                yield (
                    f"Under {policy} in case {name}, the {'quay' if scenario.quays else 'port'} looks overloaded: the "
                    "mean wait rises from "
                    f"{first_h:,.0f} h in the first half of the period to {second_h:,.0f} h in the second. "
                    "Its figures hold only for this period."
                )


def _policies(result: Mapping[str, Any]) -> str:
    return result["policy"] + (f" with {result['stowage']} stowage" if "stowage" in result else "")
