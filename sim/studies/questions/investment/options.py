"""The what-ifs as projects: what each costs, and which can be built together."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations
from typing import Any

from .....policies.errors import InputError, listed
from .....policies.limits import MAX_OPTIONS
from .....scenarios.scenario import Scenario
from .....scenarios.schema.investment import annuity, options_of, port_changes, prerequisites
from .....scenarios.schema.keys import BASE_CASE, diverting_classes
from .....scenarios.schema.overlay import flattened, overlaid
from .....scenarios.world.estimates.expected_traffic import expected_traffic
from .....scenarios.world.estimates.load import preview
from ...titles import Titles

Combination = frozenset[str]
"""The options that are open."""
NOTHING: Combination = frozenset()


@dataclass(frozen=True)
class InvestmentOption:
    name: str
    title: str | None
    capital_cost: float
    life_years: float
    yearly_cost: float
    earliest_year: int
    requires: Combination
    """Directly or not."""
    is_planned: bool
    """A what-if with no stated cost is valued, and kept out of the plan."""

    def cost_a_year(self, rate: float) -> float:
        return annuity(self.capital_cost, rate, self.life_years) + self.yearly_cost


class Options:
    """Those of a scenario's what-ifs that can be valued, with notes on the rest."""

    def __init__(self, scenario: Scenario) -> None:
        assert scenario.investment
        self._scenario, self._keys, self.notes = scenario, options_of(scenario.what_if), list[str]()
        cases, groups = scenario.cases(), scenario.calibration.groups.values() if scenario.calibration else ()
        self.titles, self._written = Titles.of(scenario), {group.what_if for group in groups}
        self.base = cases[BASE_CASE]
        self.calls_today = preview(self.base).calls
        costed = [name for name, keys in scenario.what_if.items() if {"capital_cost", "yearly_cost"} & set(keys)]
        planned = {other for name in costed for other in (name, *prerequisites(self._keys, name))}
        self.by_name: dict[str, InvestmentOption] = {}
        for name in self._valued(cases, planned):
            keys, requires = self._keys[name], prerequisites(self._keys, name)
            earliest = max(self._keys[other].earliest_year or 0 for other in (name, *requires))
            if earliest > scenario.investment.calendar[-1]:
                raise InputError(f"what_if.{name}: cannot open before {earliest}, which is after the last year.")
            yearly_cost = scenario.what_if[name].get("yearly_cost", scenario.yearly_cost) - scenario.yearly_cost
            costs, earliest = (
                (keys.capital_cost, keys.life_years, yearly_cost),
                max(earliest, scenario.investment.first_year),
            )
            title = keys.title or (self.titles.what_if(name) if name in self._written else None)
            self.by_name[name] = InvestmentOption(name, title, *costs, earliest, frozenset(requires), name in planned)
        self.planned = [option for option in self.by_name.values() if option.is_planned]
        if len(self.planned) > MAX_OPTIONS:
            raise InputError(f"what_if: {len(self.planned)} have a cost; the limit is {MAX_OPTIONS}. Use fewer.")
        self.port_with = cache(self._port_with)
        self.alternatives = [pair for pair in combinations(self.by_name, 2) if self._are_alternatives(*pair)]

    def feasible(self) -> list[Combination]:
        """Every set of the planned options that can stand together, the smallest first."""
        names = [option.name for option in self.planned]
        sets = (frozenset(chosen) for size in range(len(names) + 1) for chosen in combinations(names, size))
        return [
            chosen
            for chosen in sets
            if all(self.by_name[name].requires <= chosen for name in chosen)
            if not any(one in chosen and other in chosen for one, other in self.alternatives)
        ]

    def _port_with(self, chosen: Combination) -> Scenario:
        order = dict.fromkeys(
            other for name in self.by_name if name in chosen for other in (*prerequisites(self._keys, name), name)
        )
        try:
            return Scenario(**reduce(overlaid, map(self._changes, order), self.base.to_dict()))
        except InputError as error:
            raise InputError(
                f"what_if: {listed(order)} do not make a port together: {error} If they are alternatives, say so "
                "with the key excludes."
            ) from None

    def _changes(self, name: str) -> dict[str, Any]:
        return {key: value for key, value in port_changes(self._scenario.what_if[name]).items() if key != "yearly_cost"}

    def _are_alternatives(self, one: str, other: str) -> bool:
        if one in self._keys[other].excludes or other in self._keys[one].excludes:
            return True
        if one in self.by_name[other].requires or other in self.by_name[one].requires:
            return False
        first, second = ([f"{key}." for key, _ in flattened(self._changes(name))] for name in (one, other))
        is_needed = any({one, other} <= option.requires for option in self.by_name.values())
        return not is_needed and any(a.startswith(b) or b.startswith(a) for a in first for b in second)

    def _valued(self, cases: dict[str, Scenario], planned: set[str]) -> Iterator[str]:
        """A calibration writes a what-if for every group of berths, and a cost picks out those that are meant."""
        names = [name for name in self._keys if name in planned or not planned or name not in self._written]
        traffic = expected_traffic(self.base)
        unlike = {name for name in names if not expected_traffic(cases[name]).equals(traffic)}
        unlike |= {name for name in names if _patience(cases[name]) != _patience(self.base)}
        unlike |= {name for name in names if unlike & set(prerequisites(self._keys, name))}
        for name in (name for name in names if cases[name].currency != self.base.currency):
            raise InputError(f"what_if.{name}.currency: an investment case is in one currency. Remove it.")
        self._note(unlike, "changes which ships come or stay, so it is not valued. Growth goes in [investment].")
        if not (valued := [name for name in names if name not in unlike]):
            raise InputError(
                " ".join(self.notes)
                or "what_if: there is nothing to invest in. Add a what-if with a capital_cost or a yearly_cost."
            )
        return iter(valued)

    def _note(self, names: Iterable[str], text: str) -> None:
        self.notes += [f"The what-if '{name}' {text}" for name in self._keys if name in names]


def _patience(case: Scenario) -> dict[str, tuple[float | None, float | None]]:
    return {name: (ships.diverts_after_h, ships.lost_call_cost) for name, ships in diverting_classes(case).items()}
