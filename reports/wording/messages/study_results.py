"""A study's results and their export."""

from ....sim.measures.intervals import Estimate
from ..marks import N_, Message
from ..numbers import interval, money, number
from ..translation import _

MESSAGES = {
    "worst-wait-grows": Message(
        N_("With {change}, some ships fare worse: the worst wait grows by {amount}."),
        manual="See in the report's table by ship class who waits longer, before you choose by the mean.",
    ),
    "worst-wait-may-grow": Message(
        N_("With {change}, the worst wait may grow by about {amount}."), N_("More runs would tell.")
    ),
    "forecast-of-waits": Message(
        N_("Real waits drift. The forecast for the port's next two years is a mean wait of {wait}."),
        manual="Plan for the whole range, and use the simulated figures to rank the options.",
    ),
    "forecast-of-change": Message(
        N_(
            "A real port adapts and drifts. With {change}, the forecast for its next two years is a mean wait of "
            "{wait}, against {without} without."
        ),
        manual="Plan for the whole range, and use the simulated figures to rank the options.",
    ),
    "forecast-of-smaller-change": Message(
        N_(
            "Expect a smaller change in the real port, which adapts. With {change}, the forecast for its next two "
            "years is a mean wait of {wait}, against {without} without."
        ),
        manual="Plan for the whole range, and use the simulated figures to rank the options.",
    ),
    "baseline-not-as-fitted": Message(
        N_("The baseline differs from the port that was fitted, whose log shows {past}."),
        manual="To judge a change against the port as it was logged, make the change a what-if.",
    ),
    "cost-not-weighed": Message(
        N_("The option “{title}” changes the traffic, so its cost is not weighed."),
        N_("To weigh it, give the base case the same traffic."),
    ),
    "growth-left-out": Message(
        N_(
            "A ship's day is valued at {price}. These figures leave out growth, with which a change may pay in a later "
            "year."
        ),
        N_("The command portcall invest finds that year."),
    ),
    "no-case-to-compare": Message(
        N_("No change is given for {cases}, for lack of a case that differs in one thing only."),
        N_("Add the base case's own values to the grid."),
    ),
    "unknown-grouping": Message(N_("Results cannot be grouped by '{name}'. {hint}"), manual="Use one of the choices."),
    "unknown-export-table": Message(N_("There is no table '{name}'. {hint}"), manual="Use one of the choices."),
    "one-table-in-a-csv": Message(
        N_("A CSV file holds one table."), N_("Name a folder, or a file that ends in .xlsx.")
    ),
    "unknown-export-format": Message(
        N_("A study cannot be written as {suffix}."), N_("Name a .xlsx or .csv file, or a folder.")
    ),
    "export-exists": Message(
        N_("This file exists, and may hold your edits."), N_("Choose another name, or pass {remedy}.")
    ),
    "table-too-long-for-excel": Message(
        N_("The {name} table has over {most:,} rows, and is left out of the workbook."), N_("Export it as CSV.")
    ),
    "other-version-set-aside": Message(
        N_("This folder holds work that this version of portcall could not make again. It is kept in a subfolder."),
        manual="Delete the subfolder once you no longer need it.",
    ),
}


def _forecast_mean(estimate: Estimate) -> str:
    return number(estimate["mean"], "h", _places(estimate))


def _forecast_range(estimate: Estimate) -> str:
    low, high = (number(end, places=_places(estimate)) for end in (estimate["low"], estimate["high"]))
    return _("{mean} (90% range {low} to {high})", mean=_forecast_mean(estimate), low=low, high=high)


def _places(estimate: Estimate) -> int | None:
    return 0 if (estimate["mean"] or 0) > 10 and (estimate["low"] or 0) > 1 else None


TERMS = {
    "estimated-hours": lambda estimate: interval(estimate, "h")[0],
    "forecast-mean": _forecast_mean,
    "forecast-range": _forecast_range,
    "logged-hours": lambda hours: number(hours, "h"),
    "ship-day-price": lambda currency, amount: f"{currency} {money(amount)}",
}
