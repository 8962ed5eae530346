"""How a study was run: its loads, what its policies do and know, and its replications."""

from collections.abc import Iterator

from ....policies.berth.optimisers.planners import OPTIMISERS
from ....scenarios.scenario import Scenario
from ....sim.studies.summary import StudySummary
from ...wording.marks import N_
from ...wording.numbers import number, sentences
from ...wording.titles import Titles, policy_title, quoted
from ...wording.translation import _, translate

_POLICIES = {
    "fcfs": N_("First come, first served."),
    "fcfs-load": N_("In order of arrival, each ship gets the berth with the least work."),
    "aloca-berco": N_("The ship that could finish soonest goes first, to the berth with the least work."),
    "shortest-first": N_("The ship with the least work goes first."),
    "priority": N_("The ship with the highest weight goes first."),
    "windows": N_(
        "Ships that arrive in time for their berth window go first, and the rest take the gaps between windows."
    ),
    "atp-lp": N_("Plans ahead by Mauri, Oliveira and Lorena's column generation."),
    "anneal": N_("Plans ahead by simulated annealing: close to the optimum, fast, and for any problem."),
    "exact": N_("A proven optimum, or when the budget ends the best plan with a true bound."),
    "jit-beam": N_("Plans for agreed windows by Colin's filtered beam search, whatever the scenario's objective."),
}
_AIMS = {
    "time-in-port": N_("the lowest total time in port"),
    "wait": N_("the lowest total wait"),
    "max-wait": N_("the lowest longest wait"),
    "makespan": N_("the earliest last departure"),
    "departures": N_("the lowest sum of departure times"),
    "early-late": N_("the lowest cost of being early or late"),
}


def method_of(scenario: Scenario, summary: StudySummary) -> list[tuple[str, str]]:
    """Pairs of a topic and what was assumed about it."""
    titles, policies = Titles.of(scenario), list(dict.fromkeys(result.policy for result in summary.results))
    parts = [declared.part for declared in summary.parts or ()]
    loads = [f"{quoted(titles.case(case.case))} {number(case.load, '%')}" for case in summary.cases]
    return [
        (_("Load"), _("The work that arrives, as a share of what the busiest berths can do: {loads:12}.", loads=loads)),
        *(
            (policy_title(name), sentences(translate(_POLICIES[name]), _("Its key is {name}.", name=name)))
            for name in policies
            if name in _POLICIES
        ),
        (_("What policies know"), _knowledge(scenario)),
        *_planning(scenario, policies, bool(summary.bounds)),
        (_("Method"), _method(scenario, summary)),
        *[(_("Your own parts"), _("These act in every case: {names:quoted and}.", names=parts))] * bool(parts),
        (_("Left out"), _("Nothing delays a ship but what is listed here.")),
    ]


def _knowledge(scenario: Scenario) -> str:
    classes = scenario.ships.values()
    has_notice = any(ships.notice_h for ships in classes)
    is_exact = all(ships.handling_estimate_ratio.extent == (1, 1) for ships in classes)
    return sentences(
        _("Ships are known from their notice on.") if has_notice else _("A ship is known once it arrives."),
        _("Handling times are known exactly, which flatters the policies that use them.")
        if is_exact
        else _("Handling times are known only as estimates."),
    )


def _planning(scenario: Scenario, policies: list[str], has_bound: bool) -> Iterator[tuple[str, str]]:
    planning = scenario.planning
    if any(policy in OPTIMISERS for policy in policies):
        aim = translate(_AIMS[planning.objective])
        text = _(
            "They plan again at each change, for {aim} of up to {ships} known ships.", aim=aim, ships=planning.ships
        )
        yield _("Optimisers"), text
    if "windows" in policies:
        text = _(
            "The policy windows knows the timetables, and keeps a ship's room until it is known to be late. A ship "
            "that has waited {hours:g} h goes ahead of the windows.",
            hours=planning.windows_yield_after_h,
        )
        yield _("Berth windows"), text
    if (hours := planning.max_passed_over_h) is not None:
        yield _("Fairness"), _("Under every policy, a ship that has been ready for {hours:g} h goes next.", hours=hours)
    if has_bound:
        text = _(
            "The bound knows every arrival and handling time, and ignores closures and ships outside the period. "
            "No policy can beat it, and the best possible one may stay well above it."
        )
        yield _("Hindsight"), text


def _method(scenario: Scenario, summary: StudySummary) -> str:
    run, comparisons = scenario.run, sum(bool(result.compared_with) for result in summary.results)
    if summary.observed:
        return _(
            "Each ship arrives when it really did and stays at a berth as long as it really did. All berths are "
            "alike. This is one history, so there are no intervals."
        )
    return sentences(
        _(
            "{runs:,} independent runs of {days:g} days, each after {warmup_days:g} days of warm-up, with seed {seed}. "
            "Every policy and case meets the same luck. Ships that arrive in the period are followed until they "
            "leave. Each figure is a mean over the runs, so the worst wait is that of a typical period. Intervals "
            "are 95%.",
            runs=run.replications,
            days=scenario.days,
            warmup_days=run.warmup_days,
            seed=run.seed,
        ),
        _("Those of the {count} differences are widened to hold together (Bonferroni).", count=comparisons)
        * (comparisons > 1),
        _("They cover chance, not errors in the inputs."),
    )
