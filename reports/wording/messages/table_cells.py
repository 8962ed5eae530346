"""The numbers, times and units in a table."""

from ..marks import N_, Message

MESSAGES = {
    "cell-not-a-number": Message(N_("'{cell}' is not a number with '{mark}' as its decimal mark."), N_("Correct it.")),
    "cells-taken-as-blank": Message(
        N_("'{cell}' is not a number. It counts as blank, as do {more} more like it."),
        manual="Correct those cells if their values matter.",
    ),
    "ambiguous-decimal-mark": Message(
        N_("'{cell}' could be {with_point:g} or {with_comma:g}."), N_("Name the decimal mark with {remedy}")
    ),
    "amount-cell-empty": Message(N_("It is empty."), N_("Fill it in.")),
    "amount-cell-negative": Message(N_("{value:g} is negative."), N_("Use 0 or more.")),
    "cell-not-a-count": Message(N_("{value:g} is not a whole count."), N_("Correct it.")),
    "cell-not-a-date": Message(N_("'{cell}' is not a date or a number."), N_("Write it like 2024-03-31 14:30.")),
    "cell-not-a-time": Message(N_("'{cell}' is not a time."), N_("Write hours, or a date like 2024-03-31 14:30.")),
    "time-column-empty": Message(N_("The column '{title}' is empty."), manual="Fill it in, or map another column."),
    "time-of-day-without-date": Message(
        N_("'{cell}' looks like a time of day."),
        N_("Write dates like 2024-03-31 08:00, or if these are hours say so with {remedy}."),
    ),
    "hours-or-excel-days": Message(
        N_("Times such as {example:g} could be hours, or Excel's day numbers."), N_("Say which with {remedy}.")
    ),
    "hours-too-large": Message(N_("{value:.15g} is too large for a time in hours."), N_("Write dates.")),
    "ambiguous-dates": Message(
        N_("'{cell}' could have the day or the month first, and no other date settles it."),
        N_("Say which with {remedy}."),
    ),
    "mixed-date-orders": Message(
        N_("'{cell}' has the day first, but {other_place}: '{other}' has the month first."), N_("Write them one way.")
    ),
    "date-not-day-first": Message(N_("'{cell}' is not a day-first date."), N_("Correct it, or leave {remedy} unset.")),
    "date-not-month-first": Message(
        N_("'{cell}' is not a month-first date."), N_("Correct it, or leave {remedy} unset.")
    ),
    "time-zone-on-some-times": Message(
        N_("'{cell}' has no time zone, but {other_place}: '{other}' has."), N_("Use one form.")
    ),
    "time-zone-given-twice": Message(N_("The times in {file} name another time zone themselves."), N_("Remove it.")),
    "times-at-midnight": Message(
        N_("Nearly every time in {titles:quoted} is at midnight, so hours are known only to the day. {unpaired}"),
        N_("If the time of day has a column, put it beside its date."),
    ),
    "times-of-day-unpaired": Message(
        N_("The times of day in {titles} could not be paired with a date."), manual="Put each beside its date."
    ),
    "ships-without-handling": Message(
        N_("{share:.0%} of the ships take no time at all."), N_("Check the columns that give handling.")
    ),
    "usual-stay-too-long": Message(
        N_("The usual stay lasts {days:,.0f} days."),
        N_("Check the order of day and month, and the columns of the times."),
    ),
    "scheduled-departure-empty": Message(N_("It is empty, so the ship's handling is unknown."), N_("Correct it.")),
    "scheduled-departure-too-early": Message(
        N_("'{cell}' is before its '{start}', so the ship's handling is unknown."), N_("Correct it.")
    ),
    "unit-column-unknown": Message(
        N_("There is no such column with a unit. {suggestion}"),
        manual="Name a column that holds a length, a mass or a duration.",
    ),
    "unit-unknown": Message(N_("'{given}' is no unit of {quantity}."), N_("Use one of {units}.")),
    "unit-cell-unknown": Message(
        N_("'{given}' is no unit of {quantity}."), N_("Use one of {units}, or leave out those rows with {remedy}")
    ),
    "unit-of-another-quantity": Message(
        N_("The column '{title}' has a unit of {found}, and {column} is a {wanted}."),
        N_("Write one of {units} in its header."),
    ),
    "unit-overridden": Message(
        N_("'{title}' is read in {units}, as the key units says."),
        manual="If the header's unit is right, remove that key.",
    ),
    "cell-not-in-unit": Message(N_("'{cell}' is no number of {units}."), N_("Correct it.")),
    "sheets-differ-in-units": Message(
        N_("It names other units than the sheet before it."), N_("Use the same in both.")
    ),
}

TERMS = {
    "quantity-of-length": N_("length"),
    "quantity-of-mass": N_("mass"),
    "quantity-of-duration": N_("duration"),
}
