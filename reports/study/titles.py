"""The titles of what-ifs, berths and policies, for pages that hold a scenario and no study."""

from ...scenarios.scenario import Scenario
from ...sim.studies.titles import Titles, berths_title, name_in_words, policy_title

__all__ = ["berths_in_words", "name_in_words", "policy_title", "what_if_title"]


def berths_in_words(scenario: Scenario, group: str, more: int) -> str:
    return berths_title(group, more, len(scenario.places) == 1)


def what_if_title(scenario: Scenario, name: str) -> str:
    return Titles.of(scenario).what_if(name)
