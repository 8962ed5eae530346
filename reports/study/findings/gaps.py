"""What a result's saving leaves out, in a few words. Its notices say it in full."""

from ....sim.studies.analysis.result_types import Result
from ...wording.marks import N_
from ...wording.titles import joined
from ...wording.translation import fill, translate
from ..naming import codes_of

_NO_YEAR = N_("the days simulated do not stand for a year"), N_("part of a year")
_TIME = N_("the time of the class '{name}' has no price"), N_("time without a price")
_CALLS = N_("a lost call of the class '{name}' has no price"), N_("calls without a price")
_VOIDING = {
    "cargo-left-behind": (N_("the service '{name}' leaves {share:.0%} of its boxes behind"), N_("cargo left behind")),
    "overloaded-either-way": (
        N_("the queue of {classes:quoted and} keeps growing with it or without it"),
        N_("overloaded either way"),
    ),
    "part-of-a-year": (N_("the {days:#day} simulated hold only a part of the year's seasons"), _NO_YEAR[1]),
    "part-of-a-cycle": _NO_YEAR,
    "part-of-a-stoppages-cycle": _NO_YEAR,
    "part-of-a-week": _NO_YEAR,
    "few-spring-tides": _NO_YEAR,
    "part-of-a-timetable": _NO_YEAR,
    "closure-once-in-period": _NO_YEAR,
    "closure-once-among-changes": (
        N_("its closure happens once, while the rest of it lasts"),
        N_("a closure that happens once"),
    ),
}
_UNPRICED = {
    "saved-time-unpriced": _TIME,
    "added-time-unpriced": _TIME,
    "won-calls-unpriced": _CALLS,
    "lost-calls-unpriced": _CALLS,
    "more-cargo-carried": (N_("the added boxes of the service '{name}' have no price"), N_("cargo without a price")),
}
_GROWING = {
    "saving-is-a-floor": (
        N_("the queue of {classes:quoted and} keeps growing without it"),
        N_("overloaded without it"),
    ),
    "change-overloads": (N_("the queue of {classes:quoted and} keeps growing with it"), N_("overloaded with it")),
}
_GAPS = _VOIDING | _UNPRICED | _GROWING
"""For each code, a clause and a label."""
_MOST_CLAUSES = 3


def is_void(result: Result) -> bool:
    return not codes_of(result).isdisjoint(_VOIDING)


def what_is_missing(result: Result) -> str:
    """Why it has no verdict. What takes away the figures outweighs what only leaves them short."""
    return _clauses(result, _VOIDING) or _clauses(result, _GAPS)


def what_has_no_price(result: Result) -> str:
    return _clauses(result, _UNPRICED)


def gap_label(result: Result) -> str:
    """For a cell of a table."""
    return next((translate(words[1]) for code, words in _GAPS.items() if code in codes_of(result)), "")


def _clauses(result: Result, gaps: dict[str, tuple[str, str]]) -> str:
    found = dict.fromkeys(fill(gaps[one.code][0], one.values) for one in result.notices if one.code in gaps)
    return joined(list(found)[:_MOST_CLAUSES]) if found else ""
