"""Investment cases."""

from ..marks import N_, Message, Plural

MESSAGES = {
    "investment-missing": Message(
        N_("This table is missing."),
        N_(
            "Give it first_year, growth, discount_rate and ship_day, as in {remedy}. The example master-plan shows how."
        ),
    ),
    "service-limit-not-a-share": Message(N_("For {kpi} it is a share below 1, such as 0.7."), manual="Give a share."),
    "no-value-of-time": Message(
        N_("This key is missing, so there is no way to value the time that the option “{option}” saves."),
        N_("Give what a ship's day in port costs, or give charter terms (laytime) to {classes}."),
    ),
    "low-growth-too-high": Message(N_("It must not be above the growth."), manual="Lower it, or leave it out."),
    "high-growth-too-low": Message(N_("It must not be below the growth."), manual="Raise it, or leave it out."),
    "growth-too-wide": Message(
        N_("With the test of low and high growth, traffic would change {factor:,.0f}-fold; the limit is {limit}."),
        N_("Use a lower rate, or fewer years."),
    ),
    "opens-after-last-year": Message(
        N_("It cannot open before {year}, which is after the last year."),
        manual="Give it an earlier `earliest_year`, or the investment more `years`.",
    ),
    "too-many-options": Message(N_("There are {count} with a cost; the limit is {limit}."), N_("Use fewer.")),
    "too-many-combinations": Message(
        N_("The options for {berths:99} make {count} combinations; the limit is {limit}."),
        N_("Use fewer, or tie them together with the keys requires and excludes."),
    ),
    "options-conflict": Message(
        N_("The what-ifs {names:quoted and} do not make a port together: {reason}"),
        N_("If they are alternatives, say so with the key excludes."),
    ),
    "option-in-other-currency": Message(N_("An investment case is in one currency."), N_("Remove this key.")),
    "nothing-to-invest-in": Message(
        N_("There is nothing to invest in."), N_("Add a what-if with a capital_cost or a yearly_cost.")
    ),
    "option-changes-traffic": Message(
        Plural(
            "The what-if {options:and 99} changes which ships come or stay, so it is not valued.",
            "The what-ifs {options:and 99} change which ships come or stay, so they are not valued.",
        ),
        N_("Growth goes in [investment]."),
    ),
    "option-without-effect": Message(
        N_("These what-ifs change nothing in the port, so they save nothing: {options}."), N_("Check their keys.")
    ),
    "option-without-cost": Message(
        N_(
            "No cost is given for {options}. Such an option is valued at its savings alone, and is left out of the "
            "plan."
        ),
        N_("Give it a {remedy} or a yearly_cost."),
    ),
    "investment-has-no-grid": Message(
        N_("An investment case has no grid, so the values under [vary] are not tried."),
        manual="Make a what-if of each value that is an option.",
    ),
    "relief-is-a-floor": Message(
        N_(
            "Without this option the queue of {classes:quoted and} does not settle in {year}. Such a year is simulated "
            "from the usual queue, without the backlog of earlier years, so relief is worth more than was counted."
        ),
        N_("To value it in full, say when ships go elsewhere and what a lost call costs."),
    ),
    "option-overloads": Message(
        N_(
            "With this option the queue of {classes:quoted and} does not settle in {year}, and is longer than without "
            "it. It costs more than was counted, so it is in no plan."
        ),
        manual="Say when ships go elsewhere and what a lost call costs, if the port is meant to turn ships away.",
    ),
    "runs-cannot-be-lengthened": Message(
        N_(
            "The scenario lists ships, stoppages or tides, so its runs cannot be lengthened. Busy years are "
            "undervalued."
        ),
        manual="Give longer tables, or distributions in their place.",
    ),
    "uneven-waits": Message(
        N_(
            "Waits do not grow smoothly with traffic: the curve misses a simulated level by {miss:.0%} of the time in "
            "port."
        ),
        N_("Check the deciding years with portcall run and traffic_scale."),
    ),
    "liners-fill-up": Message(
        N_("The ships of {services} are full from {year} on. The boxes that they leave behind are not valued."),
        manual="Give those services larger ships, or lower growth.",
    ),
    "rough-savings": Message(N_("Treat its savings as rough."), manual="Fit the scenario to the log again."),
    "investment-stopped": Message(N_("Stopped. {folder} keeps the runs so far."), N_("Run this again to resume.")),
}
TERMS = {
    "investment.first_year": N_("The first year"),
    "investment.years": N_("Years"),
    "investment.discount_rate": N_("The discount rate"),
    "investment.ship_day": N_("A ship's day"),
    "investment.growth": N_("Growth"),
    "investment.capital_cost": N_("Capital cost"),
    "investment.life_years": N_("Life"),
    "investment.yearly_cost": N_("Cost a year"),
    "investment-progress": N_("Simulating the years ahead"),
    "investment-report": N_("Investment report"),
    "investment-workbook": N_("Cash flows in Excel"),
    "investment-scenario": N_("Scenario file"),
    "investment-workbook-at": N_("Workbook: {path}"),
    "option-title": N_("“{title}”"),
    "at-traffic-level": N_("At {times:.2f} times today's traffic"),
}
