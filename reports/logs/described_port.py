"""A scenario's port and traffic at a glance, before any run."""

from ...scenarios.scenario import Scenario
from ...scenarios.schema.calibration import title_from
from ...scenarios.world.estimates.load import preview
from ..common.table import Table
from ..wording.numbers import number
from ..wording.translation import _


def port_at_a_glance(scenario: Scenario) -> tuple[list[tuple[str, str, str]], Table]:
    """Its key figures, and the calls of each class."""
    load = preview(scenario)
    berths, quays = (sum(group.count for group in places.values()) for places in (scenario.berths, scenario.quays))
    figures = [(label, f"{count:,}", "") for label, count in ((_("Berths"), berths), (_("Quays"), quays)) if count]
    figures += [
        (_("Calls a year"), f"{sum(load.calls.values()) * 365 / scenario.days:,.0f}", ""),
        (_("Load"), number(load.peak_load, "%"), _("of what the busiest berths can do")),
    ]
    if scenario.observed_mean_wait_h is not None:
        figures.append((_("Observed mean wait"), number(scenario.observed_mean_wait_h, "h"), _("in the port's log")))
    rows = [[title_from(name), f"{calls * 365 / scenario.days:,.0f}"] for name, calls in load.calls.items()]
    return figures, Table.of_text([_("Kind of ship"), _("Calls a year")], rows, 1)
