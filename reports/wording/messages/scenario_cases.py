"""A scenario's what-ifs, grid, run and investment keys."""

from ..marks import N_, Message

MESSAGES = {
    "scenario-format": Message(
        N_("This portcall reads format {known}, not {given}."), N_("Upgrade portcall, or write {remedy}.")
    ),
    "what-if-named-as-grid-point": Message(N_("A point of the grid has this name too."), N_("Rename it.")),
    "what-if-named-base": Message(N_("That name is taken by the case without changes."), N_("Rename it.")),
    "key-shared-by-all-cases": Message(N_("A case cannot change '{key}', which all cases share."), N_("Remove it.")),
    "case-brings-dates": Message(
        N_("It brings dates, and the base case has none, so they would not share one calendar."), N_("Set {remedy}.")
    ),
    "none-can-slow-down": Message(N_("No ship could slow down."), N_("Give a class both a voyage and notice_h.")),
    "name-nearly-the-same": Message(
        N_("'{new}' would be added beside '{old}'."), N_("Did you mean '{old}'? If not, rename it.")
    ),
    "not-in-section": Message(N_("There is no '{name}' in {section}."), "{hint}"),
    "add-to-scenario-first": Message(
        N_("Add it to the scenario first."), manual="A grid varies only what the scenario has, so add that table."
    ),
    "grid-value-twice": Message(N_("It lists a value twice."), N_("Remove one.")),
    "grid-key-inside-another": Message(N_("It is part of {key}, which is varied too."), N_("Remove one.")),
    "too-many-scenario-cases": Message(
        N_("The what-ifs and the grid make {count:,} cases; the limit is {most}."), N_("Use fewer.")
    ),
    "start-with-offset": Message(
        N_("It is in the port's own time."), N_("Leave its offset out, and give that as {remedy}.")
    ),
    "code-in-scenario": Message(
        N_("A scenario runs no code, so it cannot name '{policy}'."), N_("Pass it on the command line.")
    ),
    "yearly-rate-too-high": Message(
        N_("{rate:g} would be {percent:,.0f}% a year, and the limit is {most:.0%}."),
        N_("For {rate:g}%, write {meant:g}."),
    ),
    "empty-growth-table": Message(N_("This is an empty table."), N_("Give a rate, such as 0.04.")),
    "growth-given-as-level": Message("{fault}", N_("Levels of traffic go in {remedy}.")),
    "growth-or-traffic-by-year": Message(
        N_("Give the traffic ahead as either growth, such as 0.04, or traffic_by_year."),
        manual="Give exactly one of the two.",
    ),
    "service-kpi-without-limit": Message(
        N_("service_kpi needs a service_limit in that KPI's unit."), manual="Add service_limit."
    ),
    "invalid-traffic-year": Message(N_("'{year}' must be a year from {first} on."), manual="Correct the year."),
    "first-year-traffic": Message(
        N_("{year} has today's traffic, so it must be 1, not {scale:g}."), manual="Make it 1, or leave that year out."
    ),
    "unknown-what-if-named": Message(N_("There is no what-if '{name}'."), "{hint}"),
    "what-if-names-itself": Message(N_("It names the what-if itself."), N_("Remove it.")),
    "capital-without-discount-rate": Message(
        N_("It needs a discount rate to spread it over the years."),
        N_("Add an [investment] table with first_year, growth and discount_rate, or give a yearly_cost instead."),
    ),
    "circular-requirements": Message(N_("{steps:and}, so none could be built first."), N_("Remove one.")),
    "required-and-excluded": Message(
        N_("It needs both '{one}' and '{other}', and '{one}' excludes '{other}'."),
        manual="Change requires or excludes.",
    ),
    "sensitivity-with-class-rates": Message(
        N_("It cannot be used with rates by class, which are tested half as fast and one and a half times as fast."),
        N_("Remove it."),
    ),
    "no-such-ship-class": Message(N_("There is no ship class '{name}'."), "{hint}"),
    "growth-lacks-classes": Message(N_("It has no rate for {classes}."), N_('Add them, or "*" = 0 for all the rest.')),
    "growth-starts-late": Message(N_("It has no rate for {year}."), N_("Begin the table with that year.")),
    "period-not-a-date": Message(N_("It is not understood."), N_("Write it like 2024-03-31.")),
    "period-not-an-hour": Message(N_("It is not understood."), N_("The times have no dates, so give an hour.")),
    "period-too-far-off": Message(N_("It is too far off."), N_("Write it like 2024-03-31.")),
    "period-is-empty": Message(N_("It is empty."), N_("Write it like 2024-03, or FIRST..LAST.")),
}

TERMS = {
    "grid-case": N_("case {name}"),
    "what-if-requires": N_("'{one}' requires '{other}'"),
    "span-numbered-month": N_("month {number:.0f}"),
    "span-of-hours": N_("hours {from_h:,.0f} to {to_h:,.0f}"),
    "span-month": N_("{first:%B %Y}"),
    "span-short-month": N_("{first:%b %Y}"),
    "span-year": N_("{first:%Y}"),
    "span-of-dates": N_("{first_day} {first:%B %Y} to {last_day} {last:%B %Y}"),
    "span-part": N_("{month} (part)"),
    "relax-longer": N_("{name}: 20% longer"),
    "relax-one-more-berth": N_("{name}: one more berth"),
    "relax-length": N_("{name}: long enough for all"),
    "relax-handling": N_("{name}: 20% faster handling"),
    "relax-depth": N_("{name}: deep enough for all"),
    "relax-accepts": N_("{name}: open to all classes"),
    "relax-changeover": N_("{name}: no changeover"),
    "relax-closures": N_("{name}: no closures"),
    "relax-downtime": N_("{name}: no downtime"),
    "relax-fairway-depth": N_("fairway: deep enough at any tide"),
    "relax-passing": N_("{name}: free passing"),
    "relax-more": N_("{name}: {count} more"),
    "relax-yard-size": N_("{cargo} yard: 20% larger"),
    "relax-yard-flow": N_("{cargo} yard: 20% more by land"),
    "relax-stoppage": N_("{name}: no stoppage"),
    "relax-daylight": N_("ships: passage at night"),
    "relax-readiness": N_("ships: ready on arrival"),
}
