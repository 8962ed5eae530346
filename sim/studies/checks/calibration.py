"""The doubts that a calibrated scenario carries into every study."""

from collections.abc import Container, Iterator

from ....policies.notices import Notice, doubt, note, term
from ....scenarios.schema.calibration import notices_of
from ....scenarios.schema.keys import ScenarioKeys

_MOST_IN_FULL = 3


def doubts_of(scenario: ScenarioKeys, about: Container[str] | None = None) -> Iterator[Notice]:
    """`about` picks out the groups of berths that matter."""
    if not scenario.calibration:
        return
    groups, title_of = scenario.calibration.groups, scenario.calibration.title_of
    poor = sorted((name for name in groups if groups[name].verdict == "poor"), key=lambda n: -groups[n].calls_a_year)
    poor = [name for name in poor if about is None or name in about]
    for name in poor[:_MOST_IN_FULL]:
        place = term("this-port") if len(groups) == 1 else term("fitted-group", title=title_of(name))
        reasons = term("in-turn", parts=notices_of(groups[name]) or [term("failed-its-checks")])
        yield doubt("poor-fit", place=place, reasons=reasons)
    if rest := poor[_MOST_IN_FULL:]:
        yield note("more-poor-fits", count=len(rest), groups=list(map(title_of, rest)))
    yield from notices_of(scenario.calibration)
