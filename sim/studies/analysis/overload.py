"""Whether more work arrives than a port can do."""

from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import is_listed
from ....scenarios.world.estimates.load import LoadPreview

FEW_CALLS, FEW_DAYS = 20, 30
_RANDOM = ("interarrival_h", "handling_h", "cargo_t", "rate_t_per_h", "moves", "moves_per_h")


def is_overloaded(scenario: Scenario, preview: LoadPreview) -> bool:
    return is_too_much(scenario, preview, preview.unavoidable_load)


def is_too_much(scenario: Scenario, preview: LoadPreview, load: float) -> bool:
    """A short list of ships has no long run to be overloaded in, and clockwork can run at exactly 100%."""
    if is_listed(scenario) and (sum(preview.calls.values()) < FEW_CALLS or scenario.days < FEW_DAYS):
        return False
    amounts = (getattr(ships, key) for ships in scenario.ships.values() for key in _RANDOM)
    is_clockwork = not scenario.services and all(amount is None or amount.is_fixed for amount in amounts)
    return load > (1 + 1e-9 if is_clockwork else 1 - 1e-9)
