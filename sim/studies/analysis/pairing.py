"""Which result each one is judged against: the one that differs from it in one thing."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ....scenarios.scenario import Scenario, variants_of
from ....scenarios.schema.keys import BASE_CASE
from ....scenarios.world.estimates.expected_traffic import ExpectedTraffic, expected_traffic

WHAT_IF, GRID = "what_if", "vary"
"""What is judged: one of these, `policy` or `stowage`."""


@dataclass(frozen=True)
class Pair:
    other: int
    """The place of the result to judge against."""
    judged: str
    varied_key: str | None = None
    """For a point of the grid, the key in which the two differ."""


class Pairing:
    """A what-if is undone first, then the berth policy, then the stowage policy, and then one key of the grid."""

    def __init__(self, scenario: Scenario) -> None:
        self._variants = variants_of(scenario)
        self.traffic = {name: expected_traffic(variant.scenario) for name, variant in self._variants.items()}
        self.leagues = leagues_of(self.traffic)
        self._points = {name: _point(variant.scenario, scenario.vary) for name, variant in self._variants.items()}
        self._grid = {
            tuple(self._points[name].values()): name
            for name, variant in reversed(self._variants.items())
            if variant.what_if == BASE_CASE
        }
        first = next(
            (name for name, variant in self._variants.items() if _is_first(variant.values, scenario.vary)), BASE_CASE
        )
        self._first_values = self._points[first]

    def pairs(self, runs: Sequence[Mapping[str, str]]) -> list[Pair | None]:
        """For each result, given by its case and policies. The first is the baseline."""
        places = {tuple(run.values()): at for at, run in enumerate(runs)}

        def pair(run: Mapping[str, str]) -> Pair | None:
            def place(key: str, name: str) -> int:
                return places[tuple({**run, key: name}.values())]

            if self._variants[run["case"]].what_if != BASE_CASE:
                case = self._without_what_if(run["case"])
                return Pair(place("case", case), WHAT_IF) if case else None
            for key in ("policy", "stowage"):
                if run.get(key) != runs[0].get(key):
                    return Pair(place(key, runs[0][key]), key)
            found = self._neighbour(run["case"])
            return Pair(place("case", found[0]), GRID, found[1]) if found else None

        return [pair(run) for run in runs]

    def _without_what_if(self, case: str) -> str | None:
        """A varied key that the what-if sets is part of it, and goes back to the base case's value.

        The exception is traffic that the grid has too: a new berth with growth is judged against that growth.
        """
        values = self._points[case]
        point = self._points[BASE_CASE] | {key: values[key] for key in self._variants[case].values}
        plain = self._at(point)
        if plain and self.leagues[plain] == self.leagues[case]:
            return plain
        for other in (self._at(point | {key: values[key]}) for key in values):
            if other and self.leagues[other] == self.leagues[case] and self._port(other) != self._port(case):
                return other
        return plain

    def _neighbour(self, case: str) -> tuple[str, str] | None:
        """One with the same traffic if there is any."""
        return min(self._steps_back(case), key=lambda step: self.leagues[step[0]] != self.leagues[case], default=None)

    def _steps_back(self, case: str) -> Iterator[tuple[str, str]]:
        """With one key at the base case's value, or where no case has that, at its first. The last key goes first."""
        values, base = self._points[case], self._points[BASE_CASE]
        keys = [key for key in reversed(values) if values[key] != base[key]]
        at_base = {key: self._at(values | {key: base[key]}) for key in keys}
        at_first = {key: self._at(values | {key: self._first_values[key]}) for key in keys if not at_base[key]}
        for key, other in [*at_base.items(), *at_first.items()]:
            if other and other != case:
                yield other, key

    def _at(self, point: Mapping[str, str]) -> str | None:
        return self._grid.get(tuple(point.values()))

    def _port(self, case: str) -> dict[str, Any]:
        return self._variants[case].scenario.model_dump(exclude={"yearly_cost"})


def leagues_of(traffic: Mapping[str, ExpectedTraffic]) -> dict[str, int]:
    """Cases with equal traffic share a number: 0 for the base case's, and the others from light to heavy."""
    levels: list[ExpectedTraffic] = []
    leagues = {}
    for name in sorted(traffic, key=lambda name: (name != BASE_CASE, *_size(traffic[name]))):
        leagues[name] = next((at for at, level in enumerate(levels) if level.equals(traffic[name])), len(levels))
        if leagues[name] == len(levels):
            levels.append(traffic[name])
    return leagues


def _size(traffic: ExpectedTraffic) -> tuple[float, ...]:
    return traffic.calls, traffic.cargo_t, traffic.boxes, traffic.moves


def _is_first(values: Mapping[str, Any], grid: Mapping[str, list[Any]]) -> bool:
    return values == {key: listed[0] for key, listed in grid.items()}


def _point(case: Scenario, grid: Mapping[str, Any]) -> dict[str, str]:
    """The case's value of each varied key, whether it was set or left at its default, as text to compare."""
    keys, point = case.model_dump(mode="json") if grid else {}, {}
    for dotted in grid:
        value: Any = keys
        for part in dotted.split("."):
            value = value.get(part.strip()) if isinstance(value, dict) else value
        point[dotted] = json.dumps(json.loads(json.dumps(value), parse_int=float), sort_keys=True)
    return point
