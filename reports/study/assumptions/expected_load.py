"""The calls and loads that a scenario implies, before anything is run."""

from collections.abc import Mapping

from ....scenarios.scenario import Scenario
from ....scenarios.world.estimates.load import LoadPreview
from ...common.table import Table
from ...wording.numbers import number
from ...wording.translation import _


def expected_load(scenario: Scenario, previews: Mapping[str, LoadPreview]) -> tuple[str, Table]:
    """A heading, and a table with a column for each case."""
    cases = previews.values()
    rows = [
        [_("Calls of {name}", name=name), *(number(case.calls.get(name), places=0) for case in cases)]
        for name in dict.fromkeys(name for case in cases for name in case.calls)
    ] + [
        [_("Load on {name}", name=name), *(number(case.load.get(name), "%") for case in cases)]
        for name in dict.fromkeys(name for case in cases for name in case.load)
    ]
    heading = _(
        "{name} is valid. Expected calls in {days:#day}, and load with the work spread evenly:",
        name=scenario.name,
        days=scenario.days,
    )
    return heading, Table.of_text(["", *previews], rows)
