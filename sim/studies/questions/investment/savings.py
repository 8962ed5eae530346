"""What each combination of options saves in each year, from the curves of the terminals that it affects."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .....policies.errors import refusal
from .....policies.limits import MAX_COMBINATIONS
from .....policies.notices import Place
from .....scenarios.scenario import Scenario
from .....scenarios.schema.distributions import Floats
from .....scenarios.schema.investment import InvestmentKeys
from .....scenarios.schema.keys import diverting_classes
from .....scenarios.world.estimates.load import preview
from .....scenarios.world.terminals import Terminal, terminals_of
from ....measures.intervals import estimate
from ....measures.kpis import require_measured
from ...design import Design
from ...runner import Execution
from ..kpi_runs import KpiDesign, run_kpis
from .curves import Curve
from .growth import TrafficForecast
from .measures import PerCall
from .options import NOTHING, Combination, Options
from .run_lengths import lengthened, settling_days

_PAIRED_UP_TO = 0.88
"""Curves under this load at one level share a period, and so their ships. Busier ones need longer runs."""
_OF_THE_WHOLE_PORT = ("calibration", "observed_mean_wait_h", "observed_days", "yearly_cost", "name", "description")


@dataclass(frozen=True)
class Saving:
    """By year and replication."""

    ship_days: Floats
    demurrage: Floats
    lost_calls: Floats
    """Their cost."""

    def money(self, ship_day: float | None, factor: float = 1) -> Floats:
        """`factor` multiplies the value of time."""
        return factor * (self.demurrage if ship_day is None else ship_day * self.ship_days) + self.lost_calls


class Savings:
    def __init__(
        self, options: Options, traffic: TrafficForecast, keys: InvestmentKeys, margin: Callable[[Terminal], float]
    ) -> None:
        """`margin` is how far to simulate beyond the forecast's own positions."""
        self._options, self._traffic, self._keys = options, traffic, keys
        steps = {name: (option.requires, option.requires | {name}) for name, option in options.by_name.items()}
        ports = [options.port_with(chosen) for step in steps.values() for chosen in step]
        self._changing = {
            terminal: names
            for terminal in terminals_of([options.base, *ports])
            if terminal.classes
            if (
                names := frozenset(
                    n for n, step in steps.items() if len({self._text(terminal, built) for built in step}) > 1
                )
            )
        }
        widest = max(map(margin, self._changing), default=0)
        self._extent = traffic.extent[0] - widest, traffic.extent[1] + widest
        self._by_keys: dict[str, Curve] = {}
        self._curves: dict[tuple[Terminal, Combination], Curve] = {}
        self._values: dict[tuple[Curve, bytes], PerCall] = {}
        wanted = [NOTHING, *(chosen for step in steps.values() for chosen in step), *options.feasible()]
        for terminal, names in self._changing.items():
            if (count := len({chosen & names for chosen in wanted})) > MAX_COMBINATIONS:
                where, berths = Place(key="what_if"), list(terminal.places)
                raise refusal("too-many-combinations", where, berths=berths, count=count, limit=MAX_COMBINATIONS)
            for chosen in wanted:
                self._add(terminal, chosen)

    @property
    def curves(self) -> list[Curve]:
        return list(self._by_keys.values())

    def terminals(self, names: Iterable[str]) -> list[Terminal]:
        """Those that any of these options changes."""
        return [terminal for terminal, changing in self._changing.items() if changing & set(names)]

    def curve(self, terminal: Terminal, chosen: Combination) -> Curve:
        return self._curves[terminal, chosen & self._changing[terminal]]

    def per_call(self, terminal: Terminal, chosen: Combination, positions: Floats) -> PerCall:
        key = self.curve(terminal, chosen), positions.tobytes()
        if key not in self._values:
            self._values[key] = key[0].at(positions)
        return self._values[key]

    def at_terminal(self, terminal: Terminal, chosen: Combination, against: Combination, positions: Floats) -> Saving:
        """Time that is saved by losing ships counts for nothing, unless their calls have a cost to set against it."""
        calls = self.curve(terminal, against).calls_a_year(positions)[:, None]
        before, after = (self.per_call(terminal, built, positions) for built in (against, chosen))
        saved = PerCall(*(calls * (old - new) for old, new in zip(before, after, strict=True)))
        counts = np.ones((len(positions), 1))
        if any(ships.lost_call_cost is None for ships in diverting_classes(self.curve(terminal, chosen).port).values()):
            lost = [estimate(-won_back) for won_back in saved.diverted]
            loses_ships = np.array(
                [(year["mean"] or 0) > 0.5 and (year["low"] is None or year["low"] > 0) for year in lost]
            )
            counts[loses_ships & ((saved.in_port_h.mean(axis=1) > 0) | (saved.demurrage.mean(axis=1) > 0))] = 0
        counts[self._is_artefact(terminal, chosen, against, positions, saved.in_port_h.mean(axis=1))] = 0
        return Saving(counts * saved.in_port_h / 24, counts * saved.demurrage, saved.lost_call_cost)

    def _is_artefact(
        self, terminal: Terminal, chosen: Combination, against: Combination, positions: Floats, saved_h: Floats
    ) -> np.ndarray:
        """Each port's waits are held at its own limit, which must not make more room a loss, or less room a gain."""
        before, after = self.curve(terminal, against), self.curve(terminal, chosen)
        is_tighter = after.load(positions) > 1.005 * before.load(positions)
        return np.where(
            is_tighter, after.is_overloaded(positions) & (saved_h > 0), before.is_overloaded(positions) & (saved_h < 0)
        )

    def of(self, chosen: Combination, against: Combination, positions: Floats) -> Saving:
        parts = [
            self.at_terminal(terminal, chosen, against, positions) for terminal in self.terminals(chosen - against)
        ]
        none = np.zeros((len(positions), self._options.base.run.replications))
        return Saving(*(sum((getattr(part, key) for part in parts), none) for key in Saving.__annotations__))

    def simulate(self, design: Design, execution: Execution, folder: Path | None) -> None:
        """Later rounds add levels only where a curve missed, a level jammed, or a quay has yet to jam."""
        while levels := {f"{at}: {x:.6f}": (curve, x) for at, curve in enumerate(self.curves) for x in curve.wanted}:
            cases = {name: self._case(*level) for name, level in levels.items()}
            previews = {name: preview(case) for name, case in cases.items()}
            runs = KpiDesign(self._options.base, design.agents, design.stowers, previews, False, scenarios=cases)
            kpis = run_kpis(runs, execution, folder)
            require_measured(self._keys.service_kpi, kpis)
            for name, rows in kpis.groupby("case", sort=False):
                levels[name][0].take(levels[name][1], cases[name], sum(previews[name].calls.values()), rows)
            for curve in self.curves:
                curve.refine()

    def _case(self, curve: Curve, position: float) -> Scenario:
        def settling(other: Curve) -> float:
            return settling_days(other.port, other.preview_at(position))

        return lengthened(curve.scenario_at(position), max(map(settling, [curve, *self._paired(curve, position)])))

    def _paired(self, curve: Curve, position: float) -> Iterator[Curve]:
        """At a level that it has alone, a curve has nothing to share."""
        for other in self.curves:
            is_alike = set(other.port.classes) == set(curve.port.classes) and position in other.wanted
            if is_alike and other.load(position) <= _PAIRED_UP_TO:
                yield other

    def _add(self, terminal: Terminal, chosen: Combination) -> None:
        if (key := (terminal, chosen & self._changing[terminal])) not in self._curves:
            text = self._text(terminal, chosen)
            if text not in self._by_keys:
                self._by_keys[text] = Curve(
                    Scenario(**json.loads(text)), self._traffic, self._extent, self._keys.service_kpi
                )
            self._curves[key] = self._by_keys[text]

    def _text(self, terminal: Terminal, chosen: Combination) -> str:
        keys = terminal.keys_in(self._options.port_with(chosen))
        return json.dumps({key: value for key, value in keys.items() if key not in _OF_THE_WHOLE_PORT})
