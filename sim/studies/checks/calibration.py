"""The doubts that a calibrated scenario carries into every study."""

from collections.abc import Container, Iterator

from ....policies.errors import counted, listed
from ....scenarios.schema.keys import ScenarioKeys

_MOST_IN_FULL = 3


def doubts_of(scenario: ScenarioKeys, about: Container[str] | None = None) -> Iterator[str]:
    """`about` picks out the groups of berths that matter."""
    if not scenario.calibration:
        return
    groups, title_of = scenario.calibration.groups, scenario.calibration.title_of
    poor = sorted((name for name in groups if groups[name].verdict == "poor"), key=lambda n: -groups[n].calls_a_year)
    poor = [name for name in poor if about is None or name in about]
    for name in poor[:_MOST_IN_FULL]:
        what = "this port" if len(groups) == 1 else f"the group '{title_of(name)}'"
        reasons = ", and ".join(groups[name].doubts) or "it failed its checks"
        yield f"The model of {what} is a poor fit to the log: {reasons}. Treat its figures as rough."
    if rest := poor[_MOST_IN_FULL:]:
        yield f"The fit is also poor for {counted(len(rest), 'smaller group')}: {listed(map(title_of, rest), most=12)}."
    yield from scenario.calibration.doubts
