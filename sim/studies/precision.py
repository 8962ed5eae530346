"""How narrow the intervals should be, and how many replications that takes."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, inf
from typing import NamedTuple

from ...policies.errors import refusal
from ...policies.notices import setting
from ..measures.intervals import Estimate
from .study import Study, summary_of
from .summary import PrecisionFacts

FIRST_REPLICATIONS, USUAL_CAP = 20, 5000


class _Figure(NamedTuple):
    """A result's mean of the KPI, or its change from its pair."""

    result: dict[str, str]
    size: float
    margin: float
    paired_mean: float | None
    """For a change, the size of the mean that it is a change from."""


@dataclass(frozen=True)
class Precision:
    """Half of an interval's width: in the KPI's unit, or as a share of the figure itself."""

    size: float
    is_share: bool

    @classmethod
    def of(cls, asked: float | str) -> "Precision":
        text = str(asked).strip().removeprefix("±")
        try:
            size = float(text.removesuffix("%"))
        except ValueError:
            size = 0
        if not 0 < size < inf:
            raise refusal("invalid-precision", setting("precision"), given=str(asked))
        return cls(size / 100, True) if text.endswith("%") else cls(size, False)

    def __str__(self) -> str:
        return self.times(1)

    def times(self, factor: float) -> str:
        return f"±{100 * factor * self.size:.3g}%" if self.is_share else f"±{factor * self.size:.3g}"

    def excess(self, study: Study) -> float:
        """The factor by which intervals must still narrow, among the KPI's means and its changes.

        A change near zero never comes within a share of itself. It is settled once its whole interval is within that
        share of the mean that it is a change from, and no precision is then claimed for it.
        """
        return max(map(self._excess, _figures(study)), default=0)

    def widest(self, study: Study) -> str:
        """The widest interval among the figures that are not settled."""
        return self.times(max(self._width(figure) for figure in _figures(study) if self._excess(figure) > 1))

    def facts(self, study: Study) -> PrecisionFacts:
        small = [figure.result for figure in _figures(study) if self._excess(figure) <= 1 < self._width(figure)]
        return PrecisionFacts(str(self), self.excess(study) <= 1, small)

    def _width(self, figure: _Figure) -> float:
        return figure.margin / (self.size * (max(figure.size, 1e-9) if self.is_share else 1))

    def _excess(self, figure: _Figure) -> float:
        room = self.size * (figure.paired_mean or 0) - figure.size if self.is_share else 0
        return min(self._width(figure), figure.margin / room if room > 0 else inf)


def _figures(study: Study) -> Iterator[_Figure]:
    """Overloaded cases have no steady mean, and count only if there are no others."""
    summary = summary_of(study)
    steady = [result for result in summary.results if not summary.case_of(result).overloaded] or summary.results
    means = {tuple(result.key.values()): abs(result.mean(summary.kpi) or 0) for result in steady}
    for result in steady:
        yield _figure(result.key, result.kpis[summary.kpi], None)
        if (other := tuple(result.compared_with.values())) in means:
            yield _figure(result.key, result.change[summary.kpi], means[other])


def _figure(result: dict[str, str], found: Estimate, paired_mean: float | None) -> _Figure:
    mean, low, high = found["mean"] or 0, found["low"], found["high"]
    margin = 0 if low is None or high is None else max(high - mean, mean - low)
    return _Figure(result, abs(mean), margin, paired_mean)


def next_count(replications: int, excess: float) -> int:
    """An interval narrows with the root of the replications. An early spread is rough, so the step is limited."""
    return max(ceil(replications * min(1.05 * excess**2, 8)), replications + 5)
