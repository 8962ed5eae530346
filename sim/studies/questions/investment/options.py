"""The what-ifs as projects: what each costs, and which can be built together."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations
from typing import Any

from .....policies.errors import InputError, refusal
from .....policies.limits import MAX_OPTIONS
from .....policies.notices import Notice, Place, Term, doubt, term
from .....scenarios.scenario import Scenario
from .....scenarios.schema.investment import annuity, options_of, port_changes, prerequisites
from .....scenarios.schema.keys import BASE_CASE, diverting_classes
from .....scenarios.schema.overlay import flattened, overlaid
from .....scenarios.world.estimates.expected_traffic import expected_traffic
from .....scenarios.world.estimates.load import preview
from ...title_terms import TitleTerms

Combination = frozenset[str]
"""The options that are open."""
NOTHING: Combination = frozenset()


@dataclass(frozen=True)
class InvestmentOption:
    name: str
    title: str | None
    label: Term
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
    """Those of a scenario's what-ifs that can be valued, with a notice on the rest."""

    def __init__(self, scenario: Scenario) -> None:
        assert scenario.investment
        self._scenario, self._keys, self.notices = scenario, options_of(scenario.what_if), list[Notice]()
        cases, groups = scenario.cases(), scenario.calibration.groups.values() if scenario.calibration else ()
        self._titles, self._written = TitleTerms.of(scenario), {group.what_if for group in groups}
        self.base = cases[BASE_CASE]
        self.calls_today = preview(self.base).calls
        costed = [name for name, keys in scenario.what_if.items() if {"capital_cost", "yearly_cost"} & set(keys)]
        planned = {other for name in costed for other in (name, *prerequisites(self._keys, name))}
        self.by_name: dict[str, InvestmentOption] = {}
        for name in self._valued(cases, planned):
            keys, requires = self._keys[name], prerequisites(self._keys, name)
            earliest = max(self._keys[other].earliest_year or 0 for other in (name, *requires))
            if earliest > scenario.investment.calendar[-1]:
                raise refusal("opens-after-last-year", Place(key=f"what_if.{name}"), year=earliest)
            yearly_cost = scenario.what_if[name].get("yearly_cost", scenario.yearly_cost) - scenario.yearly_cost
            costs, earliest = (
                (keys.capital_cost, keys.life_years, yearly_cost),
                max(earliest, scenario.investment.first_year),
            )
            label = self._titles.what_if(name)
            title = keys.title or (str(label) if name in self._written else None)
            self.by_name[name] = InvestmentOption(
                name, title, label, *costs, earliest, frozenset(requires), name in planned
            )
        self.planned = [option for option in self.by_name.values() if option.is_planned]
        if len(self.planned) > MAX_OPTIONS:
            raise refusal("too-many-options", Place(key="what_if"), count=len(self.planned), limit=MAX_OPTIONS)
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

    def quoted(self, names: Iterable[str]) -> list[Term]:
        return [term("option-title", title=self._titles.what_if(name)) for name in names]

    def place_of(self, name: str) -> Term | None:
        """For a notice on one option."""
        return self._titles.with_case(name)

    def _port_with(self, chosen: Combination) -> Scenario:
        order = dict.fromkeys(
            other for name in self.by_name if name in chosen for other in (*prerequisites(self._keys, name), name)
        )
        try:
            return Scenario(**reduce(overlaid, map(self._changes, order), self.base.to_dict()))
        except InputError as error:
            raise refusal("options-conflict", Place(key="what_if"), names=list(order), reason=error.notice) from None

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

    def _valued(self, cases: dict[str, Scenario], planned: set[str]) -> list[str]:
        """A calibration writes a what-if for every group of berths, and a cost picks out those that are meant."""
        names = [name for name in self._keys if name in planned or not planned or name not in self._written]
        traffic = expected_traffic(self.base)
        unlike = {name for name in names if not expected_traffic(cases[name]).equals(traffic)}
        unlike |= {name for name in names if _patience(cases[name]) != _patience(self.base)}
        unlike |= {name for name in names if unlike & set(prerequisites(self._keys, name))}
        for name in (name for name in names if cases[name].currency != self.base.currency):
            raise refusal("option-in-other-currency", Place(key=f"what_if.{name}.currency"))
        if not names:
            raise refusal("nothing-to-invest-in", Place(key="what_if"))
        left_out = self.quoted(name for name in names if name in unlike)
        if len(left_out) == len(names):
            raise refusal("option-changes-traffic", options=left_out, count=len(left_out))
        if left_out:
            self.notices.append(doubt("option-changes-traffic", options=left_out, count=len(left_out)))
        return [name for name in names if name not in unlike]


def _patience(case: Scenario) -> dict[str, tuple[float | None, float | None]]:
    return {name: (ships.diverts_after_h, ships.lost_call_cost) for name, ships in diverting_classes(case).items()}
