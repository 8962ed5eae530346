"""How narrow the intervals should be, and how many replications that takes."""

from dataclasses import dataclass
from math import ceil, inf

from ...policies.errors import InputError
from .study import Study, data_of

FIRST_REPLICATIONS, USUAL_CAP = 20, 5000


@dataclass(frozen=True)
class Precision:
    """Half of an interval's width: in the KPI's unit, or as a share of its mean."""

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
            raise InputError(f"precision: must be a number above 0 in the KPI's unit, or a share like 5%, not {asked}.")
        return cls(size / 100, True) if text.endswith("%") else cls(size, False)

    def __str__(self) -> str:
        return self.times(1)

    def times(self, factor: float) -> str:
        return f"±{100 * factor * self.size:.3g}%" if self.is_share else f"±{factor * self.size:.3g}"

    def excess(self, study: Study) -> float:
        """The widest interval over the width asked, among the KPI's means and its differences from the baseline.

        A share is of the result's mean or the baseline's, whichever is larger. Overloaded cases have no steady
        mean, and count only if there are no others.
        """
        results, kpi = data_of(study).results, study.scenario.run.kpi
        overloaded = {case["case"] for case in data_of(study).facts["cases"] if case["overloaded"]}
        baseline = 0 if results[0]["case"] in overloaded else abs(results[0]["kpis"][kpi]["mean"] or 0)
        worst = 0.0
        for result in [result for result in results if result["case"] not in overloaded] or results:
            allowed = self.size * (max(abs(result["kpis"][kpi]["mean"] or 0), baseline) if self.is_share else 1)
            is_paired = results[0]["case"] not in overloaded or result["case"] in overloaded
            for found in [result["kpis"][kpi], *[result["versus_baseline"][kpi]] * is_paired]:
                margin = (
                    0 if found["high"] is None else max(found["high"] - found["mean"], found["mean"] - found["low"])
                )
                worst = max(worst, margin / allowed if allowed else 0)
        return worst


def next_count(replications: int, excess: float) -> int:
    """An interval narrows with the root of the replications. An early spread is rough, so the step is limited."""
    return max(ceil(replications * min(1.05 * excess**2, 8)), replications + 5)
