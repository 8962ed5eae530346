"""How the answer moves with its assumptions, and with opening early or late."""

from collections.abc import Iterator
from dataclasses import replace

from .cash_flows import OpeningYears
from .growth import HIGH, LOW, TrafficForecast
from .options import Combination
from .results import MovedOpening
from .valuation import Valuation

RATE_STEP, SHARE_STEP, YEARS_STEP = 0.02, 0.25, 3
GROWTH, DISCOUNT_RATE, COST, SHIP_DAY, RESPONSE = "growth", "discount_rate", "cost", "ship_day", "response"


def variations(central: Valuation, traffic: TrafficForecast, is_fitted: bool) -> Iterator[tuple[str, str, Valuation]]:
    """Each assumption by itself, at its low end and at its high end."""
    for end, way in ((LOW, -1), (HIGH, 1)):
        yield GROWTH, end, replace(central, positions=traffic.paths[end])
        yield DISCOUNT_RATE, end, replace(central, rate=max(central.rate + way * RATE_STEP, 0))
        yield COST, end, replace(central, cost_factor=1 + way * SHARE_STEP)
        yield SHIP_DAY, end, replace(central, time_factor=1 + way * SHARE_STEP)
    if is_fitted:
        yield RESPONSE, LOW, replace(central, is_tempered=True)


def timing(central: Valuation, schedule: OpeningYears, given: Combination, name: str) -> list[MovedOpening | None]:
    """What is lost by opening one option early, and late. The years, or the options' order, may shorten a move."""
    options, first_year = central.options.by_name, central.keys.first_year
    lowest = max([options[name].earliest_year - first_year, *(schedule.get(n, 0) for n in options[name].requires)])
    highest = min([central.keys.years, *(year for n, year in schedule.items() if name in options[n].requires)])
    npv = central.npv(schedule, given).mean()
    return [
        MovedOpening(first_year + year, float(npv - central.npv({**schedule, name: year}, given).mean()))
        if year != schedule[name]
        else None
        for year in (max(schedule[name] - YEARS_STEP, lowest), min(schedule[name] + YEARS_STEP, highest))
    ]
