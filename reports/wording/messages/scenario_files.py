"""A scenario's text, and the form of any key."""

from ..marks import N_, Message

MESSAGES = {
    "key-too-deep": Message(
        N_("This key has over {most} parts, and no key of a scenario has."), N_("Correct the key.")
    ),
    "no-such-scenario": Message(N_("There is no such file or bundled example."), "{hint}"),
    "invalid-toml": Message(
        N_("This is not valid TOML: {cause}."), manual="Correct that line. `portcall new` writes a valid example."
    ),
    "curly-quotes": Message(N_("This is not valid TOML: {cause}."), N_('Use straight quotes (").')),
    "scenario-too-long-for-page": Message(
        N_("The page takes scenarios of up to {most:,} bytes."), manual="Run it from the command line."
    ),
    "several-faults": Message("{first}\n  {rest}", manual="Deal with each fault. The first five are listed."),
    "missing-key": Message(N_("It is missing."), N_("Add this key.")),
    "unknown-key": Message(N_("This is an unknown key."), "{hint}"),
    "key-of-a-what-if": Message(N_("'{key}' belongs to a what-if."), N_("Write it as {remedy}.")),
    "invalid-key-value": Message(N_("It must be {need}, not {given}."), manual="Give the key a value of that kind."),
    "unreadable-key-value": Message("{cause}", manual="Give the key a value of the kind that the text asks for."),
}

TERMS = {
    "line-of-the-text": N_("Line {line}"),
    "given-list": "[{items:4}]",
    "needs-whole-number": N_("a whole number"),
    "needs-number": N_("a number, without quotes"),
    "needs-finite-number": N_("a finite number"),
    "needs-more-than": N_("more than {gt:,.15g}"),
    "needs-at-least": N_("{ge:,.15g} or more"),
    "needs-at-most": N_("at most {le:,.15g}"),
    "needs-text": N_("text in quotes"),
    "needs-list": N_("a list in square brackets"),
    "needs-longer-list": N_("a list of at least {min_length}"),
    "needs-shorter-list": N_("a list of at most {max_length}"),
    "needs-table": N_("a table of keys"),
    "needs-one-of": N_("one of {expected}"),
    "needs-distribution": N_('a number or a distribution such as {{ dist = "exponential", mean = 10 }}'),
    "needs-yearly-rate": N_("a number such as 0.04 for 4% a year, without quotes"),
    "needs-date": N_("a date such as 2025-01-01"),
}
