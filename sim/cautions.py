"""What a reader must be told before trusting a study's numbers."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..scenarios.preview import Preview
from ..scenarios.schema import BASE_CASE, Scenario

_FAR = 0.25
"""A simulated mean wait is far from the observed one when it is off by this share."""
_FEW_CALLS = 20


def is_overloaded(scenario: Scenario, preview: Preview) -> bool:
    """A handful of listed ships has no long run to be overloaded in."""
    return preview.peak_load > 1 - 1e-9 and not (scenario.is_listed and sum(preview.calls.values()) < _FEW_CALLS)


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
        elif peak > 1 and peak > load:
            yield f"{subject} gets more work than its berths can do in its busiest month ({peak:.0%})."
        elif load > 0.93 and not scenario.is_listed:
            yield (
                f"{subject} is loaded to {load:.0%}. Its queue settles slowly and is sensitive to the inputs; "
                "check that a longer warm-up gives the same waits."
            )
    base = cases[BASE_CASE]
    for name in (name for name, ships in base.ships.items() if ships.table):
        outside = len(base.listed_arrivals(name)) - previews[BASE_CASE].calls[name]
        if outside:
            yield (
                f"{outside:,.0f} ships in the table of '{name}' arrive outside the {base.days:g} measured days. "
                "Set run.start and run.days to take them in."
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
            else "The port may have more berths than the model, or work some ships side by side."
        )
        yield (
            f"The model is far from the real port: it gives a mean wait of {simulated_h:,.1f} h under "
            f"{results[0]['policy']}, where {observed_h:,.1f} h was observed. {cause} "
            "Read the differences as effects on the queue for berths, not as a forecast of real waits."
        )
    for result in results:
        kpis, who = result["kpis"], f"Under {result['policy']} in case {result['case']}"
        if kpis["unfinished_calls"]["mean"]:
            yield (
                f"{who}, {kpis['unfinished_calls']['mean']:,.3g} of {kpis['calls']['mean']:,.0f} ships had not left "
                "when the run stopped. Their waits count only so far, so the true figures are higher."
            )
    if not results[0]["kpis"]["calls"]["mean"]:
        yield "No ship arrived in the measured period. Raise run.days."
    elif 1 < results[0]["replications"] < 10:
        yield f"Intervals from {results[0]['replications']} replications are rough. Use 30 or more for a decision."
