"""M/M/n ports under growth, whose exact values follow from Erlang's formula."""

from math import factorial

from helpers import exponential
from portcall.scenarios import Scenario

FIRST_YEAR, RATE, SHIP_DAY = 2027, 0.08, 20_000


def ships_in_port(per_h, handling_h, berths):
    work = per_h * handling_h
    tail = work**berths / factorial(berths) / (1 - work / berths)
    waits = tail / (tail + sum(work**count / factorial(count) for count in range(berths)))
    return work + waits * work / (berths - work)


def payment(capital, life=30, rate=RATE):
    return capital / sum((1 + rate) ** -year for year in range(1, life + 1))


def growing_port(berths=2, load=0.42, handling_h=48, growth=0.04, years=20, replications=30, capital=60e6, **changes):
    port = Scenario(
        run={"replications": replications},
        berths={"pier": {"count": berths}},
        ships={
            "bulk": {"interarrival_h": exponential(handling_h / load / berths), "handling_h": exponential(handling_h)}
        },
        investment={
            "first_year": FIRST_YEAR,
            "years": years,
            "growth": growth,
            "discount_rate": RATE,
            "ship_day": SHIP_DAY,
        },
        what_if={"new-berth": {"berths": {"pier": {"count": berths + 1}}, "capital_cost": capital, "yearly_cost": 1e6}},
    )
    return port.changed(changes)


def exact_savings(berths=2, load=0.42, handling_h=48, growth=0.04, years=20):
    rates = [load * berths / handling_h * (1 + growth) ** year for year in range(years)]
    return [
        365 * SHIP_DAY * (ships_in_port(rate, handling_h, berths) - ships_in_port(rate, handling_h, berths + 1))
        for rate in rates
    ]


def exact_npvs(capital=60e6, **port):
    """By opening year."""
    gains = [
        (saving - payment(capital) - 1e6) / (1 + RATE) ** year for year, saving in enumerate(exact_savings(**port))
    ]
    return {FIRST_YEAR + year: sum(gains[year:]) for year in range(len(gains))}
