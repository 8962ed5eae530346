"""The first screen of a study: its question, the answer, a few large figures and one chart."""

from collections.abc import Mapping
from typing import Any

from ...scenarios.scenario import Scenario
from ..common.summary_page import SummaryPage
from ..common.wording import interval, number
from .charts import difference_chart
from .findings import findings_of
from .naming import subject_of


def summary_page(scenario: Scenario, summary: Mapping[str, Any]) -> SummaryPage:
    findings, kpis = findings_of(summary), summary["results"][0]["kpis"]
    compared = {subject_of(summary, result): result for result in summary["results"] if result["change"]}
    return SummaryPage(
        question=f"What happens at {scenario.name}?",
        answer=findings.headline[0],
        more=[*findings.headline[1:], *findings.limits[:1]],
        figures=[
            ("Mean wait", *interval(kpis["mean_wait_h"], "h")),
            ("Berths in use", number(kpis["berth_occupancy"]["mean"], "%"), ""),
        ],
        range_note="Ranges are 95% confidence intervals.",
        doubts=summary["warnings"],
        chart=difference_chart(compared, "mean_wait_h") if compared else None,
        caption="Change in the mean wait",
    )
