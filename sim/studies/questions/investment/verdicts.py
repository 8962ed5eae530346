"""Whether each option pays, or what keeps that from being said."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from .....policies.notices import Notice, Severity, at, doubt
from .....scenarios.schema.keys import BASE_CASE
from ....measures.intervals import difference, skewed_difference
from ...analysis.savings import Gap, Saving, Verdict, notices_on, on_unpriced, verdict_on
from .cash_flows import best_opening
from .contrasts import Contrast
from .options import Combination
from .savings import Step
from .valuation import Valuation


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    bound: str | None
    notices: list[Notice]

    @property
    def is_withheld(self) -> bool:
        return self.verdict == Verdict.WITHHELD


class Verdicts:
    """They are those of the central assumptions, and hold for the sensitivity tests too."""

    def __init__(self, central: Valuation, checked: Mapping[str, list[Notice]]) -> None:
        """`checked` has what a study's own checks say of the port with each option."""
        self._central, self._savings, self._checked = central, central.savings, checked
        self.by_name = {name: self._judged(name) for name in central.options.by_name}
        feasible = central.options.feasible()
        self.barred = {chosen: self._barred(chosen, feasible) for chosen in feasible}
        """The years in which a combination cannot be in the plan."""

    def _judged(self, name: str) -> Judgement:
        central, step, option = self._central, self._savings.steps[name], self._central.options.by_name[name]
        opens = best_opening(central.npv_by_opening(name))
        findings = [*self._findings(step), *self._savings.findings_on_works(name)]
        gaps = _distinct(gap for saving in findings for gap in saving.gaps)
        for contrast in self._savings.contrasts(step):
            gaps += self._on_overload(contrast, option.earliest_year - central.keys.first_year, opens)
        remarks = [notice for saving in findings[:1] for notice in saving.remarks if notice.severity != Severity.NOTE]
        npv = central.npv({name: opens}, option.requires)
        worth = Saving(npv, npv, None, gaps, remarks)
        checked = [*self._checked[BASE_CASE], *self._checked[name]]
        is_blocked = any(notice.severity == Severity.BLOCKING for notice in checked)
        verdict = verdict_on(worth, 0, skewed_difference)
        assert verdict
        notices = [at(central.options.place_of(name), notice) for notice in notices_on(worth, verdict, cost=1)]
        return Judgement(Verdict.WITHHELD if is_blocked else verdict, worth.bound, [*notices, *checked])

    def _findings(self, step: Step) -> Iterator[Saving]:
        """The busiest first. A terminal at which nothing has a price has all its time left out."""
        for contrast in self._savings.contrasts(step):
            for position, saving in contrast.findings():
                unpriced = on_unpriced(contrast.days_saved(position)) if saving.money is None else ()
                yield replace(saving, gaps=[*saving.gaps, *unpriced])

    def _on_overload(self, contrast: Contrast, earliest: int, opens: int) -> Iterator[Gap]:
        """A year's queue starts from the usual one, so relief is worth more than was counted, and harm costs more."""
        relieved, harmed = self._overloads(contrast)
        for code, flags, first, direction in (
            ("relief-is-a-floor", relieved, earliest, 1),
            ("option-overloads", harmed, opens, -1),
        ):
            if (later := flags[first:]).any():
                classes = [contrast.classes[kind] for kind in np.flatnonzero(later.any(axis=0))]
                year = self._central.keys.calendar[first + int(later.any(axis=1).argmax())]
                yield Gap(doubt(code, classes=classes, year=year), direction)

    def _overloads(self, contrast: Contrast) -> tuple[np.ndarray, np.ndarray]:
        """By year and class: where a step eases an overload, and where it causes one or clearly worsens it."""
        positions = self._central.positions
        before, after = (flags & contrast.touched() for flags in contrast.overloaded(positions))
        days, is_worse = contrast.saved(positions).ship_days, np.zeros(before.shape, bool)
        for year, kind in np.argwhere(after):
            found = difference(days[year, kind], comparisons=int(after.sum()))
            is_worse[year, kind] = (found["mean"] or 0 if found["high"] is None else found["high"]) < 0
        harmed = (after & ~before & (days.mean(axis=2) < 0)) | is_worse
        return before & ~harmed, harmed

    def _barred(self, chosen: Combination, feasible: list[Combination]) -> np.ndarray:
        positions, savings = self._central.positions, self._savings
        barred = np.full(len(positions), any(self.by_name[name].is_withheld for name in chosen))
        if len(chosen) > 1:
            gaps = (gap for saving in self._findings(Step(chosen)) for gap in saving.gaps)
            barred |= any(gap.voids or gap.direction < 1 for gap in gaps)
        for contrast in savings.contrasts(Step(chosen)):
            barred |= self._overloads(contrast)[1].any(axis=1)
        for name in (name for name in chosen if chosen - {name} in feasible and len(chosen) > 1):
            for terminal in savings.terminals([name]):
                after, before = (savings.overloaded(terminal, built, positions) for built in (chosen, chosen - {name}))
                barred |= (after & ~before).any(axis=1)
        return barred


def _distinct(gaps: Iterable[Gap]) -> list[Gap]:
    """The first of each kind, for each class."""
    found: dict[tuple[str, str], Gap] = {}
    for gap in gaps:
        found.setdefault((gap.notice.code, str(gap.notice.values.get("name"))), gap)
    return list(found.values())
