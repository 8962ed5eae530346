"""What each combination of options saves in each year, at the terminals that it affects."""

import json
from collections.abc import Callable, Iterable, Iterator
from math import ceil
from typing import NamedTuple

import numpy as np

from .....policies.errors import refusal
from .....policies.limits import MAX_COMBINATIONS
from .....policies.notices import Place
from .....scenarios.scenario import Scenario
from .....scenarios.schema.distributions import Floats
from .....scenarios.schema.investment import InvestmentKeys
from .....scenarios.schema.keys import tables_of
from .....scenarios.world.terminals import Terminal, terminals_of
from ...analysis.savings import Saving, saving_between
from ...analysis.years import YEAR_DAYS
from .closures import Dated, dated_closures, days_to_hold, without_dated
from .contrasts import Check, Contrast, Saved, linear_weights
from .curves import Curve
from .growth import CENTRAL, TrafficForecast
from .measures import PerCall
from .options import NOTHING, Combination, Options
from .run_lengths import Length
from .runs import Run, Runs

_OF_THE_WHOLE_PORT = ("calibration", "observed_mean_wait_h", "observed_days", "yearly_cost", "name", "description")


class Step(NamedTuple):
    """From a port with the options `against` to one with those `chosen`."""

    chosen: Combination
    against: Combination = NOTHING


class Savings:
    def __init__(
        self,
        options: Options,
        traffic: TrafficForecast,
        keys: InvestmentKeys,
        margin: Callable[[Terminal], float],
        runs: Runs,
    ) -> None:
        """`margin` is how far to simulate beyond the forecast's own positions."""
        self._options, self._traffic, self._keys, self._margin, self._runs = options, traffic, keys, margin, runs
        self.steps = {name: Step(one.requires | {name}, one.requires) for name, one in options.by_name.items()}
        ports = [options.port_with(chosen) for step in self.steps.values() for chosen in step]
        self._changing = {
            terminal: names
            for terminal in terminals_of([options.base, *ports], runs.has_parts)
            if terminal.classes
            if (
                names := frozenset(
                    n for n, step in self.steps.items() if len({self._text(terminal, built) for built in step}) > 1
                )
            )
        }
        self._by_keys: dict[str, Curve] = {}
        self._curves: dict[tuple[Terminal, Combination], Curve] = {}
        self._dated: dict[tuple[Terminal, Combination], Dated] = {}
        self._contrasts: dict[tuple[Curve, Curve], Contrast] = {}
        self._closed: dict[tuple[Curve, Dated], dict[float, Saving]] = {}
        wanted = [NOTHING, *(chosen for step in self.steps.values() for chosen in step), *options.feasible()]
        for terminal, names in self._changing.items():
            if (count := len({chosen & names for chosen in wanted})) > MAX_COMBINATIONS:
                where, berths = Place(key="what_if"), list(terminal.places)
                raise refusal("too-many-combinations", where, berths=berths, count=count, limit=MAX_COMBINATIONS)
            for chosen in sorted(wanted, key=len):
                self._add(terminal, chosen)
            for chosen, against in [*map(Step, wanted), *(self.steps[name] for name in self.steps if name in names)]:
                pair = self.curve(terminal, against), self.curve(terminal, chosen)
                self._contrasts.setdefault(pair, Contrast(*pair, runs, traffic))

    @property
    def curves(self) -> list[Curve]:
        return list(self._by_keys.values())

    def terminals(self, names: Iterable[str]) -> list[Terminal]:
        """Those that any of these options changes."""
        return [terminal for terminal, changing in self._changing.items() if changing & set(names)]

    def curve(self, terminal: Terminal, chosen: Combination) -> Curve:
        return self._curves[terminal, chosen & self._changing[terminal]]

    def contrast(self, terminal: Terminal, step: Step) -> Contrast:
        return self._contrasts[self.curve(terminal, step.against), self.curve(terminal, step.chosen)]

    def contrasts(self, step: Step) -> list[Contrast]:
        return [self.contrast(terminal, step) for terminal in self.terminals(step.chosen - step.against)]

    def per_call(self, terminal: Terminal, chosen: Combination, positions: Floats) -> PerCall:
        return self.contrast(terminal, Step(chosen)).sides(positions)[1]

    def overloaded(self, terminal: Terminal, chosen: Combination, positions: Floats) -> np.ndarray:
        """By year and class."""
        return self.contrast(terminal, Step(chosen)).overloaded(positions)[1]

    def mean_hours(self, terminal: Terminal, chosen: Combination, positions: Floats) -> tuple[Floats, Floats]:
        """By year, the mean wait and the mean time in port of all the terminal's ships."""
        found, calls = self.per_call(terminal, chosen, positions), self.curve(terminal, chosen).calls_a_year(positions)
        waited_h, served, hours = (
            (calls * part.mean(axis=2)).sum(axis=1) for part in (found.waited_h, found.served, found.hours)
        )
        return np.maximum(waited_h, 0) / np.maximum(served, 1e-9), hours / np.maximum(calls.sum(axis=1), 1e-9)

    def at_terminal(self, terminal: Terminal, step: Step, positions: Floats) -> Saved:
        """The first year also has the closures that today's port has once."""
        saved = np.array(self.contrast(terminal, step).saved(positions)).sum(axis=2)
        for sign, built in zip((1, -1), step, strict=True):
            if dated := self._of_today(terminal, built):
                once = _totals(self._closed[self.curve(terminal, built), dated][0.0], self._keys.ship_day)
                saved[:, 0] += sign * once
        return Saved(*saved)

    def of(self, step: Step, positions: Floats) -> Saved:
        none = np.zeros((len(Saved._fields), len(positions), self._options.base.run.replications))
        terminals = self.terminals(step.chosen - step.against)
        return Saved(*sum((np.array(self.at_terminal(terminal, step, positions)) for terminal in terminals), none))

    def works(self, name: str, positions: Floats) -> Saved:
        """By opening year, what an option's own closures save, which is as a rule less than nothing."""
        total = np.zeros((len(Saved._fields), len(positions), self._options.base.run.replications))
        for found in (self._closed[key] for key in self._works(name)):
            values = np.array([_totals(found[x], self._keys.ship_day) for x in sorted(found)])
            total += np.einsum("pl,lfr->fpr", linear_weights(sorted(found), positions), values)
        return Saved(*total)

    def findings_on_works(self, name: str) -> list[Saving]:
        return [saving for key in self._works(name) for saving in self._closed[key].values()]

    def simulate(self) -> None:
        """Later rounds add levels only where a curve missed, or a quay has yet to jam. The direct runs follow."""
        while wanted := [Run(curve, x, curve.length_at(x)) for curve in self.curves for x in curve.wanted]:
            self._runs.make(wanted)
            for run in wanted:
                run.curve.take(run.position, self._runs.levels[run])
            for curve in self.curves:
                curve.refine()
        self._run_directly()
        years = self._traffic.paths[CENTRAL]
        spread = [years.min(), float(np.sort(years)[len(years) // 2]), years.max()]
        self._close(
            [(*key, x) for name in self.steps for key in self._works(name) for x in spread]
            + [(curve, dated, 0.0) for key, curve in self._curves.items() if (dated := self._of_today(*key))]
        )

    def check(self, named: Iterable[tuple[Step, int]]) -> bool:
        """Run these years directly, and say whether any was new."""
        years = [(step, float(self._traffic.paths[CENTRAL][year])) for step, year in named]
        every = ((one, one.before.rounded([x])[0]) for step, x in years for one in self.contrasts(step))
        new = list(dict.fromkeys((one, x) for one, x in every if x not in one.checks))
        self._runs.make(run for one, x in new for run in one.to_check(x))
        for contrast, x in new:
            contrast.check(x)
        self._run_directly()
        works = [(*key, x) for step, x in years for name in sorted(step.chosen) for key in self._works(name)]
        return self._close(works) or bool(new)

    def checks(self, step: Step, year: int) -> list[Check]:
        position = self._traffic.paths[CENTRAL][year]
        return [one.checks[one.before.rounded([position])[0]] for one in self.contrasts(step)]

    def _run_directly(self) -> None:
        while wanted := [run for contrast in self._contrasts.values() for run in contrast.wanted()]:
            self._runs.make(wanted)

    def _close(self, wanted: list[tuple[Curve, Dated, float]]) -> bool:
        """Run each port with these closures and without them, and say whether any was new."""
        runs = [
            Run(curve, x, _length_to_hold(curve.port, dated), dated)
            for curve, dated, position in wanted
            if (x := curve.rounded([position])[0]) not in self._closed.setdefault((curve, dated), {})
        ]
        pairs = [(Run(run.curve, run.position, run.length), run) for run in runs]
        self._runs.make(run for pair in pairs for run in pair)
        for usual, run in pairs:
            sides = (self._runs.levels[side].accounts for side in (usual, run))
            self._closed[run.curve, run.closures][run.position] = saving_between(*sides)
        return bool(runs)

    def _works(self, name: str) -> Iterator[tuple[Curve, Dated]]:
        for terminal in self.terminals([name]):
            after, before = (self._dated[terminal, built & self._changing[terminal]] for built in self.steps[name])
            if after - before:
                yield self.curve(terminal, self.steps[name].chosen), after - before

    def _of_today(self, terminal: Terminal, chosen: Combination) -> Dated:
        return self._dated[terminal, chosen & self._changing[terminal]] & self._dated[terminal, NOTHING]

    def _add(self, terminal: Terminal, chosen: Combination) -> None:
        if (key := (terminal, chosen & self._changing[terminal])) in self._curves:
            return
        whole = Scenario(**json.loads(self._text(terminal, chosen)))
        port, self._dated[key] = without_dated(whole), dated_closures(whole)
        if (text := port.model_dump_json()) not in self._by_keys:
            lesser = [curve for (where, built), curve in self._curves.items() if where == terminal and built < key[1]]
            low, high = self._traffic.extent
            extent = low - self._margin(terminal), high + self._margin(terminal)
            self._by_keys[text] = Curve(
                port, self._traffic, extent, self._keys.service_kpi, lesser, self._runs.has_parts
            )
        self._curves[key] = self._by_keys[text]

    def _text(self, terminal: Terminal, chosen: Combination) -> str:
        keys = terminal.keys_in(self._options.port_with(chosen))
        return json.dumps({key: value for key, value in keys.items() if key not in _OF_THE_WHOLE_PORT})


def _length_to_hold(port: Scenario, dated: Dated) -> Length:
    years = ceil(days_to_hold(dated) / YEAR_DAYS)
    return Length(port.run.warmup_days, port.days if tables_of(port) else max(years, 1) * YEAR_DAYS)


def _totals(saving: Saving, ship_day: float | None) -> Floats:
    """In the order of `Saved`."""
    parts = saving.ship_days, saving.time_cost, None if ship_day else saving.time_cost, saving.lost_call_cost
    return np.array([np.zeros(len(saving.ship_days)) if part is None else part for part in parts])
