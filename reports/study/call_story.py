"""One call's story in sentences."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta

from ...policies.notices import Term
from ...sim.measures.record import AT_BERTH_CAUSES, CAUSES
from ...sim.studies.stories.spells import BerthUse, Caller, WaitSpell
from ...sim.studies.stories.story import PortOnArrival, Story
from ..wording.marks import N_
from ..wording.numbers import number
from ..wording.translation import _, fill, ngettext

_MOST_USES = 12
_STEP = "  "
_STATES = {
    "kept": N_("kept for {ship}"),
    "occupied": N_("used by {ship}"),
    "changeover": N_("changeover after {ship}"),
    "downtime": N_("out of use after {ship}"),
    "closed": N_("closure"),
}


def story_lines(story: Story) -> list[str]:
    """The first is its heading. An empty one parts two paragraphs."""
    paragraphs = [[*_heading(story)], [*_arrival(story)], [*_wait(story)], [*_stay(story)]]
    return [line for lines in paragraphs if lines for line in ("", *lines)][1:]


def _heading(story: Story) -> Iterator[str]:
    caller = story.caller
    if caller.ship:
        yield _(
            "Call {call}: {ship}, of the class '{kind}'", call=caller.call, ship=caller.ship, kind=caller.ship_class
        )
    else:
        yield _("Call {call}: a ship of the class '{kind}'", call=caller.call, kind=caller.ship_class)
    yield _(
        "This is replication {number} of the case '{case}', under the policy '{policy}'.",
        number=story.replication,
        case=story.case,
        policy=story.policy,
    )
    if story.stowage:
        yield _("The stowage policy is '{policy}'.", policy=story.stowage)


def _arrival(story: Story) -> Iterator[str]:
    arrived = _moment(story, story.arrived_h)
    if story.announced_h is not None and story.announced_h < story.arrived_h:
        announced = _moment(story, story.announced_h)
        yield _(
            "The ship was announced at {announced}, and arrived at {arrived}.", announced=announced, arrived=arrived
        )
    elif story.announced_h is None:
        yield _("The ship arrived at {arrived}.", arrived=arrived)
    else:
        yield _("The ship arrived at {arrived}, without notice.", arrived=arrived)
    if story.outcome == "diverted":
        yield _("It went to another port at once, because it expected to wait longer than its class accepts.")
        yield from _found(story.found) if story.found else ()
    elif story.ready_h is not None and story.ready_h > story.arrived_h:
        yield _("Its cargo and papers were ready at {ready}.", ready=_moment(story, story.ready_h))
    else:
        yield _("Its cargo and papers were ready on arrival.")


def _found(port: PortOnArrival) -> Iterator[str]:
    if port.waiting:
        yield ngettext(
            "{count} ship was waiting then: {ships:and}.",
            "{count} ships were waiting then: {ships:and}.",
            len(port.waiting),
            ships=_names(port.waiting),
        )
    else:
        yield _("No other ship was waiting then.")
    if port.berths:
        yield _("The berths that it fits were taken as follows.")
        yield from (_STEP + _("{berth}: {state}", berth=use.berth, state=_state(use)) for use in port.berths)


def _wait(story: Story) -> Iterator[str]:
    if story.wait_h is None:
        return
    if story.outcome == "waiting":
        yield _("It never berthed. When the run ended, it had waited {wait}.", wait=_hours(story.wait_h))
    elif not story.wait_by_cause_h:
        yield _("It did not wait.")
    else:
        yield _("It waited {wait} before it berthed.", wait=_hours(story.wait_h))
    for spell in story.spells or ():
        yield from _spell(story, spell)
    if story.spells is None:
        yield from _by_cause(story.wait_by_cause_h, CAUSES)
        if story.overtaken_by:
            yield _("These came later, and had its berth before it: {ships:and}.", ships=_names(story.overtaken_by))
    elif len(story.spells) > len(story.wait_by_cause_h):
        yield _("These are the totals by cause.")
        yield from _by_cause(story.wait_by_cause_h, CAUSES)


def _spell(story: Story, spell: WaitSpell) -> Iterator[str]:
    cause, span = CAUSES.get(spell.cause, spell.cause), _span(story, spell.from_h, spell.to_h)
    yield _STEP + _("{cause}: {hours}, {span}", cause=str(cause), hours=_hours(spell.hours), span=span)
    shown = sorted(spell.berths, key=lambda use: use.from_h)[:_MOST_USES]
    for use in (use for use in spell.berths if use in shown):
        span = _span(story, use.from_h, use.to_h)
        yield 2 * _STEP + _("{berth}: {state}, {span}", berth=use.berth, state=_state(use), span=span)
    if more := len(spell.berths) - len(shown):
        yield 2 * _STEP + ngettext(
            "{count} more use of these berths followed, which --json lists.",
            "{count:,} more uses of these berths followed, which --json lists.",
            more,
        )
    if spell.holders and spell.cause == "fairway":
        yield 2 * _STEP + _("The fairway was in use by {ships:and}.", ships=_names(spell.holders))
    elif spell.holders and spell.cause != "berth":
        yield 2 * _STEP + _("What it needed was in use by {ships:and}.", ships=_names(spell.holders))
    if spell.overtaken_by:
        yield 2 * _STEP + ngettext(
            "{count} ship that came later berthed ahead of it: {ships:and}.",
            "{count:,} ships that came later berthed ahead of it: {ships:and}.",
            len(spell.overtaken_by),
            ships=_names(spell.overtaken_by),
        )


def _stay(story: Story) -> Iterator[str]:
    if story.berthed_h is None:
        return
    yield _("It berthed at {moment}, at '{berth}'.", moment=_moment(story, story.berthed_h), berth=story.berth)
    if story.departed_h is None:
        yield _("It was still alongside when the run ended.")
    else:
        stay = _hours(story.departed_h - story.berthed_h)
        yield _("It stayed for {stay}, and left at {moment}.", stay=stay, moment=_moment(story, story.departed_h))
    yield from _by_cause(story.at_berth_by_cause_h, AT_BERTH_CAUSES)


def _by_cause(hours: Mapping[str, float], titles: Mapping[str, Term]) -> Iterator[str]:
    for cause in sorted(hours, key=lambda cause: -hours[cause]):
        yield _STEP + _("{cause}: {hours}", cause=str(titles.get(cause, cause)), hours=_hours(hours[cause]))


def _state(use: BerthUse) -> str:
    return fill(_STATES[use.state], {"ship": _names([use.by])[0] if use.by else ""})


def _names(callers: Sequence[Caller]) -> list[str]:
    return [_("call {call} ({name})", call=one.call, name=one.ship or one.ship_class) for one in callers]


def _hours(hours: float) -> str:
    return number(hours, "h", 1 if hours >= 0.1 else None)


def _span(story: Story, from_h: float, to_h: float) -> str:
    return _("from {start} to {end}", start=_moment(story, from_h), end=_moment(story, to_h))


def _moment(story: Story, time_h: float) -> str:
    if story.start:
        return _("{moment:time}", moment=story.start + timedelta(minutes=round(60 * time_h)))
    return _("hour {hour}", hour=number(time_h, places=1))
