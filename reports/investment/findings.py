"""The decision of an investment case, and what could change it, in whole sentences."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...policies.errors import capitalised
from ...sim.measures.kpis import KPIS
from ...sim.studies.questions.capacity import USUAL_KPI
from ...sim.studies.questions.investment.growth import HIGH, LOW
from ...sim.studies.questions.investment.sensitivity import GROWTH, RESPONSE
from ...sim.studies.titles import joined, quoted
from ..wording.numbers import is_significant, lowered, number
from .naming import Summary, amount, phrase_of

_MOST_LEFT_OUT = 4


def leading_option(summary: Summary) -> Mapping[str, Any]:
    """The one to speak of when the plan builds nothing."""
    return max(
        summary["options"],
        key=lambda own: (own["has_cost"], not own["requires"], bool(own["berths"]), own["npv"]["mean"]),
    )


def subject_of(summary: Summary) -> Mapping[str, Any]:
    """What the report's figures and charts are about: the plan, or failing that the leading option."""
    return summary["plan_value"] if summary["plan"] else leading_option(summary)


def decision(summary: Summary) -> str:
    plan, last_year = summary["plan"], summary["plan_value"]["by_year"][-1]["year"]
    if plan:
        npv, steps = summary["plan_value"]["npv"], steps_in_words(summary, plan)
        value = amount(summary, npv)
        advice = f"Open {steps}." if is_significant(npv) else f"The best plan is to open {steps}, but it may not pay."
        worth = f"It is worth {value} today." if len(plan) == 1 else f"Together they are worth {value} today."
        return f"{advice} {worth}"
    best = leading_option(summary)
    name = phrase_of(summary, best["case"])
    if not best["has_cost"]:
        if best["best_year"] is None:
            return f"No what-if saves anything up to {last_year}."
        return (
            f"No costs were given, so there is no plan. From {best['best_year']} to {last_year}, the savings from "
            f"{name} are worth {amount(summary, best['npv'])} today."
        )
    if not is_significant(best["npv"]) and best["npv"]["mean"]:
        return (
            f"Nothing clearly pays up to {last_year}. At best, opening {name} in {best['valued_year']} is worth "
            f"{amount(summary, best['npv'])} today."
        )
    return f"Build nothing up to {last_year}. {_why_not(summary, best)}"


def _why_not(summary: Summary, option: Mapping[str, Any]) -> str:
    """Its best year for savings need not be the last, since traffic can fall."""
    name, cost = phrase_of(summary, option["case"]), option["cost_a_year"]
    rows = [row for row in option["by_year"] if str(row["year"]) in option["npv_by_opening_year"]]
    best = max(reversed(rows), key=lambda row: row["saving"]["mean"])
    saving = best["saving"]
    if cost >= 0:
        costs = f"It would cost {amount(summary, cost)} a year."
    else:
        costs = f"It would bring in {amount(summary, -cost)} a year."
    if not any(row["saving"]["mean"] for row in rows):
        return f"{capitalised(name)} would save nothing. {costs}"
    if saving["mean"] > cost:
        return f"{capitalised(name)} would cover the cost in {best['year']}, but lose more than that gains later on."
    if saving["mean"] < 0:
        return (
            f"{capitalised(name)} would add at least {amount(summary, -saving['mean'])} a year to ships' costs. {costs}"
        )
    if len(rows) == 1:
        return f"In {best['year']}, {name} would save {amount(summary, saving)}. {costs}"
    return f"Even in {best['year']}, {name} would save only {amount(summary, saving)}. {costs}"


def steps_in_words(summary: Summary, plan: list[Mapping[str, Any]]) -> str:
    return joined([f"{phrase_of(summary, step['case'])} in {step['year']}" for step in plan])


def on_the_rest(summary: Summary) -> list[str]:
    """The options with a cost that the decision does not name."""
    named = [step["case"] for step in summary["plan"]] or [leading_option(summary)["case"]]
    rest = [own for own in summary["options"] if own["has_cost"] and own["case"] not in named]
    if len(rest) > _MOST_LEFT_OUT:
        return [f"The other {len(rest)} options are left out of the plan."]
    return [f"The plan leaves out {joined([phrase_of(summary, own['case']) for own in rest])}."] if rest else []


def on_who_gains(summary: Summary) -> list[str]:
    """A director would otherwise read the value as the port's own."""
    if not summary["plan"]:
        return []
    return ["The time that is saved benefits whoever pays for the ships. The port's own dues are not counted."]


def doubts(summary: Summary) -> list[str]:
    """Those that could change the decision."""
    return [*_on_growth(summary), *_on_response(summary), *_on_overload(summary)]


def details(summary: Summary) -> list[str]:
    return [*_on_service(summary), *_on_timing(summary), *_on_diversions(summary), *_left_out(summary)]


def range_note(summary: Summary) -> str:
    if summary["replications"] == 1:
        return "One replication gives no range."
    if summary["is_fitted"]:
        return (
            "Ranges cover sampling error, the luck of the log, and how far real waits stray from a fitted model. They "
            "take the growth and the costs as given."
        )
    return "Ranges are 95% confidence intervals for sampling error. They take the port, growth and costs as given."


def limit_in_words(summary: Summary) -> str:
    kpi, limit = summary["investment"]["service_kpi"], summary["investment"]["service_limit"]
    if kpi == USUAL_KPI:
        return f"queueing for {limit:.0%} of the time at berth"
    unit = KPIS[kpi].unit
    return f"{number(limit, '%') if unit == '%' else f'{limit:,g} {unit}'.strip()} for {lowered(KPIS[kpi].label)}"


def _under(summary: Summary, factor: str, end: str) -> Mapping[str, Any] | None:
    rows = summary["plan_value"]["sensitivity"]
    return next((row for row in rows if (row["factor"], row["end"]) == (factor, end)), None)


def _with_growth(summary: Summary, row: Mapping[str, Any]) -> str:
    plan, level, rate = row["plan"], row["end"], growth_in_words(summary, row["end"])
    is_same = [(own["case"], own["year"]) for own in plan] == [(own["case"], own["year"]) for own in summary["plan"]]
    if is_same and plan:
        return f"With {level} growth ({rate}), the plan is the same."
    if is_same:
        return f"With {level} growth ({rate}), still nothing pays."
    if plan:
        return f"With {level} growth ({rate}), open {steps_in_words(summary, plan)}."
    return f"With {level} growth ({rate}), nothing pays."


def _on_growth(summary: Summary) -> Iterator[str]:
    if not any(option["has_cost"] for option in summary["options"]) or summary["investment"]["years"] == 1:
        return
    low, high = (_under(summary, GROWTH, end) for end in (LOW, HIGH))
    assert low and high
    sentences = [_with_growth(summary, low), _with_growth(summary, high)]
    if (worst := min(low, high, key=lambda row: row["npv"]))["npv"] < 0:
        sentences.append(
            f"Keeping to the plan under {worst['end']} growth would lose {amount(summary, -worst['npv'])}."
        )
    yield " ".join(sentences)


def growth_in_words(summary: Summary, path: str) -> str:
    """A mean over classes with their own rates would describe none of them."""
    if summary["is_growth_by_class"]:
        rates = summary["investment"]["growth"].values()
        return "half of each rate" if (path == LOW) == (max(rates) > 0) else "1.5 times each rate"
    scales = summary["traffic"][path]
    rate = (scales[-1] / scales[0]) ** (1 / max(len(scales) - 1, 1)) - 1
    return f"{100 * rate:z.1f}% a year".replace(".0%", "%").replace("-", "−")


def _on_response(summary: Summary) -> Iterator[str]:
    if summary["plan"] and (tempered := _under(summary, RESPONSE, LOW)):
        value = amount(summary, abs(tempered["npv"]))
        outcome = (
            f"If that holds here, the plan is worth {value}."
            if tempered["npv"] >= 0
            else f"If that holds here, the plan loses {value}."
        )
        yield f"Real ports adapt, and their waits have moved much less than simulated ones. {outcome}"


def _on_overload(summary: Summary) -> Iterator[str]:
    rows, highest = subject_of(summary)["by_year"], summary["interpolation"]["highest_load"]
    if years := [row["year"] for row in rows if row["overloaded"]]:
        yield (
            f"Without investment {where_of(summary)} is overloaded, or within {1 - highest:.0%} of it, "
            f"{_when(years, rows)}. Waits in those years are counted as no longer than at that limit, which "
            "undervalues any relief."
        )
    if summary["plan"] and (years := [row["year"] for row in rows if row["overloaded_with"]]):
        last = summary["plan"][-1]
        cure = (
            "Add a larger option."
            if years[-1] >= last["year"]
            else f"That is before {phrase_of(summary, last['case'])} can help, so an earlier opening may be worth more."
        )
        yield f"Even with the plan, it is at or past that limit {_when(years, rows)}. {cure}"


def where_of(summary: Summary) -> str:
    """Figures cover only the berths that the options affect."""
    berths = subject_of(summary)["berths"]
    if set(berths) >= set(summary["berths"]):
        return "the port"
    return (
        f"the terminal {quoted(summary['berth_titles'].get(berths[0], berths[0]))}"
        if len(berths) == 1
        else "the part of the port concerned"
    )


def _when(years: list[int], rows: list[Mapping[str, Any]]) -> str:
    if years != list(range(years[0], years[-1] + 1)):
        return f"in {len(years)} of the years from {years[0]} to {years[-1]}"
    if len(years) == 1:
        return f"in {years[0]}"
    return f"from {years[0]} on" if years[-1] == rows[-1]["year"] else f"from {years[0]} to {years[-1]}"


def _on_service(summary: Summary) -> Iterator[str]:
    subject, limit = subject_of(summary), limit_in_words(summary)
    first, last = (subject["by_year"][at]["year"] for at in (0, -1))
    if not subject["berths"]:
        return
    where = where_of(summary)
    if subject["limit_year"] is None and subject["by_year"][-1]["diverted_calls"] >= 0.5:
        yield f"Without investment, the ships that stay are within the service limit of {limit} up to {last}."
    elif subject["limit_year"] is None:
        yield f"Without investment, {where} stays within the service limit of {limit} up to {last}."
    elif subject["limit_year"] == first:
        yield f"{capitalised(where)} is already past the service limit of {limit}."
    else:
        yield f"Without investment, {where} passes the service limit of {limit} in {subject['limit_year']}."


def _on_timing(summary: Summary) -> Iterator[str]:
    for step in summary["plan"]:
        name, last = phrase_of(summary, step["case"]), summary["plan_value"]["by_year"][-1]["year"]
        moves = [own for own in (step["early"], step["late"]) if own and own["year"] <= last]
        years, losses = [own["year"] for own in moves], [amount(summary, own["cost"]) for own in moves]
        if len(moves) == 2:
            yield (
                f"Against {step['year']}, opening {name} in {years[0]} loses {losses[0]}, and in {years[1]} loses "
                f"{losses[1]}."
            )
        elif moves:
            yield f"Against {step['year']}, opening {name} in {years[0]} loses {losses[0]}."


def _on_diversions(summary: Summary) -> Iterator[str]:
    final = subject_of(summary)["by_year"][-1]
    if max(final["diverted_calls"], final["diverted_calls_with"]) >= 0.5:
        what = "the plan" if summary["plan"] else phrase_of(summary, leading_option(summary)["case"])
        yield (
            f"In {final['year']}, {final['diverted_calls']:,.0f} ships would go elsewhere without investment, and "
            f"{final['diverted_calls_with']:,.0f} with {what}."
        )


def _left_out(summary: Summary) -> Iterator[str]:
    built = [step["case"] for step in summary["plan"]]
    rest = [own for own in summary["options"] if own["case"] not in built and own["has_cost"]]
    rest = [own for own in rest if built or (own["requires"] and own["best_year"])]
    for option in sorted(rest, key=lambda own: -own["npv"]["mean"])[:_MOST_LEFT_OUT]:
        name = phrase_of(summary, option["case"])
        rivals = [case for case in built if sorted([case, option["case"]]) in map(sorted, summary["alternatives"])]
        if option["best_year"] is None:
            yield f"The plan leaves out {name}, as there is no opening year from which the savings cover the costs."
        elif missing := [case for case in option["requires"] if case not in built]:
            yield f"The plan leaves out {name}, since that does not justify {phrase_of(summary, missing[0])} as well."
        elif rivals:
            yield f"The plan leaves out {name}, as {phrase_of(summary, rivals[0])} is a better alternative."
        elif after := joined([phrase_of(summary, case) for case in option["requires"]]):
            yield (
                f"The plan leaves out {name}. That would be worth {amount(summary, option['npv']['mean'])} beside "
                f"{after} alone, but saves too little beside the rest."
            )
        else:
            yield (
                f"The plan leaves out {name}. That would be worth {amount(summary, option['npv']['mean'])} by itself, "
                "but saves too little beside the rest."
            )
