"""What people call a port's what-ifs and policies."""

from ...scenarios.scenario import Scenario
from ..common.wording import capitalised

_POLICIES = {
    "fcfs": "First come, first served",
    "fcfs-load": "First come, least loaded berth",
    "aloca-berco": "Earliest finish first (Aloca-Berço)",
    "shortest-first": "Shortest job first",
    "priority": "Highest priority first",
    "windows": "Keeping berth windows",
    "anneal": "Planning ahead by annealing",
    "exact": "Planning ahead exactly",
    "atp-lp": "Planning ahead by column generation",
    "jit-beam": "Planning ahead for agreed departures",
}
_NUMBERS = ("No", "One", "Two", "Three", "Four", "Five", "Six")


def policy_title(name: str) -> str:
    return _POLICIES.get(name, name)


def name_in_words(name: str) -> str:
    return " ".join(name.replace("-", " ").replace("_", " ").split()) or name


def berths_in_words(scenario: Scenario, group: str, more: int) -> str:
    count, noun = _NUMBERS[abs(more)] if abs(more) < len(_NUMBERS) else str(abs(more)), "berth" + "s" * (abs(more) != 1)
    if len(scenario.places) > 1:
        noun = f"{group} {noun}" if group.isalpha() and not group.startswith("berth") else f"{noun} at {group}"
    return f"{count} more {noun}" if more > 0 else f"{count} {noun} fewer"


def what_if_title(scenario: Scenario, name: str) -> str:
    """Its own title; else, for one that a calibration wrote, what it adds; else its name in words."""
    keys = scenario.what_if[name]
    if title := " ".join(str(keys.get("title") or "").split()):
        return capitalised(title)
    for group, fitted in scenario.calibration.groups.items() if scenario.calibration else ():
        count = keys.get("berths", {}).get(group, {}).get("count")
        if (
            fitted.what_if == name
            and group in scenario.berths
            and count
            and (more := count - scenario.berths[group].count)
        ):
            return berths_in_words(scenario, group, int(more))
    return capitalised(name_in_words(name))
