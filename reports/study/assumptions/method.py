"""How a study was run: its loads, what its policies do and know, and its replications."""

from collections.abc import Iterator, Mapping
from typing import Any

from ....policies.berth.model.problem import OBJECTIVES
from ....policies.berth.optimisers.planners import OPTIMISERS
from ....policies.errors import listed
from ....scenarios.scenario import Scenario
from ....sim.agents.finding import BERTH
from ....sim.studies.titles import Titles, policy_title, quoted
from ...wording.numbers import number, sentences


def method_of(scenario: Scenario, summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Pairs of a topic and what was assumed about it."""
    titles = Titles.of(scenario)
    loads = listed(
        (f"{quoted(titles.case(case['case']))} {number(case['load'], '%')}" for case in summary["cases"]), most=12
    )
    return [
        ("Load", f"The work that arrives, as a share of what the busiest berths can do: {loads}."),
        *_policies(summary),
        ("What policies know", _knowledge(scenario)),
        *_planning(scenario, summary),
        ("Method", _method(scenario, summary)),
        ("Left out", "Nothing delays a ship but what is listed here."),
    ]


def _policies(summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The first line of each built-in policy's docstring."""
    kinds = {result["policy"]: BERTH.built_in.get(result["policy"]) for result in summary["results"]}
    texts = {name: kind.__doc__.splitlines()[0] for name, kind in kinds.items() if kind and kind.__doc__}
    return [(policy_title(name), f"{text} Its key is {name}.") for name, text in texts.items()]


def _knowledge(scenario: Scenario) -> str:
    classes = scenario.ships.values()
    has_notice = any(ships.notice_h for ships in classes)
    is_exact = all(ships.handling_estimate_ratio.extent == (1, 1) for ships in classes)
    return sentences(
        "Ships are known from their notice on." if has_notice else "A ship is known once it arrives.",
        "Handling times are known exactly, which flatters the policies that use them."
        if is_exact
        else "Handling times are known only as estimates.",
    )


def _planning(scenario: Scenario, summary: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    planning = scenario.planning
    if any(result["policy"] in OPTIMISERS for result in summary["results"]):
        aim = OBJECTIVES[planning.objective].lower()
        yield (
            "Optimisers",
            f"They plan again at each change, for the lowest {aim} of up to {planning.ships} known ships.",
        )
    if any(result["policy"] == "windows" for result in summary["results"]):
        yield (
            "Berth windows",
            "The policy windows knows the timetables, and keeps a ship's room until it is known to be late. A ship "
            f"that has waited {planning.windows_yield_after_h:g} h goes ahead of the windows.",
        )
    if planning.max_passed_over_h is not None:
        yield (
            "Fairness",
            f"Under every policy, a ship that has been ready for {planning.max_passed_over_h:g} h goes next.",
        )
    if "bounds" in summary:
        yield (
            "Hindsight",
            (
                "The bound knows every arrival and handling time, and ignores closures and ships outside the period. "
                "No policy can beat it, and the best possible one may stay well above it."
            ),
        )


def _method(scenario: Scenario, summary: Mapping[str, Any]) -> str:
    run, comparisons = scenario.run, sum(bool(result["compared_with"]) for result in summary["results"])
    if "observed" in summary:
        return (
            "Each ship arrives when it really did and stays at a berth as long as it really did. All berths are "
            "alike. This is one history, so there are no intervals."
        )
    together = f" Those of the {comparisons} differences are widened to hold together (Bonferroni)." * (comparisons > 1)
    return (
        f"{run.replications:,} independent runs of {scenario.days:g} days, each after {run.warmup_days:g} days of "
        f"warm-up, with seed {run.seed}. Every policy and case meets the same luck. Ships that arrive in the "
        "period are followed until they leave. Each figure is a mean over the runs, so the worst wait is that of "
        f"a typical period. Intervals are 95%.{together} They cover chance, not errors in the inputs."
    )
